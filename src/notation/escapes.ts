import { isSurrogate } from '../text/encoding.js';
import { ScanError } from './scan.js';

/** What a backslash sequence stands for: a raw byte, or a character that is yet to be encoded. */
export interface Escape {
  readonly length: number;
  readonly byte?: number;
  readonly codePoint?: number;
}

/** No escape is longer than this, a surrogate pair included. */
export const LONGEST_ESCAPE = 12;

const NAMED: Record<string, number> = {
  a: 7,
  b: 8,
  e: 27,
  E: 27,
  f: 12,
  n: 10,
  r: 13,
  t: 9,
  v: 11,
  '\\': 92,
  "'": 39,
  '"': 34,
  '?': 63,
  '`': 96,
};

const NUMERIC =
  /^\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8}))/;
const SURROGATE_PAIR = /^\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/i;

/** The byte for an escape of three octal digits at `index`, or -1. It spares `readEscape` the making of strings. */
export function octalEscapeAt(text: Uint8Array, index: number): number {
  const [high, middle, low] = [text[index + 1] ^ 0x30, text[index + 2] ^ 0x30, text[index + 3] ^ 0x30];
  return high < 4 && (middle | low) < 8 ? (high << 6) | (middle << 3) | low : -1;
}

/** Reads the escape that `text` starts with. `index` is only for errors. */
export function readEscape(text: string, index: number): Escape {
  const letter = text.charAt(1);
  if (Object.hasOwn(NAMED, letter)) return { length: 2, codePoint: NAMED[letter] };
  if (letter === 'c' && /^[?-_a-z]$/.test(text.charAt(2))) {
    return { length: 3, codePoint: text[2] === '?' ? 0x7f : text.charCodeAt(2) & 0x1f };
  }
  const pair = SURROGATE_PAIR.exec(text);
  if (pair)
    return {
      length: 12,
      codePoint: String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0),
    };

  const match = NUMERIC.exec(text);
  if (!match) {
    if (letter === '') throw new ScanError('a backslash ends the text; write \\\\ for a backslash', index);
    if ('xuU'.includes(letter)) throw new ScanError(`\\${letter} needs hex digits after it`, index);
    throw new ScanError(
      'unknown escape; use \\a \\b \\e \\f \\n \\r \\t \\v \\\\ \\nnn \\xHH \\uHHHH \\UHHHHHHHH or \\cX',
      index,
    );
  }
  const [{ length }, octal, hex, braced, short, long] = match;
  if (octal || hex) {
    const byte = octal ? parseInt(octal, 8) : parseInt(hex, 16);
    if (byte > 0xff) throw new ScanError(`\\${octal} is more than a byte; the most is \\377`, index);
    return { length, byte };
  }
  return { length, codePoint: checkedCodePoint(parseInt(braced ?? short ?? long, 16), index) };
}

export function checkedCodePoint(codePoint: number, index: number): number {
  if (codePoint > 0x10ffff) throw new ScanError('no such code point; the last is U+10FFFF', index);
  if (isSurrogate(codePoint))
    throw new ScanError('a surrogate is half a character; give the whole code point', index);
  return codePoint;
}
