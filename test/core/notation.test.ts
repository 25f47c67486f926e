import { describe, expect, it } from 'vitest';
import { parseBytes } from '../../src/notation/bytes.js';
import { evaluate, parseOffset } from '../../src/notation/number.js';
import { parseRange } from '../../src/notation/range.js';
import { ascii, utf8 } from '../../src/text/encoding.js';

const size = () => 1000;

describe('a number', () => {
  it.each([
    ['4096', 4096n],
    ['0x1000', 4096n],
    ['0o10000', 4096n],
    ['0b1010', 10n],
    ['1_000', 1000n],
    ['0XfF', 255n],
    ['00', 0n],
    ['4k', 4096n],
    ['1M', 1n << 20n],
    ['2GiB', 2n << 30n],
    ['1T', 1n << 40n],
    ['3kB', 3000n],
    ['1TB', 10n ** 12n],
    ['1.5k', 1536n],
    ['0x10k', 16384n],
    ['1+2*3', 7n],
    ['(1+2)*3', 9n],
    ['1<<4|1', 17n],
    ['0xff & 0x0f ^ 1', 14n],
    ['7/2', 3n],
    ['256>>4', 16n],
    ['2*-3', -6n],
    ['end-1', 999n],
    ['50%', 500n],
    ['12.5%', 125n],
    ['1<<100', 1n << 100n],
  ])('%s is %s', (text, value) => expect(evaluate(text, { size })).toBe(value));

  it.each([
    ['016', /16 for decimal, 0o16 for octal or 0x16/],
    ['1a40', /0x1a40/],
    ['ff', /0xff/],
    ['10h', /0x10/],
    ['4kb', /unknown unit/],
    ['1KB', /unknown unit/],
    ['1/0', /division by zero/],
    ['(1', /expected "\)"/],
    ['1 2', /operator/],
    ['', /expected a number/],
    ['1.1k', /not a whole/],
    ['0x', /not a number/],
    ['1<<9999999999', /bits/],
    ['('.repeat(5000), /nested/],
    ['.', /cursor/],
    ['0b12', /0x0b12/],
  ])('%s is refused', (text, problem) => expect(() => evaluate(text, { size })).toThrow(problem));

  it('is quoted, with a caret under the mistake', () => {
    expect(() => evaluate('4 + 016')).toThrow(expect.objectContaining({ details: ['4 + 016', '    ^'] }));
  });

  it('counts a leading sign from the cursor, or a minus from the end', () => {
    expect(['+16', '-16', '.+1', '5'].map((text) => parseOffset(text, { size, cursor: 100 }))).toEqual([
      116, 84, 101, 5,
    ]);
    expect(['+16', '-16'].map((text) => parseOffset(text, { size }))).toEqual([16, 984]);
    expect(() => parseOffset('-2000', { size })).toThrow('before the start');
    expect(() => parseOffset('1<<53')).toThrow('too large');
  });
});

describe('a range', () => {
  it.each([
    ['4..8', 4, 8],
    ['4:8', 4, 12],
    ['..8', 0, 8],
    ['4..', 4, 1000],
    ['..', 0, 1000],
    ['...+4', 100, 104],
    ['4...', 4, 100],
    ['.:2', 100, 102],
    ['50%..end', 500, 1000],
  ])('%s runs from %i to %i', (text, from, to) => expect(parseRange(text, 1000, 100)).toEqual({ from, to }));

  it.each([
    ['8..4', /ends before/],
    ['4', /expected a range/],
    ['999:2', /past the end/],
    ['4:016', /ambiguous/],
  ])('%s is refused', (text, problem) => expect(() => parseRange(text, 1000)).toThrow(problem));
});

describe('bytes', () => {
  it.each([
    ...[
      'deadbeef',
      'DE AD be ef',
      'de:ad:be:ef',
      'DE-AD-BE-EF',
      '0xDE.0xAD.0xBE.0xEF',
      '\\xde\\xad\\xbe\\xef',
      '%DE%AD%BE%EF',
      '0xdeadbeef',
      '0xde0xad\u00a0beef',
    ].map((text) => [text, 'deadbeef']),
    ['{0xde, 0x5,}', 'de05'],
    ["unsigned char a[2] = { 0x1, /* it's */ 0xff, 0 };", '01ff00'],
    ['', ''],
    ['f3 2a', 'f32a'],
    ['f3:2a:f1', 'f32af1'],
    ['"a\\tb\\0"', '61096200'],
    ["$'a\\tb'", '610962'],
    ['"\\a\\b\\e\\E\\f\\n\\r\\v\\\\\\\'\\""', '07081b1b0c0a0d0b5c2722'],
    ['"\\110\\x69\\cA\\u2571\\U0001F60B\\xff"', '486901e295b1f09f988bff'],
    ['U+2601 U+FE0F', 'e29881efb88f'],
    ['00 "é" ff', '00c3a9ff'],
    ['u8:255', 'ff'],
    ['u16le:513', '0102'],
    ['i32be:-2', 'fffffffe'],
    ['u64le:0xffffffffffffffff', 'ffffffffffffffff'],
    ['f32le:1.5', '0000c03f'],
    ['f64be:-0.1', 'bfb999999999999a'],
  ])('%s is %s', (text, digits) => expect(parseBytes(text, utf8).toString('hex')).toBe(digits));

  it.each([
    ['abc', /odd hex digit/],
    ['a b', /odd hex digit/],
    ['0x123', /odd hex digit/],
    ['4g', /"g" is not a hex digit/],
    ['hello', /double quotes/],
    ['4?', /"\?" is not/],
    ['#ff00', /"#"/],
    ['u8:256', /does not fit in u8 \(0 to 255\)/],
    ['i8:-129', /does not fit/],
    ['u16:1', /u16le or u16be/],
    ['f32le:1e39', /does not fit/],
    ['u8:010', /ambiguous/],
    ['"abc', /not closed/],
    ['"\\q"', /unknown escape/],
    ['"\\400"', /more than a byte/],
    ['U+D800', /surrogate/],
    ['U+110000', /no such code point/],
    ['"a"i', /only a search/],
    ['char a[] = {10, 20};', /without 0x/],
    ['int a[] = {0x1234};', /more than one byte/],
  ])('%s is refused', (text, problem) => expect(() => parseBytes(text, utf8)).toThrow(problem));

  it('refuses a character that the encoding lacks', () =>
    expect(() => parseBytes('"é"', ascii)).toThrow('ASCII cannot hold U+00E9'));
});
