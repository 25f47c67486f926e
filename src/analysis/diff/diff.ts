import type { ByteSource } from '../../bytes/source.js';
import { withProgress, type Job, type Progress, mapProgress } from '../../support/job.js';
import { findAnchor } from './anchor.js';
import { compareLevel } from './level.js';
import { hunk, lengthOf, LOOK_AHEAD, Pair, type Hunk } from './pair.js';
import { refine } from './refine.js';
import { Simplifier } from './simplifier.js';

/** With each yield comes what is yet to be compared; every difference before that has been emitted. */
export interface DiffProgress extends Progress {
  readonly rest: Hunk;
}

export interface DiffOptions {
  /** Compares equal offsets only. Every run of differing bytes is a hunk, and so is the longer side's tail. */
  readonly aligned?: boolean;
}

type DiffJob = Generator<DiffProgress, void, void>;

/**
 * Emits, in order, the hunks in which two files differ `within` some ranges of them. No two hunks touch,
 * but for the tail of an aligned comparison.
 */
export function* diff(
  first: ByteSource,
  second: ByteSource,
  emit: (found: Hunk) => void,
  within = hunk(0, first.size, 0, second.size),
  { aligned }: DiffOptions = {},
): DiffJob {
  const pair = new Pair(first, second);
  try {
    yield* (aligned ? diffAligned : diffShifting)(pair, emit, within);
  } finally {
    pair.release();
  }
}

function* diffAligned(pair: Pair, emit: (found: Hunk) => void, within: Hunk): DiffJob {
  const after = (length: number): Hunk =>
    hunk(within.a.from + length, within.a.to, within.b.from + length, within.b.to);
  for (const progress of compareLevel(pair, within, emit, 1))
    yield { ...progress, rest: after(progress.done) };
  const [aLength, bLength] = [lengthOf(within.a), lengthOf(within.b)];
  if (aLength !== bLength) emit(after(Math.min(aLength, bLength)));
}

function* diffShifting(pair: Pair, emit: (found: Hunk) => void, within: Hunk): DiffJob {
  let [i, aEnd, j, bEnd] = [within.a.from, within.a.to, within.b.from, within.b.to];
  let isEndTrimmed = false;
  const hunks = new Simplifier(pair, emit);
  const progress = (ahead = 0): DiffProgress => {
    hunks.advanceTo(i + ahead, j + ahead);
    const held = hunks.firstHeld;
    return {
      done: i + ahead - within.a.from,
      total: lengthOf(within.a),
      rest: hunk(held?.a.from ?? i + ahead, within.a.to, held?.b.from ?? j + ahead, within.b.to),
    };
  };
  const quietly = <Result>(job: Job<Result>): Generator<DiffProgress, Result, void> =>
    withProgress(job, progress());

  for (let rounds = 1; i < aEnd && j < bEnd; rounds++) {
    const sharing = pair.sharedLength(hunk(i, aEnd, j, bEnd));
    const same = yield* mapProgress(sharing, ({ done }) => progress(done));
    [i, j] = [i + same, j + same];
    if (i === aEnd || j === bEnd) break;
    if (rounds % 32 === 0) yield progress();

    const anchor = yield* quietly(findAnchor(pair, hunk(i, aEnd, j, bEnd)));
    if (!anchor && !isEndTrimmed) {
      // This finds the far side of one insertion or deletion of any size.
      const shared = yield* quietly(pair.sharedLength(hunk(i, aEnd, j, bEnd), 'end'));
      [aEnd, bEnd, isEndTrimmed] = [aEnd - shared, bEnd - shared, true];
    }
    const isLast = Math.min(aEnd - i, bEnd - j) <= LOOK_AHEAD;
    const { x, y } = anchor ?? (isLast ? { x: aEnd - i, y: bEnd - j } : { x: LOOK_AHEAD, y: LOOK_AHEAD });
    const found: Hunk[] = [];
    yield* quietly(refine(pair, hunk(i, i + x, j, j + y), (part) => found.push(part)));
    for (const part of found) hunks.add(part);
    [i, j] = [i + x, j + y];
  }
  if (i < aEnd || j < bEnd) hunks.add(hunk(i, aEnd, j, bEnd));
  hunks.end();
}
