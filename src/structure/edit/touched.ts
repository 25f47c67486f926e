import { invertChange, type Change } from '../../bytes/change.js';
import { PositionMap } from '../../bytes/position-map.js';
import type { Range } from '../../bytes/source.js';
import { binarySearch } from '../../support/units.js';

export const movesBytes = (change: Change): boolean =>
  change.some(({ removed, inserted }) => removed.size !== inserted.size);

/** The ranges that a change wrote, in order. Where it only deleted, the range is empty. */
export class Touched {
  constructor(
    private readonly ranges: readonly Range[],
    /** Whether any of them changed its size. */
    readonly moves: boolean,
  ) {}

  /** The first that ends at or after a position. */
  firstFrom(position: number): Range | undefined {
    const { ranges } = this;
    return ranges[binarySearch(ranges.length, (i) => ranges[i].to < position)];
  }

  /** Whether any lies in a range or at its edge. */
  meets(from: number, to: number): boolean {
    return (this.firstFrom(from)?.from ?? Infinity) <= to;
  }

  overlaps({ from, to }: Range): boolean {
    return (this.firstFrom(from + 1)?.from ?? Infinity) < to;
  }
}

/** Where the bytes that a change wrote lie after it. */
export class Footprint extends Touched {
  private readonly positions: PositionMap;

  constructor(change: Change) {
    super(
      invertChange(change).map(({ from, removed }) => ({ from, to: from + removed.size })),
      movesBytes(change),
    );
    this.positions = new PositionMap(change);
  }

  /** Whether a range holds the very bytes that another held before the change. */
  keeps(now: Range, old: Range): boolean {
    return (
      now.from === this.positions.map(old.from) &&
      now.to - now.from === old.to - old.from &&
      !this.overlaps(now)
    );
  }
}
