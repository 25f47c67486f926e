import { loadPackage } from '../support/packages.js';
import { decoded, INVALID, type Encoding } from './encoding.js';
import { EAST_ASIAN_TABLES, type EastAsianTable } from './east-asian-tables.js';

const REPLACEMENT = 0xfffd;
const MOST_REMEMBERED = 50_000;

export const EAST_ASIAN_NAMES = Object.keys(EAST_ASIAN_TABLES);

/** The entries of a list such as `80 8191-8192=a2`. A code is a character's bytes, read as one number. */
function entriesOf(list = ''): { from: number; to: number; codePoint: number }[] {
  return Array.from(list.matchAll(/(\w+)(?:-(\w+))?(?:=(\w+))?/g), ([, from, to = from, codePoint]) => ({
    from: parseInt(from, 16),
    to: parseInt(to, 16),
    codePoint: parseInt(codePoint, 16),
  }));
}

/** Each code of such a list, with its code point. */
function pairsOf(list: string | undefined): [code: number, codePoint: number][] {
  return entriesOf(list).flatMap(({ from, to, codePoint }) =>
    Array.from({ length: to - from + 1 }, (_, i): [number, number] => [from + i, codePoint + i]),
  );
}

/** An encoding with one to four bytes for each character. */
export function eastAsian(name: string, table: EastAsianTable = EAST_ASIAN_TABLES[name]): Encoding {
  const { base, lengthAt, isEuc } = table;
  const lacks = entriesOf(table.lacks);
  const differs = new Map(pairsOf(table.differs));
  const codes = new Map(
    [...differs, ...pairsOf(table.alsoWrites)].map(([code, codePoint]) => [codePoint, code]),
  );

  const convert = (bytes: Uint8Array, code: number): number => {
    const isLacking =
      lacks.some(({ from, to }) => code >= from && code <= to) ||
      (isEuc && bytes.length > 1 && bytes.some((byte) => byte < 0xa1));
    if (isLacking) return INVALID;
    const first = loadPackage('iconv-lite')
      .decode(Buffer.from(bytes), base, { stripBOM: false })
      .codePointAt(0);
    return first === undefined || first === REPLACEMENT ? INVALID : first;
  };
  const known = new Map<number, number>();
  const lookUp = (bytes: Uint8Array, index: number, length: number): number => {
    let code = 0;
    for (let i = 0; i < length; i++) code = (code << 8) | bytes[index + i];
    let codePoint = known.get(code);
    if (codePoint === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(
        code,
        (codePoint = differs.get(code) ?? convert(bytes.subarray(index, index + length), code)),
      );
    }
    return codePoint;
  };
  return {
    name,
    keepsAscii: [...differs.keys()].every((code) => code >= 0x80),
    decode(bytes, index, end) {
      const length = lengthAt(bytes[index], index + 1 < end ? bytes[index + 1] : 0);
      if (index + length > end) return decoded(INVALID, end - index);
      const codePoint = lookUp(bytes, index, length);
      // Only the lead byte is lost, so a character that follows it is still read.
      return decoded(codePoint, codePoint === INVALID ? 1 : length);
    },
    // A trail byte can look like a lead byte, so only one that can be nothing but last marks a boundary.
    startsCharacter: (bytes, index) =>
      lengthAt(bytes[index - 1], 0) === 1 && lengthAt(bytes[index - 2], bytes[index - 1]) < 3,
    encode(codePoint) {
      const code = codes.get(codePoint);
      if (code !== undefined) return code > 0xff ? Uint8Array.of(code >> 8, code) : Uint8Array.of(code);
      const bytes = loadPackage('iconv-lite').encode(String.fromCodePoint(codePoint), base);
      return lookUp(bytes, 0, bytes.length) === codePoint ? bytes : undefined;
    },
  };
}
