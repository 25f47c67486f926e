import type { Canvas } from './canvas.js';
import type { Pen } from './pen.js';
import { PLAIN } from './style.js';

/**
 * Draws one row of a canvas as a line of ordinary output. On a terminal, each cluster goes over its
 * blanks and the cursor is then moved to the next column by number. Other output gets no cursor moves.
 */
export function drawLine(
  pen: Pen,
  canvas: Canvas,
  y: number,
  isTerminal: boolean,
  width = canvas.width,
): void {
  const row = y * canvas.width;
  // A terminal that draws a cluster too wide must neither wrap the line nor leave the excess after it.
  const mayOverflow = isTerminal && canvas.clusters[y].some(({ glyph, room }) => glyph.reach > room);
  if (mayOverflow) pen.raw('\x1b[?7l');
  let x = 0;
  for (const overlay of canvas.clusters[y]) {
    const end = isTerminal ? Math.max(x, overlay.x + overlay.room) : overlay.x;
    pen.cells(canvas, row + x, row + end);
    if (isTerminal) pen.column(overlay.x);
    pen.use(overlay.style);
    pen.raw(overlay.glyph.drawn);
    x = isTerminal ? end : overlay.x + overlay.glyph.width;
    if (isTerminal) pen.column(x);
  }
  pen.cells(canvas, row + x, row + width);
  pen.use(PLAIN);
  pen.raw(mayOverflow ? '\x1b[K\x1b[?7h\n' : '\n');
}
