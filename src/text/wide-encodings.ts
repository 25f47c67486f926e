import { decoded, INVALID, isSurrogate, type Encoding } from './encoding.js';

function utf16(order: 'LE' | 'BE'): Encoding {
  const [low, high] = order === 'LE' ? [0, 1] : [1, 0];
  const unitAt = (bytes: Uint8Array, index: number): number =>
    bytes[index + low] | (bytes[index + high] << 8);
  const isLead = (unit: number): boolean => unit >> 10 === 0x36;
  const isTrail = (unit: number): boolean => unit >> 10 === 0x37;
  return {
    name: `UTF-16${order}`,
    keepsAscii: false,
    decode(bytes, index, end) {
      if (index + 2 > end) return decoded(INVALID, 1);
      const unit = unitAt(bytes, index);
      if (!isSurrogate(unit)) return decoded(unit, 2);
      if (!isLead(unit) || index + 4 > end || !isTrail(unitAt(bytes, index + 2))) return decoded(INVALID, 2);
      return decoded(0x10000 + ((unit & 0x3ff) << 10) + (unitAt(bytes, index + 2) & 0x3ff), 4);
    },
    startsCharacter: (bytes, index, offset) =>
      offset % 2 === 0 && !(isTrail(unitAt(bytes, index)) && isLead(unitAt(bytes, index - 2))),
    encode(codePoint) {
      const bytes = Buffer.from(String.fromCodePoint(codePoint), 'utf16le');
      return isSurrogate(codePoint) ? undefined : order === 'LE' ? bytes : bytes.swap16();
    },
  };
}

function utf32(order: 'LE' | 'BE'): Encoding {
  const places = order === 'LE' ? [0, 8, 16, 24] : [24, 16, 8, 0];
  return {
    name: `UTF-32${order}`,
    keepsAscii: false,
    decode(bytes, index, end) {
      if (index + 4 > end) return decoded(INVALID, end - index);
      const value = places.reduce((sum, place, i) => sum | (bytes[index + i] << place), 0) >>> 0;
      return decoded(value < INVALID && !isSurrogate(value) ? value : INVALID, 4);
    },
    startsCharacter: (_, __, offset) => offset % 4 === 0,
    encode: (codePoint) =>
      isSurrogate(codePoint) ? undefined : Uint8Array.from(places, (place) => codePoint >> place),
  };
}

/** UTF-32 first: its little-endian mark begins with that of UTF-16. */
export const WIDE_ENCODINGS: readonly Encoding[] = [utf32('LE'), utf32('BE'), utf16('LE'), utf16('BE')];

/** The one whose byte-order mark `head` starts with. */
export function markedEncoding(head: Uint8Array, candidates = WIDE_ENCODINGS): Encoding | undefined {
  return candidates.find((encoding) => encoding.encode(0xfeff)?.every((byte, i) => head[i] === byte));
}
