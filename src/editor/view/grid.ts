import type { Range } from '../../bytes/source.js';
import type { Canvas } from '../../grid/canvas.js';
import { paintRows, type GridLook, type Mark } from '../../grid/rows.js';
import { BOLD } from '../../grid/style.js';
import { roundDown } from '../../support/units.js';
import { clusterIn, windowOver, type TextWindow } from '../../text/text-window.js';
import { focusOf, geometryOf, GRID_Y, offsetAt, RULER_Y, slotOf } from '../geometry.js';
import type { Column, Comparison, EditorState } from '../state.js';
import { shown } from './look.js';
import { marksIn } from './marks.js';
import { alignedWindow, differenceMarks } from './panes.js';

function cursorMarks(cursor: number, column: Column, window: TextWindow, { theme }: GridLook): Mark[] {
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
  const column = focusOf(state) % layout.columns;
  const hexAt = y * canvas.width + x + layout.byteX[column];
  canvas.styles.fill(theme.accent | BOLD, y * canvas.width + x, y * canvas.width + x + layout.offsetDigits);
  if (state.typing === 'half') canvas.styles[hexAt] = theme.edited;
  if (focusOf(state) < slotOf(state, state.document.size)) return;
  const [hex, text] = state.column === 'hex' ? [theme.cursor, theme.echo] : [theme.echo, theme.cursor];
  canvas.styles.fill(hex, hexAt, hexAt + 2);
  const textAt = y * canvas.width + x + layout.textX + column;
  canvas.styles[textAt] = text;
}

function paintRuler(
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

/** The first slot drawn. A dialog that takes rows from the grid must not hide the cursor. */
export function firstShownSlot(state: EditorState, rows: number): number {
  const { columns } = geometryOf(state).layout;
  return Math.max(state.top, roundDown(focusOf(state), columns) - (Math.max(1, rows) - 1) * columns);
}

/** Draws both files of a comparison. The other's rows stop at `bottom`. */
function paintPanes(
  canvas: Canvas,
  state: EditorState,
  comparison: Comparison,
  look: GridLook,
  slots: Range,
  count: number,
  bottom: number,
): void {
  const { document, segmenter, column } = state;
  const { alignment, content, file } = comparison;
  const { theme, layout, symbols } = look;
  const { gridX, otherPane: { x, y } = { x: 0, y: 0 } } = geometryOf(state);
  const first = alignedWindow(document, segmenter, alignment, 'a', slots, look);
  const second = alignedWindow(content, segmenter, alignment, 'b', slots, look);
  const differences = differenceMarks(alignment, first, second, theme);
  const own = marksIn(state, { from: offsetAt(state, slots.from), to: offsetAt(state, slots.to) }, theme).map(
    (mark) => ({
      ...mark,
      from: slotOf(state, mark.from),
      to: slotOf(state, mark.to - 1) + 1,
    }),
  );
  const focus = focusOf(state);
  const marks = [...differences.a, ...own, ...cursorMarks(focus, column, first, look)];
  paintRows(canvas, look, first, {
    ...slots,
    x: gridX,
    y: GRID_Y,
    count,
    marks,
    labelOf: (slot) => alignment.offsetAt(slot),
  });

  if (y > bottom) return;
  canvas.write(x, y - 1, symbols.rule.repeat(layout.width), theme.muted);
  canvas.write(x + 2, y - 1, ` ${shown(state, file.name)} `, theme.accent | BOLD, x + layout.width);
  paintRows(canvas, look, second, {
    ...slots,
    x,
    y,
    count: Math.min(count, bottom - y),
    marks: [...differences.b, { from: focus, to: focus + 1, style: theme.echo }],
    labelOf: (slot) => alignment.offsetAt(slot, 'b'),
  });
}

/** Draws the ruler and up to `rows` rows of bytes, none of them at or below `bottom`. */
export function paintGrid(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  rows: number,
  bottom: number,
): void {
  const { document, segmenter, comparison, column } = state;
  const { columns } = look.layout;
  const { gridX } = geometryOf(state);
  const focus = focusOf(state);
  paintRuler(canvas, look, gridX, RULER_Y, focus % columns);
  if (rows <= 0) return;

  const from = firstShownSlot(state, rows);
  const slots = { from, to: Math.min(slotOf(state, document.size), from + rows * columns) };
  const count = Math.ceil((Math.max(slots.to, focus + 1) - from) / columns);
  if (comparison) paintPanes(canvas, state, comparison, look, slots, count, bottom);
  else {
    const window = windowOver(document, segmenter, slots);
    const marks = [...marksIn(state, slots, look.theme), ...cursorMarks(focus, column, window, look)];
    paintRows(canvas, look, window, { ...slots, x: gridX, y: GRID_Y, count, marks });
  }
  paintCursorDetails(canvas, state, look, gridX, GRID_Y + Math.floor((focus - from) / columns));
}
