import { describe, expect, it } from 'vitest';
import { subjectOf } from '../support/field-edits.js';
import { seeded } from '../support/sandbox.js';

const ENUMS = 'enums: {kinds: {1: cat, 2: dog}, modes: {1: read, 2: write, 4: run}}';
const one = (field: string, bytes: string) => subjectOf([`id: x, ${field}`], bytes, ENUMS);
const zeros = (count: number) => '00'.repeat(count);

describe('a value as people write it', () => {
  it.each([
    ['type: u2', zeros(2), '0x1234', '12 34', '4660'],
    ['type: u4le', zeros(4), '4k + 1', '01 10 00 00', '4097'],
    ['type: s2le', zeros(2), '-2', 'fe ff', '-2'],
    ['type: u8', zeros(8), '18446744073709551615', 'ff ff ff ff ff ff ff ff', '18446744073709551615'],
    ['type: s8', zeros(8), '-0x8000000000000000', '80 00 00 00 00 00 00 00', '-9223372036854775808'],
    ['type: f4', zeros(4), '0.1', '3d cc cc cd', '0.1'],
    ['type: f8le', zeros(8), '-2.5e3', '00 00 00 00 00 88 a3 c0', '-2500'],
    ['type: f4', zeros(4), '-inf', 'ff 80 00 00', '-Infinity'],
    ['type: f4', zeros(4), '-0', '80 00 00 00', '-0'],
    ['type: b1', '7f', 'TRUE', 'ff', 'true'],
    ['type: u1, enum: kinds', '00', 'dog', '02', 'dog'],
    ['type: u1, enum: kinds', '00', 'kinds::Cat', '01', 'cat'],
    ['type: u1, enum: kinds', '00', '9', '09', '9'],
    ['type: u1, -hexv-flags: modes', '00', 'run|read | 0x80', '85', 'read | run | 0x80'],
    ['type: u2, -hexv-format: hex', zeros(2), '255', '00 ff', '0x00ff'],
    ['type: u2, -hexv-format: octal', zeros(2), '0o755', '01 ed', '0o755'],
    [
      'type: u4, -hexv-format: unix-time',
      zeros(4),
      '2001-09-09 01:46:40',
      '3b 9a ca 00',
      '2001-09-09 01:46:40 UTC',
    ],
    [
      'type: u4, -hexv-format: unix-time',
      zeros(4),
      '2001-09-08T22:16:40-03:30',
      '3b 9a ca 00',
      '2001-09-09 01:46:40 UTC',
    ],
    ['type: u4, -hexv-format: mac-time', zeros(4), '1970-01-01', '7c 25 b0 80', '1970-01-01 00:00:00 UTC'],
    ['type: u2, -hexv-format: dos-date', zeros(2), '2024-02-29', '58 5d', '2024-02-29'],
    ['type: u2, -hexv-format: dos-time', zeros(2), '23:59:58', 'bf 7d', '23:59:58'],
    ['type: s4, -hexv-format: fixed-16.16', zeros(4), '-1.5', 'ff fe 80 00', '-1.5'],
    ['type: u4, -hexv-format: fixed-16.16', zeros(4), '72.0', '00 48 00 00', '72.0'],
    ['type: u4le, -hexv-format: fourcc', zeros(4), '"H264"', '48 32 36 34', '"H264"'],
    ['type: u4le, -hexv-format: ipv4', zeros(4), '10.0.0.1', '0a 00 00 01', '10.0.0.1'],
    ['size: 4, -hexv-format: ipv4', zeros(4), 'c0 a8 00 01', 'c0 a8 00 01', '192.168.0.1'],
    [
      'size: 16, -hexv-format: ipv6',
      zeros(16),
      'fe80::1.2.3.4',
      `fe 80 ${'00 '.repeat(10)}01 02 03 04`,
      'fe80::102:304',
    ],
    ['size: 6, -hexv-format: mac', zeros(6), '00-1B-44-11-3A-B7', '00 1b 44 11 3a b7', '00:1b:44:11:3a:b7'],
    [
      'size: 16, -hexv-format: guid',
      zeros(16),
      '{C12A7328-F81F-11D2-BA4B-00A0C93EC93B}',
      '28 73 2a c1 1f f8 d2 11 ba 4b 00 a0 c9 3e c9 3b',
      'c12a7328-f81f-11d2-ba4b-00a0c93ec93b',
    ],
    ['size-eos: true, -hexv-format: oid', '2a', '1.2.840.113549', '2a 86 48 86 f7 0d', '1.2.840.113549'],
    ['size: 4', zeros(4), '"a" u16le:513 ff', '61 01 02 ff', '61 01 02 ff'],
    ['type: strz', '61 00', '"é\\n\\e"', 'c3 a9 0a 1b 00', '"é\\n\\u{1b}"'],
    ['type: strz', '61 00', 'plain words', '70 6c 61 69 6e 20 77 6f 72 64 73 00', '"plain words"'],
    ['type: strz', '61 00', '0x61ff', '61 ff 00', '"a\\xff"'],
    ['type: strz', '61 00', '""', '00', '""'],
    ['type: strz, encoding: UTF-16BE', '00 00', '"a😀"', '00 61 d8 3d de 00 00 00', '"a😀"'],
    ['type: strz, encoding: Shift_JIS', '00', '"あ"', '82 a0 00', '"あ"'],
    ['type: strz, size: 4', '61 62 63 00', '"z"', '7a 00 00 00', '"z"'],
    ['type: strz, size: 4', '61 00 00 00', '"wxyz"', '77 78 79 7a', '"wxyz"'],
    ['type: str, size: 4, pad-right: 0x20', '61 62 63 64', '"z"', '7a 20 20 20', '"z"'],
    ['type: str, terminator: 10, include: true', '61 0a', '"bc"', '62 63 0a', '"bc\\n"'],
    ['size: 5, -hexv-number: octal', '30 30 31 37 00', '0o644', '30 36 34 34 00', '420'],
    ['size: 5, -hexv-number: octal', '20 20 37 20 00', '0o64', '20 36 34 20 00', '52'],
    ['size: 3, -hexv-number: octal', '30 37 00', '0o777', '37 37 37', '511'],
    ['size: 3, -hexv-number: octal', zeros(3), '1', '30 31 00', '1'],
    ['size: 5, -hexv-number: decimal', '31 32 33 20 20', '7', '37 20 20 20 20', '7'],
    ['size: 4, -hexv-number: hex', '30 30 30 41', '0xbc', '30 30 42 43', '188'],
    ['-hexv-number: uleb128', '01', '624485', 'e5 8e 26', '624485'],
    ['-hexv-number: uleb128', '81 80 00', '2', '82 80 00', '2'],
    ['-hexv-number: sleb128', '01', '-123456', 'c0 bb 78', '-123456'],
    ['-hexv-number: ebml', '81', '127', '40 7f', '127'],
    ['-hexv-number: ebml', '40 ff', '-1', '7f ff', '-1'],
    ['-hexv-number: ebml-id', 'ec', '0x1a45dfa3', '1a 45 df a3', '440786851'],
    ['-hexv-number: der', '01', '435', '82 01 b3', '435'],
    ['-hexv-number: der', '81 80', '5', '05', '5'],
    ['-hexv-number: sqlite', '01', '128', '81 00', '128'],
    ['-hexv-number: sqlite', '01', '-1', 'ff ff ff ff ff ff ff ff ff', '-1'],
  ])('%s over %s takes %s', (field, before, text, after, offered) => {
    const result = one(field, before).set('x', text);
    expect(result.hex).toBe(after);
    expect(result.typed('x').text).toBe(offered);
    expect(result.set('x', offered).edit!.change).toEqual([]);
  });

  it.each([
    ['type: u1', '00', '256', '256 does not fit in x, which holds 0 to 255'],
    ['type: u1', '00', '-1', 'holds 0 to 255'],
    ['type: s1', '00', '128', 'holds -128 to 127'],
    ['type: b3', '00', '8', 'holds 0 to 7'],
    ['type: u1', '00', '1.5', 'not a whole number'],
    ['type: u1', '00', ' ', 'needs a value'],
    ['type: b1', '00', 'yes', 'true or false'],
    ['type: f4', zeros(4), '1e39', 'does not fit'],
    ['type: u1, enum: kinds', '00', 'dgo', 'did you mean "dog"'],
    ['type: u1, -hexv-flags: modes', '00', 'read|delete', 'it has read, write, run'],
    ['type: u1, valid: {max: 5}', '00', '6', 'it must be at most 5'],
    ['contents: [1]', '01', '02', 'expected 01, not 02'],
    ['type: u4, -hexv-format: unix-time', zeros(4), '2023-02-29', 'no such time'],
    ['type: u4, -hexv-format: unix-time', zeros(4), '1969-12-31', 'does not fit'],
    ['type: u2, -hexv-format: dos-date', zeros(2), '1979-12-31', 'from 1980'],
    ['type: u2, -hexv-format: dos-time', zeros(2), '10:00:01', 'even seconds'],
    ['size: 4, -hexv-format: ipv4', zeros(4), '10.0.0.256', 'not an IPv4 address'],
    ['size: 4', zeros(4), '01 02', 'takes exactly 4 bytes, not 2'],
    ['type: strz, size: 2', zeros(2), '"abc"', 'takes at most 2 bytes, not 3'],
    ['type: strz', '00', '"a\\0b"', 'cannot hold 00, which ends it'],
    ['type: strz', '00', '2024', 'could be text or bytes'],
    ['type: strz, encoding: ISO-8859-1', '00', '"€"', 'ISO-8859-1 cannot hold'],
    ['type: strz, encoding: ASCII', '00', '"é"', 'ASCII cannot hold'],
    ['size: 2, -hexv-number: octal', '30 00', '64', 'holds 0 to 63'],
    ['-hexv-number: uleb128', '00', '-1', 'does not fit'],
    ['-hexv-number: ebml-id', 'ec', '0x100', 'must give its length'],
    ['size: 1, process: xor(1)', '00', '01', 'compressed or encoded'],
    ['type: u1, repeat: eos', '00', '1', 'holds other fields'],
  ])('%s over %s refuses %s', (field, before, text, message) => {
    expect(() => one(field, before).set('x', text)).toThrow(message);
  });

  it('offers the names of enums, flags and booleans', () => {
    expect(one('type: u1, enum: kinds', '01').typed('x').choices).toEqual(['cat', 'dog']);
    expect(one('type: u1, -hexv-flags: modes', '01').typed('x').choices).toEqual(['read', 'write', 'run']);
    expect(one('type: b1', '00').typed('x')).toEqual({ text: 'false', choices: ['true', 'false'] });
  });

  it('says why a value that is worked out cannot be edited', () => {
    const subject = subjectOf(['id: x, type: u1'], '01', 'instances: {twice: {value: x * 2}}');
    expect(() => subject.typed('twice')).toThrow('twice is worked out');
  });

  it.each(['be', 'le'])('changes only the bits of a field, in %s order', (order) => {
    const random = seeded(1);
    for (let round = 0; round < 40; round++) {
      const widths = [2 + random(12), 2 + random(40)];
      widths.push(64 - widths[0] - widths[1]);
      const subject = subjectOf(
        widths.map((width, i) => `id: f${i}, type: b${width}${order}`),
        'ff'.repeat(8),
      );
      const value = BigInt(random(2 ** Math.min(30, widths[1])));
      const shift = BigInt(order === 'le' ? widths[0] : widths[2]);
      const expected = (2n ** 64n - 1n) ^ (((2n ** BigInt(widths[1]) - 1n) ^ value) << shift);
      const { bytes } = subject.set('f1', String(value));
      expect(order === 'le' ? bytes.readBigUInt64LE() : bytes.readBigUInt64BE()).toBe(expected);
    }
  });
});
