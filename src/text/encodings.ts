import { HexvError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { ascii, utf8, type Encoding } from './encoding.js';
import { MULTI_BYTE_NAMES, multiByte, singleByte } from './legacy-encodings.js';
import { labelledName } from './names.js';
import { markedEncoding, WIDE_ENCODINGS } from './wide-encodings.js';

const SINGLE_BYTE_NAMES = [
  'Latin-1',
  ...[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `Windows-${page}`),
  ...['CP437', 'CP850', 'CP866', 'KOI8-R', 'MacRoman', 'EBCDIC'],
];

const BUILT_IN = [utf8, ascii, ...WIDE_ENCODINGS];

export const ENCODING_NAMES = [
  ...BUILT_IN.map(({ name }) => name),
  'UTF-16',
  'UTF-32',
  ...SINGLE_BYTE_NAMES,
  ...MULTI_BYTE_NAMES,
];

const ALIASES: Record<string, string> = {
  usascii: 'ascii',
  iso88591: 'latin1',
  latin2: 'iso88592',
  latin9: 'iso885915',
  cp037: 'ebcdic',
  cp37: 'ebcdic',
  ibm037: 'ebcdic',
  ibm437: 'cp437',
  sjis: 'shiftjis',
  cp932: 'shiftjis',
  cp949: 'euckr',
  gbk: 'gb18030',
  gb2312: 'gb18030',
  cp936: 'gb18030',
  cp950: 'big5',
};

function simplified(name: string): string {
  const bare = name.toLowerCase().replace(/[-_\s]/g, '');
  return Object.hasOwn(ALIASES, bare) ? ALIASES[bare] : bare.replace(/^(?:cp|win)(?=125\d$|874$)/, 'windows');
}

/** The usual spelling of an encoding's name, whatever its case and dashes. */
export function canonicalName(name: string): string {
  const found = ENCODING_NAMES.find((candidate) => simplified(candidate) === simplified(name));
  if (found) return found;
  const slip =
    didYouMean(name, ENCODING_NAMES) || didYouMean(simplified(name), ENCODING_NAMES.map(simplified));
  throw new HexvError(`unknown encoding "${name}"${slip}`, {
    details: slip
      ? []
      : [
          'Known: UTF-8, ASCII, UTF-16, UTF-32, Latin-1, ISO-8859-N, Windows-N, CP437,',
          `EBCDIC, ${MULTI_BYTE_NAMES.join(', ')} and a few more.`,
        ],
  });
}

/**
 * The encoding for a file that begins with `head`. With no name it is UTF-8, unless a byte-order mark
 * says otherwise. UTF-16 and UTF-32 take their order from the mark, or else are little-endian.
 */
export function chooseEncoding(
  given: string | undefined,
  head: () => Uint8Array = () => new Uint8Array(0),
): Encoding {
  if (given === undefined) return markedEncoding(head()) ?? utf8;
  const name = canonicalName(given);
  const orders = WIDE_ENCODINGS.filter((encoding) => encoding.name.slice(0, -2) === name);
  if (orders.length > 0) return markedEncoding(head(), orders) ?? orders[0];
  return (
    BUILT_IN.find((encoding) => encoding.name === name) ??
    (MULTI_BYTE_NAMES.includes(name) ? multiByte : singleByte)(name)
  );
}

/** The bytes of `text`. A character that the encoding lacks is an error, never a `?`. */
export function encodeText(text: string, encoding: Encoding): Buffer {
  if (encoding === utf8) return Buffer.from(text);
  return Buffer.concat(
    Array.from(text, (character) => {
      const bytes = encoding.encode(character.codePointAt(0) ?? 0);
      if (!bytes) throw new HexvError(`${encoding.name} cannot hold ${labelledName(character)}`);
      return bytes;
    }),
  );
}
