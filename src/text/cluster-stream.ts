import { GRID_BLOCK } from '../kernels/constants.js';
import { INVALID_GLYPH } from './glyph.js';
import type { Cells, Segmenter } from './segmenter.js';
import { emptyCells, type TextWindow } from './text-window.js';

/** The stream hands its blocks to the kernels, so they can be no larger. */
const CAPACITY = GRID_BLOCK;

/** Segments input that arrives in blocks, in constant memory, as if it had come at once. */
export class ClusterStream {
  private readonly bytes = new Uint8Array(CAPACITY);
  private readonly cells: Cells = emptyCells(CAPACITY);
  private filled = 0;
  /** No later input can change the cells before this index. */
  private settled = 0;
  /** From here on, the bytes may be the first part of a character. */
  private whole = 0;

  constructor(
    private readonly segmenter: Segmenter,
    private start = 0,
  ) {}

  /** Begins another input. Making a new stream for each of an image's stretches would take far longer. */
  restart(start: number): void {
    this.start = start;
    this.filled = this.settled = this.whole = 0;
  }

  /** Where the next block should be read to. */
  get space(): Uint8Array {
    return this.bytes.subarray(this.filled);
  }

  /** Takes in `count` bytes that were read to `space`; 0 means that the input has ended. */
  add(count: number): void {
    this.filled += count;
    this.segmenter.segment(this.bytes, this.settled, this.filled, this.cells);
    let end = this.filled;
    const { table } = this.segmenter.encoding;
    if (count > 0 && table) {
      // More input may make a longer entry of the last few bytes.
      if (table.longest > 1) end = this.clusterStart(Math.max(this.settled, end - table.longest + 1));
      this.whole = end;
    } else if (count > 0) {
      // Invalid bytes at the end may be the first half of a character, which may join the cluster before.
      while (
        end > this.settled &&
        this.filled - end < 3 &&
        this.cells[this.clusterStart(end - 1)] === INVALID_GLYPH
      ) {
        end = this.clusterStart(end - 1);
      }
      this.whole = end;
      const last = end > this.settled ? this.cells[this.clusterStart(end - 1)] : null;
      if (last && last !== INVALID_GLYPH && this.segmenter.isOpenEnded(last))
        end = this.clusterStart(end - 1);
    }
    this.settled = end;
  }

  /**
   * Shows `take` all the bytes in hand, with `count` more that were read to `space`, before they are segmented.
   * It returns how many it has dealt with: whole clusters, and not all. This returns the count to `add`.
   */
  bypass(count: number, take: (bytes: Uint8Array, start: number) => number): number {
    const total = this.filled + count;
    const taken = take(this.bytes.subarray(0, total), this.start);
    this.bytes.copyWithin(0, taken, total);
    this.start += taken;
    this.filled = this.settled = this.whole = 0;
    return total - taken;
  }

  /** Takes in `count` bytes like `add`, but leaves them for the next `add` or `bypass` to look at. */
  keep(count: number): void {
    this.filled += count;
  }

  /** The clusters that are final. Valid until the next `discard`. */
  get window(): TextWindow {
    return { start: this.start, bytes: this.bytes.subarray(0, this.settled), cells: this.cells };
  }

  /** The whole characters that have arrived, as they look so far. */
  get provisionalWindow(): TextWindow {
    return { ...this.window, bytes: this.bytes.subarray(0, this.whole) };
  }

  /** Lets go of the final clusters that end at or before `offset`. */
  discard(offset = Infinity): void {
    const count = offset - this.start >= this.settled ? this.settled : this.clusterStart(offset - this.start);
    this.bytes.copyWithin(0, count, this.filled);
    for (let index = count; index < this.filled; index++) this.cells[index - count] = this.cells[index];
    this.start += count;
    this.filled -= count;
    this.settled -= count;
    this.whole -= count;
  }

  private clusterStart(index: number): number {
    while (this.cells[index] === null) index--;
    return index;
  }
}
