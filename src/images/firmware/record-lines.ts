import { blocksOf } from '../../bytes/source.js';
import { KiB } from '../../support/units.js';
import type { Write } from '../image.js';
import { putHex } from './hex-digits.js';

const PAGE = 64 * KiB;
const LONGEST_LINE = KiB;

/** Visits the bytes of writes, at most `size` at a time. No piece crosses a multiple of 64 KiB. */
export function forEachRecord(
  writes: readonly Write[],
  size: number,
  visit: (address: number, bytes: Buffer, from: number, to: number) => void,
): void {
  for (const { address, bytes: all } of writes) {
    const head = Math.min(all.size, PAGE - (address % PAGE));
    for (const range of [
      { from: 0, to: head },
      { from: head, to: all.size },
    ]) {
      for (const { bytes, offset } of blocksOf(all, range, PAGE)) {
        for (let from = 0; from < bytes.length; from += size)
          visit(address + offset + from, bytes, from, Math.min(bytes.length, from + size));
      }
    }
  }
}

/** Writes the lines of a text format, a buffer at a time. */
export class RecordLines {
  private readonly buffer = Buffer.allocUnsafe(PAGE);
  private length = 0;
  private sum = 0;

  /** What `write` is given is valid only during the call. */
  constructor(private readonly write: (text: Buffer) => void) {}

  /** The lines that `fill` writes, without their ends. */
  static collect(fill: (lines: RecordLines) => void): string[] {
    let text = '';
    const lines = new RecordLines((part) => (text += part.toString('latin1')));
    fill(lines);
    lines.flush();
    return text.split('\n').slice(0, -1);
  }

  text(text: string): void {
    for (let i = 0; i < text.length; i++) this.buffer[this.length++] = text.charCodeAt(i);
  }

  /** A number of `size` bytes, which count towards the checksum. */
  number(value: number, size = 1): void {
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8, this.length += 2) {
      putHex(this.buffer, this.length, value >>> shift);
      this.sum += (value >>> shift) & 0xff;
    }
  }

  bytes(bytes: Uint8Array, from: number, to: number): void {
    let { length, sum } = this;
    for (let i = from; i < to; i++, length += 2) {
      putHex(this.buffer, length, bytes[i]);
      sum += bytes[i];
    }
    this.length = length;
    this.sum = sum;
  }

  /** Ends a line, with the checksum that brings its bytes to `total` if one is given. */
  end(total?: number): void {
    if (total !== undefined) this.number(total - this.sum);
    this.text('\n');
    this.sum = 0;
    if (this.length > this.buffer.length - LONGEST_LINE) this.flush();
  }

  flush(): void {
    this.write(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}
