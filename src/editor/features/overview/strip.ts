import { prevailing } from '../../../analysis/texture.js';
import type { Range } from '../../../bytes/source.js';
import type { Box, Canvas, Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD, INVERSE, PLAIN } from '../../../grid/style.js';
import { isSameList } from '../../../support/memo.js';
import { savedSource } from '../../core/content.js';
import { visibleRange } from '../../core/cursor.js';
import type { EditorState } from '../../core/state.js';
import { overviewMarks } from './marks.js';
import { textures } from './survey.js';

/** For each line of the strip: the map's cell, and the mark beside it. */
type Cells = readonly (readonly [map: Span, mark: Span | undefined])[];

function isEdited({ buffer }: EditorState, { from, to }: Range): boolean {
  const [{ document }, saved] = [buffer, savedSource(buffer)];
  let next: number | undefined;
  // It starts one byte early, so that a deletion just at the edge shows as a break.
  for (const { source, start, size, offset } of document.pieces(Math.max(0, from - 1), to)) {
    if (source !== saved ? offset + size > from : start !== (next ?? start)) return true;
    next = source === saved ? start + size : undefined;
  }
  return false;
}

function mapCell(state: EditorState, { theme, symbols }: GridLook, line: number, lines: number): Span {
  const all = textures.get(state);
  const first = Math.floor((line * all.length) / lines);
  const texture = prevailing(
    all.slice(first, Math.max(first + 1, Math.floor(((line + 1) * all.length) / lines))),
  );
  if (!texture) return [' '];
  const { kind, entropy } = texture;
  const level = kind === 'blank' ? 0 : kind === 'random' ? 4 : entropy < 3 ? 1 : entropy < 5.5 ? 2 : 3;
  const style = { blank: theme.muted, text: theme.good, binary: theme.accent, random: theme.error }[kind];
  // Without colour, the shade alone cannot tell text from other data.
  return [
    kind === 'text' && style === theme.accent ? 't' : (symbols.boxes ? '·░▒▓█' : '.:+%@')[level],
    style,
  ];
}

function markCell(state: EditorState, { theme }: GridLook, range: Range): Span | undefined {
  if (isEdited(state, range)) return ['*', theme.error | BOLD];
  return overviewMarks
    .valuesIn(state)
    .reduce<Span | undefined>((mark, { markFor }) => markFor(state, range, theme) ?? mark, undefined);
}

/** The part of the document that a line of the strip stands for. */
export function rangeOfLine({ buffer: { document } }: EditorState, line: number, lines: number): Range {
  return {
    from: Math.floor((document.size * line) / lines),
    to: Math.floor((document.size * (line + 1)) / lines),
  };
}

let latest: { inputs: unknown[]; cells: Cells } | undefined;

function cellsOf(state: EditorState, look: GridLook, lines: number): Cells {
  const ofMarks = overviewMarks.valuesIn(state).map(({ input }) => input(state));
  const inputs = [state.buffer.document, textures.get(state), look.theme, look.symbols, lines, ...ofMarks];
  if (!latest || !isSameList(inputs, latest.inputs)) {
    const cells = Array.from(
      { length: lines },
      (_, line) =>
        [mapCell(state, look, line, lines), markCell(state, look, rangeOfLine(state, line, lines))] as const,
    );
    latest = { inputs, cells };
  }
  return latest.cells;
}

/** Draws the whole file as a column, with the part on screen and every kind of mark beside it. */
export function paintStrip(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  box: Box,
  bottom: number,
): void {
  const { x, y, width, height } = box;
  const { document, segmenter } = state.buffer;
  // The very first frame has nothing to show in the strip yet.
  if (segmenter.guessesWidths) return;
  const visible = visibleRange(state);
  const cells = cellsOf(state, look, height).slice(0, Math.max(0, bottom - y));
  cells.forEach(([map, mark], line) => {
    const { from, to } = rangeOfLine(state, line, height);
    const isInView =
      from < Math.max(visible.to, visible.from + 1) && to > Math.min(visible.from, document.size - 1);
    canvas.write(x, y + line, ...map);
    const [text, style = PLAIN] = mark ?? (width > 1 ? [' '] : map);
    if (mark || isInView) canvas.write(x + width - 1, y + line, text, isInView ? INVERSE : style);
  });
}
