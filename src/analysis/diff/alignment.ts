import { growthOf } from '../../bytes/change.js';
import type { PositionMap } from '../../bytes/position-map.js';
import { binarySearch } from '../../support/units.js';
import { hunk, lengthOf, type Hunk } from './pair.js';

export type Side = 'a' | 'b';

/** A hunk that is pending has not been compared yet, and may hide any number of differences, or none. */
export interface Difference extends Hunk {
  readonly isPending?: boolean;
}

/**
 * Two files laid along one line of slots, so that equal bytes share a slot. A difference takes as many
 * slots as its longer side, and the shorter side has a gap in the rest.
 */
export class Alignment {
  /** The first slot of each difference. */
  private readonly slots: number[];
  readonly firstPending: Difference | undefined;

  constructor(readonly differences: readonly Difference[]) {
    this.firstPending = differences.find(({ isPending }) => isPending);
    let gaps = 0;
    this.slots = differences.map(({ a, b }) => {
      const slot = a.from + gaps;
      gaps += Math.max(0, lengthOf(b) - lengthOf(a));
      return slot;
    });
  }

  static pending(aSize: number, bSize: number): Alignment {
    return new Alignment([{ ...hunk(0, aSize, 0, bSize), isPending: true }]);
  }

  slotsOf(index: number): { from: number; to: number } {
    const { a, b } = this.differences[index];
    return { from: this.slots[index], to: this.slots[index] + Math.max(lengthOf(a), lengthOf(b)) };
  }

  /** The index of the last difference that starts at or before a slot, or -1. */
  indexAt(slot: number): number {
    return binarySearch(this.slots.length, (i) => this.slots[i] <= slot) - 1;
  }

  /** The index of the difference in a slot, or of one whose gap in the first file ends just before it; else -1. */
  indexUnder(slot: number): number {
    const index = this.indexAt(slot);
    if (index < 0) return -1;
    const { a, b } = this.differences[index];
    return slot < this.slotsOf(index).to + Number(lengthOf(b) > lengthOf(a)) ? index : -1;
  }

  /** The slot of a byte of the first file. */
  slotOf(offset: number): number {
    const index = binarySearch(this.slots.length, (i) => this.differences[i].a.from <= offset) - 1;
    if (index < 0) return offset;
    const { a } = this.differences[index];
    return offset < a.to ? this.slots[index] + offset - a.from : this.slotsOf(index).to + offset - a.to;
  }

  /** The offset of a side's byte in a slot; in a gap, that of its next byte. */
  offsetAt(slot: number, side: Side = 'a'): number {
    const index = this.indexAt(slot);
    if (index < 0) return slot;
    const [{ from, to }, slots] = [this.differences[index][side], this.slotsOf(index)];
    return slot < slots.to ? Math.min(to, from + slot - slots.from) : to + slot - slots.to;
  }

  /** After a change to the first file: what it touches becomes pending, and the rest moves. */
  following(positions: PositionMap): Alignment {
    const { change } = positions;
    const { differences } = this;
    const last = change.at(-1);
    if (!last) return this;
    const growth = growthOf(change);
    const [low, high] = [change[0].from, last.from + last.removed.size];
    const start = binarySearch(differences.length, (i) => differences[i].a.to < low);
    const end = binarySearch(differences.length, (i) => differences[i].a.from <= high);
    const shiftAfter = (index: number): number =>
      index < 0 ? 0 : differences[index].b.to - differences[index].a.to;
    const from = start < end ? Math.min(low, differences[start].a.from) : low;
    const to = start < end ? Math.max(high, differences[end - 1].a.to) : high;
    const touched = hunk(from, to + growth, from + shiftAfter(start - 1), to + shiftAfter(end - 1));
    const moved = differences
      .slice(end)
      .map((later) =>
        growth === 0
          ? later
          : { ...later, a: { from: positions.map(later.a.from), to: positions.map(later.a.to) } },
      );
    return new Alignment([...differences.slice(0, start), { ...touched, isPending: true }, ...moved]);
  }
}
