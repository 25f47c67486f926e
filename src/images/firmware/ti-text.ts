import type { Splice } from '../../bytes/change.js';
import type { Write } from '../image.js';
import { DIGIT_VALUES } from './hex-digits.js';
import { ADDRESS_LIMIT, type Addition } from './record-image.js';
import { forEachRecord, RecordLines } from './record-lines.js';
import { TextReader } from './text-reader.js';

const [SPACE, AT, Q] = [0x20, 0x40, 0x71];
/** A longer line is taken as several records. */
const LONGEST_RECORD = 255;

function putAddress(lines: RecordLines, address: number): void {
  lines.text(`@${address.toString(16).toUpperCase().padStart(4, '0')}`);
  lines.end();
}

/** Writes lines of data, given the address that the file has come to, and returns the one that they come to. */
function putData(lines: RecordLines, writes: readonly Write[], recordSize: number, reached = -1): number {
  forEachRecord(writes, recordSize, (address, bytes, from, to) => {
    if (address !== reached) putAddress(lines, address);
    for (let i = from; i < to; i++) {
      if (i > from) lines.text(' ');
      lines.number(bytes[i]);
    }
    lines.end();
    reached = address + (to - from);
  });
  return reached;
}

export function writeTiText(lines: RecordLines, writes: readonly Write[], recordSize: number): void {
  putData(lines, writes, recordSize);
  lines.text('q');
  lines.end();
}

/** Whether a word ends before `at`: at white space, a comment or the end of the file. */
function endsWord(text: Buffer, at: number): boolean {
  return !(text[at] > SPACE) || text[at] === 0xc2 || ';#/'.includes(String.fromCharCode(text[at]));
}

export class TiTextReader extends TextReader {
  readonly format = 'titxt';
  readonly step = 3;
  private address: number | undefined;

  protected readRecord(text: Buffer, at: number): number {
    if (this.endPosition !== undefined) return at;
    if (text[at] === AT) return this.readAddress(text, at);
    if ((text[at] | 0x20) === Q && endsWord(text, at + 1)) {
      this.endPosition = this.place.position;
      return at + 1;
    }
    const { bytes, place, address } = this;
    if (address === undefined) return at;
    let size = 0;
    for (let i = at; size < LONGEST_RECORD && i + 1 < text.length; i += 3) {
      const value = (DIGIT_VALUES[text[i]] << 4) | DIGIT_VALUES[text[i + 1]];
      if (value < 0 || !endsWord(text, i + 2)) break;
      bytes[size++] = value;
      if (text[i + 2] !== SPACE) break;
    }
    if (size === 0) return at;
    if (address + size > ADDRESS_LIMIT) this.fail('the data runs past address 0xffffffff');
    place.length = 3 * size - 1;
    this.records.add(address, bytes, 0, size, place);
    this.address = address + size;
    return at + place.length;
  }

  /** With no checksums, and addresses that follow on, anything among the data may be lost bytes. */
  protected looksDamaged(line: string): boolean {
    return this.address !== undefined || /^[\da-f]{2}(?: [\da-f]{2})*\s*$|@[\da-f]+\s*$/i.test(line);
  }

  protected mend(): void {}

  add(additions: readonly Addition[]): Splice[] {
    return additions.map((addition) => {
      const { writes, after } = addition;
      const old =
        after &&
        after.run.address +
          ((after.position - after.run.position) / after.run.stride + 1) * after.run.recordSize;
      const setsOwn = !after || /^\s*(?:[@q]|$)/i.test(this.textAt(after.position + after.run.length));
      const lines = RecordLines.collect((output) => {
        putData(output, writes, 16, old);
        if (!setsOwn && old !== undefined) putAddress(output, old);
      });
      return this.insertLines(addition, lines);
    });
  }

  private readAddress(text: Buffer, at: number): number {
    const [digits] = /^[\da-f]{0,8}/i.exec(text.toString('latin1', at + 1, at + 9)) ?? [''];
    const end = at + 1 + digits.length;
    if (digits === '' || !endsWord(text, end))
      this.fail('expected an address of up to 8 hex digits after the @');
    this.address = parseInt(digits, 16);
    return end;
  }
}
