import { Kind } from '../glyph.js';
import { standardWidth, type WidthOf } from '../line-width.js';
import { remembered, type Judge } from '../terminals/judges.js';
import { usualWidth } from '../terminals/verdict.js';
import { summedWidth } from '../wcwidth.js';
import { endOf, ESCAPED, isPlainGlyph, type Stretch } from './rows.js';

export const USUAL_TAB_SIZE = 8;

/** A way in which a program may have measured text to pad it. */
export interface Count {
  readonly name: string;
  readonly lengthOf: WidthOf;
  /** Whether it takes the characters of an escape sequence for text. */
  readonly countsEscapes: boolean;
}

/** How a table is measured. */
export interface Ruler {
  readonly tabSize: number;
  /** The widths by which a table should be straight. */
  readonly widthOf: WidthOf;
  /** The likeliest come first. */
  readonly counts: readonly Count[];
}

/** For one terminal, or with none, for terminals in general. */
export function rulerFor(tabSize: number, judge: Judge | undefined, ambiguousWide: boolean): Ruler {
  const byText = (lengthOf: (text: string) => number): WidthOf => {
    const known = remembered(({ text, kind }) => (kind === Kind.Invalid ? 1 : lengthOf(text)));
    return (glyph) => (glyph.kind === Kind.Space ? 1 : known(glyph));
  };
  const lengths = Object.entries<WidthOf>({
    'string-width': standardWidth,
    'code points': byText((text) => [...text].length),
    'UTF-16 units': byText((text) => text.length),
    bytes: byText((text) => Buffer.byteLength(text)),
    wcwidth: byText((text) => summedWidth(text, ambiguousWide)),
    'grapheme clusters': () => 1,
  });
  const counts = [
    ...lengths.map(([name, lengthOf]) => ({ name, lengthOf, countsEscapes: false })),
    ...lengths.slice(1, 4).map(([name, lengthOf]) => ({ name, lengthOf, countsEscapes: true })),
  ];
  return { tabSize, widthOf: judge?.widthOf ?? usualWidth(ambiguousWide), counts };
}

export function countOf({ row, from, to }: Stretch, { lengthOf, countsEscapes }: Count): number {
  let length = 0;
  for (let index = from; index < to; index++)
    if (countsEscapes || row.outline[index] !== ESCAPED) length += lengthOf(row.glyphs[index]);
  return length;
}

/** Whether every way of counting gives a stretch the same length. */
export function isPlain({ row, from, to }: Stretch): boolean {
  if (row.isPlain) return true;
  for (let index = from; index < to; index++) if (!isPlainGlyph(row.glyphs[index])) return false;
  return true;
}

/** Where a stretch that starts at `start` ends, and then where the program that padded it may have thought so. */
export function possibleEnds(stretch: Stretch, start: number, ruler: Ruler): number[] {
  if (isPlain(stretch)) return [start + stretch.to - stretch.from];
  const end = endOf(stretch, start, ruler.tabSize, ruler.widthOf);
  // A rule is drawn to a width, never padded.
  const counts = stretch.row.isRule ? ruler.counts.slice(0, 2) : ruler.counts;
  return [...new Set([end, ...counts.map((count) => start + countOf(stretch, count))])];
}
