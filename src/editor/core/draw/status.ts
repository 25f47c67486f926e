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
import { fitSpans, lookOf } from './look.js';

const PROGRESS_BAR_WIDTH = 20;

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
    [image ? ` (file ${hexOffset(image.fileOffsetOf(cursor))})` : ` (${cursor})`],
    [`  ${percent}%`, theme.muted],
  ];
}

function underCursor({ buffer, view: { cursor } }: EditorState, { theme, symbols }: GridLook): Span[] {
  const { document, segmenter } = buffer;
  const glyph = clusterAt(document, segmenter, cursor)?.glyph;
  if (!glyph) return [['end of file', theme.muted]];
  if (glyph.kind === Kind.Missing) return [['cannot be read', theme.error]];
  const { bytes } = salvage(document, cursor, cursor + 1);
  const style = theme.bytes[glyph.kind];
  const byte: Span[] = [['byte ', theme.muted], [spacedHex(bytes), style], [` (${bytes[0]})  `]];
  if (glyph.kind === Kind.Invalid) return [...byte, [`invalid ${segmenter.encoding.name}`, style]];
  const codePoints = Array.from(glyph.text, (character) => codePointLabel(character.codePointAt(0) ?? 0));
  const isDrawn = glyph.drawn !== '' && (symbols.unicode || glyph.ascii !== 0);
  const shape: Span[] = isDrawn ? [[glyph.drawn, style], [' ']] : [];
  return [...byte, ...shape, [codePoints.join(' '), theme.muted]];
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

function partsOf(state: EditorState, look: GridLook): (readonly Span[])[] {
  const { progress, pendingKeys, registry } = state;
  const pending: Span[] = pendingKeys
    ? [[pendingKeys.replace(/^\d+$/, 'count $&'), look.theme.warning | BOLD]]
    : [];
  if (progress) return [pending, progressBar(progress, look)];
  const range = selectionOf(state);
  return [
    pending,
    range ? [[`${plural(range.to - range.from, 'byte')} selected`, look.theme.accent]] : [],
    ...registry.features.toReversed().map((feature) => feature.status?.(state, look) ?? []),
    underCursor(state, look),
  ];
}

/** Draws the mode, the position, what the features have to say, and what is under the cursor. */
export function paintStatus(canvas: Canvas, state: EditorState, y: number): void {
  const look = lookOf(state);
  const parts = partsOf(state, look).flatMap((part): readonly Span[] =>
    part.length > 0 ? [['  '], ...part] : [],
  );
  const spans = [badge(state, look), ...position(state, look), ...parts];
  // Measuring clusters would load the width tables, which the very first frame does without.
  const isFirstFrame = state.buffer.segmenter.guessesWidths;
  canvas.writeSpans(0, y, isFirstFrame ? spans : fitSpans(spans, canvas.width, look.symbols.unfit));
}
