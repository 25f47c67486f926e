import { KiB } from '../support/units.js';
import { SPACE, type Canvas } from './canvas.js';
import { FOREGROUND, PLAIN, SHOWS_ON_SPACE, styleChange, type Style } from './style.js';

/** More than one cell and its change of style can take. */
const MAX_CELL_BYTES = 48;

const colourChanges: (Uint8Array | undefined)[] = new Array<undefined>(FOREGROUND + 1).fill(undefined);

/** Builds terminal output in a reused buffer, changing style only where it would show. */
export class Pen {
  private buffer = Buffer.allocUnsafe(64 * KiB);
  private length = 0;
  private style: Style = PLAIN;

  constructor(private readonly isStyled = true) {}

  /** What was drawn since the last call. Valid until the pen is used again. */
  take(): Buffer {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  /** Adds text or an escape sequence as it is. */
  raw(text: string): void {
    this.reserve(text.length * 3);
    // Short strings are the rule, and for them this loop beats the call into Buffer.write.
    const { buffer } = this;
    let { length } = this;
    for (let i = 0; i < text.length; i++)
      length = putUtf8(buffer, length, text.codePointAt(i) as number, text.charCodeAt(i));
    this.length = length;
  }

  /** Moves to a column, counted from 0. */
  column(x: number): void {
    this.raw(`\x1b[${x + 1}G`);
  }

  use(style: Style): void {
    if (style === this.style || !this.isStyled) return;
    this.raw(styleChange(this.style, style));
    this.style = style;
  }

  /** Draws the cells of a canvas from index `from` up to `to`. */
  cells({ characters, styles }: Canvas, from: number, to: number): void {
    this.reserve((to - from) * MAX_CELL_BYTES);
    const { buffer, isStyled } = this;
    let { length, style: current } = this;
    for (let index = from; index < to; index++) {
      const character = characters[index];
      const style = styles[index];
      if (style !== current && isStyled && (character !== SPACE || (style | current) & SHOWS_ON_SPACE)) {
        const change =
          (style | current) <= FOREGROUND
            ? (colourChanges[style] ??= Buffer.from(styleChange(PLAIN, style)))
            : Buffer.from(styleChange(current, style));
        for (let i = 0; i < change.length; i++) buffer[length++] = change[i];
        current = style;
      }
      if (character < 0x80) buffer[length++] = character;
      else length = putUtf8(buffer, length, character, character);
    }
    this.length = length;
    this.style = current;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

/** Writes a code point, unless `unit` is the second half of one that was just written. */
function putUtf8(buffer: Uint8Array, at: number, codePoint: number, unit: number): number {
  if (codePoint < 0x80) {
    buffer[at] = codePoint;
    return at + 1;
  }
  if (unit >= 0xdc00 && unit <= 0xdfff) return at;
  const trailing = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
  buffer[at++] = (0xff80 >> trailing) | (codePoint >> (6 * trailing));
  for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
    buffer[at++] = 0x80 | ((codePoint >> shift) & 0x3f);
  return at;
}
