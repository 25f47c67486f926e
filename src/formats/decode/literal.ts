import { Comments } from '../../notation/comments.js';
import {
  castLength,
  LONGEST_DECLARATION,
  readArrayType,
  readDeclaration,
} from '../../notation/declaration.js';
import {
  HEX_VALUES,
  oddSpaceAt,
  positionOf,
  quotedAt,
  ScanError,
  signedByte,
  type ByteSink,
  type Scanner,
} from '../../notation/scan.js';
import { DIALECTS, type Dialect, type Language } from './dialects.js';
import { LiteralGrammar } from './literal-grammar.js';
import { StringLiteral } from './string-literal.js';

const [LINE_FEED, RETURN, TAB, SPACE, COMMA, PLUS, ZERO, LOWER_X] = Buffer.from('\n\r\t ,+0x');
const LOOK_AHEAD = 64;
/** With one of these at hand, the token before it is whole. */
const ENDS_TOKEN = /[,;}]|^[\w -]+[\])]|["'`][^]{2}/;

/** Splits strings and arrays of bytes, as a program has them, into tokens for the grammar. */
export class LiteralScanner implements Scanner {
  private readonly dialect: Dialect;
  private readonly comments: Comments;
  private readonly grammar: LiteralGrammar;
  private string: StringLiteral | undefined;

  constructor(private readonly language: Language) {
    this.dialect = DIALECTS[language];
    this.comments = new Comments(this.dialect.comments);
    this.grammar = new LiteralGrammar(language);
  }

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length) {
      if (this.comments.isOpen) {
        index = this.comments.skip(text, index, isLast);
        if (this.comments.isOpen) break;
        continue;
      }
      const next = this.string
        ? this.string.read(text, index, isLast, sink)
        : this.token(text, index, isLast, sink);
      if (next === undefined) return index;
      if (this.string?.isClosed) this.string = undefined;
      index = next;
    }
    if (!isLast) return index;
    if (this.comments.isOpen) this.comments.skip(text, index, true);
    if (this.string) throw new ScanError('the string is not closed, so it may be cut short', index);
    this.grammar.endStatement(index, sink);
    return index;
  }

  /** Takes one token and returns the index after it; undefined if only more text can tell what it is. */
  private token(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const { grammar, language } = this;
    const byte = text[index];
    if (byte === LINE_FEED || byte === RETURN) grammar.isOnNewLine = true;
    if (byte === SPACE || byte === TAB || byte === LINE_FEED || byte === RETURN) return index + 1;
    if (language !== 'shell') {
      // The common case, quickly: 0xHH and a comma.
      const [high, low] = [HEX_VALUES[text[index + 2] ?? 0], HEX_VALUES[text[index + 3] ?? 0]];
      if (byte === ZERO && text[index + 1] === LOWER_X && (high | low) >= 0 && text[index + 4] === COMMA) {
        grammar.begin('number', index);
        sink.bytes[sink.length++] = (high << 4) | low;
        return index + 4;
      }
      const mayBeSign = byte === PLUS && grammar.mayHaveSign;
      if (mayBeSign && index + 1 === text.length && !isLast) return undefined;
      const isSign = mayBeSign && text[index + 1] >= ZERO && text[index + 1] <= ZERO + 9;
      if (!isSign && this.punctuation(String.fromCharCode(byte), index, sink)) return index + 1;
    }
    if (grammar.mayStartStatement && /[A-Za-z_$]/.test(String.fromCharCode(byte))) {
      const found = readDeclaration(
        text.toString('latin1', index, index + LONGEST_DECLARATION),
        index,
        isLast,
      );
      if (found === 'unfinished') return undefined;
      if (found) {
        grammar.declare(found, index, sink);
        return index + found.length;
      }
    }
    const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
    if (!isLast && ahead.length < LOOK_AHEAD && !ENDS_TOKEN.test(ahead) && !/[\])]\r?\n/.test(ahead))
      return undefined;
    const length =
      this.openString(ahead, index, sink) ||
      (language === 'shell'
        ? this.shellQuote(ahead, sink)
        : this.number(ahead, index, sink) || this.opening(ahead, index, sink)) ||
      /^\\(?:\r\n?|\n)/.exec(ahead)?.[0].length ||
      oddSpaceAt(text, index);
    const after = length > 0 ? index + length : this.comments.open(text, index, isLast);
    if (after !== index) return after;
    throw new ScanError(this.problemAt(ahead, quotedAt(text, index)), index);
  }

  private problemAt(ahead: string, quoted: string): string {
    if (this.language === 'shell') return `expected $'...' or '...', not ${quoted}`;
    if (ahead.startsWith('#') && this.language === 'c')
      return 'the preprocessor is not run; give only the data';
    if (ahead.startsWith('bytes.fromhex'))
      return 'this holds hex; give what is in the quotes to hexv decode hex';
    if (/^[-*/%&|^~<>?!]/.test(ahead))
      return `expressions are not worked out, and ${quoted} makes one; write the value, or use hexv calc`;
    const number = /^\d[\w.]*/.exec(ahead)?.[0];
    return number
      ? `${number} is not a byte`
      : `expected a string in quotes or an array of bytes, not ${quoted}`;
  }

  private punctuation(character: string, index: number, sink: ByteSink): boolean {
    if (character === ',') this.grammar.comma(index);
    else if (character === ';') this.grammar.semicolon(index, sink);
    else if (character === '+') this.grammar.plus(index);
    else if (')]}'.includes(character)) this.grammar.close(character, index, sink);
    else return false;
    return true;
  }

  // Each of the methods below takes what `ahead` starts with, if it is of its kind, and returns its length or 0.

  private openString(ahead: string, index: number, sink: ByteSink): number {
    const [opening, prefix, quote] = this.dialect.string.exec(ahead) ?? [];
    if (!opening) return 0;
    const isEncoded = this.language === 'js' && this.grammar.isInCall;
    this.string = new StringLiteral(this.language, prefix, quote, positionOf(sink), isEncoded);
    this.grammar.begin(this.string.kind, index);
    return opening.length;
  }

  private shellQuote(ahead: string, sink: ByteSink): number {
    if (!ahead.startsWith("\\'")) return 0;
    sink.bytes[sink.length++] = ahead.charCodeAt(1);
    return 2;
  }

  private number(ahead: string, index: number, sink: ByteSink): number {
    const { language, grammar } = this;
    const sign = /^[-+]/.test(ahead) && grammar.mayHaveSign ? ahead[0] : '';
    const [whole, spelling, suffix = ''] = this.dialect.number.exec(ahead.slice(sign.length)) ?? [];
    if (!whole) return 0;
    const digits = spelling.replaceAll('_', '');
    const isOctal = /^0+[1-9]/.test(digits) && language !== 'rust';
    if (isOctal && language === 'python')
      throw new ScanError(`${spelling} is no number in Python; octal starts with 0o`, index);
    const value = Number(isOctal ? `0o${digits}` : digits);
    const byte = signedByte(sign === '-' ? -value : value);
    const isUnsigned = language === 'python' || suffix.endsWith('u8');
    if (byte === undefined || (sign === '-' && isUnsigned) || sign.length + whole.length === LOOK_AHEAD)
      throw new ScanError(`${sign}${spelling} is not a byte`, index);
    grammar.begin('number', index);
    sink.bytes[sink.length++] = byte;
    return sign.length + whole.length;
  }

  /** A bracket, or what goes before one or before a number. */
  private opening(ahead: string, index: number, sink: ByteSink): number {
    const { dialect, grammar } = this;
    const type = this.language === 'c' ? readArrayType(ahead, index) : undefined;
    const prefix =
      type?.length ?? (this.language === 'c' ? castLength(ahead) : dialect.prefix?.exec(ahead)?.[0].length);
    if (prefix) {
      grammar.prefix(index, type?.size);
      return prefix;
    }
    const call = dialect.constructors.find(({ opening }) => opening.test(ahead));
    const opening = (call?.opening ?? /^[([{]/).exec(ahead)?.[0];
    if (opening) grammar.open(opening.slice(-1), index, sink, call);
    return opening?.length ?? 0;
  }
}
