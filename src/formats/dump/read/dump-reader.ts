import { isUtf8 } from 'node:buffer';
import { HexvError } from '../../../support/errors.js';
import { MiB, roughSize } from '../../../support/units.js';
import type { DumpRun } from './candidate.js';
import { LineReader, type ReadOptions } from './line-reader.js';
import type { RowPattern } from './row-pattern.js';

export type { DumpRun, ReadOptions };

const [LINE_FEED, RETURN, ESCAPE, BRACKET, ZERO, SEMICOLON, LOWER_M] = Buffer.from('\n\r\x1b[0;m');
const LONGEST_LINE = 4 * MiB;
/** After a pattern that matched nothing, up to this many lines pass before another is made. */
const LONGEST_WAIT = 64;

/** Windows programs write the text column in a code page, with a character for each byte. */
function textOf(line: Buffer): string {
  const text = line.toString();
  return !text.includes('\ufffd') || isUtf8(line) || text.includes('│') ? text : line.toString('latin1');
}

/** A block less the colour codes that are whole in it, so that coloured rows match a pattern too. */
function withoutColours(block: Buffer): Buffer {
  if (!block.includes(ESCAPE)) return block;
  const plain = Buffer.allocUnsafe(block.length);
  let length = 0;
  for (let at = 0; at < block.length; at++) {
    let end = at + 2;
    const isCode = block[at] === ESCAPE && block[at + 1] === BRACKET;
    if (isCode) while (block[end] >= ZERO && block[end] <= SEMICOLON) end++;
    if (isCode && block[end] === LOWER_M) at = end;
    else plain[length++] = block[at];
  }
  return plain.subarray(0, length);
}

/** Turns the text of a dump, in UTF-8 and in blocks of any size, into runs of bytes. */
export class DumpReader {
  private readonly lines: LineReader;
  private pattern: RowPattern | undefined;
  private isPatternUsed = false;
  private wait = 0;
  private linesToWait = 0;
  /** The start of a line that a later block will end. */
  private parts: Buffer[] = [];
  private partsSize = 0;
  private isAfterReturn = false;

  constructor(emit: (run: DumpRun) => void, options: ReadOptions = {}) {
    this.lines = new LineReader(emit, options);
  }

  push(text: Buffer): void {
    const block = withoutColours(text);
    for (let at = 0; at < block.length;) {
      if (this.isAfterReturn && block[at] === LINE_FEED) at++;
      this.isAfterReturn = false;
      if (this.partsSize === 0) at = this.readByPattern(block, at);
      let end = at;
      while (end < block.length && block[end] !== LINE_FEED && block[end] !== RETURN) end++;
      if (this.partsSize + end - at > LONGEST_LINE)
        throw new HexvError(`a line is longer than ${roughSize(LONGEST_LINE)}`);
      if (end < block.length) {
        this.readLine(block.subarray(at, end));
        this.isAfterReturn = block[end] === RETURN;
      } else if (end > at) {
        this.parts.push(Buffer.from(block.subarray(at)));
        this.partsSize += end - at;
      }
      at = end + 1;
    }
  }

  end(): void {
    if (this.partsSize > 0) this.readLine(Buffer.alloc(0));
    this.lines.end();
  }

  private readByPattern(block: Buffer, at: number): number {
    const { pattern } = this;
    while (pattern) {
      at = pattern.read(block, at);
      if (pattern.bytes.length === 0) break;
      this.isPatternUsed = true;
      this.lines.addRows(pattern.bytes, pattern.bytes.length / pattern.rowSize);
    }
    return at;
  }

  private readLine(ending: Buffer): void {
    const line = this.partsSize > 0 ? Buffer.concat([...this.parts, ending]) : ending;
    [this.parts, this.partsSize] = [[], 0];
    this.lines.line(textOf(line));
    if (this.pattern) {
      this.wait = this.isPatternUsed ? 0 : Math.min(LONGEST_WAIT, 2 * this.wait + 1);
      this.linesToWait = this.wait - 1;
    }
    this.pattern = this.linesToWait-- > 0 ? undefined : this.lines.pattern();
    this.isPatternUsed = false;
  }
}
