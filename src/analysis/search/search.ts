import type { ByteSource, Range } from '../../bytes/source.js';
import type { Pattern } from '../../notation/pattern.js';
import { mapProgress, type Job } from '../../support/job.js';
import { KiB, MiB, roundDown } from '../../support/units.js';
import { aroundFrom, type Direction, type Found } from '../around.js';
import { FixedMatcher } from './fixed-matcher.js';
import { SEARCH_BLOCK, searchSpace, type Matcher } from './matcher.js';
import { RegexMatcher } from './regex-matcher.js';

const SLICE_MS = 2;

export function matcherFor(pattern: Pattern): Matcher {
  return 'source' in pattern ? new RegexMatcher(pattern) : new FixedMatcher(pattern);
}

/** Is told of a match, and returns true to stop the search. It must not search. */
export type Visit = (match: Range) => boolean | void;

/** Visits, in order and without overlap, the matches that start within a range and end by `limit`. None spans a gap. */
export function* scan(
  source: ByteSource,
  matcher: Matcher,
  range: Range,
  visit: Visit,
  limit = source.size,
  blockSize = SEARCH_BLOCK,
): Job {
  let isStopped = false;
  for (const stretch of source.stretchesIn?.(range) ?? [{ from: 0, to: source.size }]) {
    const [from, to] = [Math.max(range.from, stretch.from), Math.min(range.to, stretch.to)];
    const job = scanStretch(
      source,
      stretch,
      matcher,
      { from, to },
      (match) => (isStopped = Boolean(visit(match))),
      limit,
      blockSize,
    );
    yield* mapProgress(job, ({ done }) => ({ done: from - range.from + done, total: range.to - range.from }));
    if (isStopped) return;
  }
}

function* scanStretch(
  source: ByteSource,
  stretch: Range,
  matcher: Matcher,
  { from, to }: Range,
  visit: Visit,
  limit: number,
  blockSize: number,
): Job {
  for (let position = from; position < to;) {
    const origin = Math.max(stretch.from, position - 1);
    const end = Math.min(to, position + blockSize);
    const bytes = searchSpace().text.subarray(0, Math.min(stretch.to, end + matcher.reach) - origin);
    source.read(bytes, origin);
    const step = matcher.over(bytes, end - origin);
    const deadline = performance.now() + SLICE_MS;
    do {
      const found = step(position - origin);
      const match = { from: origin + found.from, to: origin + found.to };
      const isMatch = match.from < match.to;
      position = isMatch && match.to > limit ? match.from + 1 : match.to;
      if (isMatch && match.to <= limit && visit(match)) return;
    } while (position < end && performance.now() < deadline);
    yield { done: Math.min(position, to) - from, total: to - from };
  }
}

/**
 * Visits the matches that touch a range. It starts a little early, so as to see them as a scan from
 * the start of the file does; only within a long run of overlapping matches can the two differ.
 */
export function scanNear(source: ByteSource, matcher: Matcher, { from, to }: Range, visit: Visit): Job {
  const start = roundDown(Math.max(0, from - matcher.reach), 4 * KiB);
  return scan(source, matcher, { from: start, to }, (match) => match.to > from && visit(match));
}

/** The first match that starts within a range, or going backwards, the last. */
export function* outermostIn(
  source: ByteSource,
  matcher: Matcher,
  range: Range,
  direction: Direction,
): Job<Range | undefined> {
  let found: Range | undefined;
  yield* scanNear(source, matcher, range, (match) => {
    if (match.from >= range.from) found = match;
    return found !== undefined && direction > 0;
  });
  return found;
}

/** The nearest match that starts after, or before, `cursor`, going round the end if need be. */
export function nearestMatch(
  source: ByteSource,
  matcher: Matcher,
  cursor: number,
  direction: Direction,
): Job<Found<Range> | undefined> {
  return aroundFrom(source.size, cursor, direction, 16 * MiB, (block) =>
    outermostIn(source, matcher, block, direction),
  );
}
