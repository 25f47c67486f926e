import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeAll, encoderFor } from '../../src/formats/encode/encoders.js';
import { octalEscapeAt, readEscape } from '../../src/notation/escapes.js';
import { FORMATS, type Format } from '../../src/formats/names.js';
import { decoded } from '../support/decoding.js';
import { hex, randomBytes } from '../support/sandbox.js';

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const BYTE_FORMATS = FORMATS.filter((format) => format !== 'html');

describe('encoding, then decoding', () => {
  it.each(BYTE_FORMATS)('gives any bytes back in %s, however the text is cut or wrapped', (format) => {
    for (const bytes of [ALL_BYTES, Buffer.from('A\x001\x1f\n\n'), Buffer.alloc(0), randomBytes(200_000)])
      expect(decoded(format, `${encodeAll(bytes, format)}\n`).equals(bytes)).toBe(true);
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 80 }),
        fc.integer({ min: 1, max: 9 }),
        fc.nat(30),
        (bytes, step, wrap) => {
          const text = encodeAll(bytes, format, format === 'url' ? {} : { wrap });
          expect(decoded(format, `${text}\n`, step)).toEqual(Buffer.from(bytes));
        },
      ),
      { numRuns: 60 },
    );
  });

  it('gives any UTF-8 text back in html, and names the first byte of anything else', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), fc.integer({ min: 1, max: 9 }), (tail, step) => {
        const bytes = Buffer.from(`\0\r\n\x85<&amp;${tail}\n`);
        expect(decoded('html', `${encodeAll(bytes, 'html')}\n`, step)).toEqual(bytes);
      }),
    );
    expect(() => encodeAll(hex('41 e2 98'), 'html')).toThrow('the byte e2 at 0x1');
  });

  it.each(FORMATS)('writes the same %s from any blocks, within the width asked for', (format) => {
    const bytes = Buffer.from('añ😋 "x"?\0\n'.repeat(9));
    const options = format === 'url' || format === 'html' ? {} : { wrap: 24 };
    const encoder = encoderFor(format, options);
    const text = Buffer.concat([
      ...Array.from(bytes, (byte) => Buffer.from(encoder.push(Buffer.of(byte)))),
      encoder.end(),
    ]);
    expect(`${text}`).toBe(`${encodeAll(bytes, format, options)}`);
    if (options.wrap)
      expect(Math.max(...`${text}`.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(24);
  });

  it("writes Node's base64 from blocks of any size, in its own buffer or not", () => {
    const encoder = encoderFor('base64');
    fc.assert(
      fc.property(fc.array(fc.uint8Array({ maxLength: 40 })), fc.nat(20), (blocks, start) => {
        const texts = blocks.map((block) => {
          const inPlace = encoder.inbox!.subarray(start, start + block.length);
          if (start % 2) inPlace.set(block);
          return Buffer.from(encoder.push(start % 2 ? inPlace : block));
        });
        expect(`${Buffer.concat([...texts, encoder.end()])}`).toBe(Buffer.concat(blocks).toString('base64'));
      }),
    );
  });
});

describe('decoding', () => {
  it('takes the short way through an octal escape only where the long way agrees', () => {
    const characters = ['', ...'/03478p'];
    const texts = characters.flatMap((a) =>
      characters.flatMap((b) => characters.map((c) => `\\${a}${b}${c}`)),
    );
    for (const text of texts) {
      const expected = /^\\[0-3][0-7]{2}/.test(text) ? readEscape(text, 0).byte : -1;
      expect(octalEscapeAt(Buffer.from(text), 0), text).toBe(expected);
    }
  });

  it.each([
    ['hex', '0xA7.0x9B.0x46.0x8D', 'a7 9b 46 8d'],
    ['hex', 'static const uint8_t a[] = { /* one */ 0xde, 0x5, // two\n};', 'de 05'],
    ['hex', 'DE\u00a0AD\r\n\r\nbe:ef\r\n', 'de ad be ef'],
    ['escape', '\\110\\x69\\cA\\u2571', '48 69 01 e2 95 b1'],
    ['escape', 'a\\ud83d\\ude0b\nb\r\n', '61 f0 9f 98 8b 0a 62'],
    ['escape', '\\x41  \r\n \\x42\n\n  ', '41 42'],
    ['escape', 'a \n\n', '61 20'],
    ['url', 'a%20 \r\n\r\n', '61 20'],
    ['html', '&lt; \n', '3c 20'],
    ['python', "b'a' \\\rb'b'", '61 62'],
    ['html', '&#9585;&amp;', 'e2 95 b1 26'],
    ['html', 'a & b&euro;&#x80;', '61 20 26 20 62 e2 82 ac e2 82 ac'],
    ['url', 'a+%2f%C3%A9', '61 2b 2f c3 a9'],
    ['base64', '-_8', 'fb ff'],
    ['base64', '-----BEGIN X-----\r\nQU\r\nI=\r\n-----END X-----\r\nQw==', '41 42 43'],
    ['decimal', '[192, 168,0.11]', 'c0 a8 00 0b'],
    ['binary', '0b101 0100100001101001', '05 48 69'],
    ['shell', "$'a\\t'\\''\\n'", '61 09 27 5c 6e'],
    ['c', "unsigned char d[] = { 0x41, 66, 010, '\\n' };\nunsigned int d_len = 4;", '41 42 08 0a'],
    ['c', 'char *s = "a\\x00" /* split */ "1";', '61 00 31'],
    ['python', 'data = bytes([1, 0xff])  # two', '01 ff'],
    ['js', "const b = Buffer.from('\\u{1F60B}\\x00');", 'f0 9f 98 8b 00'],
    ['rust', 'let b: [u8; 2] = [1u8, 0xff];', '01 ff'],
    ['rust', 'b"\\01"', '00 31'],
  ])('reads %s %j', (format, text, bytes) => {
    for (const step of [1, 2, 3, Infinity])
      expect(decoded(format as Format, text, step), `step ${step}`).toEqual(hex(bytes));
  });

  it.each([
    ['hex', '5465730', 'line 1, column 7: odd hex digit'],
    ['hex', `${'00 '.repeat(99)}\n\u00a0 4g`, 'line 2, column 4: "g" is not a hex digit'],
    ['escape', 'a\\qb', 'line 1, column 2: unknown escape'],
    ['url', '100%', 'line 1, column 4: % needs two hex digits'],
    ['html', '&nope;', 'line 1, column 1: &nope; is no known'],
    ['base64', 'QUJDR\n', 'line 1, column 6: one character is left over'],
    ['base64', 'QU*D', 'line 1, column 3: "*" is not base64'],
    ['decimal', '1 256', 'line 1, column 3: a byte is 0 to 255'],
    ['binary', '0101 0101', 'line 1, column 1: a byte takes 8 bits'],
    ['c', '"\\x411"', 'line 1, column 2: in C, \\x takes all'],
    ['c', '{1, 2', 'the array is not closed'],
    ['js', "Buffer.from('6869', 'hex')", 'line 1, column 21: a second argument'],
    ['js', 'new Uint8Array(16)', 'a number is a byte only within'],
    ['python', "b'\\u0041'", 'no escape in a python byte string'],
    ['rust', '[0; 16]', 'a repeat count'],
  ])('refuses %s %j', (format, text, message) => {
    for (const step of [1, Infinity]) {
      expect(() => decoded(format as Format, text, step)).toThrow(message);
    }
  });
});
