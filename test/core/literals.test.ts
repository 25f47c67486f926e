import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import type { Format } from '../../src/formats/names.js';
import { HexvError } from '../../src/support/errors.js';
import { run, shell } from '../support/command.js';
import { decoded } from '../support/decoding.js';
import { itWith } from '../support/needs.js';
import { file, hex, seeded } from '../support/sandbox.js';

const STEPS = [1, 2, 3, Infinity];

describe('a literal', () => {
  it.each<[Format, string, string]>([
    ['c', 'unsigned char a[4] = {1};', '01 00 00 00'],
    ['c', 'char a[4] = "ab"; char b[] = {"c"};', '61 62 00 00 63'],
    ['c', 'uint8_t a[][2] = {{1}, {2, 3},};', '01 00 02 03'],
    ['c', 'static const\nuint8_t key[KEY_LEN] PROGMEM = {-1, (2), 3u};', 'ff 02 03'],
    ['c', '#include <x.h>\nchar a[] __attribute__((aligned(4))) = {1, // x \\\r\n2,\n3};', '01 03'],
    ['c', 'constexpr std::array<uint8_t, 2> a = {1, 2};', '01 02'],
    ['c', 'byte[] a = new byte[] {(byte)0xCA, (byte) -2};', 'ca fe'],
    ['c', 'static const u8 __aligned(4) a[] = {+1};', '01'],
    ['c', 'a := []byte{1, 2}', '01 02'],
    ['c', 'char a[] = {1};\nunsigned int a_len = 1;\nchar b[] = {2};', '01 02'],
    ['python', "b'''a'b'c'''", '61 27 62 27 63'],
    ['python', 'b"""a\r\nb""" rb"\\n\\""', '61 0a 62 5c 6e 5c 22'],
    ['python', 'buf =  b""\nbuf += b"\\xfc" #one\rbuf += b"a" + bytes([1_0])', 'fc 61 0a'],
    ['python', 'data: list[int] = [1] + [2]', '01 02'],
    ['python', '[1, 2]\n[3]', '01 02 03'],
    ['js', "Buffer.from('\\xe9' + `\\u00e9`)", 'c3 a9 c3 a9'],
    ['js', "'\\xe9'", 'e9'],
    ['js', 'export const a: Uint8Array = new Uint8Array([-1, 0b11]);', 'ff 03'],
    ['rust', "pub static A: &'static [u8] = &[b'a', 0x_ff, 010];", '61 ff 0a'],
    ['rust', 'let a = *br#"a"\\n"#;', '61 22 5c 6e'],
    ['rust', 'let mut a: Vec<u8> = vec![1, 2];', '01 02'],
    ['shell', "a=$'\\x4'' b'", '04 20 62'],
    ['base64', '-----BEGIN X-----\rQUJD\r-----END X-----\r', '41 42 43'],
    ['decimal', '[-128, 5]', '80 05'],
    ['decimal', '   1  -2\n -3', '01 fe fd'],
  ])('in %s, %j is %s', (format, text, bytes) => {
    for (const step of STEPS) expect(decoded(format, text, step), `step ${step}`).toEqual(hex(bytes));
  });

  it.each<[Format, string, string]>([
    ['c', '{1+2}', 'expressions are not worked out'],
    ['c', '{0xF0&0x3C}', 'expressions are not worked out'],
    ['c', "{'a'+1}", 'expressions are not worked out'],
    ['c', '{3 -1}', 'expressions are not worked out'],
    ['c', '{(1, 2)}', 'a comma cannot be within'],
    ['c', "{'ab'}", 'must be one byte'],
    ['c', 'unsigned a[] = {1,2};', 'each unsigned is more than one byte'],
    ['c', 'static a[] = {1,2};', 'each int is more than one byte'],
    ['c', 'word_t a[] = {1};', 'the size of a word_t is not known'],
    ['c', 'char *a[] = {0};', 'each pointer'],
    ['c', 'char a[1] = {1, 2};', 'declared with 1 byte, but has 2'],
    ['c', 'char a[2*2] = {1};', 'not a plain number'],
    ['c', 'char a[999999999999] = {1};', 'but has 1'],
    ['c', 'int x = 5;', 'each int'],
    ['c', '{1,\n#if 0\n2,\n#endif\n}', 'the preprocessor is not run'],
    ['c', 'a = 1; a += 2;', '+= makes one'],
    ['js', 'a = [1]; a += [2]', '+= makes one'],
    ['c', '{1, 2]', 'expected "}"'],
    ['c', '{'.repeat(99), 'nested too deeply'],
    ['python', '[4//2]', 'expressions are not worked out'],
    ['python', "b'abc'[1]", 'expected a comma or the end'],
    ['python', "b'a' * 3", 'expressions are not worked out'],
    ['python', 'bytes({1, 1})', 'an array goes in [ ]'],
    ['python', "a = b'x'\na = b'y'", 'a is given a second value'],
    ['python', "'é\\xe9'", 'its encoding is not known'],
    ['python', "bytes.fromhex('41')", 'hexv decode hex'],
    ['js', 'new Uint8Array([1,,2])', 'an item is missing'],
    ['js', "new Uint8Array(['1'])", 'not a string'],
    ['js', 'const a = new Float32Array([1]);', 'expected a string'],
    ['js', '[1] + [2]', 'expressions are not worked out'],
    ['js', '`a${b}`', 'is not known'],
    ['rust', '[1u16]', '1u16 is not a byte'],
    ['rust', 'let a: [u8; 3] = [1];', 'declared with 3 bytes'],
    ['decimal', '1-2', '"-" is not a decimal digit'],
    ['decimal', '[-129]', 'a byte is 0 to 255, or -128'],
    ['decimal', '[1, , 2]', 'a number is missing'],
    ['base64', '-----BEGIN X-----\nQUJD\n', 'there is no -----END X----- line'],
    ['base64', '-----BEGIN X-----\nQUJD\n-----BEGIN X-----\nQUJD\n-----END X-----', 'no -----END X'],
    ['base64', 'QUJD\n-----END X-----\n', 'there is no -----BEGIN X----- line'],
  ])('in %s, %j is refused', (format, text, message) => {
    for (const step of STEPS) expect(() => decoded(format, text, step), `step ${step}`).toThrow(message);
  });

  it('is filled to a size beyond any buffer', () =>
    expect(decoded('c', 'char a[2000000] = {7}; 9').equals(hex(`07${'00'.repeat(1_999_999)}09`))).toBe(true));
});

type Random = ReturnType<typeof seeded>;

/** Expands each `<name>` by one of its rules at random. Earlier rules are likelier. */
function generate(rules: Record<string, string[]>, random: Random, text = '<start>'): string {
  return text.replace(/<(\w+)>/g, (_, name) => {
    if (name === 'byte') return String(random(256));
    if (name === 'hex') return random(256).toString(16).padStart(2, '0');
    const choices = rules[name];
    return generate(rules, random, choices[Math.min(random(choices.length), random(choices.length))]);
  });
}

const SHARED = {
  items: ['<item>, <item>', '<item>,<gap><items>', '<item>', '<item>,', '<item>,,<item>'],
  item: ['<number>', '<number>', '<number>', '<number>', '(<number>)', '<number><operator><number>'],
  operator: ['+', ' -', '&', '*', '|', '^', '//', ' + '],
  text: ['<piece><piece>', '<piece><text>', '<piece>', ''],
  piece: [
    ...[
      'a',
      '1',
      '\\x<hex>',
      '\\n',
      ' ',
      'f',
      '\\0',
      '\\\\',
      '\\"',
      "\\'",
      '\\101',
      '\\7',
      'é',
      '\\u00e9',
      '\\\n',
    ],
    ...[
      '\\x4',
      '\\e',
      '\\a',
      '\\?',
      '\\u{41}',
      '\\U0001F60B',
      '\\ud83d\\ude0b',
      '\\400',
      '\\8',
      "'",
      '\r\n',
      '//',
      '#',
    ],
  ],
};

/** The generated literals that hexv takes, each with its bytes, which do not depend on how the text is cut. */
function accepted(format: Format, rules: Record<string, string[]>) {
  const random = seeded(1);
  const outcome = (text: string, step: number) => {
    try {
      return decoded(format, text, step).toString('hex');
    } catch (error) {
      if (!(error instanceof HexvError)) throw error;
    }
  };
  const literals = Array.from({ length: 400 }, () => generate({ ...SHARED, ...rules }, random)).flatMap(
    (text) => {
      const bytes = outcome(text, Infinity);
      expect(outcome(text, 1 + random(5)), text).toBe(bytes);
      return bytes === undefined ? [] : [{ text, bytes }];
    },
  );
  expect(literals.length).toBeGreaterThan(100);
  return literals;
}

describe('a generated literal is refused, or gives what it gives', () => {
  itWith('gcc')('in gcc', () => {
    const literals = accepted('c', {
      start: ['<type> a[<size>] = {<items>};', '<type> a[<size>] = <strings>;', '<type> a[][3] = {<rows>};'],
      type: [
        'unsigned char',
        'char',
        'static const uint8_t',
        'signed char',
        'unsigned',
        'short',
        'float',
        '_Bool',
      ],
      size: ['', '', '9', '0x10', '2', '010'],
      rows: ['{<items>}, {<items>}', '<items>', '{<items>}, <item>'],
      strings: ['"<text>"', '"<text>"<gap>"<text>"', '"<text>" + 1'],
      number: [
        '<byte>',
        '0x<hex>',
        "'<piece>'",
        '-<byte>',
        '017',
        '(char)0x<hex>',
        '0b11',
        '5u',
        '1.5',
        '256',
        '1e1',
      ],
      gap: [' ', '\n', '/* 1, */', '// 1,\n', '// \\\n 1,\n', '\\\n'],
    });
    // The NUL that ends a string is no part of the data, unless the array's size is given.
    const blocks = literals.map(
      ({ text }) => `{ ${text}\n show(&a, sizeof a - ${Number(text.includes('a[] = "'))}); }`,
    );
    file(
      'a.c',
      `#include <stdint.h>\n#include <stdio.h>
      void show(const void *p, int n) { for (int i = 0; i < n; i++) printf("%02x", ((uint8_t *)p)[i]); puts(""); }
      int main(void) { ${blocks.join('\n')} }`,
    );
    const { out, err } = shell('gcc -w a.c && ./a.out');
    expect(err).toBe('');
    expect(literals.map(({ text }, i) => ({ text, bytes: out.split('\n')[i] }))).toEqual(literals);
  });

  itWith('python3')('in Python', () => {
    const literals = accepted('python', {
      start: [
        'a = <value>',
        'a = <value> + <value>',
        'a = <value>\na += <value>',
        'a = (<string><gap><string>)',
      ],
      value: [
        '<string>',
        'bytes([<items>])',
        'bytearray(<string>)',
        'bytes(<number>)',
        '<string>[0]',
        '<string>*2',
      ],
      string: ["b'<text>'", 'b"<text>"', "b'''<text>'''", "rb'<text>'", 'BR"""<text>"""'],
      number: ['<byte>', '0x<hex>', '0o17', '1_0', '-<byte>', '017', '00', '256', '1.0'],
      gap: [' ', '\n', '# 1,\n', '#\\\n', '\\\n', '/* 1 */'],
    });
    const program = `import json, sys
for text in json.load(sys.stdin):
    try:
        exec(text)
        print(a.hex())
    except Exception as error:
        print(error)`;
    const input = JSON.stringify(literals.map(({ text }) => text));
    const { out } = run('python3', ['-c', program], { input, env: { HOME: process.env.HOME! } });
    expect(literals.map(({ text }, i) => ({ text, bytes: out.split('\n')[i] }))).toEqual(literals);
  });

  it('in Node', () => {
    const literals = accepted('js', {
      start: [
        '<maker>([<items>])',
        'Buffer.from(<string>)',
        '<maker>(<string> + <string>)',
        '<maker>(<odd>)',
      ],
      maker: ['new Uint8Array', 'Buffer.from', 'Uint8Array.from', 'new Uint16Array'],
      odd: [
        '[[<items>]]',
        '[<string>]',
        '<number>',
        '[<items>][0]',
        '[<items>] + [<items>]',
        "<string>, 'hex'",
      ],
      string: ["'<text>'", '"<text>"', '`<text>`'],
      number: ['<byte>', '0x<hex>', '0o17', '1_0', '-<byte>', '017', '019', '256', '1.5', '1n'],
      gap: [' ', '\n', '/* 1, */', '// 1,\n', '// \u2028 1,\n', '// \\\n 1,\n'],
    });
    const evaluate = (text: string) => Buffer.from(runInNewContext(text, { Buffer })).toString('hex');
    expect(literals.map(({ text }) => ({ text, bytes: evaluate(text) }))).toEqual(literals);
  });
});
