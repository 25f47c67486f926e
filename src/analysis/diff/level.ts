import type { Job } from '../../support/job.js';
import { KiB } from '../../support/units.js';
import { hunk, lengthOf, type Hunk, type Pair } from './pair.js';

/** Fewer equal bytes than this, between two differences, are taken for chance. */
export const SHORTEST_COMMON = 4;
const BLOCK = 256 * KiB;

/**
 * Compares two sides byte for byte from their starts, as far as the shorter goes. With each yield, `done`
 * is the number of bytes before which every difference has been emitted.
 */
export function* compareLevel(
  pair: Pair,
  { a, b }: Hunk,
  emit: (found: Hunk) => void,
  shortestCommon = SHORTEST_COMMON,
): Job {
  const total = Math.min(lengthOf(a), lengthOf(b));
  let [start, end] = [-1, -1];
  const flush = (): void => {
    if (start >= 0) emit(hunk(a.from + start, a.from + end, b.from + start, b.from + end));
    start = -1;
  };
  for (let done = 0; done < total;) {
    const length = Math.min(BLOCK, total - done);
    const [first, second] = pair.load(hunk(a.from + done, a.to, b.from + done, b.to), length);
    for (let i = 0; i < length; i++) {
      if (first[i] === second[i] && (i += pair.common(i, i, length - i)) === length) break;
      if (done + i - end >= shortestCommon) flush();
      if (start < 0) start = done + i;
      end = done + i + 1;
    }
    done += length;
    if (done - end >= shortestCommon) flush();
    yield { done: start < 0 ? done : start, total };
  }
  flush();
}
