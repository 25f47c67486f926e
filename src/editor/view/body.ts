import type { Canvas } from '../../grid/canvas.js';
import { geometryOf, GRID_Y, RULER_Y } from '../geometry.js';
import type { EditorState } from '../state.js';
import { firstShownSlot, paintGrid } from './grid.js';
import { paintInspector } from './inspector.js';
import { lookOf } from './look.js';
import { paintStatus } from './status.js';
import { paintStrip } from './strip.js';

/** Which bytes a frame's grid showed, so that the next can scroll rather than redraw. */
export interface GridView {
  readonly first: number;
  readonly columns: number;
  readonly y: number;
  readonly rows: number;
}

/** The height of the box that the body gets while nothing else needs room. */
export function usualBodyHeight({ display }: EditorState): number {
  return display.rows - 3;
}

/** Draws the parts that change with every key, into the box that the app reserves and the line below it. */
export function paintBody(canvas: Canvas, state: EditorState, height: number): GridView {
  const look = lookOf(state);
  const { gridRows, panel, strip } = geometryOf(state);
  const rows = Math.min(gridRows, height - 1);
  if (height > 0) paintGrid(canvas, state, look, rows, RULER_Y + height);
  // The very first frame has nothing to show in the strip yet.
  if (strip && !state.segmenter.guessesWidths) paintStrip(canvas, state, look, strip, RULER_Y + height);
  if (panel) paintInspector(canvas, state, look, panel, RULER_Y + height);
  if (state.overlay?.type !== 'prompt') paintStatus(canvas, state, look, RULER_Y + height);
  return { first: firstShownSlot(state, rows), columns: look.layout.columns, y: GRID_Y, rows };
}

/** For a window that cannot hold one byte. */
export function paintTooSmall(canvas: Canvas): void {
  const lines = canvas.width >= 16 ? ['Window too small'] : ['too', 'small'];
  lines.forEach((line, y) => canvas.write(0, y, line));
}
