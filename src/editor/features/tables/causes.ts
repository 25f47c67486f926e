import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Job } from '../../../support/job.js';
import { MiB, withCommas } from '../../../support/units.js';
import type { Segmenter } from '../../../text/segmenter.js';
import { causesIn, type Cause } from '../../../text/tables/causes.js';
import { rulerFor, USUAL_TAB_SIZE } from '../../../text/tables/counts.js';
import { eachTable } from '../../../text/tables/scan.js';
import { judgeFor } from '../../../text/terminals/judges.js';
import type { Terminal } from '../../../text/terminals/terminals.js';
import { allJudges, FEW } from '../../../text/terminals/verdict.js';

const MOST_CAUSES = 10_000;
/** A table is examined in one step, during which no key is read. */
const LARGEST_TABLE = MiB / 2;

/** Shows `visit` the first causes in a document. Returns a title for their list, if there were more. */
export function* eachCause(
  document: PieceTree,
  segmenter: Segmenter,
  terminal: Terminal | undefined,
  visit: (cause: Cause) => void,
): Job<string | undefined> {
  const { ambiguousWide } = segmenter;
  const only = terminal && judgeFor(terminal, ambiguousWide);
  const ruler = rulerFor(USUAL_TAB_SIZE, only, ambiguousWide);
  const jury = { all: allJudges(ambiguousWide), only, mostNamed: FEW };
  const range = { from: 0, to: document.size };
  let count = 0;
  const job = eachTable({ document, range, segmenter, ruler, largest: LARGEST_TABLE }, (table) => {
    for (const cause of causesIn(table, ruler, jury)) if (count++ < MOST_CAUSES) visit(cause);
  });
  for (const progress of job) {
    if (count > MOST_CAUSES) break;
    yield progress;
  }
  return count > MOST_CAUSES ? `Crooked tables: the first ${withCommas(MOST_CAUSES)} causes` : undefined;
}
