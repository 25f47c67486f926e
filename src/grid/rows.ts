import type { Range } from '../bytes/source.js';
import { Kind, type Glyph } from '../text/glyph.js';
import type { TextWindow } from '../text/text-window.js';
import { SPACE, type Canvas } from './canvas.js';
import { offsetLabel, type RowLayout } from './layout.js';
import { BACKGROUND, INVERSE, layered, type Style } from './style.js';
import { standInFor, type Symbols } from './symbols.js';
import type { Theme } from './theme.js';
import { paintWideText } from './wide-text.js';

/** A style laid over a range of bytes, in one column or in both. Later marks go on top. */
export interface Mark extends Range {
  readonly style: Style;
  readonly only?: 'hex' | 'text';
}

/** Everything about a grid that is not its bytes. */
export interface GridLook {
  readonly layout: RowLayout;
  readonly theme: Theme;
  readonly symbols: Symbols;
}

/** Rows to draw: the bytes from `from` to `to`, at a place on the canvas. */
export interface Rows extends Range {
  readonly x: number;
  readonly y: number;
  /** May be more than the bytes fill. */
  readonly count: number;
  readonly marks: readonly Mark[];
  /** The offset to show for a row, if it is not the row's own. */
  readonly labelOf?: (offset: number) => number;
}

const LOWER_DIGITS = Buffer.from('0123456789abcdef');
const UPPER_DIGITS = Buffer.from('0123456789ABCDEF');
const [QUESTION_MARK, DASH] = Buffer.from('?-');

// Scratch space, one entry a byte of the rows being drawn.
let hexMarks = new Uint32Array(0);
let textMarks = new Uint32Array(0);

function layMarks({ start, cells, bytes }: TextWindow, { from, to, marks }: Rows): void {
  if (hexMarks.length < to - from)
    [hexMarks, textMarks] = [new Uint32Array(to - from), new Uint32Array(to - from)];
  hexMarks.fill(0, 0, to - from);
  textMarks.fill(0, 0, to - from);
  for (const mark of marks) {
    let [first, last] = [Math.max(from, mark.from), Math.min(to, mark.to)];
    if (first >= last) continue;
    if (mark.only !== 'text')
      for (let i = first - from; i < last - from; i++) hexMarks[i] = layered(hexMarks[i], mark.style);
    if (mark.only === 'hex') continue;
    // A glyph cannot be marked in part.
    while (first > from && cells[first - start] === null) first--;
    while (last < to && last - start < bytes.length && cells[last - start] === null) last++;
    for (let i = first - from; i < last - from; i++) textMarks[i] = layered(textMarks[i], mark.style);
  }
}

function glyphCovering({ cells }: TextWindow, index: number): Glyph {
  while (cells[index] === null) index--;
  return cells[index] as Glyph;
}

function bandOf(mark: Style): Style {
  return mark & BACKGROUND || mark & INVERSE;
}

/** `first` indexes the window, `marked` the marks, and `origin` the canvas. */
function paintHex(
  canvas: Canvas,
  { layout, theme }: GridLook,
  window: TextWindow,
  first: number,
  count: number,
  marked: number,
  origin: number,
): void {
  const { characters, styles } = canvas;
  const { bytes, cells } = window;
  const { byteX, byteDigits } = layout;
  const digits = layout.upper ? UPPER_DIGITS : LOWER_DIGITS;
  let { kind } = glyphCovering(window, first);
  for (let column = 0; column < count; column++) {
    const glyph = cells[first + column];
    if (glyph !== null) kind = glyph.kind;
    const byte = bytes[first + column];
    const mark = hexMarks[marked + column];
    const style = mark === 0 ? theme.bytes[kind] : layered(theme.bytes[kind], mark);
    const at = origin + byteX[column];
    const absent = kind === Kind.Missing ? QUESTION_MARK : kind === Kind.Gap ? DASH : 0;
    if (byteDigits === 2) {
      characters[at] = absent || digits[byte >> 4];
      characters[at + 1] = absent || digits[byte & 15];
      styles[at] = styles[at + 1] = style;
    } else {
      for (let bit = 0; bit < 8; bit++) characters[at + bit] = absent || digits[(byte >> (7 - bit)) & 1];
      styles.fill(style, at, at + 8);
    }
    // A marked run reads as one band, so the gap between two of its bytes is filled in.
    if (
      mark !== 0 &&
      column > 0 &&
      !layout.littleEndian &&
      bandOf(mark) === bandOf(hexMarks[marked + column - 1])
    ) {
      styles.fill(bandOf(mark), origin + byteX[column - 1] + byteDigits, at);
    }
  }
}

function paintText(
  canvas: Canvas,
  look: GridLook,
  window: TextWindow,
  first: number,
  count: number,
  marked: number,
  x: number,
  y: number,
): void {
  const { characters, styles } = canvas;
  const { layout, theme, symbols } = look;
  if (layout.textCells === 2)
    return paintWideText(canvas, look, window, first, textMarks.subarray(marked, marked + count), x, y);
  const { cells } = window;
  const origin = y * canvas.width + x;
  const filler = symbols.filler.charCodeAt(0);
  let glyph = glyphCovering(window, first);
  for (let column = 0; column < count; column++) {
    const starting = cells[first + column];
    const mark = textMarks[marked + column];
    const at = origin + column;
    // Invalid bytes and CR LF get a dot each; they have no glyph for filler to belong to.
    if (starting === null && glyph.kind !== Kind.Invalid && glyph.text !== '\r\n') {
      characters[at] = filler;
      styles[at] =
        mark === 0 ? theme.muted : layered(mark & INVERSE ? theme.bytes[glyph.kind] : theme.muted, mark);
      continue;
    }
    glyph = starting ?? glyph;
    const style = mark === 0 ? theme.bytes[glyph.kind] : layered(theme.bytes[glyph.kind], mark);
    styles[at] = style;
    if (glyph.ascii !== 0) {
      characters[at] = glyph.ascii;
      continue;
    }

    let room = 1;
    while (column + room < count && cells[first + column + room] === null) room++;
    const isLast = column + room === count;
    if (isLast) room = layout.columns + 1 - column;
    if (glyph.drawn === '' || glyph.width > room || !symbols.unicode) {
      characters[at] = symbols[standInFor(glyph.kind)].charCodeAt(0);
      continue;
    }
    canvas.clusters[y].push({ x: x + column, glyph, style, room });
    for (let cell = 0; cell < glyph.width; cell++) {
      characters[at + cell] = SPACE;
      styles[at + cell] = style;
    }
    column += glyph.width - 1;
    if (glyph.drawn !== glyph.text && glyph.width < room) {
      // Part of the cluster was left out for having no shape, which is worth seeing.
      characters[origin + ++column] = symbols.hidden.charCodeAt(0);
      styles[origin + column] = layered(theme.bytes[Kind.Hidden], mark);
    }
  }
}

function paintOffset(
  { characters, styles }: Canvas,
  { layout, theme }: GridLook,
  offset: number,
  origin: number,
): void {
  const text = offsetLabel(layout, offset);
  const digits = layout.upper ? text.toUpperCase() : text;
  for (let i = 0; i < digits.length; i++) {
    characters[origin + i] = digits.charCodeAt(i);
    styles[origin + i] = theme.muted;
  }
}

/** Draws offset, hex and text columns on blank rows of a canvas that is wide enough for them. */
export function paintRows(canvas: Canvas, look: GridLook, window: TextWindow, rows: Rows): void {
  const { columns, textX, width } = look.layout;
  const border = look.symbols.border.charCodeAt(0);
  layMarks(window, rows);
  for (let row = 0; row < rows.count; row++) {
    const offset = rows.from + row * columns;
    const origin = (rows.y + row) * canvas.width + rows.x;
    const count = Math.min(columns, rows.to - offset);
    paintOffset(canvas, look, rows.labelOf?.(offset) ?? offset, origin);
    canvas.characters[origin + textX - 1] = canvas.characters[origin + width - 1] = border;
    canvas.styles[origin + textX - 1] = canvas.styles[origin + width - 1] = look.theme.muted;
    if (count <= 0) continue;
    paintHex(canvas, look, window, offset - window.start, count, row * columns, origin);
    paintText(
      canvas,
      look,
      window,
      offset - window.start,
      count,
      row * columns,
      rows.x + textX,
      rows.y + row,
    );
  }
}
