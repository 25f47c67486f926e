import { describe, expect, it } from 'vitest';
import { setField } from '../../src/structure/edit/index.js';
import { Structure, templateNamed } from '../../src/structure/structure.js';
import { runToEnd } from '../../src/support/job.js';
import { subjectOf } from '../support/field-edits.js';
import { hex } from '../support/sandbox.js';

const sumOf = (over: string) => `type: u1, -hexv-check: {algo: sum, over: [${over}]}`;

describe('checksums', () => {
  const nested = (bytes: string) =>
    subjectOf(
      [
        `id: outer, ${sumOf('a, inner')}`,
        'id: a, type: u1',
        `id: inner, ${sumOf('a')}`,
        'id: copy, type: u1, -hexv-equals: outer',
        'id: b, type: u1',
        `id: other, ${sumOf('b')}`,
      ],
      bytes,
    );

  it('follow the field, through sums of sums and copies', () => {
    const result = nested('02 01 01 02 05 05').set('a', '7');
    expect(result.hex).toBe('0e 07 07 0e 05 05');
    expect(result.edit!.fields).toEqual([
      { path: 'a', offset: 1, from: '1', to: '7' },
      { path: 'outer', offset: 0, from: '0x02', to: '0x0e' },
      { path: 'inner', offset: 2, from: '0x01', to: '0x07' },
      { path: 'copy', offset: 3, from: '2', to: '14' },
    ]);
  });

  it('are left wrong if they do not depend on the field', () => {
    const result = nested('02 01 01 02 05 99').set('a', '7');
    expect(result.hex).toBe('0e 07 07 0e 05 99');
    expect(result.edit!.problems).toEqual([]);
  });

  it('are left wrong if the field is in an array that they cover only a part of', () => {
    const subject = subjectOf(
      [`id: sum, ${sumOf('{each: items, over: [a]}')}`, 'id: items, type: item, repeat: eos'],
      '99 01 02 03 04',
      'types: {item: {seq: [{id: a, type: u1}, {id: b, type: u1}]}}',
    );
    expect(subject.set('items[1].b', '9').hex).toBe('99 01 02 03 09');
    expect(subject.set('items[1].a', '9').hex).toBe('0a 01 02 09 04');
  });

  it('keep a value that is set by hand, with a warning', () => {
    const result = nested('02 01 01 02 05 05').set('inner', '3');
    expect(result.hex).toBe('04 01 03 04 05 05');
    expect(result.edit!.problems).toEqual([
      { path: 'inner', problem: expect.stringContaining('bad checksum') },
    ]);
  });

  it('are not written where a length that is set by hand has put them', () => {
    const subject = subjectOf(
      [
        'id: length, type: u1',
        `id: head, ${sumOf('length')}`,
        'id: body, size: length',
        `id: sum, ${sumOf('head, body')}`,
      ],
      '02 02 10 20 32',
    );
    const result = subject.set('length', '1');
    expect(result.hex).toBe('01 01 10 20 32');
    expect(result.edit!.problems).not.toEqual([]);
  });

  it('are all repaired, and only those that were wrong are reported', () => {
    expect(nested('00 01 00 00 05 00').repair().hex).toBe('02 01 01 02 05 05');
    expect(nested('02 01 09 02 05 05').repair().changed).toEqual(['inner']);
    expect(nested('02 01 01 02 05 05').repair().edit!.change).toEqual([]);
  });

  it('are refused if they can never all be right', () => {
    const subject = subjectOf(
      ['id: x, type: u1', `id: a, ${sumOf('x, b')}`, `id: b, ${sumOf('a')}`],
      '00 00 00',
    );
    expect(() => subject.set('x', '1')).toThrow('cover each other');
    expect(() =>
      subjectOf(
        ['id: a, type: u1, -hexv-equals: (b + 1) % 256', 'id: b, type: u1, -hexv-equals: a'],
        '00 00',
      ).repair(),
    ).toThrow('cover each other');
  });

  it('may be bytes or hex digits', () => {
    const subject = subjectOf(
      [
        'id: x, size: 3',
        'id: raw, size: 2, -hexv-check: {algo: md5, over: [x]}',
        'id: text, type: str, size: 4, -hexv-check: {algo: md5, over: [x]}',
      ],
      '00'.repeat(9),
    );
    expect(subject.set('x', '"abc"').hex).toBe('61 62 63 90 01 39 30 30 31');
  });
});

describe('a change of size', () => {
  it.each([
    ['length', '01', '03'],
    ['length - 2', '03', '05'],
    ['(length - 13) / 2', '0f', '13'],
    ['"length == 0 ? 9 : length"', '01', '03'],
    ['less_one', '02', '04'],
    ['length - _io.pos', '02', '04'],
    ['10 - length', '09', '07'],
  ])('works back from size: %s', (size, before, after) => {
    const subject = subjectOf(
      ['id: length, type: u1', `id: x, size: ${size}`, 'id: end, type: u1'],
      `${before} aa ee`,
      'instances: {less_one: {value: length - 1}}',
    );
    expect(subject.set('x', '01 02 03').hex).toBe(`${after} 01 02 03 ee`);
  });

  it('works back through a parameter', () => {
    const types = 'types: {part: {params: [{id: n, type: u1}], seq: [{id: x, size: n}]}}';
    expect(
      subjectOf(['id: length, type: u1', 'id: part, type: part(length - 1)'], '02 aa', types).set(
        'part.x',
        '""',
      ).hex,
    ).toBe('01');
  });

  it('lengthens the lengths around a length that takes another byte', () => {
    const subject = subjectOf(
      ['id: length, -hexv-number: uleb128', 'id: part, size: length, type: part'],
      '02 01 aa',
      'types: {part: {seq: [{id: length, -hexv-number: uleb128}, {id: x, size: length}]}}',
    );
    const long = subject.set('part.x', 'bb'.repeat(128));
    expect(long.hex).toMatch(/^82 01 80 01( bb){128}$/);
    expect(long.set('part.x', 'aa').hex).toBe(subject.hex);
  });

  it('makes padding follow, even where both were empty', () => {
    const subject = subjectOf(
      [
        'id: length, type: u4',
        'id: x, size: length',
        'id: padding, size: -_io.pos % 4, -hexv-padding: 0x20',
        'id: end, type: u1',
      ],
      '00 00 00 00 ee',
    );
    const longer = subject.set('x', 'aa');
    expect(longer.hex).toBe('00 00 00 01 aa 20 20 20 ee');
    expect(longer.set('x', '""').hex).toBe(subject.hex);
  });

  it('rewrites the pointers to what moves, and no others', () => {
    const subject = subjectOf(
      [
        'id: near, type: u1',
        'id: far, type: u1',
        'id: bare, type: u1, -hexv-pointer: _ + 1',
        'id: count, type: u1, -hexv-length: x',
        'id: x, type: strz',
      ],
      '01 06 06 12 61 00 ee ff',
      'instances: {a: {pos: near, type: u1}, b: {pos: far, type: u1}}',
    );
    expect(subject.set('x', '"abc"').hex).toBe('01 08 08 14 61 62 63 00 ee ff');
  });

  it('changes the original of a copy too', () => {
    const result = subjectOf(['id: a, type: strz', 'id: b, type: strz, -hexv-equals: a'], '61 00 61 00').set(
      'b',
      '"x\\xff"',
    );
    expect(result.hex).toBe('78 ff 00 78 ff 00');
    expect(result.changed).toEqual(['b', 'a']);
  });

  it('takes a movable field to the end, and wipes it unless it is shared', () => {
    const subject = (other: string) =>
      subjectOf(
        ['id: at, type: u1', 'id: length, type: u1'],
        '02 02 aa bb ee',
        `-hexv-fixed: no\ninstances: {x: {pos: at, size: length, -hexv-movable: 2}, y: {pos: ${other}, type: u1}}`,
      );
    const moved = subject('4').set('x', '01 02 03');
    expect(moved.hex).toBe('06 03 00 00 ee 00 01 02 03');
    expect(moved.set('x', '01').hex).toBe('06 01 00 00 ee 00 01');
    expect(subject('3').set('x', '01 02 03').hex).toBe('06 03 aa bb ee 00 01 02 03');
  });

  it.each([
    [['id: x, type: strz'], '61 00 ee', 'instances: {y: {pos: 2, type: u1}}', 'that would move y'],
    [['id: x, type: strz'], '61 00', '-hexv-fixed: it is so', 'x cannot change size: it is so'],
    [
      ['id: at, type: u1', 'id: x, type: strz'],
      '02 61 00',
      'instances: {y: {pos: at, type: u1}}',
      'at points into the middle',
    ],
    [['id: n, type: u1', 'id: x, size: n * 2'], '01 aa bb', '', 'n cannot state the new size of x'],
    [['id: n, type: b2', 'id: x, size: n'], '40 aa', '', '5 does not fit in n'],
    [['id: n, type: u1', 'id: x, size: n', 'id: y, size: n'], '01 aa bb', '', 'cannot change size'],
    [['id: n, type: u1', 'id: x, size: _io.u1(0)'], '01 aa', '', 'the size of x is not in a field'],
    [['id: x, -hexv-until: 63'], '61 63', '', 'x would no longer be read from its own bytes'],
    [['id: x, type: strz'], '61 00', '-hexv-assert: {that: _io.size < 4, else: too long}', 'too long'],
  ])('is refused: %j %s %s', (fields, bytes, rest, message) => {
    expect(() => subjectOf(fields, bytes, rest).set('x', '"abcde"')).toThrow(message);
  });
});

describe('a capture of a gigabyte', () => {
  const header = hex('d4c3b2a1 02000400 00000000 00000000 ffff0000 65000000');
  const packet = hex(
    '00000000 00000000 20000000 20000000 45000020 00010000 401166ca 0a000001 0a000002 03e807d0 000c0000 61626364',
  );

  function capture() {
    const source = {
      size: header.length + 24e6 * packet.length,
      bytesRead: 0,
      read(target: Uint8Array, position: number) {
        source.bytesRead += target.length;
        for (let i = 0, at = position; i < target.length; i++, at++)
          target[i] = at < header.length ? header[at] : packet[(at - header.length) % packet.length];
      },
    };
    return { source, structure: new Structure(templateNamed('pcap'), source) };
  }

  it.each([
    ['source', '1.2.3.4'],
    ['body.payload', '"longer than it was"'],
  ])('is read only near the %s that is set', (name, text) => {
    const { source, structure } = capture();
    const node = runToEnd(structure.nodeByPath(`packets[9].data.ipv4.${name}`))!;
    const { fields } = runToEnd(setField(structure, node, text));
    expect(fields.map(({ path }) => path)).toContain('packets[9].data.ipv4.checksum');
    expect(source.bytesRead).toBeLessThan(1 << 20);
  });

  it('yields on the way to a far packet', () => {
    const { structure } = capture();
    const node = runToEnd(structure.nodeByPath('packets[50000].seconds'))!;
    let yields = 0;
    expect(runToEnd(setField(structure, node, '1'), () => yields++).change).toHaveLength(1);
    expect(yields).toBeGreaterThan(0);
  });
});
