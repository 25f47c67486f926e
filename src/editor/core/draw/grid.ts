import type { Range } from '../../../bytes/source.js';
import type { Canvas } from '../../../grid/canvas.js';
import { paintRows, type GridLook, type Mark } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { roundDown } from '../../../support/units.js';
import { clusterIn, windowOver, type TextWindow } from '../../../text/text-window.js';
import { savedSource } from '../content.js';
import { columnsOf, cursorSlot, offsetAt, slotOf } from '../cursor.js';
import { arrangementOf, GRID_Y, layoutOf, RULER_Y } from '../layout.js';
import { selectionOf } from '../selection.js';
import type { EditorState } from '../state.js';

/** All that is laid over a range of the document but the cursor, lowest first. */
function marksIn(state: EditorState, range: Range, theme: Theme): Mark[] {
  const { document } = state.buffer;
  const saved = savedSource(state.buffer);
  const edited = [...document.pieces(range.from, range.to)].filter(({ source }) => source !== saved);
  const selection = selectionOf(state);
  return [
    ...state.registry.features.flatMap((feature) => feature.tints?.(state, range, theme) ?? []),
    ...edited.map(({ offset, size }) => ({ from: offset, to: offset + size, style: theme.edited })),
    ...state.registry.features.flatMap((feature) => feature.marks?.(state, range, theme) ?? []),
    ...(selection ? [{ ...selection, style: theme.selection }] : []),
  ];
}

function cursorMarks(state: EditorState, window: TextWindow, theme: Theme): Mark[] {
  const slot = cursorSlot(state);
  const cluster = clusterIn(window, slot);
  if (!cluster) return [];
  const { from, to } = cluster;
  const faint = theme.secondaryCursor;
  const main = state.focus === undefined ? theme.cursor : faint;
  if (state.view.column === 'text') {
    return [
      { from, to, style: faint, only: 'hex' },
      { from, to, style: main, only: 'text' },
    ];
  }
  return [
    { from, to: slot, style: faint, only: 'hex' },
    { from: slot + 1, to, style: faint, only: 'hex' },
    { from: slot, to: slot + 1, style: main, only: 'hex' },
    { from, to, style: faint, only: 'text' },
  ];
}

/** What marks cannot show: the cursor past the last byte, and the digits of a byte that are already typed. */
function paintCursorDetails(canvas: Canvas, state: EditorState, look: GridLook, x: number, y: number): void {
  const { layout, theme } = look;
  const { column, typing } = state.view;
  const index = cursorSlot(state) % layout.columns;
  const origin = y * canvas.width + x;
  const digitsAt = origin + layout.byteX[index];
  canvas.styles.fill(theme.accent | BOLD, origin, origin + layout.offsetDigits);
  canvas.styles.fill(theme.edited, digitsAt, digitsAt + (typing?.digits ?? 0));
  if (cursorSlot(state) < slotOf(state, state.buffer.document.size)) return;
  canvas.styles.fill(
    column === 'hex' ? theme.cursor : theme.secondaryCursor,
    digitsAt,
    digitsAt + layout.byteDigits,
  );
  canvas.styles[origin + layout.textX + index * layout.textCells] =
    column === 'hex' ? theme.secondaryCursor : theme.cursor;
}

function paintRuler(
  canvas: Canvas,
  { layout, theme }: GridLook,
  x: number,
  current: number,
  heading: string,
): void {
  const { columns, offsetBase, upper, byteX, textX } = layout;
  const origin = RULER_Y * canvas.width + x;
  canvas.write(x, RULER_Y, heading, theme.muted);
  for (let column = 0; column < columns; column++) {
    const number = column.toString(offsetBase).padStart(2, '0').slice(-2);
    const label = upper ? number.toUpperCase() : number;
    const style = column === current ? theme.accent | BOLD : theme.muted;
    const [hexAt, textAt] = [origin + byteX[column], origin + textX + column * layout.textCells];
    canvas.characters[hexAt] = label.charCodeAt(0);
    canvas.characters[hexAt + 1] = canvas.characters[textAt] = label.charCodeAt(1);
    canvas.styles[hexAt] = canvas.styles[hexAt + 1] = canvas.styles[textAt] = style;
  }
}

/** The first slot drawn. A dialog that takes lines from the grid must not hide the cursor. */
export function firstShownSlot(state: EditorState, rows: number): number {
  const columns = columnsOf(state);
  return Math.max(state.view.top, roundDown(cursorSlot(state), columns) - (Math.max(1, rows) - 1) * columns);
}

/** Draws the ruler and up to `rows` rows of bytes, none of them on or below the line `bottom`. */
export function paintGrid(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  rows: number,
  bottom: number,
): void {
  const { document, segmenter } = state.buffer;
  const { layout, theme } = look;
  const { gridX } = layoutOf(state);
  const slot = cursorSlot(state);
  paintRuler(canvas, look, gridX, slot % layout.columns, state.buffer.image ? 'address' : 'offset');
  if (rows <= 0) return;

  const from = firstShownSlot(state, rows);
  const slots = { from, to: Math.min(slotOf(state, document.size), from + rows * layout.columns) };
  const count = Math.ceil((Math.max(slots.to, slot + 1) - from) / layout.columns);
  const arrangement = arrangementOf(state);
  if (arrangement) {
    const marks = marksIn(state, { from: offsetAt(state, from), to: offsetAt(state, slots.to) }, theme).map(
      (mark) => ({ ...mark, from: slotOf(state, mark.from), to: slotOf(state, mark.to - 1) + 1 }),
    );
    const marksFor = (window: TextWindow): Mark[] => [...marks, ...cursorMarks(state, window, theme)];
    arrangement.paint(canvas, state, look, { slots, count, bottom, marksFor });
  } else {
    const window = windowOver(document, segmenter, slots);
    const marks = [...marksIn(state, slots, theme), ...cursorMarks(state, window, theme)];
    paintRows(canvas, look, window, { ...slots, x: gridX, y: GRID_Y, count, marks });
  }
  paintCursorDetails(canvas, state, look, gridX, GRID_Y + Math.floor((slot - from) / layout.columns));
}
