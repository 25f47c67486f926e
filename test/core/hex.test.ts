import { describe, expect, it } from 'vitest';
import { parseBytes } from '../../src/notation/bytes.js';
import { parsePattern } from '../../src/notation/pattern.js';
import { migratePattern } from '../../src/notation/stored-pattern.js';
import { utf8 } from '../../src/text/encoding.js';
import { run } from '../support/command.js';
import { decoded } from '../support/decoding.js';
import { itWith } from '../support/needs.js';
import { hex, randomBytes, seeded } from '../support/sandbox.js';

const STEPS = [1, 2, 3, 7, Infinity];

describe('hex', () => {
  it.each([
    ['{-0x28, 0x05}', 'd8 05'],
    ['{(byte) -0x1, (byte)0xCA,-0x80}', 'ff ca 80'],
    ['new byte[] {0x1, 2}', '01 02'],
    ['(byte)0xCA', 'ca'],
    ['8:0:27:c4:b:51', '08 00 27 c4 0b 51'],
    ['aa bb 10:0:2\n0:1:a2 cc', 'aa bb 10 00 02 00 01 a2 cc'],
    ['<Buffer 00 0f>', '00 0f'],
    ['<Buffer >', ''],
    ["X'CAFE', x'00'", 'ca fe 00'],
    ['db 0x12, 0x34\n  .byte 0x56, 7', '12 34 56 07'],
    ['db dd 12', 'db dd 12'],
    ['0x41 42 43', '41 42 43'],
    ['{0x41, 0, 9}', '41 00 09'],
    ['- 41 42\n- 43 - 44', '41 42 43 44'],
    ['de: ad: be', 'de ad be'],
    ['00:a1:\n    b2:c3', '00 a1 b2 c3'],
    ['0000 0001\n0002 0003\n0009 0000', '0000 0001 0002 0003 0009 0000'],
    ['00000000-0000-0000-0000-000000000001', `${'00'.repeat(15)}01`],
    ['my $buf = "\\x41" .\n"\\x42";', '41 42'],
    ['deadbeef 00 01', 'deadbeef 00 01'],
    ['deadbeef  00 11', 'deadbeef 00 11'],
    ['dead - be ef', 'de ad be ef'],
    ['2e78 0c\n3e5f 00', '2e78 0c 3e5f 00'],
    ['41 /* a\n0000: 1 */ 42 // x\r43', '41 42 43'],
  ])('%j is %s', (text, bytes) => {
    for (const step of STEPS) expect(decoded('hex', text, step), `step ${step}`).toEqual(hex(bytes));
    expect(parseBytes(text, utf8)).toEqual(hex(bytes));
  });

  it.each([
    ['0000  41 42\n0002  43 44\n0004  45', 'hexv decode dump'],
    ['// a dump\n0ff0 4142 4344\r\n0ff4 4546', 'hexv decode dump'],
    ['0x401000: 0x41 0x42', 'hexv decode dump'],
    ['0x401000 <main>:\t0x41\t0x42', 'hexv decode dump'],
    ['10: 41 42', 'hexv decode dump'],
    ['0B3C:0100 41 42', 'hexv decode dump'],
    [':02000000AABB99\n:00000001FF\n', 'Intel HEX record; hexv convert'],
    ['{0x41, 10, 0x42}', 'some of these numbers have 0x'],
    ['{10, 0x42}', 'some of these numbers have 0x'],
    ['[0x00; 16]', 'a repeat count'],
    ['{0x10 - 0x01}', 'may be a sign'],
    ['41 -28', 'may be a sign'],
    ['{-0x81}', 'down to -0x80'],
    ['db 12, 34', 'without 0x is not hex'],
    ['dd 0x12345678', 'each dd is more than one byte'],
    ['char a[4] = {0x1};', 'declared with 4 bytes, but has 1'],
    ['<Buffer 00 01 ... 50 more bytes>', 'left out'],
    ['<Buffer 00 01', 'not closed with >'],
    ['fe80::1234', 'left out'],
    ['fe80:0:0:1234', 'odd hex digit'],
    ['1:41', 'odd hex digit'],
    ['0x41,\n#if 0\n0x42', '"#" is not a hex digit'],
  ])('%j is refused', (text, message) => {
    expect(() => decoded('hex', text)).toThrow(message);
    for (const step of STEPS) expect(() => decoded('hex', text, step), `step ${step}`).toThrow(/^line \d/);
    expect(() => parseBytes(text, utf8)).toThrow(message);
  });

  itWith('od', 'xxd')('from real programs is read if it is plain, and refused if it has offsets', () => {
    const random = seeded(1);
    for (let round = 0; round < 12; round++) {
      const input = randomBytes(1 + random(round < 6 ? 20 : 2000), round + 1);
      const output = (line: string) => run('sh', ['-c', line], { input }).out;
      for (const line of ['od -An -v -tx1', 'xxd -p', 'xxd -i', 'xxd -i -n a'])
        expect(decoded('hex', output(line)), line).toEqual(input);
      for (const line of ['od -Ax -tx1', 'od -Ax -tx1z', 'od -Ad -tx1', 'od -tx1', 'xxd'])
        expect(() => decoded('hex', output(line)), line).toThrow('hexv decode dump');
    }
  });

  it('reads the same however it is cut, with the kernel or without', () => {
    const random = seeded(2);
    const parts = [
      '41',
      '41',
      '42 ',
      '0a0b',
      ' ',
      '\n',
      ':',
      '5:',
      ':6',
      ',',
      '-',
      '0x7',
      '0x12',
      '{',
      '}',
      '.',
    ];
    const outcome = (read: () => Buffer) => {
      try {
        return read().toString('hex');
      } catch {
        return 'refused';
      }
    };
    for (let round = 0; round < 500; round++) {
      const text = Array.from({ length: random(9) }, () => parts[random(parts.length)]).join('');
      const expected = outcome(() => decoded('hex', text, 1));
      expect(
        outcome(() => decoded('hex', text)),
        JSON.stringify(text),
      ).toBe(expected);
    }
  });
});

describe('a pattern that hexv 0.1 stored', () => {
  it.each([
    ['"①" 41', 'Shift-JIS', '87 40 41'],
    ['"똠"', 'EUC-KR', '8c 63'],
    ['"Ê"', 'Big5', '88 66'],
    ['"¤"', 'MacRoman', 'db'],
    ['[10] 20 -- "-" i8:-1', 'UTF-8', '10 20 2d ff'],
  ])('still opens: %s in %s', (pattern, name, bytes) =>
    expect(parsePattern(...migratePattern(pattern, name))).toMatchObject({ bytes: hex(bytes) }),
  );
});

describe('a pattern', () => {
  it.each([
    ['12..68', '12??68'],
    ['12 .... 68', '12????68'],
    ['e8 ? ? 48', 'e8????48'],
    ['e8 [2] 48', 'e8????48'],
    ['{ e8 [1] 4? "a" ? }', 'e8??4?61??'],
    ['0xDE.0xAD', 'dead'],
    ['[48]', '48'],
    ['[0x41, 0x42] "..?"', '41422e2e3f'],
  ])('%s is %s', (text, plain) => expect(parsePattern(text, utf8)).toEqual(parsePattern(plain, utf8)));

  it.each(
    [
      '12...68',
      '12 . 68',
      '12.',
      '1..2',
      'e8 [10] 48',
      '[10] 48',
      'e8 [10-20] 48',
      'e8 [-] 48',
      'e8{10}48',
    ].concat(['e8 [41 42]', '[41-5a]48', 'e8 -- 48', 'e8?48', '..', '?']),
  )('%s is refused', (text) => expect(() => parsePattern(text, utf8)).toThrow(/wildcard|brackets|odd hex/));
});
