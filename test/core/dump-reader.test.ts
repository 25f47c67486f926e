import { describe, expect, it } from 'vitest';
import { DumpReader, type ReadOptions } from '../../src/formats/dump/read/dump-reader.js';
import { LineReader } from '../../src/formats/dump/read/line-reader.js';
import { bytesOfDump } from '../../src/formats/dump/read/pasted-dump.js';
import { MANGLINGS, ordinaryBytes, readDump, trickyBytes } from '../support/dumps.js';
import { PRINTERS } from '../support/dump-printers.js';
import { randomBytes, ROUNDS, seeded } from '../support/sandbox.js';

const show = (result: string | Uint8Array | undefined) =>
  result instanceof Uint8Array ? Buffer.from(result).toString('latin1') : `refused: ${result}`;
const rebased = (text: string | Buffer, options?: ReadOptions) =>
  show(readDump(text, { rebase: true, ...options }));

function offsets(text: string, options?: ReadOptions) {
  const found: number[] = [];
  const reader = new DumpReader(({ offset, size }) => size > 0 && found.push(offset), options);
  for (const line of text.split('\n')) reader.push(Buffer.from(`${line}\n`));
  reader.end();
  return found;
}

describe('rows', () => {
  it.each([
    ['00000000: 41 42 43 44 45 46 47 48  49 4a 4b', 'ABCDEFGHIJK'],
    ['0x401000 <main>:\t0x41\t0x42', 'AB'],
    ['0x401000 <Box<int>::get() const+8>: 0x41 0x42', 'AB'],
    ['0000   41 42 43 44\n0004   45', 'ABCDE'],
    ['0000 - 41 42 43 44 45 46 47 48-49 4a   ABCDEFGHIJ', 'ABCDEFGHIJ'],
    ['80000000: 41 42 43 44    ABCD', 'ABCD'],
    ['80000000: 44434241    ABCD', 'ABCD'],
    ['ffffffff81000000: 41 42\nffffffff81000002: 43', 'ABC'],
    ['0000000  65  66  67\n0000003', 'ABC'],
    ['0000000 4241 0043\n0000003', 'ABC'],
    ['00000000: 6361 6665 cafe\n00000004: 21 !', 'cafe!'],
    ['00000000: 3334 3536 3456\n00000006: 21', '3456\x34\x56!'],
    ['0000000 34333231 38373635 00000039  >123456789<\n0000011', '123456789'],
    ['000000  65  66  >AB<\n000002', 'AB'],
    ['00000000  c3a9 │é· │', '\xc3\xa9'],
    [`0000000${' 4141'.repeat(8)}\n*\n0000020 4141     \n0000022`, 'A'.repeat(34)],
    ['lo    In  IP 192.0.2.1 > 192.0.2.2\n\t0x0000:  4142', 'AB'],
    ['0: 41424344', 'ABCD'],
    ['0: 01000001', '\x01\0\0\x01'],
    ['0: 00 00 00', '\0\0\0'],
    ['# two bytes\n10: 9090  # nop\n12:\t41', '\x90\x90A'],
    ['$ xxd f\n00000000: 4142  AB\nme@host:~$ ', 'AB'],
    ['```\n00000000  41 42  |AB|\n00000002\n```', 'AB'],
    [' 00 01 02 03\n 04', '\0\x01\x02\x03\x04'],
    ['0000  41 42   AB\n\n0000  43   C', 'ABC'],
    ['Offset(d) 00 01 02 03\n\n00000008        41 42    AB\n00000012  43           C', 'ABC'],
    ['0000000\n', ''],
    ['0000000   A  \\n\n0000002', 'A\n'],
    [' 00000020  20 30 20 30 00 00 20 20   00   ', ' 0 0\0\0  \0'],
    ['│00000000│ 45bfbd            ┊                   │××E     ┊        │', '\xbd\xbfE'],
    [
      '│00000000│ b20f e3f5 737f 3ab9 ┊ 21                  │×•××s•:×┊!       │',
      '\xb2\x0f\xe3\xf5s\x7f:\xb9!',
    ],
    ['00000000: 41424344  # magic', 'ABCD'],
    ['0: 01020304  nop', '\x01\x02\x03\x04'],
    [
      `${'0'.repeat(16)} ${'20 '.repeat(10)}31 31 00 00 00 00 ${' '.repeat(10)}11  …`,
      `${' '.repeat(10)}11\0\0\0\0`,
    ],
  ])('reads %j', (text, bytes) => expect(rebased(text)).toBe(bytes));

  it.each([
    ['00000000: 5858 4344                                ABCD', 'XXCD'],
    ['00000000: 5858 5858                                1234', 'XXXX'],
    ['00000000: 4142                                     ABCD', 'AB'],
    ['00000000: 4142 4344 45                             ABCD', 'ABCDE'],
    ['00000000: 6361 6666  cafe', 'caff'],
    ['00000000: 3132  12\n00000002: 5858  34', '12XX'],
    ['00000000: 5858  12\n00000002: 3334  34', 'XX34'],
    ['00000000  58 58  |AB|', 'XX'],
    ['00000000: 58474645 4c4b4a49  EFGHIJKL', 'EFGXIJKL'],
    ['00000000: 01011000 01000010  AB', 'XB'],
  ])('takes the hex where it was edited and the text was not: %j', (text, bytes) =>
    expect(rebased(text)).toBe(bytes),
  );

  it.each([
    ['414243', /decode hex/],
    ['0000000   +   4\n0000002', /od -a, which drops the top bit/],
    ['0000000  1482553470         193\n0000005', /in decimal/],
    ['0000000 78 >N<\n0000001', /in decimal/],
    [
      ['00', '32', '48'].map((at) => `000000${at}: ${'6162 '.repeat(8)} ${'ab'.repeat(8)}`).join('\n'),
      /-r -d/,
    ],
    ['00000000  ab 34  |.4|\n0000000    34ab\n0000002', /comes twice/],
    ['00000000: bfbd   45                                ..E', /-r -e/],
    ['00000000: 20382034     4 355', /runs into the text/],
    ['00000000: 493e773a43346073           s`4C4e>IN', /runs into the text/],
    [' bdbf 45                                  ..E', /lost their offsets/],
    [' 6e3a 443c 5a29                           n', /lost their offsets/],
    ['│00000000│ 253064                      │×4      │', /hexyl -g1/],
    ['│00000000│ 4a37 e224 85        ┊                     │', /byte order/],
    ['00000000: 31313131 31311111\n00000006: 31', /has 8 bytes, but this offset is 6 after/],
    ['0000000  20\n           \n0000001', /od -tx1 alone/],
    ['00000000: 31203031       30 10', /runs into the text/],
    ['  65', /decode hex/],
    [' 0000 0000 0000', /decode hex/],
    ['0000000    65\n0000001', /od -tx1/],
    ['0000000   4   4        \n0000002', /closes at/],
    [`0000000${' 0000'.repeat(8)}\n*\n0000100`, /octal, as in od, or hex/],
    ['00000000: 1abedcd2     de2a..*.', /runs into the text/],
    ['0: 4142   43', /more hex or a text column/],
    ['0: 41  0x42', /more hex or a text column/],
    ['00000000: 00100000', /hex or bits.*-r -b/],
    ['41 42 43', /decode hex/],
    ['4142 4344\n4546 4748', /decode hex/],
    ['cafe 41 42', /decode hex/],
    [':0100000041BE', /Intel HEX.*hexv convert/],
    ['00000000: 6361 6665 cafe', /hex or its text.*-c 4/],
    ['00000000: 4142 4344  4546', /hex or its text/],
    ['00000000: 41 42 43 44 45 46 47 48  49 4z 4b', /more hex or a text column/],
    ['00000000: 04030201  ....\n00000004: 00000000  ....', /line 1.*byte order.*-r -e.*-g 4/],
    ['00000000: 41424344  ABCD\n00000004: 44434241  ABCD', /line 2.*little-endian/],
    ['0x1000:\t0x44434241', /byte order/],
    ['0012ff00  44434241 48474645', /byte order/],
    ['0x1000 <main>:\t65\t66', /x\/xb/],
    ['  401000:\t55 48\tpush', /not the text/],
    ['0000000 101 102 103\n0000003', /octal or unsigned.*od -tx1/],
    ['0000000 041101 000103\n0000003', /od -tx1/],
    ['0000000 4241 0043', /padding/],
    ['0000000 41 42\n0000005', /closes at 0x5, but its rows reach 0x2/],
    ['00000000  41 42  |AB|\n00000004  43 44 45 46  |CDEF|', /has 2 bytes, but this offset is 4 after/],
    ['0012ff00  41 ?? ??  A??', /could not be read/],
    ['0000 - 41   A\n0004 - <SPACES/NULS>', /openssl left out/],
    ['Contents of section .a:\n 0000 41  A\nContents of section .b:\n 0000 42  B', /one section/],
    ['Frame (1 byte):\n0000  41   A\nReassembled TCP (1 byte):\n0000  41   A', /--hexdump frames/],
    [' 41 42\n00000002: 43', /some rows have an offset/],
    ['$ xxd f', /no row/],
    ['10: 41\n8: 42', /before the first row/],
  ])('refuses %j', (text, message) => expect(rebased(text)).toMatch(message));

  it('takes flags for what the rows cannot tell', () => {
    expect(rebased('00000000: 04030201  ....', { notation: 'little-endian' })).toBe('\x01\x02\x03\x04');
    expect(rebased('00000000: 04030201  ....', { prefersFileOrder: true })).toBe('\x04\x03\x02\x01');
    expect(rebased('0: 44434241  ABCD', { prefersFileOrder: true })).toBe('ABCD');
    expect(rebased('0: 01000001', { notation: 'bits' })).toBe('A');
    expect(rebased('0: 6361 6665 cafe', { columns: 4 })).toBe('cafe');
    expect(rebased('0: 6361 6665 cafe', { columns: 6 })).toBe('cafe\xca\xfe');
  });

  it('reads a text column in a Windows code page', () =>
    expect(rebased(Buffer.from('00000000 E9 A0 31 32 \xe9\xa012', 'latin1'))).toBe('\xe9\xa012'));
});

describe('offsets', () => {
  it.each([
    ['00001008: 9090\n00001010: 9090', [0x1008, 0x1010]],
    ['00001008: 9090\n00001010: 9090\n00001012: 9090\n00001014: 90', [0x1008, 0x1010, 0x1012, 0x1014]],
    ['00001008: 9090  ..\n00001010: 9090  ..\n00002000: 90  .', [0x1008, 0x1010, 0x2000]],
    ['00001008: 9090  ..\n00001010: 9090  ..', [1008, 1010]],
    ['0x0010: 41\n0x0000: 42', [16, 0]],
    ['00000000     41 42', [0]],
    [`00000010${' '.repeat(44)}41 42                AB`, [30]],
    ['0x0000: 41\n0x0000: 42', [0, 0]],
    ['0000020 41 42\n0000022', [16]],
    ['0000019 41 42\n0000021', [19]],
    ['000020 41 42\n000022', [32]],
    ['          00 01 02 03\n00000004: 41 42 43 44  ABCD', [4]],
  ])('of %j', (text, expected) => expect(offsets(text)).toEqual(expected));

  it('are decimal if that is stated', () => expect(offsets('10: 41', { base: 10 })).toEqual([10]));
});

describe.each(Object.entries(PRINTERS))('the layout of %s', (name, print) => {
  it('gives the right bytes or is refused, and an ordinary file is not refused', () => {
    const random = seeded(name.length);
    for (let round = 0; round < 60 * ROUNDS; round++) {
      const isOrdinary = round % 3 === 0;
      const bytes = isOrdinary ? ordinaryBytes(random) : trickyBytes(random);
      // With its spaces collapsed, a word of two bytes is what plain xxd prints.
      if (name === 'xxd -e' && bytes.length === 2) continue;
      for (const mangle of Object.values(MANGLINGS)) {
        const text = mangle(print(bytes));
        const result = readDump(text, { rebase: true });
        if (isOrdinary || typeof result !== 'string') expect(show(result), text).toBe(show(bytes));
        if (isOrdinary) expect(show(bytesOfDump(text)), text).toBe(show(bytes));
      }
    }
  });

  it('is read the same by pattern as line by line, even when damaged', () => {
    const random = seeded(name.length);
    for (let round = 0; round < 50 * ROUNDS; round++) {
      const text = Buffer.from(
        print(Buffer.concat([randomBytes(16 * random(5), round), trickyBytes(random, 200)])),
      );
      for (let count = random(3); count > 0; count--)
        text[random(text.length)] = '0f3A |\n\r*g.'.charCodeAt(random(11));
      // A line that comes in pieces is never read by pattern.
      const slow = show(readDump(text, { rebase: true }, 9));
      const fast = show(readDump(text, { rebase: true }, random(2) ? Infinity : 50 + random(300)));
      expect(fast, `${text}`).toBe(slow);
    }
  });
});

describe('speed', () => {
  it.each(['xxd', 'xxd -e', 'xxd -b', 'xxd in colour', 'hexdump -C', 'hexv', 'hexyl', 'tcpdump', 'WinDbg'])(
    'nearly all rows of %s are read by pattern',
    (name) => {
      const bytes = randomBytes(16_000);
      const { line } = LineReader.prototype;
      let count = 0;
      LineReader.prototype.line = function (text) {
        count++;
        line.call(this, text);
      };
      try {
        expect(readDump(PRINTERS[name](bytes), { rebase: true })).toEqual(bytes);
      } finally {
        LineReader.prototype.line = line;
      }
      expect(count).toBeLessThan(10);
    },
  );

  it('ends on hostile lines, which would take minutes if it were quadratic', () => {
    const starts = ['', '0: ', '0000000', '00000000  ', '|0| ', '0x0 <', 'a@b:', '0: 41  '];
    for (const start of starts)
      for (const unit of [' ', '20 ', '20  ', '0', '| 00 ', '>', '-+', '\x1b[1', '; '])
        expect(readDump(`${start}${unit.repeat(100_000)}x`)).toBeDefined();
    expect(readDump(' '.repeat(5 << 20), {}, 65_536)).toMatch(/a line is longer than 4 MiB/);
  });
});

describe('a paste', () => {
  it.each([
    '41 42 43',
    '4142 4344\n4546 4748',
    '0000 0000\n0002 0000',
    '00000001 67 42',
    '0800 45 00',
    '0800  45 00',
    'deadbeef  00 11',
    'cafebab0  00 11',
    'dead - be ef',
    '1230 - be ef',
    '44100010  b900 28100201',
    '  00 01 02 03\n  04 05',
    'de:ad:be:ef',
    '0x41, 0x42',
    '0x41 0x42',
    '"text" 00',
    '# a comment\n41',
    '',
  ])('%j is no dump', (text) => expect(bytesOfDump(text)).toBeUndefined());

  it.each([
    ['0000  41 42\n0002  43 44\n0004  45', 'ABCDE'],
    ['0x401000: 0x41 0x42', 'AB'],
    ['000000 41 42\n000002\n', 'AB'],
    ['00000000  41 41  |AA|\n*\n00000006', 'AAAAAA'],
    ['00000000  41 42 43', 'ABC'],
    ['00000000 4e', 'N'],
    ['000000 41', 'A'],
    ['00000010 4e 4f 50', 'NOP'],
    ['08000000 41 42', 'AB'],
  ])('%j gives its bytes', (text, bytes) => expect(show(bytesOfDump(text))).toBe(bytes));

  it.each([
    ['1000: 41 42\n1010: 43 44', /jump from 0x2 to 0x10/],
    ['00000000  41  |A|\n*\nffffffff', /up to 256 MiB/],
    ['S104000041BA', /S-record/],
    [' 3132 3334  1234', /lost their offsets/],
    ['000000 032253\n000002', /od -tx1/],
    ['@f000\n41 42\nq', /TI-TXT/],
  ])('%j is refused', (text, message) => expect(() => bytesOfDump(text)).toThrow(message));
});
