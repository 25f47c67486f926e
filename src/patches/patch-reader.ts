import type { PieceTree } from '../bytes/piece-tree.js';
import { readRange } from '../bytes/source.js';
import { HexvError } from '../support/errors.js';
import { KiB } from '../support/units.js';

const BLOCK = 64 * KiB;

/** A patch that breaks the rules of its format. */
export class DamagedPatch extends HexvError {}

/** Reads a patch, or a part of one, from start to end. Reading past the end is an error. */
export class PatchReader {
  position = 0;
  private block: Buffer = Buffer.alloc(0);
  private blockStart = 0;

  constructor(
    private readonly bytes: PieceTree,
    private readonly whenShort = 'it is cut short',
  ) {}

  get remaining(): number {
    return this.bytes.size - this.position;
  }

  byte(): number {
    if (this.position - this.blockStart >= this.block.length) this.fill();
    return this.block[this.position++ - this.blockStart];
  }

  /** The next bytes, without reading them. */
  take(length: number): PieceTree {
    this.need(length);
    return this.bytes.slice(this.position, (this.position += length));
  }

  read(length: number): Buffer {
    this.need(length);
    const from = this.position - this.blockStart;
    const bytes =
      from + length <= this.block.length
        ? this.block.subarray(from, from + length)
        : readRange(this.bytes, this.position, this.position + length);
    this.position += length;
    return bytes;
  }

  bigEndian(width: number): number {
    return this.read(width).readUIntBE(0, width);
  }

  /** A number of VCDIFF: seven bits a byte, highest first, with the top bit set on all but the last. */
  vcdiffNumber(): number {
    for (let value = 0; ;) {
      const byte = this.byte();
      value = checked(value * 128 + (byte & 0x7f));
      if (byte < 0x80) return value;
    }
  }

  /** A number of BPS and UPS: lowest bits first, with the top bit set on the last byte and one spelling for each value. */
  bpsNumber(): number {
    for (let value = 0, weight = 1; ;) {
      const byte = this.byte();
      value = checked(value + (byte & 0x7f) * weight);
      if (byte >= 0x80) return value;
      value += weight *= 128;
    }
  }

  private fill(): void {
    this.need(1);
    [this.blockStart, this.block] = [
      this.position,
      readRange(this.bytes, this.position, this.position + BLOCK),
    ];
  }

  private need(length: number): void {
    if (length > this.remaining) throw new DamagedPatch(this.whenShort);
  }
}

function checked(value: number): number {
  if (value > Number.MAX_SAFE_INTEGER) throw new DamagedPatch('it holds a number too large to be a size');
  return value;
}
