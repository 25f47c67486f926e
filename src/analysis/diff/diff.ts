import type { ByteSource } from '../../bytes/source.js';
import { withProgress, type Job, type Progress } from '../../support/job.js';
import { findAnchor } from './anchor.js';
import { hunk, lengthOf, LOOK_AHEAD, Pair, type Hunk } from './pair.js';
import { refine } from './refine.js';

/** With each yield comes what is yet to be compared; every difference before that has been emitted. */
export interface DiffProgress extends Progress {
  readonly rest: Hunk;
}

/** Emits, in order, the hunks in which two files differ `within` some ranges of them. No two hunks touch. */
export function* diff(
  first: ByteSource,
  second: ByteSource,
  emit: (found: Hunk) => void,
  within = hunk(0, first.size, 0, second.size),
): Generator<DiffProgress, void, void> {
  const pair = new Pair(first, second);
  let [i, aEnd, j, bEnd] = [within.a.from, within.a.to, within.b.from, within.b.to];
  let isEndTrimmed = false;
  /** The latest hunk, which the next may yet join. */
  let open: Hunk | undefined;
  const close = (): void => {
    if (open) emit(open);
    open = undefined;
  };
  const add = (found: Hunk): void => {
    if (open?.a.to !== found.a.from || open.b.to !== found.b.from) close();
    open = hunk((open ?? found).a.from, found.a.to, (open ?? found).b.from, found.b.to);
  };
  const progress = (ahead = 0): DiffProgress => ({
    done: i + ahead - within.a.from,
    total: lengthOf(within.a),
    rest: hunk(open?.a.from ?? i + ahead, within.a.to, open?.b.from ?? j + ahead, within.b.to),
  });
  const quietly = <Result>(job: Job<Result>): Generator<DiffProgress, Result, void> =>
    withProgress(job, progress());

  try {
    for (let rounds = 1; i < aEnd && j < bEnd; rounds++) {
      const sharing = pair.sharedLength(hunk(i, aEnd, j, bEnd));
      let step = sharing.next();
      for (; !step.done; step = sharing.next()) {
        close();
        yield progress(step.value.done);
      }
      [i, j] = [i + step.value, j + step.value];
      if (step.value > 0) close();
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
      found.forEach(add);
      [i, j] = [i + x, j + y];
    }
    if (i < aEnd || j < bEnd) add(hunk(i, aEnd, j, bEnd));
    close();
  } finally {
    pair.release();
  }
}
