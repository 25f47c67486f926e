import { glyphOf, Kind, type Glyph } from './glyph.js';

/** The cells that someone gives a cluster: hexv, a terminal, or a program that pads. */
export type WidthOf = (glyph: Glyph) => number;

export const standardWidth: WidthOf = (glyph) => glyph.width;

/** Where in an escape sequence the text is. A `command` (OSC) ends with BEL too, and other strings only with ST. */
type Sequence = 'none' | 'escape' | 'intermediate' | 'control' | 'command' | 'string';

const AFTER_ESCAPE: Readonly<Record<string, Sequence>> = {
  '[': 'control',
  ']': 'command',
  P: 'string',
  X: 'string',
  '^': 'string',
  _: 'string',
};
const LONGEST_PARAMETERS = 8;

/**
 * Reads a line as a terminal does, and keeps its width: how far to the right anything was written. Escape
 * sequences take no cells. Backspace, carriage return and the sequences that move along the line or erase its end
 * are followed.
 */
export class LineWidth {
  width = 0;
  /** The cursor, counted from 0. */
  column = 0;
  /** Whether the line has anything in it, even of no width. */
  isStarted = false;
  /** Whether the latest cluster was part of an escape sequence. */
  wasEscape = false;
  private sequence: Sequence = 'none';
  private parameters = '';

  /** With a `tabSize` of 0, a tab counts for nothing. */
  constructor(
    readonly tabSize: number,
    readonly widthOf: WidthOf = standardWidth,
  ) {}

  /** Whether text that comes next is simply added to the width. */
  get isAtEnd(): boolean {
    return this.sequence === 'none' && this.column === this.width;
  }

  /** Goes on as if `column` cells of plain text had been read. */
  startAt(column: number): void {
    this.width = this.column = column;
    this.sequence = 'none';
  }

  /** Takes a cluster. If it ends the line, returns the line's width and starts the next. */
  add(glyph: Glyph): number | undefined {
    const { text, kind } = glyph;
    this.isStarted = true;
    this.wasEscape = this.sequence !== 'none';
    if (text === '\n' || text === '\r\n') {
      const { width } = this;
      this.startAt(0);
      this.isStarted = this.wasEscape = false;
      return width;
    }
    if (kind === Kind.Control || (kind === Kind.Space && text !== ' ')) this.obey(text);
    else if (this.wasEscape) this.continueSequence(text);
    else this.advance(this.widthOf(glyph));
    return undefined;
  }

  private advance(cells: number): void {
    this.column += cells;
    if (cells > 0 && this.column > this.width) this.width = this.column;
  }

  private obey(control: string): void {
    const isInString = this.sequence === 'command' || this.sequence === 'string';
    if (control === '\x1b' || (control === '\x9b' && !isInString)) {
      this.sequence = control === '\x1b' ? 'escape' : 'control';
      this.parameters = '';
      this.wasEscape = true;
    } else if (control === '\x18' || control === '\x1a' || control === '\x9c') this.sequence = 'none';
    else if (control === '\x07' && this.sequence === 'command') this.sequence = 'none';
    else if (isInString) return;
    else if (control === '\b') this.column = Math.max(0, this.column - 1);
    else if (control === '\r') this.column = 0;
    else if (control === '\t' && this.tabSize > 0) this.advance(this.tabSize - (this.column % this.tabSize));
  }

  private continueSequence(text: string): void {
    const { sequence } = this;
    if (sequence === 'command' || sequence === 'string' || text === '\0') return;
    const first = text.charAt(0);
    if (sequence !== 'control') {
      const next = sequence === 'escape' ? AFTER_ESCAPE[first] : undefined;
      this.sequence = next ?? (first >= ' ' && first < '0' ? 'intermediate' : 'none');
    } else if (first >= ' ' && first < '@') {
      if (this.parameters.length < LONGEST_PARAMETERS) this.parameters += first;
    } else {
      this.sequence = 'none';
      this.perform(first);
    }
    // A mark or a skin tone after the final letter makes one cluster with it, but is no part of the sequence.
    if (this.sequence === 'none' && text.length > 1 && first < '\x7f')
      this.advance(this.widthOf(glyphOf(text.slice(1), false)));
  }

  private perform(final: string): void {
    if (!'CDGK'.includes(final) || final === '' || !/^\d*$/.test(this.parameters)) return;
    const given = Number(this.parameters);
    const count = Math.max(1, given);
    if (final === 'C') this.column += count;
    else if (final === 'D') this.column = Math.max(0, this.column - count);
    else if (final === 'G') this.column = count - 1;
    else if (given === 0) this.width = Math.min(this.width, this.column);
    else if (given === 2 || (given === 1 && this.column + 1 >= this.width)) this.width = 0;
  }
}
