import type { Squeeze } from './row-template.js';

/** Where the rows go. */
export interface RowSink {
  /** Rows of the block, by index. */
  rows(from: number, to: number): void;
  /** A row of zeros that was held back. */
  zeroRow(offset: number): void;
  star(): void;
}

/** Decides which rows of a dump a `*` stands for. */
export class Squeezer {
  private readonly previous: Uint8Array;
  /** How many rows in a row could be squeezed, and the offset of the last. */
  private run = 0;
  private lastOffset = 0;
  private hasPrevious = false;

  constructor(
    private readonly kind: Squeeze | undefined,
    private readonly columns: number,
    private readonly sink: RowSink,
  ) {
    this.previous = new Uint8Array(columns);
  }

  /** Takes the bytes from `from` to `to`: whole rows, but for the last of all. `origin` is the offset of index 0. */
  add(bytes: Uint8Array, from: number, to: number, origin: number): void {
    const { kind, columns, sink } = this;
    let shownFrom = from;
    for (let row = from; kind && row < to; row += columns) {
      if (row + columns > to || !this.isSqueezable(bytes, row, row === from)) {
        if (this.run > 0) this.endRun(false);
        continue;
      }
      this.lastOffset = origin + row;
      // xxd shows the first row of zeros; the others show the row that is then repeated.
      if (++this.run === 1 && kind === 'zeros') continue;
      if (shownFrom < row) sink.rows(shownFrom, row);
      if (this.run === 1) sink.star();
      shownFrom = row + columns;
    }
    if (shownFrom < to) sink.rows(shownFrom, to);
    if (kind !== 'repeats' || to - from < columns) return;
    this.previous.set(bytes.subarray(to - columns, to));
    this.hasPrevious = true;
  }

  end(): void {
    this.endRun(true);
  }

  private isSqueezable(bytes: Uint8Array, row: number, isFirst: boolean): boolean {
    const { columns } = this;
    if (this.kind === 'repeats' && isFirst && !this.hasPrevious) return false;
    const isNearby = this.kind === 'repeats' && !isFirst;
    const [other, start] = [isNearby ? bytes : this.previous, isNearby ? row - columns : 0];
    for (let i = 0; i < columns; i++) if (bytes[row + i] !== other[start + i]) return false;
    return true;
  }

  /** xxd never hides a single row, nor the last of the dump. */
  private endRun(isEnd: boolean): void {
    const hidden = this.kind === 'zeros' ? this.run - 1 - Number(isEnd) : 0;
    if (hidden === 1) this.sink.zeroRow(this.lastOffset - (isEnd ? this.columns : 0));
    if (hidden > 1) this.sink.star();
    if (isEnd && this.kind === 'zeros' && this.run > 1) this.sink.zeroRow(this.lastOffset);
    this.run = 0;
  }
}
