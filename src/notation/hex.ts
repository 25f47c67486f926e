import { HEX_VALUES, oddSpaceAt, quotedAt, ScanError, type ByteSink, type Scanner } from './scan.js';
import { SourceCode } from './source-code.js';

const SEPARATORS = new Uint8Array(256);
for (const byte of Buffer.from(' \t\r\n\f\v:-.,;{}[]()"\'')) SEPARATORS[byte] = 1;

const [LINE_FEED, RETURN, ZERO, SEMICOLON, QUESTION, PERCENT, BACKSLASH, LOWER_X, COLON, SPACE] =
  Buffer.from('\n\r0;?%\\x: ');
const WILD = 16;
const OFFSET_DIGITS = 8;

/** After this many unbroken digits, a line break in the middle of a byte is taken as wrapping. */
const WRAPPED_RUN = 16;

/** Reads hex in every spelling that people paste. It never drops or pads a digit. */
export class HexScanner implements Scanner {
  private readonly code = new SourceCode();
  /** Digits read since the last separator or prefix. */
  private digits = 0;
  private hasPrefix = false;
  private startsStatement = true;

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length || (isLast && this.code.isInComment && index === text.length)) {
      const next = this.code.isInComment
        ? this.code.skipComment(text, index, isLast)
        : this.step(text, index, isLast, sink);
      if (next === undefined || next === index) break;
      index = next;
    }
    return index;
  }

  /** Takes one thing and returns the index after it; undefined if only more text can tell what it is. */
  private step(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const byte = text[index];
    if (byte === COLON && this.digits >= OFFSET_DIGITS) {
      if (index + 1 === text.length && !isLast) return undefined;
      if (text[index + 1] === SPACE)
        throw new ScanError('this ends the offset of a dump; hexv decode dump reads those', index);
    }
    if (SEPARATORS[byte]) return this.separate(index + 1, byte === SEMICOLON);
    if (this.startsStatement && !sink.mask) {
      const after = this.code.skipDeclaration(text, index, isLast);
      if (after === undefined) return undefined;
      if (after > index) return this.separate(after, false, true);
    }

    const isAtEnd = index + 2 >= text.length && !isLast;
    const second = text[index + 1] | 0x20;
    const prefixLength =
      byte === PERCENT ? 1 : (byte === ZERO || byte === BACKSLASH) && second === LOWER_X ? 2 : 0;
    if (prefixLength > 0) {
      if (index + prefixLength === text.length && !isLast) return undefined;
      if (digitAt(text, index + prefixLength, sink) < 0)
        throw new ScanError('expected a hex digit after the prefix', index + prefixLength);
      [this.digits, this.hasPrefix, this.startsStatement] = [0, true, false];
      return index + prefixLength;
    }
    if (digitAt(text, index, sink) >= 0) return this.takeDigits(text, index, isLast, sink);

    if (isAtEnd && (byte === BACKSLASH || byte >= 0x80)) return undefined;
    const after = this.code.openComment(text, index, isLast);
    if (after === undefined) return undefined;
    const continuesLine = byte === BACKSLASH && (text[index + 1] === LINE_FEED || text[index + 1] === RETURN);
    const skipped = after - index || oddSpaceAt(text, index) || Number(continuesLine);
    if (skipped > 0) return this.separate(index + skipped, false);
    throw new ScanError(`${quotedAt(text, index)} is not a hex digit (0-9, a-f)`, index);
  }

  private separate(next: number, endsStatement: boolean, beginsData = false): number {
    this.digits = 0;
    this.hasPrefix = false;
    this.startsStatement = endsStatement || (this.startsStatement && !beginsData);
    return next;
  }

  private takeDigits(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    this.startsStatement = false;
    const { isDeclared } = this.code;
    let lowAt = index + 1;
    if (this.digits >= WRAPPED_RUN)
      while (lowAt < index + 3 && (text[lowAt] === RETURN || text[lowAt] === LINE_FEED)) lowAt++;
    if (lowAt === text.length && !isLast) return undefined;
    const [high, low] = [digitAt(text, index, sink), digitAt(text, lowAt, sink)];

    if (isDeclared && !this.hasPrefix && !(high === 0 && low < 0)) {
      throw new ScanError(
        'in an array, a number without 0x is not hex; decode it as c, python, js or rust',
        index,
      );
    }
    if (isDeclared && this.digits > 0)
      throw new ScanError('this value is more than one byte, and its byte order is not known', index);
    if (low >= 0) {
      emit(sink, high, low);
      this.digits += 2;
      return isDeclared || sink.mask ? lowAt + 1 : this.takePairs(text, lowAt + 1, sink);
    }
    if (this.digits === 0 && high !== WILD && (this.hasPrefix || isDeclared)) {
      emit(sink, 0, high);
      this.digits = 1;
      return index + 1;
    }
    const next = text[index + 1];
    const isStray =
      next > 0x20 &&
      !SEPARATORS[next] &&
      !'\\%/'.includes(String.fromCharCode(next)) &&
      !oddSpaceAt(text, index + 1);
    if (isStray && next >= 0x80 && index + 4 > text.length && !isLast) return undefined;
    if (isStray) throw new ScanError(`${quotedAt(text, index + 1)} is not a hex digit (0-9, a-f)`, index + 1);
    throw new ScanError('odd hex digit: each byte takes two, as in 0f', index);
  }

  /** The common case, quickly: pairs of digits with spaces and line breaks between them. */
  private takePairs(text: Buffer, from: number, sink: ByteSink): number {
    const { bytes, kernels } = sink;
    if (!kernels || (HEX_VALUES[text[from]] < 0 && text[from] > 0x20)) return from;
    const base = text.byteOffset;
    const index = kernels.decodeHex(base + from, base + text.length, bytes.byteOffset + sink.length) - base;
    const runStart = kernels.lastRunStart();
    sink.length += kernels.lastWritten();
    this.digits = runStart === 0 ? this.digits + index - from : index - (runStart - base);
    this.hasPrefix &&= runStart === 0;
    return index;
  }
}

function digitAt(text: Buffer, index: number, { mask }: ByteSink): number {
  if (index >= text.length) return -1;
  return mask && text[index] === QUESTION ? WILD : HEX_VALUES[text[index]];
}

function emit(sink: ByteSink, high: number, low: number): void {
  if (sink.mask) sink.mask[sink.length] = (high === WILD ? 0 : 0xf0) | (low === WILD ? 0 : 0x0f);
  sink.bytes[sink.length++] = ((high & 15) << 4) | (low & 15);
}
