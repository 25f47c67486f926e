import type { PieceTree } from '../bytes/piece-tree.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import type { Segmenter } from '../text/segmenter.js';
import type { Finding } from '../text/suspicious/finding.js';
import { firstLineEnd, SuspicionScanner } from '../text/suspicious/scanner.js';
import { decodeWindow } from '../text/text-window.js';
import { aroundFrom, type Direction, type Found } from './around.js';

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
  const usualLineEnd = firstLineEnd(decodeWindow(document, segmenter, { from: 0, to: 4 * BLOCK }));
  return aroundFrom(document.size, cursor, direction, BLOCK, function* ({ from, to }) {
    yield { done: 0, total: to - from };
    let nearest: Finding | undefined;
    const keep = (finding: Finding): void => {
      if (finding.offset >= from && finding.offset < to && (direction < 0 || !nearest)) nearest = finding;
    };
    const scanner = new SuspicionScanner(segmenter.encoding, keep, usualLineEnd);
    scanner.add(decodeWindow(document, segmenter, { from: Math.max(0, from - CONTEXT), to: to + CONTEXT }));
    scanner.finish();
    return nearest;
  });
}
