import type { Canvas } from '../../../grid/canvas.js';
import { GRID_Y, layoutOf } from '../layout.js';
import { isListPanel } from '../panel.js';
import type { EditorState } from '../state.js';
import { firstShownSlot, paintGrid } from './grid.js';
import { lookOf } from './look.js';

/** Which slots a frame's grid showed, so that the next can scroll rather than redraw. */
export interface ShownRows {
  readonly first: number;
  readonly columns: number;
  readonly y: number;
  readonly rows: number;
}

/** Draws the grid and the painted panels, which change with every key, above the line `bottom`. */
export function paintBody(canvas: Canvas, state: EditorState, bottom: number): ShownRows {
  const look = lookOf(state);
  const { gridRows, panels } = layoutOf(state);
  const rows = Math.min(gridRows, bottom - GRID_Y);
  if (rows >= 0) paintGrid(canvas, state, look, rows, bottom);
  for (const { panel, box } of panels) if (!isListPanel(panel)) panel.paint(canvas, state, look, box, bottom);
  return { first: firstShownSlot(state, rows), columns: look.layout.columns, y: GRID_Y, rows };
}

/** For a window that cannot hold one byte. */
export function paintTooSmall(canvas: Canvas): void {
  const lines = canvas.width >= 16 ? ['Window too small'] : ['too', 'small'];
  lines.forEach((line, y) => canvas.write(0, y, line));
}
