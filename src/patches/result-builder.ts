import { PieceTree } from '../bytes/piece-tree.js';
import { FillSource, readRange, type ByteSource } from '../bytes/source.js';
import { ByteStore } from '../storage/byte-store.js';
import { binarySearch, KiB } from '../support/units.js';

/** From this length on, bytes are referred to where they are. Shorter ones would cost more as pieces. */
export const LONG_COPY = 16 * KiB;

/** The result of a patch, as it grows. What has been added can be read back. */
export class ResultBuilder implements ByteSource {
  size = 0;
  private readonly store = new ByteStore();
  private readonly parts: { offset: number; source: ByteSource; start: number; size: number }[] = [];

  add(bytes: Uint8Array): void {
    const start = this.store.size;
    this.store.add(bytes);
    this.refer(this.store, start, bytes.length);
  }

  /** Adds a range of another source. */
  copy(source: PieceTree, from = 0, length = source.size - from): void {
    if (length < LONG_COPY) return this.add(readRange(source, from, from + length));
    for (const piece of source.pieces(from, from + length)) this.refer(piece.source, piece.start, piece.size);
  }

  fill(pattern: Uint8Array, length: number): void {
    this.copy(PieceTree.of(new FillSource(pattern, length)));
  }

  /** Adds bytes from earlier in the result. They may run on into what this call adds, and so repeat. */
  repeat(from: number, length: number): void {
    const distance = this.size - from;
    if (length > distance && distance <= LONG_COPY)
      return this.fill(readRange(this, from, this.size), length);
    for (const end = from + length; from < end;) {
      const bytes = readRange(this, from, Math.min(end, from + 256 * KiB));
      this.add(bytes);
      from += bytes.length;
    }
  }

  read(target: Uint8Array, position: number): void {
    const { parts } = this;
    let index = binarySearch(parts.length, (i) => parts[i].offset + parts[i].size <= position);
    for (let filled = 0; filled < target.length; index++) {
      const { offset, source, start, size } = parts[index];
      const skipped = position + filled - offset;
      const part = target.subarray(filled, filled + size - skipped);
      source.read(part, start + skipped);
      filled += part.length;
    }
  }

  finish(): PieceTree {
    return PieceTree.concat(this.parts.map(({ source, start, size }) => PieceTree.of(source, start, size)));
  }

  private refer(source: ByteSource, start: number, size: number): void {
    const last = this.parts.at(-1);
    if (last?.source === source && last.start + last.size === start) last.size += size;
    else if (size > 0) this.parts.push({ offset: this.size, source, start, size });
    this.size += size;
  }
}
