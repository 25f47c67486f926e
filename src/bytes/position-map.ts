import { binarySearch } from '../support/units.js';
import type { Change } from './change.js';

/** Where a splice changes the size: after the bytes that it only overwrites. */
interface Shift {
  readonly at: number;
  readonly deleted: number;
  /** The growth before this shift, and with it. */
  readonly before: number;
  readonly after: number;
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
  private readonly shifts: Shift[] = [];

  constructor(
    readonly change: Change,
    /** The change as history holds it, which is the same whether it is being done or undone. */
    readonly recorded = change,
  ) {
    let growth = 0;
    for (const { from, removed, inserted } of change) {
      if (removed.size === inserted.size) continue;
      this.shifts.push({
        at: from + Math.min(removed.size, inserted.size),
        deleted: Math.max(0, removed.size - inserted.size),
        before: growth,
        after: (growth += inserted.size - removed.size),
        extendsReplaced: removed.size > 0,
      });
    }
  }

  /** For bytes that arrive at the end of a pipe. A position past the end was waiting for them, so none moves. */
  static ofArrival(change: Change): PositionMap {
    const positions = new PositionMap(change);
    positions.shifts.length = 0;
    return positions;
  }

  /** Whether any byte moves. */
  get moves(): boolean {
    return this.shifts.length > 0;
  }

  /** The new position. One within deleted bytes goes to where they were. */
  map(position: number, edge: Edge = 'start'): number {
    const shift = this.shifts[this.countBefore(position, edge) - 1];
    if (!shift) return position;
    return position < shift.at + shift.deleted ? shift.at + shift.before : position + shift.after;
  }

  /** Whether bytes come or go right at a position, so that mapping it back may not restore it. */
  touches(position: number, edge: Edge = 'start'): boolean {
    const count = this.countBefore(position, edge);
    const shift = this.shifts[count - 1];
    return (
      this.shifts[count]?.at === position || (shift !== undefined && position <= shift.at + shift.deleted)
    );
  }

  private countBefore(position: number, edge: Edge): number {
    return binarySearch(this.shifts.length, (index) => {
      const { at, extendsReplaced } = this.shifts[index];
      return at < position || (at === position && (edge === 'start' || extendsReplaced));
    });
  }
}
