import { HexvError } from '../support/errors.js';
import type { Encoding } from '../text/encoding.js';
import { encodeText } from '../text/encodings.js';
import { checkedCodePoint, LONGEST_ESCAPE, readEscape } from './escapes.js';
import { HexScanner } from './hex.js';
import { NotationError, parsePart } from './notation-error.js';
import { ScanError, type ByteSink } from './scan.js';
import { parseTypedNumber } from './typed-number.js';
import { wildcardsIn } from './wildcards.js';

/** A stretch of a literal. Only patterns have masks, or characters whose case is ignored. */
export interface Part {
  readonly bytes: Uint8Array;
  readonly mask?: Uint8Array;
  readonly anyCaseOf?: string;
  /** A pattern's text, in place of bytes, where a character table may spell it in several ways. */
  readonly inTable?: { readonly text: string; readonly ignoresCase: boolean };
}

/** The start of anything but hex; comments and `X'CAFE'` are matched so that their quotes are passed over. */
const OTHER_PART =
  /\/\*[^]*?\*\/|\/\/.*|(?<!\w)x'[\da-f\s]*'|(\$?'|")|(?<!\w)(?:U\+(\w*)|((?:[ui]\d+|f\d+[lb]e|f(?:32|64)(?=:-?\d*\.))[a-z]*:[^\s,"]*))/gi;

class LiteralReader {
  readonly parts: Part[] = [];
  private readonly hex = new HexScanner(true);
  private length = 0;

  constructor(
    private readonly input: string,
    private readonly encoding: Encoding,
    private readonly isPattern: boolean,
  ) {}

  read(): void {
    const { input } = this;
    const finder = new RegExp(OTHER_PART);
    let hexFrom = 0;
    for (let match = finder.exec(input); match; match = finder.exec(input)) {
      const { 1: quote, 2: codePoint, 3: typed, index } = match;
      if (quote === undefined && codePoint === undefined && typed === undefined) continue;
      this.readHex(hexFrom, index);
      this.hex.interrupt();
      if (quote) finder.lastIndex = this.readText(index, quote);
      else if (typed) this.add({ bytes: parsePart(input, index, () => parseTypedNumber(typed)) });
      else if (/^[\da-f]{1,6}$/i.test(codePoint))
        this.addText(String.fromCodePoint(checkedCodePoint(parseInt(codePoint, 16), index)), index);
      else throw new ScanError('expected up to six hex digits, as in U+2601', index + 2);
      hexFrom = finder.lastIndex;
    }
    this.readHex(hexFrom, input.length);
    this.hex.end(input.length, this.length);
  }

  private add(part: Part): void {
    this.parts.push(part);
    this.length += part.bytes.length;
  }

  /** Reads hex, and in a pattern the wildcards of other tools among it. */
  private readHex(from: number, to: number): void {
    for (const { index, length, count } of this.isPattern ? wildcardsIn(this.input, from, to) : []) {
      this.readDigits(from, index);
      this.hex.interrupt();
      this.add({ bytes: new Uint8Array(count), mask: new Uint8Array(count) });
      from = index + length;
    }
    this.readDigits(from, to);
  }

  private readDigits(from: number, to: number): void {
    const text = Buffer.from(this.input.slice(from, to));
    const mask = this.isPattern ? new Uint8Array(text.length) : undefined;
    const sink: ByteSink = { bytes: new Uint8Array(text.length), length: 0, passed: this.length, mask };
    try {
      this.hex.scan(text, 0, true, sink);
    } catch (error) {
      if (!(error instanceof ScanError)) throw error;
      const hint = error.problem.includes('is not a hex digit')
        ? '; text goes in double quotes, as in "abc"'
        : '';
      throw new ScanError(error.problem + hint, from + text.toString('utf8', 0, error.index).length);
    }
    if (sink.length > 0)
      this.add({ bytes: sink.bytes.subarray(0, sink.length), mask: mask?.subarray(0, sink.length) });
  }

  /** Reads quoted text and returns the index after it. */
  private readText(start: number, opening: string): number {
    const { input } = this;
    const quote = opening.slice(-1);
    const pieces: { index: number; byte?: number; codePoint?: number }[] = [];
    let index = start + opening.length;
    while (input[index] !== quote) {
      const codePoint = input.codePointAt(index);
      if (codePoint === undefined) throw new ScanError(`this text is not closed with ${quote}`, start);
      const isEscape = input[index] === '\\';
      const piece = isEscape
        ? readEscape(input.slice(index, index + LONGEST_ESCAPE), index)
        : { length: codePoint > 0xffff ? 2 : 1, codePoint };
      pieces.push({ ...piece, index });
      index += piece.length;
    }
    const ignoresCase = /^i(?!\d+[a-z]*:)/.test(input.slice(index + 1, index + 9));
    if (ignoresCase && !this.isPattern) throw new ScanError('only a search can ignore case', index + 1);
    for (let i = 0; i < pieces.length; i++) {
      const { index: at, byte = 0, codePoint } = pieces[i];
      if (codePoint === undefined) {
        this.add({ bytes: Uint8Array.of(byte) });
        continue;
      }
      let text = String.fromCodePoint(codePoint);
      // One entry of a table may stand for several characters.
      while (this.encoding.table && pieces[i + 1]?.codePoint !== undefined)
        text += String.fromCodePoint(pieces[++i].codePoint as number);
      this.addText(text, at, ignoresCase);
    }
    return index + (ignoresCase ? 2 : 1);
  }

  private addText(text: string, index: number, ignoresCase = false): void {
    if (this.isPattern && this.encoding.table)
      return this.add({ bytes: new Uint8Array(0), inTable: { text, ignoresCase } });
    try {
      this.add({
        bytes: encodeText(text, this.encoding),
        anyCaseOf: ignoresCase ? text : undefined,
      });
    } catch (error) {
      throw error instanceof HexvError ? new ScanError(error.message, index) : error;
    }
  }
}

/** Splits a literal into its parts: hex, quoted text, code points and typed numbers. */
export function parseParts(input: string, encoding: Encoding, isPattern: boolean): Part[] {
  const reader = new LiteralReader(input, encoding, isPattern);
  try {
    reader.read();
  } catch (error) {
    throw error instanceof ScanError ? new NotationError(error.problem, input, error.index) : error;
  }
  return reader.parts;
}

/** The bytes that a literal stands for, its text in `encoding`. */
export function parseBytes(input: string, encoding: Encoding): Buffer {
  return Buffer.concat(parseParts(input, encoding, false).map(({ bytes }) => bytes));
}
