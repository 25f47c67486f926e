import { blocksOf, readRange, type ByteSource } from '../bytes/source.js';
import { clamp, KiB } from '../support/units.js';

/** A copy of fewer bytes saves nothing. */
export const SHORTEST_MATCH = 8;
const MOST_BITS = 21;

/** Remembers where stretches of `SHORTEST_MATCH` bytes were seen. Its size is bounded, so it forgets some. */
export class MatchIndex {
  private readonly bits: number;
  /** Each is an offset plus one. */
  private readonly offsets: Float64Array;
  /** Whole hashes, which save reading the file for most false matches. */
  private readonly hashes: Int32Array;

  constructor(size: number) {
    this.bits = clamp(Math.ceil(Math.log2(size + 1)) + 1, 8, MOST_BITS);
    this.offsets = new Float64Array(2 ** this.bits);
    this.hashes = new Int32Array(2 ** this.bits);
  }

  /** An index of a whole file: of every offset if it is small, and of evenly spread ones if not. */
  static of(source: ByteSource): MatchIndex {
    const index = new MatchIndex(source.size);
    const stride = Math.max(1, Math.ceil(source.size / 2 ** (MOST_BITS - 1)));
    for (const { bytes, offset } of blocksOf(source)) {
      for (let i = 0; i + SHORTEST_MATCH <= bytes.length; i += stride) {
        // The first of equal stretches starts the longest match in a run.
        if (index.find(bytes, i) === undefined) index.add(bytes, i, offset + i);
      }
    }
    return index;
  }

  add(bytes: Buffer, at: number, offset: number): void {
    const hash = hashAt(bytes, at);
    const slot = hash >>> (32 - this.bits);
    this.offsets[slot] = offset + 1;
    this.hashes[slot] = hash;
  }

  /** An offset that probably holds the same bytes. */
  find(bytes: Buffer, at: number): number | undefined {
    const hash = hashAt(bytes, at);
    const slot = hash >>> (32 - this.bits);
    return this.hashes[slot] === hash && this.offsets[slot] > 0 ? this.offsets[slot] - 1 : undefined;
  }
}

function hashAt(bytes: Buffer, at: number): number {
  const mixed = Math.imul(bytes.readInt32LE(at), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15) ^ bytes.readInt32LE(at + 4), 0x85ebca6b);
}

/** How many of the first bytes of `wanted` a source has at `from`. */
export function sharedLength(source: ByteSource, from: number, wanted: Buffer): number {
  for (let length = 0, step = 64; ; step = Math.min(2 * step, 64 * KiB)) {
    const found = readRange(source, from + length, from + Math.min(length + step, wanted.length));
    for (let i = 0; i < found.length; i++, length++) if (found[i] !== wanted[length]) return length;
    if (found.length < step) return length;
  }
}
