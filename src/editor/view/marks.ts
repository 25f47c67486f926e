import type { Matcher } from '../../analysis/search/matcher.js';
import { scanNear } from '../../analysis/search/search.js';
import type { PieceTree } from '../../bytes/piece-tree.js';
import type { Range } from '../../bytes/source.js';
import type { Mark } from '../../grid/rows.js';
import type { Theme } from '../../grid/theme.js';
import { ignoreErrors } from '../../support/errors.js';
import { visibleRange } from '../geometry.js';
import type { PatternHighlight } from '../marks.js';
import { selectionOf, type EditorState } from '../state.js';

/** A pattern that is slower than this over one screen is lit only in part. */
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
    job.return(undefined as never);
  });
  latest.set(matcher, { document, from, to, matches });
  return matches;
}

export function matchAtCursor(state: EditorState, matcher: Matcher): Range | undefined {
  const { document, cursor } = state;
  return matchesIn(document, matcher, visibleRange(state)).find(
    ({ from, to }) => from <= cursor && cursor < to,
  );
}

export function patternHighlightAt(state: EditorState): PatternHighlight | undefined {
  return state.patternHighlights.findLast(({ matcher }) => matchAtCursor(state, matcher));
}

/** Flattened first, so that thousands on top of each other cost little more than one. */
function highlightMarks({ highlights }: EditorState, { from, to }: Range, theme: Theme): Mark[] {
  if (highlights.length === 0) return [];
  const styles = new Uint32Array(to - from);
  for (const highlight of highlights) {
    if (highlight.from >= to) break;
    if (highlight.to > from)
      styles.fill(
        theme.highlights[highlight.colour],
        Math.max(0, highlight.from - from),
        Math.min(to, highlight.to) - from,
      );
  }
  const marks: Mark[] = [];
  for (let start = 0, end = 1; start < styles.length; start = end++) {
    while (styles[end] === styles[start]) end++;
    if (styles[start] !== 0) marks.push({ from: from + start, to: from + end, style: styles[start] });
  }
  return marks;
}

/** All that is laid over a range of the document but the cursor, lowest first. */
export function marksIn(state: EditorState, range: Range, theme: Theme): Mark[] {
  const { document, file, search, patternHighlights } = state;
  const lit = (matcher: Matcher, style: number): Mark[] =>
    matchesIn(document, matcher, range).map((match) => ({ ...match, style }));
  const edited = [...document.pieces(range.from, range.to)].filter(({ source }) => source !== file.source);
  const selection = selectionOf(state);
  return [
    ...edited.map(({ offset, size }) => ({ from: offset, to: offset + size, style: theme.edited })),
    ...patternHighlights.flatMap(({ matcher, colour }) => lit(matcher, theme.highlights[colour])),
    ...highlightMarks(state, range, theme),
    ...(search?.isLit ? lit(search.query.matcher, theme.match) : []),
    ...(selection ? [{ ...selection, style: theme.selection }] : []),
  ];
}
