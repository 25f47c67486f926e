import { salvage } from '../../../bytes/salvage.js';
import type { Canvas, Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD, INVERSE } from '../../../grid/style.js';
import { codePointLabel, hexOffset, plural, spacedHex } from '../../../support/units.js';
import { Kind } from '../../../text/glyph.js';
import { clusterAt } from '../../../text/text-window.js';
import { formatOffset } from '../offsets.js';
import { selectionOf } from '../selection.js';
import type { EditorState } from '../state.js';
import { fitSpans, lookOf, spansWidth } from './look.js';

const PROGRESS_BAR_WIDTH = 20;
const GAP = '  ';

function badge({ view, focus }: EditorState, { theme }: GridLook): Span {
  const colour = { view: theme.accent, overwrite: theme.warning, insert: theme.good }[view.mode];
  const word = focus ?? (view.anchor === undefined ? view.mode : 'select');
  return [` ${word.toUpperCase()} `, colour | INVERSE | BOLD];
}

function position(state: EditorState, { theme }: GridLook): Span[] {
  const { cursor } = state.view;
  const { size } = state.buffer.document;
  const { image } = state.buffer;
  const percent = size <= 1 ? 100 : Math.min(100, Math.floor((100 * cursor) / (size - 1)));
  return [
    [` ${formatOffset(state, cursor)}`, BOLD],
    [!image ? ` (${cursor})` : cursor < size ? ` (file ${hexOffset(image.fileOffsetOf(cursor))})` : ''],
    [`  ${percent}%`, theme.muted],
  ];
}

/** The byte; its cluster with the first code point; and the other code points, which alone may be cut short. */
function underCursor({ buffer, view: { cursor } }: EditorState, { theme, symbols }: GridLook): Span[][] {
  const { document, segmenter } = buffer;
  const glyph = clusterAt(document, segmenter, cursor)?.glyph;
  if (!glyph) return [[['end of file', theme.muted]]];
  if (glyph.kind === Kind.Missing) return [[['cannot be read', theme.error]]];
  const { bytes } = salvage(document, cursor, cursor + 1);
  const style = theme.bytes[glyph.kind];
  const byte: Span[] = [['byte ', theme.muted], [spacedHex(bytes), style], [` (${bytes[0]})`]];
  if (glyph.kind === Kind.Invalid) return [byte, [[`invalid ${segmenter.encoding.name}`, style]]];
  const [first = '', ...others] = Array.from(glyph.text, (character) =>
    codePointLabel(character.codePointAt(0) ?? 0),
  );
  const isDrawn = glyph.drawn !== '' && (symbols.unicode || glyph.ascii !== 0);
  const shape: Span[] = isDrawn ? [[glyph.drawn, style], [' ']] : [];
  return [byte, [...shape, [first, theme.muted]], others.map((label) => [` ${label}`, theme.muted])];
}

function progressBar(
  { label, percent }: NonNullable<EditorState['progress']>,
  { theme, symbols }: GridLook,
): Span[] {
  if (percent === undefined) return [[`${label}: waiting for another hexv`, theme.warning]];
  const filled = Math.round((percent * PROGRESS_BAR_WIDTH) / 100);
  const [full, empty] = symbols.boxes ? '━─' : '#-';
  return [
    [`${label} `, BOLD],
    [full.repeat(filled), theme.accent],
    [empty.repeat(PROGRESS_BAR_WIDTH - filled), theme.muted],
    [` ${percent}%`],
  ];
}

/** The mode and the position, and then as many whole parts as fit. */
function spansOf(state: EditorState, look: GridLook, width: number, widthOf: typeof spansWidth): Span[] {
  const { progress, pendingKeys, registry } = state;
  const spans = [badge(state, look), ...position(state, look)];
  const room = (): number => width - widthOf(spans) - GAP.length;
  const add = (part: readonly Span[]): void => void (part.length > 0 && spans.push([GAP], ...part));
  if (pendingKeys) add([[pendingKeys.replace(/^\d+$/, 'count $&'), look.theme.warning | BOLD]]);
  if (progress) return [...spans, [GAP], ...progressBar(progress, look)];
  const range = selectionOf(state);
  if (range) add([[`${plural(range.to - range.from, 'byte')} selected`, look.theme.accent]]);
  for (const feature of registry.features.toReversed()) add(feature.status?.(state, look, room()) ?? []);
  const [first, second = [], rest = []] = underCursor(state, look);
  if (widthOf(first) > room()) return spans;
  add(first);
  if (widthOf(second) + Math.min(1, rest.length) > room()) return spans;
  add([...second, ...rest]);
  return spans;
}

const lengthOf = (spans: readonly Span[]): number => spans.reduce((sum, [text]) => sum + text.length, 0);

/** Draws the mode, the position, what the features have to say, and what is under the cursor. */
export function paintStatus(canvas: Canvas, state: EditorState, y: number): void {
  const look = lookOf(state);
  // Measuring clusters would load the width tables, which the very first frame does without.
  const isFirstFrame = state.buffer.segmenter.guessesWidths;
  const spans = spansOf(state, look, canvas.width, isFirstFrame ? lengthOf : spansWidth);
  canvas.writeSpans(0, y, isFirstFrame ? spans : fitSpans(spans, canvas.width, look.symbols.unfit));
}
