import { MiB } from '../support/units.js';

/** Bytes that can be read at any position. Positions reach 2^53: use no 32-bit operator on them. */
export interface ByteSource {
  readonly size: number;
  /** Fills all of `target` from `position`, or throws. It never pads. */
  read(target: Uint8Array, position: number): void;
  /** For bytes that have gaps between them, the whole stretches that a range touches. No scan may span two. */
  stretchesIn?(range: Range): Range[];
}

/** The bytes from `from` up to, and not including, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Bytes held in memory. They must not change afterwards. */
export class MemorySource implements ByteSource {
  readonly size: number;

  constructor(readonly bytes: Uint8Array) {
    this.size = bytes.length;
  }

  read(target: Uint8Array, position: number): void {
    target.set(this.bytes.subarray(position, position + target.length));
  }
}

/** A pattern repeated to any length. */
export class FillSource implements ByteSource {
  constructor(
    readonly pattern: Uint8Array,
    readonly size: number,
  ) {}

  read(target: Uint8Array, position: number): void {
    const phase = position % this.pattern.length;
    const head = this.pattern.subarray(phase, phase + target.length);
    target.set(head);
    asBuffer(target).fill(this.pattern, head.length);
  }
}

/** The same memory with Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A copy of a range, cut off at the end of the source. */
export function readRange(source: ByteSource, from: number, to: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(to, source.size) - from));
  source.read(bytes, from);
  return bytes;
}

/** Walks a range in blocks. They share one buffer, so each is valid only until the next. */
export function* blocksOf(
  source: ByteSource,
  { from, to }: Range = { from: 0, to: source.size },
  blockSize = MiB,
): Generator<{ bytes: Buffer; offset: number }> {
  const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(blockSize, to - from)));
  for (let offset = from; offset < to; offset += blockSize) {
    const bytes = buffer.subarray(0, Math.min(blockSize, to - offset));
    source.read(bytes, offset);
    yield { bytes, offset };
  }
}
