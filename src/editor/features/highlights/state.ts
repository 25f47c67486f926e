import {
  inOrder,
  mapHighlights,
  newHighlight,
  type Highlight,
  type HighlightStyle,
} from '../../../analysis/highlights.js';
import { invertChange } from '../../../bytes/change.js';
import { PositionMap } from '../../../bytes/position-map.js';
import type { Range } from '../../../bytes/source.js';
import { COLOURS, isRange, parseHighlightStyle } from '../../../notation/highlight.js';
import { parseOpenRange } from '../../../notation/range.js';
import { migratePattern } from '../../../notation/stored-pattern.js';
import { splitWord } from '../../../notation/words.js';
import type { HighlightFile } from '../../../storage/highlight-file.js';
import { HexvError } from '../../../support/errors.js';
import { unsavedChange } from '../../core/content.js';
import { Field } from '../../core/field.js';
import { parseTypedRange } from '../../core/offsets.js';
import type { EditorState } from '../../core/state.js';
import { isOnMatch } from '../search/matches-on-screen.js';
import { queryOf, readQuery, type Query } from '../search/query.js';

/** Each is searched for in every frame. */
const MOST_PATTERNS = 32;

export type PatternHighlight = HighlightStyle & Query;

/** In order of start. */
export const rangeHighlights = new Field<readonly Highlight[]>({ initial: [], follow: mapHighlights });
export const patternHighlights = new Field<readonly PatternHighlight[]>({ initial: [] });

export function highlightCount(state: EditorState): number {
  return rangeHighlights.get(state).length + patternHighlights.get(state).length;
}

export function rangeAtCursor(state: EditorState): Highlight | undefined {
  const { cursor } = state.view;
  return rangeHighlights.get(state).findLast(({ from, to }) => from <= cursor && cursor < to);
}

/** The highlight that shows under the cursor. */
export function highlightAtCursor(state: EditorState): Highlight | PatternHighlight | undefined {
  return (
    rangeAtCursor(state) ?? patternHighlights.get(state).findLast(({ matcher }) => isOnMatch(state, matcher))
  );
}

/** New highlights take the colours in turn. One that is made again keeps what is not given anew. */
function styleFor(state: EditorState, text: string, old: HighlightStyle | undefined): HighlightStyle {
  const { colour, label } = parseHighlightStyle(text);
  const next = COLOURS[highlightCount(state) % COLOURS.length];
  return { colour: colour ?? old?.colour ?? next, label: label || (old?.label ?? '') };
}

function withRanges(state: EditorState, ranges: readonly (Range & HighlightStyle)[]): EditorState {
  const all = [...rangeHighlights.get(state), ...ranges.map(newHighlight)];
  const byPlace = new Map(all.map((entry) => [`${entry.from} ${entry.to}`, entry]));
  return rangeHighlights.set(state, inOrder([...byPlace.values()]));
}

function withPatterns(state: EditorState, patterns: readonly PatternHighlight[]): EditorState {
  const all = [...patternHighlights.get(state), ...patterns];
  const byText = new Map(all.map((entry) => [`${entry.encoding} ${entry.pattern}`, entry]));
  if (byText.size > MOST_PATTERNS)
    throw new HexvError(`a file takes up to ${MOST_PATTERNS} highlighted patterns`);
  return patternHighlights.set(state, [...byText.values()]);
}

/** `style` is `[COLOUR] [LABEL]`. */
export function highlightRange(state: EditorState, { from, to }: Range, style: string): EditorState {
  if (from === to) throw new HexvError('an empty range cannot be highlighted');
  const old = rangeHighlights.get(state).find((other) => other.from === from && other.to === to);
  return withRanges(state, [{ from, to, ...styleFor(state, style, old) }]);
}

/** Takes `--highlight`: a range, then `[COLOUR] [LABEL]`. In a pipe the range may lie beyond what has arrived. */
export function highlightFromFlag(state: EditorState, text: string): EditorState {
  const [target, style] = splitWord(text);
  const { from, to } = state.buffer.file.spool ? parseOpenRange(target) : parseTypedRange(state, target);
  return highlightRange(state, { from, to: Math.min(to, Number.MAX_SAFE_INTEGER) }, style);
}

/** Takes a range or a pattern, then `[COLOUR] [LABEL]`. */
export function highlightTarget(state: EditorState, text: string): EditorState {
  const [target, style] = splitWord(text);
  if (isRange(target)) return highlightRange(state, parseTypedRange(state, target), style);
  const query = readQuery(state, target);
  const old = patternHighlights.get(state).find(({ pattern }) => pattern === query.pattern);
  return withPatterns(state, [{ ...query, ...styleFor(state, style, old) }]);
}

export function withStored(state: EditorState, { ranges, patterns }: HighlightFile): EditorState {
  const compiled = patterns
    .slice(0, MOST_PATTERNS + 1)
    .map((entry) => ({ ...entry, ...queryOf(...migratePattern(entry.pattern, entry.encoding)) }));
  return withPatterns(withRanges(state, ranges), compiled);
}

/** The highlights as they lie in the file on disk, without the unsaved edits. */
export function savedHighlights(state: EditorState): readonly Highlight[] {
  const ranges = rangeHighlights.get(state);
  return ranges.length === 0
    ? ranges
    : mapHighlights(ranges, new PositionMap(invertChange(unsavedChange(state))));
}
