import { Kind, type Glyph } from '../glyph.js';
import { LineWidth, type WidthOf } from '../line-width.js';

/** A line that has a bar in it, and so may be a row of a table. */
export interface Row {
  readonly line: number;
  readonly glyphs: readonly Glyph[];
  /** Where each glyph starts in the file, and where the last ends. */
  readonly offsets: readonly number[];
  /** A character for each glyph: itself, ESCAPED, or a letter for a cluster of several. */
  readonly outline: string;
  /** The indexes of the glyphs that part the columns. */
  readonly bars: readonly number[];
  /** Whether it is a horizontal line: a border, or what lies under a heading. */
  readonly isRule: boolean;
  /** Whether all its glyphs are plain. */
  readonly isPlain: boolean;
}

/** Some glyphs of a row, by their indexes. */
export interface Stretch {
  readonly row: Row;
  readonly from: number;
  readonly to: number;
}

/** In an outline, a character of an escape sequence. */
export const ESCAPED = '\0';

const HORIZONTALS = '-=─━┄┅┈┉╌╍═╴╶╸╺╼╾';
const VERTICALS = '|│┃┆┇┊┋╎╏║';
/** The box-drawing characters that have an upright stroke. */
const BOX_BARS = '│┃┆┇┊-╋╎╏║-╰╵╷╹╻╽╿';

export const ANY_BAR = new RegExp(`[|+${BOX_BARS}]`);
const BOX_BAR = new RegExp(`[${BOX_BARS}]`, 'g');
const RULE = new RegExp(`^[${HORIZONTALS}${BOX_BARS}|+: \\t]*$`);
/** What a quotation or a comment puts before each line. */
const MARGIN = /^[\s>#/*;]*/;

export const isHorizontal = (character: string): boolean =>
  character !== '' && HORIZONTALS.includes(character);
export const isVertical = (character: string): boolean => character !== '' && VERTICALS.includes(character);
export const isBlank = (character: string): boolean => character === ' ' || character === '\t';

/** Whether every way of counting makes it one cell. */
export const isPlainGlyph = ({ kind, ascii }: Glyph): boolean =>
  kind === Kind.Ascii || (kind === Kind.Space && ascii === 0x20);

/** The outline of a stretch, without its escape sequences. */
export function visibleOf({ row, from, to }: Stretch): string {
  return row.outline.slice(from, to).replaceAll(ESCAPED, '');
}

export const wholeOf = (row: Row): Stretch => ({ row, from: 0, to: row.glyphs.length });

/** The glyphs of a stretch, without its escape sequences. */
export function glyphsIn({ row, from, to }: Stretch): Glyph[] {
  return row.glyphs.slice(from, to).filter((_, index) => row.outline[from + index] !== ESCAPED);
}

/** A stretch without the spaces, tabs and escape sequences at its ends. */
export function trimmed({ row, from, to }: Stretch): Stretch {
  const isPadding = (index: number): boolean => isBlank(row.outline[index]) || row.outline[index] === ESCAPED;
  while (from < to && isPadding(to - 1)) to--;
  while (from < to && isPadding(from)) from++;
  return { row, from, to };
}

/** From the first glyph of a stretch that passes a test to the last. */
export function spanOf({ row, from, to }: Stretch, test: (glyph: Glyph) => boolean): Stretch | undefined {
  const passes = (index: number): boolean => row.outline[index] !== ESCAPED && test(row.glyphs[index]);
  while (from < to && !passes(from)) from++;
  while (from < to && !passes(to - 1)) to--;
  return from < to ? { row, from, to } : undefined;
}

export function wordsOf({ row, from, to }: Stretch): Stretch[] {
  const found: Stretch[] = [];
  for (let start = from, index = from; index <= to; index++) {
    if (index < to && !isBlank(row.outline[index])) continue;
    if (index > start) found.push({ row, from: start, to: index });
    start = index + 1;
  }
  return found;
}

/** The column that a terminal reaches after a stretch that starts at `start`. */
export function endOf({ row, from, to }: Stretch, start: number, tabSize: number, widthOf: WidthOf): number {
  const line = new LineWidth(tabSize, widthOf);
  line.startAt(start);
  for (let index = from; index < to; index++) line.add(row.glyphs[index]);
  return line.column;
}

function outlineOf(glyphs: readonly Glyph[]): string {
  const line = new LineWidth(0);
  const codes = glyphs.map((glyph) => {
    line.add(glyph);
    if (line.wasEscape) return ESCAPED.charCodeAt(0);
    return (glyph.text.length === 1 && glyph.kind !== Kind.Nul ? glyph.text : 'x').charCodeAt(0);
  });
  return String.fromCharCode(...codes);
}

/** Whether a text is drawn with nothing but the characters of a horizontal line. */
export function looksLikeRule(visible: string): boolean {
  const text = visible.replace(MARGIN, '');
  return RULE.test(text) && [...text].some(isHorizontal);
}

/** The indexes of the bars in a text. Where box-drawing characters part the columns, a | is content. */
function barsIn(visible: string): number[] {
  // Each pattern matches one character. matchAll would copy the pattern for every row.
  const indexesOf = (pattern: RegExp): number[] => {
    const indexes: number[] = [];
    while (pattern.test(visible)) indexes.push(pattern.lastIndex - 1);
    return indexes;
  };
  const boxBars = indexesOf(BOX_BAR);
  const isFramedInAscii = (): boolean => /^\s*\|.*\|\s*$/.test(visible);
  if (boxBars.length > 0 && !isFramedInAscii()) return boxBars;
  if (looksLikeRule(visible)) return indexesOf(/\||\+(?=[-=:])|(?<=[-=:])\+/g);
  // In a row with text, a plus is a bar only at either end of a piece of rule, as beside a merged cell.
  return indexesOf(/(?<!\\)\||\+(?=[-=]{2,}\+)|\+(?<=\+[-=]{2,}\+)/g);
}

/** Undefined if the line has no bar. */
export function parseRow(
  line: number,
  glyphs: readonly Glyph[],
  offsets: readonly number[],
): Row | undefined {
  const outline = outlineOf(glyphs);
  const visible = outline.replaceAll(ESCAPED, '');
  const found = barsIn(visible);
  if (found.length === 0) return undefined;
  const indexes =
    visible === outline ? undefined : Array.from(outline.matchAll(/[^\0]/g), ({ index }) => index);
  const inside = visible.slice(found[0], found[found.length - 1] + 1);
  const isDrawn = looksLikeRule(visible) || (found.length > 1 && looksLikeRule(inside));
  // `| - | - |` may be data. Only its place in the table can make it a rule.
  const isRule =
    isDrawn &&
    (found.some((bar) => !isVertical(visible[bar])) || /[-=─━═]{2}:?[|│]|[|│]:?[-=─━═]{2}/.test(visible));
  const bars = found.map((bar) => indexes?.[bar] ?? bar);
  return { line, glyphs, offsets, outline, bars, isRule, isPlain: glyphs.every(isPlainGlyph) };
}

/** What lies before each bar of a row. */
export function stretchesOf(row: Row): Stretch[] {
  return row.bars.map((bar, index) => ({ row, from: index === 0 ? 0 : row.bars[index - 1] + 1, to: bar }));
}

/** Whether no word comes before the first bar. */
export function opensWithBar(row: Row): boolean {
  return visibleOf({ row, from: 0, to: row.bars[0] }).replace(MARGIN, '') === '';
}

/** Whether nothing comes after the last bar. */
export function closesWithBar(row: Row): boolean {
  return visibleOf({ row, from: row.bars[row.bars.length - 1] + 1, to: row.glyphs.length }).trim() === '';
}
