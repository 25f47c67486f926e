import {
  HEX_VALUES,
  oddSpaceAt,
  quotedAt,
  ScanError,
  type ByteSink,
  type Scanner,
} from '../../notation/scan.js';
import { SourceCode } from '../../notation/source-code.js';
import { backslashEscape } from './escaped-text.js';

export type Language = 'shell' | 'c' | 'python' | 'js' | 'rust';

/** For each language: what opens a string, and what may follow a backslash in one. */
const DIALECTS: Record<Language, { opening: RegExp; escapes: string }> = {
  shell: { opening: /^\$?'/, escapes: 'abeEfnrtv\\\'"?01234567xuUc' },
  c: { opening: /^(?:u8)?["']/, escapes: 'abefnrtv\\\'"?01234567xuU' },
  python: { opening: /^[bB]?["']/, escapes: 'abfnrtv\\\'"01234567xuU' },
  js: { opening: /^["']/, escapes: 'bfnrtv\\\'"`01234567xu' },
  rust: { opening: /^b?["']/, escapes: 'nrt\\\'"0xu' },
};

const [LINE_FEED, RETURN, BACKSLASH] = Buffer.from('\n\r\\');
const WRAPPER = /^(?:new\s+Uint8Array|Uint8Array\.from|Buffer\.from|bytes|bytearray|vec!)(?=\s*[([])/;
const NUMBER = /^(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)(?:_?u8|u)?(?![\w.])/i;
const LOOK_AHEAD = 32;

/** Reads strings and arrays of bytes as a program has them, with their declaration and comments. */
export class LiteralScanner implements Scanner {
  private readonly code = new SourceCode();
  /** What opened the string being read. */
  private opening: string | undefined;
  private depth = 0;
  private startsStatement = true;
  private isAfterComma = false;
  private isInCall = false;
  private skipsIndent = false;

  constructor(private readonly language: Language) {}

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length) {
      const next = this.opening
        ? this.inString(text, index, isLast, sink, this.opening)
        : this.code.isInComment
          ? this.code.skipComment(text, index, isLast)
          : this.between(text, index, isLast, sink);
      if (next === undefined || next === index) return index;
      index = next;
    }
    if (isLast && this.code.isInComment) this.code.skipComment(text, index, true);
    if (isLast && (this.opening || this.depth > 0))
      throw new ScanError(
        `the ${this.opening ? 'string' : 'array'} is not closed, so it may be cut short`,
        index,
      );
    return index;
  }

  private between(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const character = String.fromCharCode(text[index]);
    if (/[ \t\r\n]/.test(character)) return index + 1;
    if (this.language !== 'shell' && '[]{}(),;+&'.includes(character))
      return this.punctuation(character, index);
    if (this.startsStatement) {
      const after = this.code.skipDeclaration(text, index, isLast);
      this.startsStatement = after === undefined || after === index;
      if (after !== index) return after;
    }
    const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
    const opening = DIALECTS[this.language].opening.exec(ahead)?.[0];
    if (opening) return this.openString(opening, index);
    if (!isLast && ahead.length < LOOK_AHEAD && !/[\n,\]}]/.test(ahead)) return undefined;
    const number = NUMBER.exec(ahead);
    if (number) return this.takeNumber(number, index, sink);
    if (this.language === 'shell' && ahead.startsWith("\\'")) {
      sink.bytes[sink.length++] = text[index + 1];
      return index + 2;
    }
    const skipped = (WRAPPER.exec(ahead) ?? /^\\[\r\n]/.exec(ahead))?.[0].length ?? oddSpaceAt(text, index);
    const after = skipped > 0 ? index + skipped : this.code.openComment(text, index, isLast);
    if (after !== index) return after;
    const expected =
      this.language === 'shell' ? "$'...' or '...'" : 'a string in quotes or an array of bytes';
    throw new ScanError(`expected ${expected}, not ${quotedAt(text, index)}`, index);
  }

  private punctuation(character: string, index: number): number {
    if (character === ';' && this.depth > 0) throw new ScanError('a repeat count is not supported', index);
    this.depth += '[{'.includes(character) ? 1 : ']}'.includes(character) ? -1 : 0;
    this.startsStatement = character === ';';
    this.isAfterComma = character === ',';
    this.isInCall ||= character === '(';
    return index + 1;
  }

  private takeNumber([whole, digits]: RegExpExecArray, index: number, sink: ByteSink): number {
    // In Uint8Array(16) the number is a length.
    if (this.depth === 0 && this.isInCall)
      throw new ScanError('a number is a byte only within [ ] or { }', index);
    const hasLeadingZero = /^0\d/.test(digits);
    const value = Number(hasLeadingZero && this.language !== 'rust' ? `0o${digits}` : digits);
    if (!(value <= 0xff)) throw new ScanError(`${digits} is not a byte`, index);
    sink.bytes[sink.length++] = value;
    return index + whole.length;
  }

  private openString(opening: string, index: number): number {
    // In Buffer.from('6869', 'hex') the second string says how to read the first.
    if (this.isAfterComma && this.depth === 0)
      throw new ScanError('a second argument is not supported', index);
    [this.opening, this.startsStatement] = [opening, false];
    return index + opening.length;
  }

  private inString(
    text: Buffer,
    index: number,
    isLast: boolean,
    sink: ByteSink,
    opening: string,
  ): number | undefined {
    const { language } = this;
    const byte = text[index];
    if (this.skipsIndent && byte <= 0x20) return index + 1;
    this.skipsIndent = false;
    if (byte === BACKSLASH && !(language === 'shell' && opening === "'"))
      return this.escape(text, index, isLast, sink, opening);
    if ((byte === LINE_FEED || byte === RETURN) && language !== 'shell' && language !== 'rust')
      throw new ScanError('the string is not closed on this line', index);
    if (byte === opening.charCodeAt(opening.length - 1)) this.opening = undefined;
    else sink.bytes[sink.length++] = byte;
    return index + 1;
  }

  private escape(
    text: Buffer,
    index: number,
    isLast: boolean,
    sink: ByteSink,
    opening: string,
  ): number | undefined {
    const { language } = this;
    if (index + 2 >= text.length && !isLast) return undefined;
    const letter = String.fromCharCode(text[index + 1]);
    if ((letter === '\n' || letter === '\r') && language !== 'shell') {
      this.skipsIndent = language === 'rust';
      return index + (letter === '\r' && text[index + 2] === LINE_FEED ? 3 : 2);
    }
    const isTextOnly = 'uU'.includes(letter) && /^b/i.test(opening);
    if (!DIALECTS[language].escapes.includes(letter) || isTextOnly)
      throw new ScanError(`this is no escape in a ${language} ${isTextOnly ? 'byte ' : ''}string`, index);
    if (language === 'rust' && letter === '0') {
      sink.bytes[sink.length++] = 0;
      return index + 2;
    }
    if (language !== 'c' || letter !== 'x') return backslashEscape(text, index, isLast, sink);

    let [end, value] = [index + 2, 0];
    while (end < index + LOOK_AHEAD && HEX_VALUES[text[end] ?? 0] >= 0)
      value = 16 * value + HEX_VALUES[text[end++]];
    if (end === text.length && !isLast) return undefined;
    if (end === index + 2 || value > 0xff)
      throw new ScanError('in C, \\x takes all the hex digits after it, and these are not one byte', index);
    sink.bytes[sink.length++] = value;
    return end;
  }
}
