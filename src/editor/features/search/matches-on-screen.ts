import type { Matcher } from '../../../analysis/search/matcher.js';
import { scanNear } from '../../../analysis/search/search.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import type { Mark } from '../../../grid/rows.js';
import type { Style } from '../../../grid/style.js';
import { ignoreErrors } from '../../../support/errors.js';
import { visibleRange } from '../../core/cursor.js';
import type { EditorState } from '../../core/state.js';

/** A pattern that is slower than this over one screen is marked only in part. */
const PATIENCE_MS = 30;

const latest = new WeakMap<Matcher, Range & { document: PieceTree; matches: Range[] }>();

/** The matches that touch a range on screen. */
function matchesIn(document: PieceTree, matcher: Matcher, { from, to }: Range): readonly Range[] {
  const known = latest.get(matcher);
  if (known?.document === document && known.from <= from && known.to >= to) return known.matches;
  const matches: Range[] = [];
  const job = scanNear(document, matcher, { from, to }, (match) => void matches.push(match));
  const deadline = performance.now() + PATIENCE_MS;
  ignoreErrors(() => {
    while (!job.next().done && performance.now() < deadline);
    job.return();
  });
  latest.set(matcher, { document, from, to, matches });
  return matches;
}

export function matchMarks({ buffer }: EditorState, matcher: Matcher, range: Range, style: Style): Mark[] {
  return matchesIn(buffer.document, matcher, range).map((match) => ({ ...match, style }));
}

export function isOnMatch(state: EditorState, matcher: Matcher): boolean {
  const { cursor } = state.view;
  return matchesIn(state.buffer.document, matcher, visibleRange(state)).some(
    ({ from, to }) => from <= cursor && cursor < to,
  );
}
