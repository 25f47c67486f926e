import {
  oddSpaceAt,
  quotedAt,
  ScanError,
  signedByte,
  type ByteSink,
  type Scanner,
} from '../../notation/scan.js';

const [LINE_FEED, RETURN, ZERO, LOWER_B, MINUS, COMMA, DOT] = Buffer.from('\n\r0b-,.');
const SEPARATORS = new Set(Buffer.from(' \t\r\n\f\v,.;:{}[]()'));

/** The index after a separator; undefined if it is too soon to say. Anything else is an error. */
function skipSeparator(text: Buffer, index: number, isLast: boolean, expected: string): number | undefined {
  if (SEPARATORS.has(text[index])) return index + 1;
  if (text[index] >= 0x80 && index + 4 > text.length && !isLast && !oddSpaceAt(text, index)) return undefined;
  const length = oddSpaceAt(text, index);
  if (length === 0) throw new ScanError(`${quotedAt(text, index)} is not ${expected}`, index);
  return index + length;
}

/** Reads bytes from 0 to 255, and signed ones down to -128. */
export class DecimalScanner implements Scanner {
  /** The last mark since a number, or 0. */
  private mark = 0;
  private isAfterDigit = false;

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length) {
      const start = text[index] === MINUS && !this.isAfterDigit ? index + 1 : index;
      let [end, value] = [start, 0];
      while (end < start + 4 && text[end] >= ZERO && text[end] <= ZERO + 9)
        value = value * 10 + text[end++] - ZERO;
      const byte = signedByte(start > index ? -value : value);
      if (byte === undefined || end - start > 3)
        throw new ScanError('a byte is 0 to 255, or -128 to -1; put a space or a comma between two', index);
      if (end === text.length && !isLast) break;
      const next = end > start ? end : skipSeparator(text, index, isLast, 'a decimal digit');
      if (next === undefined) break;
      this.isAfterDigit = end > start;
      if (this.isAfterDigit) sink.bytes[sink.length++] = byte;
      this.noteMark(text[index], index);
      index = next;
    }
    return index;
  }

  /** As in `1,,2` and `1 ... 9`, the same mark twice means that something is left out. */
  private noteMark(byte: number, index: number): void {
    if (byte === this.mark) throw new ScanError('a number is missing before this', index);
    if (byte === LINE_FEED || byte > 0x20) this.mark = byte === COMMA || byte === DOT ? byte : 0;
  }
}

export class BinaryScanner implements Scanner {
  /** Whether the next byte continues an unbroken run, within which a line may be wrapped anywhere. */
  private isInRun = false;

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length) {
      const next =
        (text[index] | 1) === ZERO + 1
          ? this.takeByte(text, index, isLast, sink)
          : skipSeparator(text, index, isLast, 'a binary digit');
      if (next === undefined) break;
      this.isInRun = (text[index] | 1) === ZERO + 1;
      index = next;
    }
    return index;
  }

  private takeByte(text: Buffer, start: number, isLast: boolean, sink: ByteSink): number | undefined {
    const hasPrefix = text[start] === ZERO && (text[start + 1] | 0x20) === LOWER_B;
    let [index, bits, value] = [hasPrefix ? start + 2 : start, 0, 0];
    for (; bits < 8 && index < start + 12; index++) {
      if (this.isInRun && (text[index] === LINE_FEED || text[index] === RETURN)) continue;
      if ((text[index] | 1) !== ZERO + 1) break;
      value = 2 * value + text[index] - ZERO;
      bits++;
    }
    if (bits < 8 && index === text.length && !isLast) return undefined;
    if (bits < 8 && index < text.length && skipSeparator(text, index, isLast, 'a binary digit') === undefined)
      return undefined;
    if (bits < 8 && !(hasPrefix && bits > 0))
      throw new ScanError(`a byte takes 8 bits, and this has ${bits}`, start);
    sink.bytes[sink.length++] = value;
    return index;
  }
}
