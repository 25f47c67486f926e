import { binarySearch } from '../support/units.js';
import type { Change } from './change.js';

/** Where a splice changes the size: after the bytes that it only overwrites. */
interface Shift {
  readonly at: number;
  readonly deleted: number;
  /** Whether what it inserts carries on from bytes that it overwrites. */
  readonly extendsReplaced: boolean;
}

/**
 * What a position stands for. A `start` is the byte at that offset, and moves with it. An `end` is the
 * edge after a range, and stays in front of bytes that are inserted just there.
 */
export type Edge = 'start' | 'end';

/** Says where the positions of a document are after a change. Everything that follows bytes goes through it. */
export class PositionMap {
  /** The indexes of the splices that change the size. There can be a million, so no object is kept for each. */
  private shifting: Uint32Array;
  /** The growth before each of those, and last the growth of all. */
  private readonly growths: Float64Array;

  constructor(
    readonly change: Change,
    /** The change as history holds it, which is the same whether it is being done or undone. */
    readonly recorded = change,
  ) {
    const shifting = new Uint32Array(change.length);
    this.growths = new Float64Array(change.length + 1);
    let count = 0;
    change.forEach(({ removed, inserted }, index) => {
      if (removed.size === inserted.size) return;
      shifting[count++] = index;
      this.growths[count] = this.growths[count - 1] + inserted.size - removed.size;
    });
    this.shifting = shifting.subarray(0, count);
  }

  /** For bytes that arrive at the end of a pipe. A position past the end was waiting for them, so none moves. */
  static ofArrival(change: Change): PositionMap {
    const positions = new PositionMap(change);
    positions.shifting = new Uint32Array(0);
    return positions;
  }

  /** Whether any byte moves. */
  get moves(): boolean {
    return this.shifting.length > 0;
  }

  /** The new position. One within deleted bytes goes to where they were. */
  map(position: number, edge: Edge = 'start'): number {
    const count = this.countBefore(position, edge);
    if (count === 0) return position;
    const { at, deleted } = this.shift(count - 1);
    return position < at + deleted ? at + this.growths[count - 1] : position + this.growths[count];
  }

  /** Whether bytes come or go right at a position, so that mapping it back may not restore it. */
  touches(position: number, edge: Edge = 'start'): boolean {
    const count = this.countBefore(position, edge);
    const last = count > 0 ? this.shift(count - 1) : undefined;
    const isAtNext = count < this.shifting.length && this.shift(count).at === position;
    return isAtNext || (last !== undefined && position <= last.at + last.deleted);
  }

  private shift(index: number): Shift {
    const { from, removed, inserted } = this.change[this.shifting[index]];
    const overwritten = Math.min(removed.size, inserted.size);
    return { at: from + overwritten, deleted: removed.size - overwritten, extendsReplaced: removed.size > 0 };
  }

  private countBefore(position: number, edge: Edge): number {
    return binarySearch(this.shifting.length, (index) => {
      const { at, extendsReplaced } = this.shift(index);
      return at < position || (at === position && (edge === 'start' || extendsReplaced));
    });
  }
}
