import type { TextWindow } from '../text/text-window.js';
import { PLAIN_ASCII } from '../text/printable.js';
import type { Canvas } from './canvas.js';
import type { GridLook } from './rows.js';
import { INVERSE, layered } from './style.js';
import { standInFor } from './symbols.js';

/** A row of a text column with two cells a byte. `first` indexes the window, and `marks` has a style for each byte. */
export function paintWideText(
  canvas: Canvas,
  { theme, symbols }: GridLook,
  { cells }: TextWindow,
  first: number,
  marks: Uint32Array,
  x: number,
  y: number,
): void {
  const { characters, styles } = canvas;
  for (let column = 0, length; column < marks.length; column += length) {
    const glyph = cells[first + column];
    for (length = 1; column + length < marks.length && cells[first + column + length] === null;) length++;
    const [at, room] = [y * canvas.width + x + 2 * column, 2 * length];
    const style = layered(glyph ? theme.bytes[glyph.kind] : theme.muted, marks[column]);
    // Blanks would pass for spaces in the text, so the cells that are left over get filler.
    characters.fill(symbols.filler.charCodeAt(0), at, at + room);
    styles.fill(marks[column] & INVERSE ? style : layered(theme.muted, marks[column]), at, at + room);
    if (!glyph) continue;

    const { ascii, drawn, width, kind } = glyph;
    let text = symbols[standInFor(kind)];
    if (ascii !== 0) {
      text = String.fromCharCode(ascii);
    } else if (drawn !== '' && PLAIN_ASCII.test(drawn)) {
      text = width > room ? drawn.slice(0, room - 1) + symbols.unfit : drawn;
    } else if (drawn !== '' && width <= room && symbols.unicode) {
      text = ' '.repeat(width);
      canvas.clusters[y].push({ x: x + 2 * column, glyph, style, room });
    }
    for (let cell = 0; cell < text.length; cell++) characters[at + cell] = text.charCodeAt(cell);
    styles.fill(style, at, at + text.length);
  }
}
