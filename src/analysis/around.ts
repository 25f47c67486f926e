import type { Range } from '../bytes/source.js';
import { withProgress, type Job } from '../support/job.js';
import { clamp, KiB } from '../support/units.js';

export type Direction = 1 | -1;

export interface Found<Item> {
  readonly item: Item;
  /** Whether the search passed an end of the file to reach it. */
  readonly wrapped: boolean;
}

const FIRST_BLOCK = 4 * KiB;

/**
 * Goes once around a file from just after (or before) `cursor`, in blocks that grow to `largestBlock`,
 * until `look` finds something: the first thing that starts within a block, or going backwards, the last.
 */
export function* aroundFrom<Item>(
  size: number,
  cursor: number,
  direction: Direction,
  largestBlock: number,
  look: (block: Range) => Job<Item | undefined>,
): Job<Found<Item> | undefined> {
  const split = Math.min(size, direction > 0 ? cursor + 1 : cursor);
  const halves = [
    { from: split, to: size },
    { from: 0, to: split },
  ];
  let done = 0;
  for (const [lap, { from, to }] of (direction > 0 ? halves : halves.reverse()).entries()) {
    for (let passed = 0; passed < to - from;) {
      const length = Math.min(clamp(passed, FIRST_BLOCK, largestBlock), to - from - passed);
      const start = direction > 0 ? from + passed : to - passed - length;
      const item = yield* withProgress(look({ from: start, to: start + length }), { done, total: size });
      if (item !== undefined) return { item, wrapped: lap > 0 };
      passed += length;
      done += length;
    }
  }
  return undefined;
}
