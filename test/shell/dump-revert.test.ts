import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, randomBytes, sparseFile, textOf } from '../support/sandbox.js';

describe('reading a dump back', () => {
  const bytes = Buffer.concat([
    Buffer.from('cafe babe 12 |>│ '),
    randomBytes(70),
    Buffer.alloc(100),
    Buffer.alloc(70, 'x'),
    Buffer.from('dead '),
  ]);
  const reverts = (...lines: string[]) => {
    file('f', bytes);
    for (const line of lines)
      expect(shell(`${line} f | hexv decode dump`), line).toMatchObject({ bytes, err: '' });
  };

  it("reads hexv's own", () =>
    reverts('hexv dump', 'hexv dump -g4 -c10 -a --color always', 'LC_ALL=C hexv dump -d'));
  itWith('xxd')('reads xxd', () => reverts('xxd', 'xxd -a -u -g1 -c7', 'xxd -g0', 'xxd -d', 'xxd -b'));
  itWith('hexdump', 'od')('reads hexdump and od', () =>
    reverts('hexdump -C', 'od -tx1', 'od -Ax -tx1z', 'od -Ad -tx1', 'od -An -v -tx1'),
  );
  itWith('hexyl')('reads hexyl', () => reverts('hexyl', 'hexyl --color never --border ascii'));

  it('reads tcpdump -X, packet after packet', () => {
    const dump = [
      '12:00:00.000001 IP 192.0.2.1 > 192.0.2.2: ICMP echo request',
      '\t0x0000:  4500 0012 6361 6665 2062 6162 6520 6361  E...cafe.babe.ca',
      '\t0x0010:  6665                                     fe',
      '12:00:00.000002 IP (tos 0x0, ttl 64)',
      '    192.0.2.2 > 192.0.2.1: ICMP echo reply',
      '\t0x0000:  45                                       E',
    ];
    expect(hexv(['decode', 'dump'], { input: dump.join('\n') }).bytes).toEqual(
      Buffer.from('E\0\0\x12cafe babe cafeE'),
    );
  });

  it('reads a dump as people save it', () => {
    const text = '\r\n00000000:\u00a0CAFE BABE\u00a0 ....\r\n\r\n00000004: 0A  .\r\n';
    for (const input of [text, Buffer.from(`\ufeff${text}`, 'utf16le')])
      expect(hexv(['decode', 'dump'], { input }).bytes).toEqual(hex('ca fe ba be 0a'));
  });

  it.each([
    ['00000000: 4142 434  ABC', /line 1, column 18: odd hex digit/],
    ['00000000: 41zz  A', /line 1, column 13: "z" is not a hex digit/],
    ['00000000: 4142  AB\n00000001: 43  C', /line 2.*is behind 0x2/],
    ['ffffffffffff: 41  A', /jumps from 0x0 to 0xffffffffffff; --max-gap/],
    ['00000000: 6261 6463  abcd', /little-endian/],
    ['0000000 061141 062143', /not single bytes/],
    ['00000000  41 |A|\n*', /ends with \*/],
    ['hello', /line 1, column 1: expected a row of a dump/],
  ])('refuses %j', (input, message) =>
    expect(hexv(['decode', 'dump', '-t', input])).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringMatching(message),
    }),
  );

  itWith('xxd')('patches OUT as xxd -r does', () => {
    file('dump', '00000004: 5858  XX\n00000001: 59  Y\n0000000e: 5a  Z\n');
    for (const flags of ['', '-s 3']) {
      const [ours, theirs] = [file('ours', '0123456789'), file('theirs', '0123456789')];
      expect(shell(`hexv dump -r ${flags} dump ours && xxd -r ${flags} dump theirs`).status).toBe(0);
      expect(readFileSync(ours)).toEqual(readFileSync(theirs));
    }
  });

  it('writes all of a dump to OUT, or nothing', () => {
    expect(hexv(['dump', '-r', '-', file('f', 'abc')], { input: '0: 58\n1: 5\n' }).status).toBe(2);
    expect(textOf('f')).toBe('abc');
    hexv(['dump', '-r', '-p', '-', 'new'], { input: '6869' });
    expect(textOf('new')).toBe('hi');
    hexv(['dump', '-r', '-', sparseFile('big', 2 ** 40)], { input: 'ffffffffff: 41\n' });
    expect([hexv(['encode', 'hex', '-s', '-2', 'big']).out, statSync('big').size]).toEqual([
      '0041\n',
      2 ** 40,
    ]);
  });
});

describe('the flags for reading a dump', () => {
  it('--rebase starts at the first row, and is named where a dump starts far in', () => {
    expect(hexv(['decode', 'dump', '--rebase', '-t', '80000000: 41 42  AB'])).toMatchObject({
      out: 'AB',
      err: '',
    });
    expect(hexv(['dump', '-r', '--rebase', '-s', '1', '-t', '80000000: 41']).out).toBe('\0A');
    expect(hexv(['decode', 'dump', '-t', '80000000: 41'])).toMatchObject({
      status: 2,
      err: expect.stringContaining('--rebase'),
    });
    const far = hexv(['decode', 'dump', '-t', '100001: 41']);
    expect([far.status, far.bytes.length, far.err]).toEqual([
      0,
      0x100002,
      expect.stringContaining('--rebase'),
    ]);
    expect(hexv(['decode', 'dump', '-t', '100000: 41']).err).toBe('');
    expect(hexv(['dump', '-r', '-', sparseFile('big', 2 ** 22)], { input: '200000: 41' }).err).toBe('');
  });

  it.each([['-e'], ['-b'], ['-d', '-o', '20']])('%s states the layout', (flag, ...more) => {
    const input = hexv(['dump', flag, ...more, file('f', hex('01 02 03 04'))]).out;
    expect(hexv(['dump', '-r', flag], { input }).bytes).toEqual(
      Buffer.concat([Buffer.alloc(more.length && 20), hex('01 02 03 04')]),
    );
  });

  it('does not scramble a file with its own little-endian dump', () => {
    for (const [content, status] of [
      ['ABCDEFG', 0],
      ['\x01\x02\x03\x04', 2],
    ] as const) {
      expect(shell(`hexv dump -e ${file('f', content)} >dump; hexv dump -r dump f`).status).toBe(status);
      expect(textOf('f')).toBe(content);
    }
  });

  it('takes no ruler for data', () => {
    hexv(['dump', '-r', '-', file('f', '0123456789')], {
      input: '          00 01 02 03\n00000004: 41 42 43 44  ABCD',
    });
    expect(textOf('f')).toBe('0123ABCD89');
  });

  it.each([
    ['0000  41 42\n0002  43 44\n0004  45', 'decode dump'],
    ['0x401000: 0x41 0x42', 'decode dump'],
    ['000000 41 42\n000002\n', 'decode dump'],
    ['Contents of section .data:\n 0000 4142  AB', 'decode dump'],
    ['│00000000│ 41 ┊ │A┊ │', 'decode dump'],
    [':0100000041BE\n:00000001FF\n', 'hexv convert'],
    ['S104000041BA\n', 'hexv convert'],
    ['@f000\n41 42\nq\n', 'hexv convert'],
  ])('as plain hex, %j is refused with the command that reads it', (input, command) => {
    for (const args of [
      ['decode', 'hex'],
      ['dump', '-r', '-p'],
    ])
      expect(hexv(args, { input })).toMatchObject({
        status: 2,
        out: '',
        err: expect.stringContaining(command),
      });
  });
});
