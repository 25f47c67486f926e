import { loadPackage } from '../support/packages.js';
import { decoded, INVALID, type Encoding } from './encoding.js';

const REPLACEMENT = 0xfffd;

/** Code page 37, which iconv-lite lacks: for each byte, the Latin-1 byte of its character. */
const EBCDIC =
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a' +
  '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22' +
  'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f';

function iconvDecode(bytes: Uint8Array, name: string): string {
  return loadPackage('iconv-lite').decode(Buffer.from(bytes), name, { stripBOM: false });
}

/** An encoding with one byte for each character. */
export function singleByte(name: string): Encoding {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const characters =
    name === 'EBCDIC' ? Buffer.from(EBCDIC, 'hex').toString('latin1') : iconvDecode(all, name);
  const table = Array.from(all, (byte) =>
    characters.charCodeAt(byte) === REPLACEMENT ? INVALID : characters.charCodeAt(byte),
  );
  return {
    name,
    keepsAscii: table.slice(0, 0x80).every((codePoint, byte) => codePoint === byte),
    decode: (bytes, index) => decoded(table[bytes[index]], 1),
    startsCharacter: () => true,
    encode: (codePoint) => (table.includes(codePoint) ? Uint8Array.of(table.indexOf(codePoint)) : undefined),
  };
}

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isHigh = (byte: number): boolean => byte >= 0x81 && byte <= 0xfe;

/** For each East Asian encoding, the length of the character that starts with these two bytes. */
const LENGTHS: Record<string, (lead: number, second: number) => number> = {
  'Shift-JIS': (lead) => (isHigh(lead) && (lead < 0xa0 || (lead >= 0xe0 && lead <= 0xfc)) ? 2 : 1),
  'EUC-JP': (lead) => (lead === 0x8f ? 3 : lead === 0x8e || (isHigh(lead) && lead > 0xa0) ? 2 : 1),
  'EUC-KR': (lead) => (isHigh(lead) ? 2 : 1),
  GB18030: (lead, second) => (!isHigh(lead) ? 1 : isDigit(second) ? 4 : 2),
  Big5: (lead) => (isHigh(lead) ? 2 : 1),
};

export const MULTI_BYTE_NAMES = Object.keys(LENGTHS);

const MAX_REMEMBERED = 50_000;

export function multiByte(name: string): Encoding {
  const lengthAt = LENGTHS[name];
  const known = new Map<number, number>();
  const lookUp = (bytes: Uint8Array, index: number, length: number): number => {
    let key = 0;
    for (let i = 0; i < length; i++) key = (key << 8) | bytes[index + i];
    let codePoint = known.get(key);
    if (codePoint === undefined) {
      if (known.size >= MAX_REMEMBERED) known.clear();
      const first = iconvDecode(bytes.subarray(index, index + length), name).codePointAt(0) ?? REPLACEMENT;
      known.set(key, (codePoint = first === REPLACEMENT ? INVALID : first));
    }
    return codePoint;
  };
  return {
    name,
    keepsAscii: true,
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
      const character = String.fromCodePoint(codePoint);
      const bytes = loadPackage('iconv-lite').encode(character, name);
      return iconvDecode(bytes, name) === character ? bytes : undefined;
    },
  };
}
