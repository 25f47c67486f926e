import type { PieceTree } from '../bytes/piece-tree.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import type { Segmenter } from '../text/segmenter.js';
import type { Finding } from '../text/suspicious/finding.js';
import { SuspicionScanner } from '../text/suspicious/scanner.js';
import { decodeWindow } from '../text/text-window.js';
import { aroundFrom, type Direction, type Found } from './around.js';
import { headOf } from './lint.js';

const BLOCK = 16 * KiB;
/** Text read on either side of a block, since a finding depends on its neighbours. */
const CONTEXT = 2 * KiB;

/** The nearest finding after, or before, `cursor`. Its line and column mean nothing. */
export function nearestFinding(
  document: PieceTree,
  segmenter: Segmenter,
  cursor: number,
  direction: Direction,
): Job<Found<Finding> | undefined> {
  const { encoding } = segmenter;
  const start = headOf(document, encoding)();
  const options = {
    encoding,
    isExhaustive: true,
    head: () => start,
    usualLineEnd: /\r\n?|\n/.exec(start)?.[0],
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
