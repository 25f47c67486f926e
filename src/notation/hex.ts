import { plural } from '../support/units.js';
import { AddressGuard, ENDS_OFFSET } from './addresses.js';
import { C_COMMENT, Comments } from './comments.js';
import { castLength } from './declaration.js';
import { HexPunctuation, type Prefix } from './hex-punctuation.js';
import { readDirective, readOpening } from './hex-wrappers.js';
import {
  HEX_VALUES,
  oddSpaceAt,
  positionOf,
  quotedAt,
  ScanError,
  signedByte,
  type ByteSink,
  type Scanner,
} from './scan.js';

const SEPARATORS = new Uint8Array(256);
for (const byte of Buffer.from(' \t\r\n\f\v:-.,;{}[]()"\'')) SEPARATORS[byte] = 1;

const [LINE_FEED, RETURN, ZERO, SEMICOLON, QUESTION, PERCENT, BACKSLASH, LOWER_X, COLON, SPACE] =
  Buffer.from('\n\r0;?%\\x: ');
const [OPENING, DOT, LOWER_D] = Buffer.from('(.d');
const WILD = 16;
const OFFSET_DIGITS = 8;
const LOOK_AHEAD = 20;

/** After this many unbroken digits, a line break in the middle of a byte is taken as wrapping. */
const WRAPPED_RUN = 16;

/** Reads hex in every spelling that people paste. It never drops a digit, and pads one only where it stands alone. */
export class HexScanner implements Scanner {
  private readonly comments = new Comments({ opening: C_COMMENT });
  private readonly punctuation = new HexPunctuation();
  private readonly addresses = new AddressGuard();
  /** Digits read since the last separator or prefix. */
  private digits = 0;
  private prefix: Prefix = 'none';
  private isNegative = false;
  private hasData = false;
  private startsStatement = true;
  private startsLine = true;
  private isInArray = false;
  private isInBuffer = false;
  /** The size of a declared array, and the number of bytes before it. */
  private declared: { size?: number; start: number } = { start: 0 };

  /** With `isInParts`, the hex comes as several texts with other things between, and the caller calls `end`. */
  constructor(private readonly isInParts = false) {}

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let [index, dataFrom] = [from, from];
    try {
      while (index < text.length || (isLast && this.comments.isOpen)) {
        if (this.comments.isOpen) {
          index = this.comments.skip(text, index, isLast);
          if (this.comments.isOpen) break;
          continue;
        }
        // The comments at the top may be of any length, so the look for addresses starts after them.
        if (!this.hasData && this.startsLine) dataFrom = index;
        const next = this.step(text, index, isLast, sink);
        if (next === undefined) break;
        index = next;
      }
      if (isLast) this.punctuation.endChain(index);
    } catch (error) {
      // That this is a dump is the better explanation of any other mistake.
      this.addresses.add(text, dataFrom, text.length, true);
      throw error;
    }
    if (this.hasData || !this.startsLine) this.addresses.add(text, dataFrom, index, isLast);
    if (isLast && !this.isInParts) this.end(index, positionOf(sink));
    return index;
  }

  /** Checks that nothing is left open at the end of the data, which came to `count` bytes. */
  end(index: number, count: number): void {
    if (this.isInBuffer)
      throw new ScanError('the buffer is not closed with >, so it may be cut short', index);
    this.endArray(index, count);
  }

  /** Is told that something other than hex came between two texts. */
  interrupt(): void {
    this.punctuation.restart(0);
    [this.digits, this.prefix, this.startsStatement, this.startsLine] = [0, 'none', false, false];
  }

  private endArray(index: number, count: number): void {
    const { size, start } = this.declared;
    if (size !== undefined && size > count - start)
      throw new ScanError(
        `the array is declared with ${plural(size, 'byte')}, but has ${count - start}`,
        index,
      );
    this.declared = { start: 0 };
  }

  /** Takes one thing and returns the index after it; undefined if only more text can tell what it is. */
  private step(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const byte = text[index];
    if (byte === COLON && this.digits >= OFFSET_DIGITS) {
      if (index + 1 === text.length && !isLast) return undefined;
      if (text[index + 1] === SPACE) throw new ScanError(ENDS_OFFSET, index);
    }
    if (byte > SPACE && this.digits === 0 && this.prefix === 'none') {
      const after = this.skipWords(text, index, isLast, sink);
      if (after !== index) return after;
    }
    if (SEPARATORS[byte]) return this.separate(byte, index, 1);

    const isAtEnd = index + 2 >= text.length && !isLast;
    const second = text[index + 1] | 0x20;
    const prefixLength =
      byte === PERCENT ? 1 : (byte === ZERO || byte === BACKSLASH) && second === LOWER_X ? 2 : 0;
    if (prefixLength > 0) {
      if (index + prefixLength === text.length && !isLast) return undefined;
      if (digitAt(text, index + prefixLength, sink) < 0)
        throw new ScanError('expected a hex digit after the prefix', index + prefixLength);
      this.digits = 0;
      this.prefix = byte === ZERO ? '0x' : 'other';
      this.startsStatement = this.startsLine = false;
      return index + prefixLength;
    }
    if (digitAt(text, index, sink) >= 0) return this.takeDigits(text, index, isLast, sink);

    if (isAtEnd && (byte === BACKSLASH || byte >= 0x80)) return undefined;
    const after = this.comments.open(text, index, isLast);
    if (after === undefined) return undefined;
    const continuesLine = byte === BACKSLASH && (text[index + 1] === LINE_FEED || text[index + 1] === RETURN);
    const skipped =
      after - index || oddSpaceAt(text, index) || Number(continuesLine) || this.closeBuffer(byte);
    if (skipped > 0) return this.separate(SPACE, index, skipped);
    throw new ScanError(`${quotedAt(text, index)} is not a hex digit (0-9, a-f)`, index);
  }

  private closeBuffer(byte: number): number {
    if (byte !== 0x3e || !this.isInBuffer) return 0;
    this.isInBuffer = false;
    return 1;
  }

  /** Skips what is no data: a cast, `<Buffer`, the X of `X'CAFE'`, a directive or a declaration. */
  private skipWords(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const byte = text[index];
    if (byte === OPENING || byte === 0x3c || (byte | 0x20) === LOWER_X) {
      const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
      if (!isLast && ahead.length < LOOK_AHEAD && /^(?:[(<][\w ]*|x)$/i.test(ahead)) return undefined;
      const length = castLength(ahead) || (/^(?:<Buffer\b|[xX](?='))/.exec(ahead)?.[0].length ?? 0);
      this.isInBuffer ||= length > 0 && ahead[0] === '<';
      if (length > 0) return this.separate(SPACE, index, length);
    }
    const mayBeDirective = this.startsLine && (byte === DOT || (byte | 0x20) === LOWER_D);
    const mayBeOpening = this.startsStatement && !sink.mask && !SEPARATORS[byte];
    const wrapper =
      (mayBeDirective && readDirective(text, index, isLast)) ||
      (mayBeOpening && readOpening(text, index, isLast));
    if (wrapper === 'unfinished') return undefined;
    if (!wrapper) return index;
    this.endArray(index, positionOf(sink));
    this.punctuation.restart(index);
    this.declared = { size: wrapper.size, start: positionOf(sink) };
    this.isInArray = this.hasData = true;
    this.startsStatement = text[index + wrapper.length - 1] === SEMICOLON;
    this.startsLine = false;
    return index + wrapper.length;
  }

  private separate(byte: number, index: number, length: number): number {
    this.punctuation.mark(Math.max(byte, SPACE), index);
    this.digits = 0;
    this.prefix = 'none';
    this.startsStatement ||= byte === SEMICOLON;
    this.startsLine = byte === LINE_FEED || byte === RETURN || (this.startsLine && byte <= SPACE);
    return index + length;
  }

  private takeDigits(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const { punctuation, isInArray, prefix } = this;
    let lowAt = index + 1;
    if (this.digits >= WRAPPED_RUN)
      while (lowAt < index + 3 && (text[lowAt] === RETURN || text[lowAt] === LINE_FEED)) lowAt++;
    if (lowAt === text.length && !isLast) return undefined;
    const [high, low] = [digitAt(text, index, sink), digitAt(text, lowAt, sink)];
    const next = text[index + 1];
    const isStray =
      low < 0 && next > SPACE && !SEPARATORS[next] && !'\\%/'.includes(String.fromCharCode(next));
    if (isStray && next >= 0x80 && index + 4 > text.length && !isLast) return undefined;
    if (isStray && !oddSpaceAt(text, index + 1) && !(this.isInBuffer && next === 0x3e))
      throw new ScanError(`${quotedAt(text, index + 1)} is not a hex digit (0-9, a-f)`, index + 1);

    // One decimal digit is the same number in hex.
    const isDecimalDigit = prefix === 'none' && low < 0 && high < 10;
    if (isInArray && prefix === 'none' && !(isDecimalDigit && this.digits === 0))
      throw new ScanError(
        'in an array, a number without 0x is not hex; decode it as c, python, js or rust',
        index,
      );
    if (this.digits === 0) this.isNegative = punctuation.startGroup(prefix, isDecimalDigit, isInArray, index);
    else if (isInArray || this.isNegative)
      throw new ScanError('this value is more than one byte, and its byte order is not known', index);
    else punctuation.noteLength('long');
    this.startsStatement = this.startsLine = false;
    this.hasData = true;

    if (low >= 0) {
      this.emit(high, low, index, sink);
      this.digits += 2;
      return sink.mask || !punctuation.isPlain ? lowAt + 1 : this.takePairs(text, lowAt + 1, sink);
    }
    const isMarked = prefix !== 'none' || punctuation.isNumber;
    if (this.digits > 0 || high === WILD || !(isMarked || next === COLON || punctuation.isInChain))
      throw new ScanError('odd hex digit: each byte takes two, as in 0f', index);
    if (!isMarked) punctuation.noteLength('short');
    this.emit(0, high, index, sink);
    this.digits = 1;
    return index + 1;
  }

  private emit(high: number, low: number, index: number, sink: ByteSink): void {
    const value = ((high & 15) << 4) | (low & 15);
    const byte = this.isNegative ? signedByte(-value) : value;
    if (byte === undefined || (this.isNegative && (high | low) & WILD))
      throw new ScanError('a negative byte goes down to -0x80', index);
    if (sink.mask) sink.mask[sink.length] = (high === WILD ? 0 : 0xf0) | (low === WILD ? 0 : 0x0f);
    sink.bytes[sink.length++] = byte;
  }

  /** The common case, quickly: pairs of digits with spaces and line breaks between them. */
  private takePairs(text: Buffer, from: number, sink: ByteSink): number {
    const { bytes, kernels } = sink;
    if (!kernels || (HEX_VALUES[text[from]] < 0 && text[from] > SPACE)) return from;
    const base = text.byteOffset;
    let index = kernels.decodeHex(base + from, base + text.length, bytes.byteOffset + sink.length) - base;
    sink.length += kernels.lastWritten();
    if (kernels.lastRunStart() === 0) {
      this.digits += index - from;
      if (index > from) this.punctuation.noteLength('long');
      return index;
    }
    // What stopped it may give the last group another meaning, so a short one is read again, slowly.
    const runStart = kernels.lastRunStart() - base;
    const run = index - runStart;
    this.punctuation.endChain(index);
    if (run > WRAPPED_RUN) {
      this.digits = run;
      this.punctuation.startGroup('none', false, false, index);
      this.punctuation.noteLength('long');
      return index;
    }
    sink.length -= run / 2;
    for (index = runStart; index > from && text[index - 1] <= SPACE;) index--;
    return index;
  }
}

function digitAt(text: Buffer, index: number, { mask }: ByteSink): number {
  if (index >= text.length) return -1;
  return mask && text[index] === QUESTION ? WILD : HEX_VALUES[text[index]];
}
