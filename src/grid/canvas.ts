import type { Glyph } from '../text/glyph.js';
import { glyphsOf, PLAIN_ASCII } from '../text/printable.js';
import { PLAIN, type Style } from './style.js';

export const SPACE = 0x20;

/** A cluster drawn over the cells. Terminals disagree on its width, so no position depends on it. */
export interface PlacedCluster {
  readonly x: number;
  readonly glyph: Glyph;
  readonly style: Style;
  /** How many cells, from `x`, it may cover without hiding anything: its own and its filler. */
  readonly room: number;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A piece of a line of text. */
export type Span = readonly [text: string, style?: Style];

/** ASCII, and the borders and symbols that hexv uses only where each takes one cell. */
const ONE_CELL_EACH = /^[ -~·…\u2500-\u259f]*$/;

/** A picture of the screen: cells of certain width, and clusters laid over them. */
export class Canvas {
  readonly characters: Uint16Array;
  readonly styles: Uint32Array;
  /** For each row, in order of `x`. */
  readonly clusters: PlacedCluster[][];

  constructor(
    readonly width: number,
    readonly height: number,
    readonly ambiguousWide = false,
  ) {
    this.characters = new Uint16Array(width * height).fill(SPACE);
    this.styles = new Uint32Array(width * height);
    this.clusters = Array.from({ length: height }, () => []);
  }

  /** Copies a canvas of the same size. */
  copyFrom(other: Canvas): void {
    this.characters.set(other.characters);
    this.styles.set(other.styles);
    for (let y = 0; y < this.height; y++) this.clusters[y] = other.clusters[y].slice();
  }

  clearRows(from: number, to: number): void {
    this.characters.fill(SPACE, from * this.width, to * this.width);
    this.styles.fill(PLAIN, from * this.width, to * this.width);
    for (let y = from; y < to; y++) this.clusters[y] = [];
  }

  /** Moves the rows from `from` to `to` up by `count` (down if negative), as a terminal scrolls them. */
  scroll(from: number, to: number, count: number): void {
    const [target, start, end] = count > 0 ? [from, from + count, to] : [from - count, from, to + count];
    this.characters.copyWithin(target * this.width, start * this.width, end * this.width);
    this.styles.copyWithin(target * this.width, start * this.width, end * this.width);
    this.clusters.copyWithin(target, start, end);
    if (count > 0) this.clearRows(to - count, to);
    else this.clearRows(from, from - count);
  }

  /** Writes text, cut off at `limit`, and returns the column after it. Controls become dots. */
  write(x: number, y: number, text: string, style: Style = PLAIN, limit = this.width): number {
    if (y < 0 || y >= this.height) return x;
    const row = y * this.width;
    const end = Math.min(limit, this.width);
    const isSimple = (part: string): boolean => (this.ambiguousWide ? PLAIN_ASCII : ONE_CELL_EACH).test(part);
    if (isSimple(text)) {
      for (let i = 0; i < text.length && x < end; i++, x++) {
        this.characters[row + x] = text.charCodeAt(i);
        this.styles[row + x] = style;
      }
      return x;
    }
    for (const glyph of glyphsOf(text, this.ambiguousWide)) {
      if (glyph.drawn === '' || isSimple(glyph.drawn)) {
        x = this.write(x, y, glyph.drawn || '.', style, end);
        continue;
      }
      if (x + glyph.width > end) break;
      this.clusters[y].push({ x, glyph, style, room: glyph.width });
      x = this.write(x, y, ' '.repeat(glyph.width), style, end);
    }
    return x;
  }

  writeSpans(x: number, y: number, spans: readonly Span[], limit = this.width): number {
    for (const [text, style] of spans) x = this.write(x, y, text, style, limit);
    return x;
  }
}
