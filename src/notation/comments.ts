import { ScanError } from './scan.js';

const [LINE_FEED, RETURN, BACKSLASH] = Buffer.from('\n\r\\');
const LOOK_AHEAD = 16;

/** How a language writes comments. */
export interface CommentSyntax {
  readonly opening: RegExp;
  /** Whether a backslash at the end of a line carries the comment on to the next. */
  readonly continues?: boolean;
  /** Whether U+2028 and U+2029 end a line. */
  readonly hasUnicodeBreaks?: boolean;
}

/** Neither a colour such as `#ff8800` nor a directive such as `# if 0` may vanish as a comment. */
export const C_COMMENT =
  /^(?:\/\*|\/\/|#(?=include\b|pragma once|[ \t](?![ \t]*(?:if|ifn?def|elif|else|endif|define|embed)\b)))/;

/** Skips the comments in data that was copied from a program, a block at a time. */
export class Comments {
  private kind: 'line' | 'block' | undefined;
  /** The last three bytes of a line comment other than spaces. */
  private recent = 0;

  constructor(private readonly syntax: CommentSyntax) {}

  get isOpen(): boolean {
    return this.kind !== undefined;
  }

  /** Skips the opening of a comment at `index`. Returns `index` if there is none; undefined if it is too soon to say. */
  open(text: Buffer, index: number, isLast: boolean): number | undefined {
    const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
    if (!isLast && ahead.length < LOOK_AHEAD && /^(?:\/|#.*)$/.test(ahead)) return undefined;
    const opening = this.syntax.opening.exec(ahead)?.[0];
    if (!opening) return index;
    [this.kind, this.recent] = [opening === '/*' ? 'block' : 'line', 0];
    return index + opening.length;
  }

  /** Goes on through the open comment, and returns where it got to. The line break after one is left. */
  skip(text: Buffer, index: number, isLast: boolean): number {
    if (this.kind === 'line') return this.skipLine(text, index);
    const end = text.indexOf('*/', index, 'latin1');
    if (end === -1 && isLast) throw new ScanError('a comment is not closed with */', text.length);
    if (end === -1) return Math.max(index, text.length - 1);
    this.kind = undefined;
    return end + 2;
  }

  private skipLine(text: Buffer, index: number): number {
    const { continues, hasUnicodeBreaks } = this.syntax;
    for (; index < text.length; index++) {
      const byte = text[index];
      const isContinued =
        continues &&
        ((this.recent & 0xff) === BACKSLASH ||
          (byte === LINE_FEED && (this.recent & 0xffff) === ((BACKSLASH << 8) | RETURN)));
      const isBreak = (byte === LINE_FEED || byte === RETURN) && !isContinued;
      if (isBreak || (hasUnicodeBreaks && (this.recent | 1) === 0xe280a9)) {
        this.kind = undefined;
        break;
      }
      if (byte !== 0x20 && byte !== 0x09) this.recent = ((this.recent << 8) | byte) & 0xffffff;
    }
    return index;
  }
}
