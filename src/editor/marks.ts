import {
  inOrder,
  mapHighlights,
  newHighlight,
  type HighlightStyle,
  type Highlight,
} from '../analysis/highlights.js';
import { changeSince, invertChange } from '../bytes/change.js';
import { PositionMap } from '../bytes/position-map.js';
import type { Range } from '../bytes/source.js';
import { COLOURS, isRange, parseHighlightStyle } from '../notation/highlight.js';
import { parseOpenRange, parseRange } from '../notation/range.js';
import { migratePattern } from '../notation/stored-pattern.js';
import { splitWord } from '../notation/words.js';
import type { HighlightFile } from '../storage/highlight-file.js';
import { contentOf } from '../storage/open-file.js';
import { HexvError } from '../support/errors.js';
import { queryOf, readQuery, type Query } from './query.js';
import type { EditorState } from './state.js';

/** Each is searched for in every frame. */
const MOST_PATTERNS = 32;

export type PatternHighlight = HighlightStyle & Query;

/** The highlight that shows at an offset. */
export function highlightAt({ highlights }: EditorState, offset: number): Highlight | undefined {
  return highlights.findLast(({ from, to }) => from <= offset && offset < to);
}

/** New highlights take the colours in turn. One that is made again keeps what is not given anew. */
function dressed(
  { highlights, patternHighlights }: EditorState,
  text: string,
  old: HighlightStyle | undefined,
): HighlightStyle {
  const { colour, label } = parseHighlightStyle(text);
  const next = COLOURS[(highlights.length + patternHighlights.length) % COLOURS.length];
  return { colour: colour ?? old?.colour ?? next, label: label || (old?.label ?? '') };
}

function withRanges(state: EditorState, ranges: readonly (Range & HighlightStyle)[]): EditorState {
  const byPlace = new Map(
    [...state.highlights, ...ranges.map(newHighlight)].map((entry) => [`${entry.from} ${entry.to}`, entry]),
  );
  return { ...state, highlights: inOrder([...byPlace.values()]) };
}

function withPatterns(state: EditorState, patterns: readonly PatternHighlight[]): EditorState {
  const byText = new Map(
    [...state.patternHighlights, ...patterns].map((entry) => [`${entry.encoding} ${entry.pattern}`, entry]),
  );
  if (byText.size > MOST_PATTERNS)
    throw new HexvError(`a file takes up to ${MOST_PATTERNS} highlighted patterns`);
  return { ...state, patternHighlights: [...byText.values()] };
}

/** `dressing` is `[COLOUR] [LABEL]`. */
export function highlightRange(state: EditorState, { from, to }: Range, dressing: string): EditorState {
  if (from === to) throw new HexvError('an empty range cannot be highlighted');
  const old = state.highlights.find((other) => other.from === from && other.to === to);
  return withRanges(state, [{ from, to, ...dressed(state, dressing, old) }]);
}

/** Takes `--highlight`: a range, then `[COLOUR] [LABEL]`. In a pipe the range may lie beyond what has arrived. */
export function highlightFromFlag(state: EditorState, text: string): EditorState {
  const [target, dressing] = splitWord(text);
  const { from, to } = state.file.spool ? parseOpenRange(target) : parseRange(target, state.document.size);
  return highlightRange(state, { from, to: Math.min(to, Number.MAX_SAFE_INTEGER) }, dressing);
}

/** Takes a range or a pattern, then `[COLOUR] [LABEL]`. */
export function highlightTarget(state: EditorState, text: string): EditorState {
  const [target, dressing] = splitWord(text);
  if (isRange(target))
    return highlightRange(state, parseRange(target, state.document.size, state.cursor), dressing);
  const query = readQuery(state, target);
  const old = state.patternHighlights.find(({ pattern }) => pattern === query.pattern);
  return withPatterns(state, [{ ...query, ...dressed(state, dressing, old) }]);
}

export function withStored(state: EditorState, { ranges, patterns }: HighlightFile): EditorState {
  const compiled = patterns
    .slice(0, MOST_PATTERNS + 1)
    .map((entry) => ({ ...entry, ...queryOf(...migratePattern(entry.pattern, entry.encoding)) }));
  return withPatterns(withRanges(state, ranges), compiled);
}

/** The highlights as they lie in the file on disk, without the unsaved edits. */
export function savedHighlights({ highlights, file, document }: EditorState): readonly Highlight[] {
  return highlights.length === 0
    ? highlights
    : mapHighlights(highlights, new PositionMap(invertChange(changeSince(contentOf(file), document))));
}
