import { loadPackage } from '../support/packages.js';
import { decoded, INVALID, type Encoding } from './encoding.js';

const REPLACEMENT = 0xfffd;

/** Code page 37, which iconv-lite lacks: for each byte, the Latin-1 byte of its character. */
const EBCDIC =
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a' +
  '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22' +
  'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f';

/** The bytes on which iconv and iconv-lite disagree, with the characters of iconv. */
const CORRECTIONS: Record<string, Record<number, number>> = {
  MacRoman: { 0xbd: 0x3a9, 0xc6: 0x394, 0xdb: 0x20ac, 0xf0: 0xe01e },
  'Windows-1255': { 0xca: INVALID },
};

/** An encoding with one byte for each character. */
export function singleByte(name: string, corrections = CORRECTIONS[name] ?? {}): Encoding {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const characters =
    name === 'EBCDIC'
      ? Buffer.from(EBCDIC, 'hex').toString('latin1')
      : loadPackage('iconv-lite').decode(Buffer.from(all), name);
  const table = Array.from(
    all,
    (byte) =>
      corrections[byte] ??
      (characters.charCodeAt(byte) === REPLACEMENT ? INVALID : characters.charCodeAt(byte)),
  );
  return {
    name,
    keepsAscii: table.slice(0, 0x80).every((codePoint, byte) => codePoint === byte),
    decode: (bytes, index) => decoded(table[bytes[index]], 1),
    startsCharacter: () => true,
    encode: (codePoint) => (table.includes(codePoint) ? Uint8Array.of(table.indexOf(codePoint)) : undefined),
  };
}
