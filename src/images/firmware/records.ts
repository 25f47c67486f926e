import type { PieceTree } from '../../bytes/piece-tree.js';
import { ByteStore } from '../../storage/byte-store.js';
import { KiB } from '../../support/units.js';

/** Where a record is in its file. */
export interface RecordPlace {
  position: number;
  length: number;
  /** How far into the record its data starts. */
  dataAt: number;
  /** What else the format needs to know of it, such as the base address or the family. */
  mode: number;
}

/** Evenly spaced records of one size, at consecutive addresses. A run stands for them all, to save memory. */
export interface Run extends Readonly<RecordPlace> {
  readonly address: number;
  /** The bytes of data in all its records, and in each. */
  size: number;
  readonly recordSize: number;
  /** The distance in the file from one record to the next. */
  stride: number;
  /** Where its bytes are in the list's data. */
  readonly stored: number;
}

/** The position in the file of the record of a run that holds an address. */
export function recordPosition(run: Run, address: number): number {
  return run.position + Math.floor((address - run.address) / run.recordSize) * run.stride;
}

/** The data records of a file, in its order. */
export class RecordList {
  readonly runs: Run[] = [];
  private readonly store = new ByteStore();
  private readonly pending = Buffer.allocUnsafe(64 * KiB);
  private pendingSize = 0;
  private last: Run | undefined;

  /** Adds a record whose data is the `size` bytes of `bytes` from `from`. */
  add(address: number, bytes: Uint8Array, from: number, size: number, place: RecordPlace): void {
    if (size === 0) return;
    const { last, pending } = this;
    const { position, length, dataAt, mode } = place;
    const isAlike =
      last !== undefined &&
      address === last.address + last.size &&
      size === last.recordSize &&
      length === last.length &&
      dataAt === last.dataAt &&
      mode === last.mode;
    if (isAlike && last.size === size) last.stride = position - last.position;
    if (isAlike && position === last.position + (last.size / size) * last.stride) last.size += size;
    else {
      const stored = this.store.size + this.pendingSize;
      this.last = { address, size, recordSize: size, stride: length, stored, position, length, dataAt, mode };
      this.runs.push(this.last);
    }
    if (this.pendingSize + size > pending.length) this.flush();
    for (let i = 0, at = this.pendingSize; i < size; i++) pending[at + i] = bytes[from + i];
    this.pendingSize += size;
  }

  /** The data of all records, in the order of the file. */
  data(): PieceTree {
    this.flush();
    return this.store.since(0);
  }

  private flush(): void {
    this.store.add(this.pending.subarray(0, this.pendingSize));
    this.pendingSize = 0;
  }
}
