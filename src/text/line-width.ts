import type { Glyph } from './glyph.js';

/** Where in an ANSI escape sequence the text is. */
type Sequence = 'none' | 'escape' | 'control' | 'string';

/** Adds up the cells of a line. Escape sequences take none, as on a terminal and in string-width. */
export class LineWidth {
  width = 0;
  /** Whether the line has anything in it, even of no width. */
  isStarted = false;
  private sequence: Sequence = 'none';

  /** With a `tabSize` of 0, a tab counts for nothing. */
  constructor(private readonly tabSize: number) {}

  /** Takes a cluster. If it ends the line, returns the line's width and starts the next. */
  add({ text, width }: Glyph): number | undefined {
    this.isStarted = true;
    if (width > 0 && this.sequence === 'none') this.width += width;
    else if (text.endsWith('\n')) {
      const total = this.width;
      [this.width, this.isStarted, this.sequence] = [0, false, 'none'];
      return total;
    } else if (text === '\x1b') this.sequence = 'escape';
    else if (this.sequence !== 'none') this.sequence = this.after(text);
    else if (text === '\t' && this.tabSize > 0) this.width += this.tabSize - (this.width % this.tabSize);
    return undefined;
  }

  private after(text: string): Sequence {
    if (this.sequence === 'string') return text === '\x07' ? 'none' : 'string';
    if (this.sequence === 'control') return text < '@' ? 'control' : 'none';
    return text === '[' ? 'control' : text === ']' ? 'string' : text < '0' ? 'escape' : 'none';
  }
}
