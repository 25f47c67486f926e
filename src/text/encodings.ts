import { HexvError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { isTablePath, readTable } from './character-table/read.js';
import { EAST_ASIAN_NAMES, eastAsian } from './east-asian-encodings.js';
import { EAST_ASIAN_TABLES } from './east-asian-tables.js';
import { ascii, utf8, type Encoding } from './encoding.js';
import { singleByte } from './single-byte-encodings.js';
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
  ...EAST_ASIAN_NAMES,
];

const ALIASES: Record<string, string> = {
  usascii: 'ascii',
  iso88591: 'latin1',
  latin2: 'iso88592',
  latin3: 'iso88593',
  latin4: 'iso88594',
  latin5: 'iso88599',
  latin9: 'iso885915',
  cp037: 'ebcdic',
  cp37: 'ebcdic',
  ibm037: 'ebcdic',
  ibm437: 'cp437',
  ibm850: 'cp850',
  ibm866: 'cp866',
  macintosh: 'macroman',
  sjis: 'shiftjis',
  ms932: 'cp932',
  windows31j: 'cp932',
  uhc: 'cp949',
  euccn: 'gb2312',
  cp936: 'gbk',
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
  if (isTablePath(name)) throw new HexvError('this reads ordinary text, so it takes no character table');
  const slip =
    didYouMean(name, ENCODING_NAMES) || didYouMean(simplified(name), ENCODING_NAMES.map(simplified));
  throw new HexvError(`unknown encoding "${name}"${slip}`, {
    details: slip
      ? []
      : [
          'Known: UTF-8, ASCII, UTF-16, UTF-32, Latin-1, ISO-8859-N, Windows-N, CP437, EBCDIC,',
          `${EAST_ASIAN_NAMES.join(', ')} and more; or a character table, FILE.tbl.`,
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
  if (isTablePath(given)) return readTable(given);
  const name = canonicalName(given);
  const orders = WIDE_ENCODINGS.filter((encoding) => encoding.name.slice(0, -2) === name);
  if (orders.length > 0) return markedEncoding(head(), orders) ?? orders[0];
  return (
    BUILT_IN.find((encoding) => encoding.name === name) ??
    (EAST_ASIAN_NAMES.includes(name) ? eastAsian : singleByte)(name)
  );
}

/** The name by which `chooseEncoding` finds an encoding again. */
export function fullName({ table, name }: Encoding): string {
  return table?.path ?? name;
}

/** The bytes of `text`. A character that the encoding lacks is an error, never a `?`. */
export function encodeText(text: string, encoding: Encoding): Buffer {
  if (encoding === utf8) return Buffer.from(text);
  if (encoding.table) return encoding.table.encodeText(text);
  return Buffer.concat(
    Array.from(text, (character) => {
      const bytes = encoding.encode(character.codePointAt(0) ?? 0);
      if (bytes) return bytes;
      const superset = EAST_ASIAN_TABLES[encoding.name]?.superset;
      const hint =
        superset && eastAsian(superset).encode(character.codePointAt(0) ?? 0) ? `; ${superset} can` : '';
      throw new HexvError(`${encoding.name} cannot hold ${labelledName(character)}${hint}`);
    }),
  );
}

/** What hexv 0.1 meant by a name: the table of iconv-lite as it is, which for East Asia is the largest of a family. */
export function formerEncoding(name: string): Encoding {
  if (SINGLE_BYTE_NAMES.includes(name)) return singleByte(name, {});
  if (!EAST_ASIAN_NAMES.includes(name)) return chooseEncoding(name);
  const { base, lengthAt } = EAST_ASIAN_TABLES[EAST_ASIAN_TABLES[name].superset ?? name];
  return eastAsian(name, { base, lengthAt });
}
