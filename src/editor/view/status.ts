import { salvage } from '../../bytes/salvage.js';
import type { Canvas, Span } from '../../grid/canvas.js';
import type { GridLook } from '../../grid/rows.js';
import { BOLD, INVERSE } from '../../grid/style.js';
import {
  codePointLabel,
  plural,
  binarySearch,
  withCommas,
  hexOffset,
  spacedHex,
} from '../../support/units.js';
import { Kind } from '../../text/glyph.js';
import { clusterAt } from '../../text/text-window.js';
import { focusOf } from '../geometry.js';
import { highlightAt } from '../marks.js';
import { selectionOf, tallyOf, type EditorState } from '../state.js';
import { shown } from './look.js';
import { matchAtCursor, patternHighlightAt } from './marks.js';

const PROGRESS_BAR_WIDTH = 20;

function badge(state: EditorState, { theme }: GridLook): Span {
  if (state.anchor !== undefined) return [' SELECT ', theme.accent | INVERSE | BOLD];
  const colour = { view: theme.accent, overwrite: theme.warning, insert: theme.good }[state.mode];
  return [` ${state.mode.toUpperCase()} `, colour | INVERSE | BOLD];
}

function position({ cursor, document }: EditorState, { theme }: GridLook): Span[] {
  const percent = document.size <= 1 ? 100 : Math.min(100, Math.floor((100 * cursor) / (document.size - 1)));
  return [[` ${hexOffset(cursor)}`, BOLD], [` (${cursor})`], [`  ${percent}%`, theme.muted]];
}

function underCursor({ document, segmenter, cursor }: EditorState, { theme, symbols }: GridLook): Span[] {
  const glyph = clusterAt(document, segmenter, cursor)?.glyph;
  if (!glyph) return [['  end of file', theme.muted]];
  if (glyph.kind === Kind.Missing) return [['  cannot be read', theme.error]];
  const { bytes } = salvage(document, cursor, cursor + 1);
  const style = theme.bytes[glyph.kind];
  const byte: Span[] = [['  byte ', theme.muted], [spacedHex(bytes), style], [` (${bytes[0]})  `]];
  if (glyph.kind === Kind.Invalid) return [...byte, [`invalid ${segmenter.encoding.name}`, style]];
  const codePoints = Array.from(glyph.text, (character) =>
    codePointLabel(character.codePointAt(0) ?? 0),
  ).join(' ');
  const drawn =
    glyph.drawn !== '' && (symbols.unicode || glyph.ascii !== 0)
      ? [[glyph.drawn, style] as Span, [' '] as Span]
      : [];
  return [...byte, ...drawn, [codePoints, theme.muted]];
}

function progressBar(
  { label, percent }: NonNullable<EditorState['progress']>,
  { theme, symbols }: GridLook,
): Span[] {
  if (percent === undefined) return [[`  ${label}: waiting for another hexv`, theme.warning]];
  const filled = Math.round((percent * PROGRESS_BAR_WIDTH) / 100);
  const [full, empty] = symbols.boxes ? '━─' : '#-';
  return [
    [`  ${label} `, BOLD],
    [full.repeat(filled), theme.accent],
    [empty.repeat(PROGRESS_BAR_WIDTH - filled), theme.muted],
    [` ${percent}%`],
  ];
}

function selected(state: EditorState, { theme }: GridLook): Span[] {
  const range = selectionOf(state);
  return range ? [[`  ${plural(range.to - range.from, 'byte')} selected`, theme.accent]] : [];
}

function matchCount(state: EditorState, { theme }: GridLook): Span[] {
  const tally = tallyOf(state);
  if (!tally || !state.search) return [];
  const { starts, reached } = tally;
  const total = withCommas(starts.length) + (reached < state.document.size ? '+' : '');
  const isOnMatch = state.cursor < reached && matchAtCursor(state, state.search.query.matcher);
  const ordinal = binarySearch(starts.length, (index) => starts[index] <= state.cursor);
  return [
    [
      `  ${isOnMatch ? `${withCommas(ordinal)} of ${total}` : `${total} ${total === '1' ? 'match' : 'matches'}`}`,
      theme.warning | BOLD,
    ],
  ];
}

function differenceCount(state: EditorState, { theme }: GridLook): Span[] {
  if (!state.comparison) return [];
  const { alignment, stopReason } = state.comparison;
  const { differences } = alignment;
  const pending = alignment.firstPending;
  if (pending) {
    const percent = Math.floor((100 * pending.a.from) / Math.max(1, state.document.size));
    return [[`  ${stopReason ? 'compared' : 'comparing'} ${percent}%`, theme.warning]];
  }
  if (differences.length === 0) return [['  no differences', theme.good]];
  const index = alignment.indexUnder(focusOf(state));
  return [
    [
      `  ${index >= 0 ? `difference ${withCommas(index + 1)} of ${withCommas(differences.length)}` : plural(differences.length, 'difference')}`,
      theme.warning | BOLD,
    ],
  ];
}

const LONGEST_LABEL = 200;

function highlightLabel(state: EditorState, { theme }: GridLook): Span[] {
  const highlight = highlightAt(state, state.cursor) ?? patternHighlightAt(state);
  return highlight?.label
    ? [
        ['  '],
        [` ${shown(state, highlight.label.slice(0, LONGEST_LABEL))} `, theme.highlights[highlight.colour]],
      ]
    : [];
}

/** Draws the mode, the position and what is under the cursor. */
export function paintStatus(canvas: Canvas, state: EditorState, look: GridLook, y: number): void {
  const rest = state.progress
    ? progressBar(state.progress, look)
    : [
        ...selected(state, look),
        ...matchCount(state, look),
        ...differenceCount(state, look),
        ...highlightLabel(state, look),
        ...underCursor(state, look),
      ];
  canvas.writeSpans(0, y, [badge(state, look), ...position(state, look), ...rest]);
}
