import { readRange, type ByteSource } from '../bytes/source.js';
import { KiB } from '../support/units.js';
import type { ImageFormat } from './image.js';

const HEAD = 16 * KiB;
const UF2_MAGIC = 'UF2\nWQ]\x9e';
const FIRST_RECORD =
  /(?:^|^\xef\xbb\xbf|[\r\n])[ \t\0]*(?:(?<ihex>:[\da-f]{6}0[0-5][\da-f]{2})|(?<srec>S\d[\da-f]{8})|(?<titxt>@[\da-f]{1,8}\s+(?:[;#/].*[\r\n]\s*)*(?:[\da-f]{2}|q)(?!\S)))/i;

/** For UTF-16 with a byte-order mark, which of the two bytes of an ASCII character holds it. */
export function utf16Lane(file: ByteSource): number | undefined {
  const lane = ['fffe', 'feff'].indexOf(readRange(file, 0, 2).toString('hex'));
  return lane < 0 ? undefined : lane;
}

function executableFormat(file: ByteSource, head: Buffer): ImageFormat | undefined {
  const magic = head.toString('hex', 0, 4);
  if (magic === '7f454c46') return 'elf';
  if (/^(?:feedfac[ef]|c[ef]faedfe)$/.test(magic)) return 'macho';
  // A Java class starts as a universal file does, but has its version, 45 or more, in place of the count.
  if (/^cafebab[ef]$/.test(magic) && head.length >= 8 && head.readUInt32BE(4) < 45) return 'macho';
  if (!magic.startsWith('4d5a') || head.length < 64) return undefined;
  const header = head.readUInt32LE(60);
  return header < file.size && readRange(file, header, header + 4).toString('latin1') === 'PE\0\0'
    ? 'pe'
    : undefined;
}

/** The kind of image that a file is, by its first bytes. */
export function detectFormat(file: ByteSource): ImageFormat | undefined {
  const head = readRange(file, 0, HEAD);
  if (head.toString('latin1', 0, 8) === UF2_MAGIC) return 'uf2';
  const executable = executableFormat(file, head);
  if (executable) return executable;
  const lane = utf16Lane(file);
  const narrow = lane === undefined ? head : Buffer.from(head.filter((_, i) => i > 1 && i % 2 === lane));
  // Paper tape began with a run of NULs, and some tools still write one.
  const text = narrow.toString('latin1').replace(/^\0+/, '');
  const match = FIRST_RECORD.exec(text);
  // Only text may come before the first record; a binary file can have one anywhere.
  if (!match || /[\0-\x08\x0e-\x19\x1c-\x1f]/.test(text.slice(0, match.index))) return undefined;
  return (['ihex', 'srec', 'titxt'] as const).find((format) => match.groups?.[format]);
}

export function isExecutable(format: ImageFormat | undefined): boolean {
  return format === 'elf' || format === 'pe' || format === 'macho';
}
