import type { Job } from '../../support/job.js';
import { compareLevel, SHORTEST_COMMON } from './level.js';
import { hunk, lengthOf, type Hunk, type Pair } from './pair.js';
import { costOf } from './simplifier.js';

/** Sides up to this long are compared each byte with each. */
const SMALL = 128;

function longestCommon(
  first: Buffer,
  second: Buffer,
  { a, b }: Hunk,
): { x: number; y: number; length: number } {
  let best = { x: 0, y: 0, length: 0 };
  const lengths = new Uint8Array(SMALL + 1);
  for (let x = a.from; x < a.to; x++) {
    for (let y = b.to - 1; y >= b.from; y--) {
      const length = (lengths[y + 1] = first[x] === second[y] ? lengths[y] + 1 : 0);
      if (length > best.length) best = { x: x + 1 - length, y: y + 1 - length, length };
    }
  }
  return best;
}

function splitSmall(first: Buffer, second: Buffer, { a, b }: Hunk): Hunk[] {
  let [aFrom, aTo, bFrom, bTo] = [a.from, a.to, b.from, b.to];
  while (aFrom < aTo && bFrom < bTo && first[aFrom] === second[bFrom])
    [aFrom, bFrom] = [aFrom + 1, bFrom + 1];
  while (aFrom < aTo && bFrom < bTo && first[aTo - 1] === second[bTo - 1]) [aTo, bTo] = [aTo - 1, bTo - 1];
  const part = hunk(aFrom, aTo, bFrom, bTo);
  const { x, y, length } = longestCommon(first, second, part);
  if (length < SHORTEST_COMMON) return aFrom === aTo && bFrom === bTo ? [] : [part];
  return [
    ...splitSmall(first, second, hunk(aFrom, x, bFrom, y)),
    ...splitSmall(first, second, hunk(x + length, aTo, y + length, bTo)),
  ];
}

/** Looks within a stretch that holds no anchor for the shorter things that its sides have in common. */
export function* refine(pair: Pair, gap: Hunk, emit: (found: Hunk) => void): Job {
  const [aLength, bLength] = [lengthOf(gap.a), lengthOf(gap.b)];
  if (Math.min(aLength, bLength) === 0 || Math.max(aLength, bLength) <= SHORTEST_COMMON) return emit(gap);
  if (Math.max(aLength, bLength) > SMALL)
    return aLength === bLength ? yield* compareLevel(pair, gap, emit) : emit(gap);
  const [first, second] = pair.load(gap, SMALL);
  const { from: aStart } = gap.a;
  const { from: bStart } = gap.b;
  const shifted = splitSmall(first, second, hunk(0, aLength, 0, bLength)).map(({ a, b }) =>
    hunk(aStart + a.from, aStart + a.to, bStart + b.from, bStart + b.to),
  );
  // Among repeated bytes the longest common run may lie askew, where plain overwrites explain it better.
  const level: Hunk[] = [];
  if (aLength === bLength) yield* compareLevel(pair, gap, (found) => level.push(found));
  (level.length > 0 && costOf(level) <= costOf(shifted) ? level : shifted).forEach(emit);
}
