import type { CharacterTable } from './character-table/table.js';

/** The most bytes that a character takes. Only a character table has any of more than four. */
export const LONGEST_CHARACTER = 32;

/** Stands where a code point would, for bytes that are not a character. */
export const INVALID = 0x110000;

const LENGTH_SHIFT = 21;
export const CODE_POINT_MASK = (1 << LENGTH_SHIFT) - 1;

/** A code point (or INVALID) and its length in bytes, packed so that decoding allocates nothing. */
export type Decoded = number;

export function decoded(codePoint: number, length: number): Decoded {
  return (length << LENGTH_SHIFT) | codePoint;
}

export function lengthOf(character: Decoded): number {
  return character >> LENGTH_SHIFT;
}

/** How bytes stand for characters. */
export interface Encoding {
  readonly name: string;
  /** Whether a byte below 0x80 that starts a character is always that ASCII character. */
  readonly keepsAscii: boolean;
  /** Set for a .tbl file, where one entry may stand for several characters. */
  readonly table?: CharacterTable;
  /** The character at `index`, which is below `end`. Reads nothing from `end` on. */
  decode(bytes: Uint8Array, index: number, end: number): Decoded;
  /**
   * Whether a character is sure to start at `index`, whatever came earlier. `index` is at least 3,
   * and `offset` is the same place counted from the start of the file.
   */
  startsCharacter(bytes: Uint8Array, index: number, offset: number): boolean;
  /** The bytes of a code point, or undefined if the encoding has none for it. */
  encode(codePoint: number): Uint8Array | undefined;
}

export function isSurrogate(codePoint: number): boolean {
  return codePoint >= 0xd800 && codePoint <= 0xdfff;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** How many bytes a UTF-8 sequence with this first byte should have. */
export function utf8Length(lead: number): number {
  return lead < 0xc0 || lead > 0xf7 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

const SMALLEST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

/** A bad sequence is taken whole, lead and continuations, so that it can be explained as one thing. */
export const utf8: Encoding = {
  name: 'UTF-8',
  keepsAscii: true,
  decode(bytes, index, end) {
    const lead = bytes[index];
    const length = utf8Length(lead);
    if (length === 1) return decoded(lead < 0x80 ? lead : INVALID, 1);
    let codePoint = lead & (0x7f >> length);
    for (let taken = 1; taken < length; taken++) {
      if (index + taken >= end || !isContinuation(bytes[index + taken])) return decoded(INVALID, taken);
      codePoint = (codePoint << 6) | (bytes[index + taken] & 0x3f);
    }
    const valid = codePoint >= SMALLEST_OF_LENGTH[length] && codePoint < INVALID && !isSurrogate(codePoint);
    return decoded(valid ? codePoint : INVALID, length);
  },
  startsCharacter: (bytes, index) =>
    !isContinuation(bytes[index]) ||
    (bytes[index - 1] < 0xc0 && bytes[index - 2] < 0xe0 && bytes[index - 3] < 0xf0),
  encode: (codePoint) => (isSurrogate(codePoint) ? undefined : Buffer.from(String.fromCodePoint(codePoint))),
};

export const ascii: Encoding = {
  name: 'ASCII',
  keepsAscii: true,
  decode: (bytes, index) => decoded(bytes[index] < 0x80 ? bytes[index] : INVALID, 1),
  startsCharacter: () => true,
  encode: (codePoint) => (codePoint < 0x80 ? Uint8Array.of(codePoint) : undefined),
};
