import type { Range } from '../bytes/source.js';
import type { Job } from '../support/job.js';

export type Direction = 1 | -1;

export interface Found<Item> {
  readonly item: Item;
  /** Whether the search passed an end of the file to reach it. */
  readonly wrapped: boolean;
}

/**
 * Goes once around a file from just after (or before) `cursor`, a block at a time, until `look` finds
 * something. `look` returns the first thing that starts within a block, or going backwards, the last.
 */
export function* aroundFrom<Item>(
  size: number,
  cursor: number,
  direction: Direction,
  blockSize: number,
  look: (block: Range) => Item | undefined,
): Job<Found<Item> | undefined> {
  const split = Math.min(size, direction > 0 ? cursor + 1 : cursor);
  const halves = [
    { from: split, to: size },
    { from: 0, to: split },
  ];
  let done = 0;
  for (const [lap, { from, to }] of (direction > 0 ? halves : halves.reverse()).entries()) {
    for (let passed = 0; passed < to - from; passed += blockSize) {
      const length = Math.min(blockSize, to - from - passed);
      const start = direction > 0 ? from + passed : to - passed - length;
      const item = look({ from: start, to: start + length });
      if (item !== undefined) return { item, wrapped: lap > 0 };
      yield { done: (done += length), total: size };
    }
  }
  return undefined;
}
