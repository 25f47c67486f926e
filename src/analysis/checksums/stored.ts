import { PieceTree } from '../../bytes/piece-tree.js';
import { FillSource, type Range } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import type { Endian, OwnBytes } from '../../notation/checksum.js';
import { sizeOf, type Algorithm } from './algorithm.js';
import { checksumOf } from './compute.js';

/** A checksum that a file holds of some of its own bytes. */
export interface StoredChecksum {
  readonly algorithm: Algorithm;
  /** Where the value is. */
  readonly at: number;
  readonly endian: Endian;
  readonly range: Range;
  /** How the value's own bytes count, if the range has any of them. */
  readonly own?: OwnBytes;
}

/** The bytes at a range of offsets or of addresses. */
export type BytesAt = (range: Range) => PieceTree;

export function fieldOf({ algorithm, at }: Pick<StoredChecksum, 'algorithm' | 'at'>): Range {
  return { from: at, to: at + sizeOf(algorithm) };
}

export const overlap = (a: Range, b: Range): boolean => Math.max(a.from, b.from) < Math.min(a.to, b.to);

/** The byte order that goes without saying: a single byte has none, and a hash is stored as it is printed. */
export function impliedEndian(algorithm: Algorithm): Endian | undefined {
  return algorithm.bits <= 8 || algorithm.bits >= 128 ? 'be' : undefined;
}

/** A range without a field that is at its very start or end. */
export function besideField(range: Range, field: Range): Range {
  if (field.to === range.to && field.from >= range.from) return { from: range.from, to: field.from };
  return field.from === range.from && field.to <= range.to ? { from: field.to, to: range.to } : range;
}

/** Turns a value into the bytes that store it, or those bytes back into the value. */
export function inOrder(bytes: Uint8Array, endian: Endian): Buffer {
  return endian === 'le' ? Buffer.from(bytes).reverse() : Buffer.from(bytes);
}

/** The bytes that a checksum is worked out from. */
export function coveredBytes(bytesAt: BytesAt, checksum: StoredChecksum): PieceTree {
  const { range, own } = checksum;
  const field = fieldOf(checksum);
  if (!overlap(range, field)) return bytesAt(range);
  if (own === undefined) throw new HexvError('the checksum lies within the range that it covers');
  const [from, to] = [Math.max(range.from, field.from), Math.min(range.to, field.to)];
  const standIn = new FillSource(Uint8Array.of(own === 'ff' ? 0xff : 0), own === 'skip' ? 0 : to - from);
  return PieceTree.concat([
    bytesAt({ from: range.from, to: from }),
    PieceTree.of(standIn),
    bytesAt({ from: to, to: range.to }),
  ]);
}

/** The value that ought to be stored, most significant byte first. */
export function rightValue(bytesAt: BytesAt, checksum: StoredChecksum): Job<Buffer> {
  return checksumOf(checksum.algorithm, coveredBytes(bytesAt, checksum));
}

const OWN_WORDING = {
  skip: 'without its own bytes',
  zero: 'with its own bytes as 00',
  ff: 'with its own bytes as ff',
};

/** `crc32 le of 0x0..0x100`. */
export function describeChecksum(checksum: StoredChecksum, format: (offset: number) => string): string {
  const { algorithm, endian, range, own } = checksum;
  const order = endian === impliedEndian(algorithm) ? '' : ` ${endian}`;
  const note = own && overlap(range, fieldOf(checksum)) ? ` ${OWN_WORDING[own]}` : '';
  return `${algorithm.name}${order} of ${format(range.from)}..${format(range.to)}${note}`;
}
