import { loadPackage } from '../../support/packages.js';
import { Fault } from './fault.js';

export interface Codec {
  readonly name: string;
  /** The bytes in a code unit, and so in a terminator. */
  readonly unit: number;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

function native(name: string, encoding: BufferEncoding, unit = 1): Codec {
  return {
    name,
    unit,
    decode: (bytes) => bytes.toString(encoding),
    encode: (text) => Buffer.from(text, encoding),
  };
}

const NATIVE = new Map<string, Codec>([
  ['utf8', native('UTF-8', 'utf8')],
  ['iso88591', native('ISO-8859-1', 'latin1')],
  ['utf16le', native('UTF-16LE', 'utf16le', 2)],
  [
    'ascii',
    {
      ...native('ASCII', 'latin1'),
      decode: (bytes) => bytes.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd'),
    },
  ],
]);

/** Templates name encodings as Java and iconv do, which is more names than hexv's own list has. */
export function codecFor(name: string): Codec {
  const key = name.toLowerCase().replace(/[-_]/g, '');
  const known = NATIVE.get(key);
  if (known) return known;
  const isWide = /^utf(16|32)([lb]e)?$/.test(key);
  if (!isWide && (!/^[\w-]+$/.test(name) || !loadPackage('iconv-lite').encodingExists(name)))
    throw new Fault(`unknown encoding "${name}"`);
  return {
    name,
    unit: isWide ? Number(key.slice(3, 5)) / 8 : 1,
    decode: (bytes) => loadPackage('iconv-lite').decode(bytes, name, { stripBOM: !/[lb]e$/.test(key) }),
    encode: (text) => loadPackage('iconv-lite').encode(text, name),
  };
}
