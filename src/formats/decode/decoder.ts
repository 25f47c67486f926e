import { isAscii } from 'node:buffer';
import { workspace } from '../../kernels/workspace.js';
import { HexScanner } from '../../notation/hex.js';
import { pointAt } from '../../notation/notation-error.js';
import { ScanError, type ByteSink, type Scanner } from '../../notation/scan.js';
import { HexvError } from '../../support/errors.js';
import { KiB } from '../../support/units.js';
import type { Format } from '../names.js';
import { Base64Scanner } from './base64.js';
import { EscapedText } from './escaped-text.js';
import { LiteralScanner } from './literal.js';
import { BinaryScanner, DecimalScanner } from './numbers.js';

function scannerFor(format: Format): Scanner {
  switch (format) {
    case 'hex':
      return new HexScanner();
    case 'escape':
    case 'octal':
      return new EscapedText('\\');
    case 'url':
      return new EscapedText('%');
    case 'html':
      return new EscapedText('&');
    case 'decimal':
      return new DecimalScanner();
    case 'binary':
      return new BinaryScanner();
    case 'base64':
      return new Base64Scanner();
    default:
      return new LiteralScanner(format);
  }
}

const [LINE_FEED, RETURN] = Buffer.from('\n\r');
const BLOCK = 128 * KiB;
/** More than any scanner holds back. */
const MOST_HELD = KiB;
/** Text already read that is kept, to quote in an error. */
const QUOTED = 64;
/** Bytes are passed on unasked only past this many, so a short text with a mistake gives none at all. */
const BATCH = 32 * KiB;

function characterCount(text: Buffer): number {
  return isAscii(text)
    ? text.length
    : text.reduce((count, byte) => count + Number((byte & 0xc0) !== 0x80), 0);
}

/** Turns UTF-8 text in a format into bytes, in constant memory, and knows the line and column of a mistake. */
export class Decoder {
  private readonly space = workspace({
    text: QUOTED + MOST_HELD + BLOCK,
    bytes: BATCH + 4 * (BLOCK + MOST_HELD),
  });
  private readonly sink: ByteSink = {
    bytes: this.space.bytes,
    length: 0,
    passed: 0,
    kernels: this.space.kernels,
    addZeros: (count) => this.addZeros(count),
  };
  private scanner: Scanner;
  private filled = 0;
  private scanned = 0;
  /** The place of the first byte in the buffer. */
  private place = { line: 1, column: 1 };

  constructor(
    private readonly format: Format,
    private readonly write: (bytes: Buffer) => void,
  ) {
    this.scanner = scannerFor(format);
  }

  push(text: Uint8Array): void {
    for (let start = 0; start < text.length; start += BLOCK) {
      const part = text.subarray(start, start + BLOCK);
      this.space.text.set(part, this.filled);
      this.filled += part.length;
      this.scan(false);
      if (this.sink.length >= BATCH) this.flush();
    }
  }

  /** Passes on the bytes that are ready. */
  flush(): void {
    const { length } = this.sink;
    this.sink.passed += length;
    this.sink.length = 0;
    if (length > 0) this.write(this.space.bytes.subarray(0, length));
  }

  /** Ends the text. Any more is read as a new one. */
  end(): void {
    this.scan(true);
    this.flush();
    this.scanner = scannerFor(this.format);
    this.sink.passed = 0;
  }

  private addZeros(count: number): void {
    const { sink } = this;
    while (count > 0) {
      if (sink.length >= BATCH) this.flush();
      const part = Math.min(count, BATCH - sink.length);
      sink.bytes.fill(0, sink.length, (sink.length += part));
      count -= part;
    }
  }

  private scan(isLast: boolean): void {
    const text = this.space.text.subarray(0, this.filled);
    try {
      this.scanned = this.scanner.scan(text, this.scanned, isLast, this.sink);
    } catch (error) {
      throw error instanceof ScanError ? this.located(error, text) : error;
    }
    const dropped = Math.max(0, this.scanned - QUOTED);
    this.place = this.placeOf(dropped);
    text.copyWithin(0, dropped);
    this.filled -= dropped;
    this.scanned -= dropped;
  }

  private placeOf(index: number): { line: number; column: number } {
    const { text, kernels } = this.space;
    const lines = kernels.countByte(text.byteOffset, text.byteOffset + index, LINE_FEED);
    const lineStart = lines === 0 ? 0 : text.lastIndexOf(LINE_FEED, index - 1) + 1;
    const column = (lines === 0 ? this.place.column : 1) + characterCount(text.subarray(lineStart, index));
    return { line: this.place.line + lines, column };
  }

  private located({ problem, index }: ScanError, text: Buffer): HexvError {
    // A mistake at the very end is on the last line that has anything on it.
    if (index === text.length) while (text[index - 1] === LINE_FEED || text[index - 1] === RETURN) index--;
    const { line, column } = this.placeOf(index);
    const before = text.toString('utf8', Math.max(0, index - QUOTED), index);
    const details = pointAt(before + text.toString('utf8', index, index + QUOTED), before.length);
    return new HexvError(`line ${line}, column ${column}: ${problem}`, { details });
  }
}
