import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MemorySource, type ByteSource } from '../../src/bytes/source.js';
import { Structure, templateNamed } from '../../src/structure/structure.js';
import { builtInIndex } from '../../src/structure/template/library.js';
import { runToEnd } from '../../src/support/job.js';
import { writeCapture } from '../support/capture.js';
import { hex, ROOT, seeded } from '../support/sandbox.js';
import { problemsIn, structureOver, valueIn } from '../support/structure.js';

const nodeIn = (structure: Structure, path: string) => runToEnd(structure.nodeByPath(path))!;

it('finds no mistake in a built-in template', () => {
  for (const name of Object.keys(builtInIndex()))
    expect(templateNamed(`${ROOT}/src/structure/templates/${name}.ksy`).name).toBe(name);
});

describe('as templates are really written', () => {
  it('takes brackets and quotes that go on at any indentation', () => {
    const body = `seq:
  - id: a
    contents: [
      1, 2,
    ]
  - id: b
    size: '1 +
    1'
  - id: c
    type: `;
    expect(valueIn(structureOver(`${body}u1`, hex('01 02 03 04 05')), 'c')).toBe('5');
    expect(() => structureOver(`${body}u3`, hex(''))).toThrow('t.ksy:11: unknown type "u3"');
    expect(() => structureOver('seq:\n  - id: [a\n  - id: b', hex(''))).toThrow(/t.ksy:4: .* is not closed/);
  });

  it('names a no-break space that came along from a web page', () => {
    expect(() => structureOver('seq:\n  - id: a\n  \u00a0 type: u1', hex(''))).toThrow(/t.ksy:4: .*U\+00A0/);
  });

  it('reaches any item of a long array in which each rests on the one before', () => {
    const structure = structureOver(
      `seq: [{id: items, type: 'item(_index == 0 ? 0 : items[_index - 1].total)', repeat: eos}]
types: {item: {params: [{id: before, type: u4}], seq: [{id: n, terminator: 0}], instances: {total: {value: before + 1}}}}`,
      Buffer.alloc(20_000),
    );
    for (const index of [19_999, 15_000, 9000])
      expect(valueIn(structure, `items[${index}].total`)).toBe(`${index + 1}`);
    expect(problemsIn(structure)).toEqual([]);
  });

  it('gives an item the count of those before it, whenever it is read', () => {
    const structure = structureOver(
      `seq: [{id: items, type: item, repeat: eos}]
types: {item: {seq: [{id: n, size: '_parent.items.size % 2 + 1'}]}}`,
      Buffer.alloc(15_000),
    );
    expect(valueIn(structure, '[items.size, items[5000].n.size, items[5001].n.size]')).toBe('[10000, 1, 2]');
  });

  it.each([
    ['u32', 'u4, since'],
    ['uint8', 'u1, since'],
    ['int16_t', 's2, since'],
    ['i64be', 's8be, since'],
    ['f32', 'f4, since'],
    ['DWORD', 'u4'],
    ['double', 'f8'],
  ])('says how to write the type %s', (type, advice) => {
    expect(() => structureOver(`seq: [{id: a, type: ${type}}]`, hex(''))).toThrow(`; write ${advice}`);
  });

  it('leaves a missing count and unset flags out of a summary', () => {
    const structure = structureOver(
      `seq: [{id: a, type: part}]
types:
  part:
    -hexv-summary: '{n}, {size} byte(s), {flags}'
    seq: [{id: n, type: u1}, {id: flags, type: u1, -hexv-flags: bits}, {id: size, type: u4}]
enums: {bits: {1: one}}`,
      hex('07 00'),
    );
    expect(runToEnd(structure.describe(nodeIn(structure, 'a'))).label).toBe('7');
  });

  it('labels a type with its summary', () => {
    const structure = structureOver(
      `seq: [{id: a, type: own}, {id: b, type: foreign}]
types:
  own: {-hexv-summary: '{n:hex} and {n + 1}', seq: [{id: n, type: u1}]}
  foreign: {-webide-representation: '{n:dec}, {n:hex}', seq: [{id: n, type: u1}]}`,
      hex('1f 20'),
    );
    const labels = ['a', 'b'].map((path) => runToEnd(structure.describe(nodeIn(structure, path))).label);
    expect(labels).toEqual(['0x1f and 32', '32, 0x20']);
  });
});

it('tells how far it has got, both on reading an array and on walking it again', () => {
  const structure = structureOver(
    `seq: [{id: items, type: item, repeat: eos}]
types: {item: {seq: [{id: a, type: u1}, {id: b, size: a}, {id: c, type: u1}]}}`,
    Buffer.alloc(400_000),
  );
  const reached = (job: Iterable<{ done: number }>) => Math.max(...Array.from(job, ({ done }) => done));
  expect(reached(structure.childCount(nodeIn(structure, 'items')))).toBeGreaterThan(100_000);
  expect(reached(structure.problems(() => {}))).toBeGreaterThan(100_000);
});

it('follows a pointer to where it leads in the file', () => {
  const structure = structureOver(
    `seq:
  - {id: header, type: header}
  - {id: table, type: u1, repeat: expr, repeat-expr: 2}
  - {id: declared, type: u1, -hexv-pointer: _ * 2}
  - {id: far, type: u1, -hexv-pointer: _ + 99}
  - {id: part, size: 4, type: part}
  - {id: entries, type: 'entry(table[_index])', repeat: expr, repeat-expr: 2}
instances:
  start: {value: header.offset + 1}
  body: {pos: start, size: header.length}
types:
  header: {seq: [{id: offset, type: u1}, {id: length, type: u1}]}
  part: {seq: [{id: offset, type: u1}], instances: {body: {pos: offset, type: u1}}}
  entry: {params: [{id: at, type: u1}], instances: {body: {pos: at, type: u1}}}`,
    hex('08 01 0a 0b 03 00 02 00 00 00 00 00'),
  );
  const paths = [
    'header.offset',
    'header.length',
    'table[0]',
    'table[1]',
    'declared',
    'far',
    'part.offset',
    'part',
  ];
  const targets = paths.map((path) => runToEnd(structure.pointerTarget(nodeIn(structure, path))));
  expect(targets).toEqual([9, undefined, 10, 11, 6, undefined, 8, undefined]);
});

describe('a long capture', () => {
  function open() {
    const count = writeCapture('a.pcap', 64 << 20);
    const memory = new MemorySource(readFileSync('a.pcap'));
    const source: ByteSource & { bytesRead: number } = {
      size: memory.size,
      bytesRead: 0,
      read(target, position) {
        source.bytesRead += target.length;
        memory.read(target, position);
      },
    };
    return { count, source, structure: new Structure(templateNamed('pcap'), source) };
  }

  it('shows its first rows from its first bytes', () => {
    const { source, structure } = open();
    const packets = nodeIn(structure, 'packets');
    runToEnd(structure.describe(packets));
    for (let i = 0; i < 50; i++) runToEnd(structure.describe(runToEnd(structure.child(packets, i))!));
    expect(source.bytesRead).toBeLessThan(200_000);
  });

  it('leaves out the length of an array whose end is far, until that has been read', () => {
    const body = 'seq: [{id: lines, terminator: 0, repeat: until, repeat-until: _io.size - _io.pos < 10}]';
    const structure = structureOver(body, Buffer.alloc(2_000_009, `${'a'.repeat(99)}\0`));
    const describe = () => runToEnd(structure.describe(nodeIn(structure, 'lines')));
    expect(describe()).toMatchObject({ length: undefined, label: undefined, hasChildren: true });
    expect(valueIn(structure, 'lines.size')).toBe('20000');
    expect(describe()).toMatchObject({ length: 2_000_000, label: '20,000 items' });
  });

  it('goes on from a search that was cancelled, and then reaches any byte from a checkpoint', () => {
    const { count, source, structure } = open();
    const cancelled = structure.nodeAt(source.size - 1);
    expect([cancelled.next().done, cancelled.next().done]).toEqual([false, false]);
    cancelled.return(structure.root);
    expect(runToEnd(structure.nodeAt(source.size - 1)).path).toBe(
      `packets[${count - 1}].data.ipv4.body.payload`,
    );
    expect(source.bytesRead).toBeLessThan(1.3 * source.size);
    const random = seeded(1);
    for (let i = 0; i < 30; i++) {
      source.bytesRead = 0;
      const offset = random(source.size);
      const { range, container } = runToEnd(structure.nodeAt(offset));
      expect([range!.from <= offset, offset < range!.to, container]).toEqual([true, true, undefined]);
      expect(source.bytesRead).toBeLessThan(2 << 20);
    }
  });
});
