// Suspicious text near a cursor.
import { splice, type Change } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { asBuffer, type Range } from '../bytes/source.js';
import type { Job } from '../support/job.js';
import { KiB, MiB } from '../support/units.js';
import { encodeText } from '../text/encodings.js';
import type { Segmenter } from '../text/segmenter.js';
import type { Finding } from '../text/suspicious/finding.js';
import { decodeSample } from '../text/suspicious/guess-encoding.js';
import { languageOf } from '../text/suspicious/languages.js';
import { SuspicionScanner } from '../text/suspicious/scanner.js';
import { decodeWindow } from '../text/text-window.js';
import { aroundFrom, type Direction, type Found } from './around.js';
import { lintText, type Survey } from './lint.js';

const BLOCK = 16 * KiB;
/** Text read on either side of a block, since a finding depends on its neighbours. */
const CONTEXT = 2 * KiB;
/** Code can be told from strings only by reading from the start, which is too slow beyond this size. */
const LARGEST_PROGRAM = 4 * MiB;

/** A document as the editor reads it. */
export interface OpenText {
  readonly document: PieceTree;
  readonly segmenter: Segmenter;
  readonly path?: string;
}

function* nearestInProgram(
  { document, segmenter, path }: OpenText,
  cursor: number,
  direction: Direction,
): Job<Found<Finding> | undefined> {
  let [near, around]: (Finding | undefined)[] = [];
  const survey = { kind: 'text', encoding: segmenter.encoding, hasNul: false } as const;
  yield* lintText(document, survey, { path, isExhaustive: true }, (finding) => {
    const isAhead = direction * (finding.offset - cursor) > 0;
    if (isAhead && (direction < 0 || !near)) near = finding;
    if (direction < 0 || !around) around = finding;
  });
  return near ? { item: near, wrapped: false } : around && { item: around, wrapped: true };
}

/** The nearest finding of the exhaustive view after, or before, `cursor`. Its line and column mean nothing. */
export function nearestFinding(
  text: OpenText,
  cursor: number,
  direction: Direction,
): Job<Found<Finding> | undefined> {
  const { document, segmenter, path } = text;
  const { encoding } = segmenter;
  const head = decodeSample(
    asBuffer(decodeWindow(document, segmenter, { from: 0, to: 4 * BLOCK }).bytes),
    encoding,
  );
  if (document.size <= LARGEST_PROGRAM && languageOf(path, head.slice(0, 200).split('\n')[0]))
    return nearestInProgram(text, cursor, direction);
  const options = {
    encoding,
    isExhaustive: true,
    head: () => head,
    usualLineEnd: /\r\n?|\n/.exec(head)?.[0],
  };
  return aroundFrom(document.size, cursor, direction, BLOCK, function* ({ from, to }) {
    yield { done: 0, total: to - from };
    let nearest: Finding | undefined;
    const keep = (finding: Finding): void => {
      if (finding.offset >= from && finding.offset < to && (direction < 0 || !nearest)) nearest = finding;
    };
    const window = decodeWindow(document, segmenter, { from: Math.max(0, from - CONTEXT), to: to + CONTEXT });
    new SuspicionScanner({ ...options, start: window.start }, keep).add(window.bytes, true);
    return nearest;
  });
}

/** What can be done about the findings in a range. */
export interface RepairPlan {
  readonly change: Change;
  /** The findings that the change repairs. */
  readonly repaired: readonly Finding[];
  readonly firstDoubtful?: Finding;
  readonly doubtful: number;
}

/** Plans the repair of each finding that touches a range, whole, and with the other quote of its pair. */
export function* planRepairs(
  { document, segmenter, path }: OpenText,
  survey: Survey,
  { from, to }: Range,
): Job<RepairPlan> {
  const repaired: Finding[] = [];
  let firstDoubtful: Finding | undefined;
  let doubtful = 0;
  const range = { from: Math.max(0, from - 4 * BLOCK), to: to + 4 * BLOCK };
  yield* lintText(document, survey, { path, range }, (finding) => {
    const { offset, length, partner = offset, fix } = finding;
    if (![offset, partner].some((start) => start < to && start + length > from)) return;
    if (fix !== undefined) repaired.push(finding);
    else if (doubtful++ === 0) firstDoubtful = finding;
  });
  const change = repaired.map(({ offset, length, fix = '' }) =>
    splice(document, offset, offset + length, PieceTree.from(encodeText(fix, segmenter.encoding))),
  );
  return { change, repaired, firstDoubtful, doubtful };
}
