import { LONGEST_ESCAPE, octalEscapeAt, readEscape } from '../../notation/escapes.js';
import { HEX_VALUES, positionOf, ScanError, type ByteSink } from '../../notation/scan.js';
import { DIALECTS, type Language, type ValueKind } from './dialects.js';

const [LINE_FEED, RETURN, BACKSLASH, DOLLAR, LOWER_X] = Buffer.from('\n\r\\$x');
const LOOK_AHEAD = 32;

/** Reads what is between the quotes of one string or character constant. */
export class StringLiteral {
  readonly kind: ValueKind;
  isClosed = false;
  private readonly closing: string;
  private readonly isRaw: boolean;
  private readonly isBytes: boolean;
  private readonly spansLines: boolean;
  private skipsIndent = false;
  private hasHighByte = false;
  private hasWideCharacter = false;

  /** `start` is the number of bytes before it. With `isEncoded`, `\xe9` is a character, to be written as UTF-8. */
  constructor(
    private readonly language: Language,
    prefix: string,
    quote: string,
    private readonly start: number,
    private readonly isEncoded: boolean,
  ) {
    this.closing = quote + prefix.replace(/[^#]/g, '');
    this.isRaw = language === 'shell' ? prefix === '' : /r/i.test(prefix);
    this.isBytes = /b/i.test(prefix);
    this.spansLines = language === 'shell' || language === 'rust' || quote.length === 3 || quote === '`';
    const isCharacter = quote === "'" && (language === 'c' || (language === 'rust' && this.isBytes));
    this.kind = isCharacter ? 'number' : this.isBytes ? 'bytes' : 'text';
  }

  /** Reads on, and returns where it got to; undefined if only more text can settle what is at `index`. */
  read(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const { closing } = this;
    const byte = text[index];
    if (this.skipsIndent && byte <= 0x20) return index + 1;
    this.skipsIndent = false;
    if (byte === BACKSLASH) return this.backslash(text, index, isLast, sink);
    if (byte === LINE_FEED || byte === RETURN) return this.lineBreak(text, index, isLast, sink);
    if (byte === closing.charCodeAt(0)) {
      if (index + closing.length > text.length && !isLast) return undefined;
      if (text.toString('latin1', index, index + closing.length) === closing) return this.close(index, sink);
    }
    if (byte === DOLLAR && closing === '`') {
      if (index + 1 === text.length && !isLast) return undefined;
      if (text[index + 1] === 0x7b) throw new ScanError('the value of ${...} is not known', index);
    }
    if (byte >= 0x80) this.noteWideCharacter(index);
    sink.bytes[sink.length++] = byte;
    return index + 1;
  }

  private close(index: number, sink: ByteSink): number {
    if (this.kind === 'number' && positionOf(sink) !== this.start + 1)
      throw new ScanError('a character in single quotes must be one byte; text goes in double quotes', index);
    this.isClosed = true;
    return index + this.closing.length;
  }

  private lineBreak(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    if (!this.spansLines) throw new ScanError('the string is not closed on this line', index);
    // The compilers read every kind of line end as a line feed, and the shell does not.
    const keepsReturn = this.language === 'shell';
    if (text[index] === RETURN && index + 1 === text.length && !isLast) return undefined;
    sink.bytes[sink.length++] = keepsReturn ? text[index] : LINE_FEED;
    return index + (!keepsReturn && text[index] === RETURN && text[index + 1] === LINE_FEED ? 2 : 1);
  }

  private backslash(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const { language } = this;
    if (this.isRaw && language !== 'python') {
      sink.bytes[sink.length++] = BACKSLASH;
      return index + 1;
    }
    // The common cases, quickly.
    const [high, low] = [HEX_VALUES[text[index + 2] ?? 0], HEX_VALUES[text[index + 3] ?? 0]];
    const mayGoOn = language === 'c' && !(text[index + 4] === BACKSLASH && text[index + 5] === LOWER_X);
    if (!this.isRaw && text[index + 1] === LOWER_X && (high | low) >= 0 && !mayGoOn) {
      this.addByte((high << 4) | low, index, sink);
      return index + 4;
    }
    const octal = language === 'c' ? octalEscapeAt(text, index) : -1;
    if (octal >= 0) {
      this.addByte(octal, index, sink);
      return index + 4;
    }

    const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
    if (!isLast && ahead.length < LOOK_AHEAD && !/^\\.[^]*["'`\n]/s.test(ahead)) return undefined;
    const lineEnd = /^\\(?:\r\n?|\n)/.exec(ahead)?.[0];
    if (this.isRaw) {
      // Python keeps the backslash, but what follows one still cannot end the string.
      const kept = lineEnd ?? /^\\[\\'"]?/.exec(ahead)?.[0] ?? '';
      for (const byte of Buffer.from(lineEnd ? '\\\n' : kept)) sink.bytes[sink.length++] = byte;
      return index + kept.length;
    }
    if (lineEnd && language !== 'shell') {
      this.skipsIndent = language === 'rust';
      return index + lineEnd.length;
    }
    return index + this.escape(ahead, index, sink);
  }

  /** Takes the escape that `ahead` starts with, and returns its length. */
  private escape(ahead: string, index: number, sink: ByteSink): number {
    const { language } = this;
    const isTextOnly = this.isBytes && /^\\[uU]/.test(ahead);
    if (!DIALECTS[language].escape.test(ahead.slice(1)) || isTextOnly)
      throw new ScanError(`this is no escape in a ${language} ${isTextOnly ? 'byte ' : ''}string`, index);
    if (this.closing === '`' && /^\\(?:[1-7]|0\d)/.test(ahead))
      throw new ScanError('a template string has no octal escapes', index);
    if (language === 'c' && /^\\(?:x[\da-fA-F]*|[0-7]{1,2})\\(?:\r\n?|\n)[\da-fA-F]/.test(ahead))
      throw new ScanError('in C, this escape runs on into the next line', index);
    if (language === 'c' && ahead[1] === 'x') {
      const [escape] = /^\\x[\da-fA-F]*/.exec(ahead) as RegExpExecArray;
      const value = parseInt(escape.slice(2), 16);
      if (!(value <= 0xff) || escape.length === LOOK_AHEAD)
        throw new ScanError('in C, \\x takes all the hex digits after it, and these are not one byte', index);
      this.addByte(value, index, sink);
      return escape.length;
    }
    // Rust has \0, but no other octal escape.
    const isNul = language === 'rust' && ahead[1] === '0';
    const { length, byte = 0, codePoint } = readEscape(ahead.slice(0, isNul ? 2 : LONGEST_ESCAPE), index);
    if (codePoint === undefined) this.addByte(byte, index, sink);
    else this.addCharacter(codePoint, index, sink);
    return length;
  }

  private addByte(byte: number, index: number, sink: ByteSink): void {
    if (this.isEncoded) return this.addCharacter(byte, index, sink);
    this.hasHighByte ||= byte >= 0x80;
    this.checkMix(index);
    sink.bytes[sink.length++] = byte;
  }

  private addCharacter(codePoint: number, index: number, sink: ByteSink): void {
    if (codePoint >= 0x80) this.noteWideCharacter(index);
    for (const byte of Buffer.from(String.fromCodePoint(codePoint))) sink.bytes[sink.length++] = byte;
  }

  private noteWideCharacter(index: number): void {
    if (this.isBytes)
      throw new ScanError('a byte string holds only ASCII; write other bytes as \\xHH', index);
    this.hasWideCharacter = true;
    this.checkMix(index);
  }

  /** Where `\xe9` is a character, a string is either bytes written as Latin-1 or text, and cannot be both. */
  private checkMix(index: number): void {
    if (this.hasHighByte && this.hasWideCharacter && this.language !== 'c' && this.language !== 'shell')
      throw new ScanError(
        'this string has both bytes above \\x7f and characters beyond ASCII, so its encoding is not known',
        index,
      );
  }
}
