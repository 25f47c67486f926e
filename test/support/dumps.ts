import { DumpReader, type ReadOptions } from '../../src/formats/dump/read/dump-reader.js';
import { HexvError } from '../../src/support/errors.js';

type Random = (limit: number) => number;

/** The bytes of a dump with zeros in its gaps, or the message that refuses it. It is read in blocks of `size`. */
export function readDump(text: string | Buffer, options: ReadOptions = {}, size = Infinity) {
  let out = Buffer.alloc(0);
  const reader = new DumpReader(({ offset, bytes, size }) => {
    if (offset + size > 1 << 24) throw new HexvError(`too far for a test: ${offset + size}`);
    if (offset + size > out.length) out = Buffer.concat([out], offset + size);
    if (size > 0) out.fill(bytes, offset, offset + size);
  }, options);
  const input = Buffer.from(text);
  try {
    for (let at = 0; at < input.length; at += size) reader.push(input.subarray(at, at + size));
    reader.end();
  } catch (error) {
    if (error instanceof HexvError) return error.message;
    throw error;
  }
  return out;
}

const ALPHABETS = [
  '0123456789abcdef',
  '0123456789abcdef      ',
  '01 ',
  '34',
  'cafe |<>.-*;',
  '\0 0',
  '\0\x01\xff',
];

/** Bytes whose text looks like hex, borders or nothing, with noise and repeated rows. */
export function trickyBytes(random: Random, longest = 70) {
  const part = () => {
    const alphabet = ALPHABETS[random(ALPHABETS.length + 2)];
    if (random(8) === 0) return Buffer.alloc(random(longest), random(2) * 0x31);
    const byte = () => (alphabet ? alphabet.charCodeAt(random(alphabet.length)) : random(256));
    return Buffer.from(Array.from({ length: 1 + random(random(2) ? 8 : longest) }, byte));
  };
  return Buffer.concat([
    Buffer.of(0x30 + random(10)),
    ...Array.from({ length: 1 + random(3) }, part),
  ]).subarray(random(2));
}

/** A file of the usual sort: some words, then anything. */
export function ordinaryBytes(random: Random) {
  return Buffer.concat([Buffer.from('The first row of it'), trickyBytes(random)]);
}

/** What mail, web pages and Windows do to a dump. */
export const MANGLINGS: Record<string, (text: string) => string> = {
  'as printed': (text) => text,
  'with CR LF': (text) => text.replaceAll('\n', '\r\n'),
  trimmed: (text) => text.replace(/ +$/gm, '').trimEnd(),
  collapsed: (text) => text.replace(/[ \t]+/g, ' '),
  'collapsed and trimmed': (text) => text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, ''),
};
