import type { Range } from '../../bytes/source.js';
import type { Canvas } from '../../grid/canvas.js';
import { paintRows, type GridLook, type Mark } from '../../grid/rows.js';
import { BOLD, type Style } from '../../grid/style.js';
import { roundDown } from '../../support/units.js';
import { clusterIn, windowOver, type TextWindow } from '../../text/text-window.js';
import { geometryOf, GRID_Y, RULER_Y } from '../geometry.js';
import { selectionOf, type EditorState } from '../state.js';

function editMarks({ document, file }: EditorState, { from, to }: Range, style: Style): Mark[] {
  const edited = [...document.pieces(from, to)].filter(({ source }) => source !== file.source);
  return edited.map(({ offset, size }) => ({ from: offset, to: offset + size, style }));
}

function cursorMarks({ cursor, column }: EditorState, window: TextWindow, { theme }: GridLook): Mark[] {
  const cluster = clusterIn(window, cursor);
  if (!cluster) return [];
  const { from, to } = cluster;
  if (column === 'text') {
    return [
      { from, to, style: theme.echo, only: 'hex' },
      { from, to, style: theme.cursor, only: 'text' },
    ];
  }
  return [
    { from, to: cursor, style: theme.echo, only: 'hex' },
    { from: cursor + 1, to, style: theme.echo, only: 'hex' },
    { from: cursor, to: cursor + 1, style: theme.cursor, only: 'hex' },
    { from, to, style: theme.echo, only: 'text' },
  ];
}

/** What marks cannot show: the cursor past the last byte, and the digit that is typed next. */
function paintCursorDetails(
  canvas: Canvas,
  state: EditorState,
  { layout, theme }: GridLook,
  x: number,
  y: number,
): void {
  const column = state.cursor % layout.columns;
  const hexAt = y * canvas.width + x + layout.byteX[column];
  canvas.styles.fill(theme.accent | BOLD, y * canvas.width + x, y * canvas.width + x + layout.offsetDigits);
  if (state.typing === 'half') canvas.styles[hexAt] = theme.edited;
  if (state.cursor < state.document.size) return;
  const [hex, text] = state.column === 'hex' ? [theme.cursor, theme.echo] : [theme.echo, theme.cursor];
  canvas.styles.fill(hex, hexAt, hexAt + 2);
  const textAt = y * canvas.width + x + layout.textX + column;
  canvas.styles[textAt] = text;
}

export function paintRuler(
  canvas: Canvas,
  { layout, theme }: GridLook,
  x: number,
  y: number,
  current: number,
): void {
  const { columns, offsetBase, upper, byteX, textX } = layout;
  canvas.write(x, y, 'offset', theme.muted);
  for (let column = 0; column < columns; column++) {
    const number = column.toString(offsetBase).padStart(2, '0').slice(-2);
    const label = upper ? number.toUpperCase() : number;
    const style = column === current ? theme.accent | BOLD : theme.muted;
    const [hexAt, textAt] = [y * canvas.width + x + byteX[column], y * canvas.width + x + textX + column];
    canvas.characters[hexAt] = label.charCodeAt(0);
    canvas.characters[hexAt + 1] = canvas.characters[textAt] = label.charCodeAt(1);
    canvas.styles[hexAt] = canvas.styles[hexAt + 1] = canvas.styles[textAt] = style;
  }
}

/** The offset of the first row drawn. A dialog that takes rows from the grid must not hide the cursor. */
export function firstShownOffset(state: EditorState, rows: number): number {
  const { columns } = geometryOf(state).layout;
  return Math.max(state.top, roundDown(state.cursor, columns) - (Math.max(1, rows) - 1) * columns);
}

/** Draws the ruler and up to `rows` rows of bytes. */
export function paintGrid(canvas: Canvas, state: EditorState, look: GridLook, rows: number): void {
  const { document, segmenter, cursor } = state;
  const { columns } = look.layout;
  const { gridX } = geometryOf(state);
  paintRuler(canvas, look, gridX, RULER_Y, cursor % columns);
  if (rows <= 0) return;

  const from = firstShownOffset(state, rows);
  const range = { from, to: Math.min(document.size, from + rows * columns) };
  const window = windowOver(document, segmenter, range);
  const selection = selectionOf(state);
  const marks = [
    ...editMarks(state, range, look.theme.edited),
    ...(selection ? [{ ...selection, style: look.theme.selection }] : []),
    ...cursorMarks(state, window, look),
  ];
  const count = Math.ceil((Math.max(range.to, cursor + 1) - from) / columns);
  paintRows(canvas, look, window, { ...range, x: gridX, y: GRID_Y, count, marks });
  paintCursorDetails(canvas, state, look, gridX, GRID_Y + Math.floor((cursor - from) / columns));
}
