import type { Splice } from '../../bytes/change.js';
import { hexOffset, roundDown } from '../../support/units.js';
import type { Write } from '../image.js';
import { mendSum, numberAt } from './hex-digits.js';
import { ADDRESS_LIMIT, type Addition } from './record-image.js';
import { forEachRecord, RecordLines } from './record-lines.js';
import { TextReader } from './text-reader.js';

const [DATA, END, SEGMENT, SEGMENT_START, LINEAR, LINEAR_START] = [0, 1, 2, 3, 4, 5];
/** The bytes of data that each type of record has. */
const SIZES = [undefined, 0, 2, 4, 2, 4];
const PAGE = 0x10000;
const COLON = 0x3a;
/** The colon, the count, the address and the type come before the data. */
const DATA_AT = 9;

// A mode is the base address that is in force, plus 1 if a segment record set it. A base is a multiple of 16.
const isSegmented = (mode: number): boolean => mode % 2 === 1;
const baseOf = (mode: number): number => mode - (mode % 2);

function putRecord(lines: RecordLines, type: number, value = 0): void {
  const size = SIZES[type] ?? 0;
  lines.text(':');
  lines.number(size);
  lines.number(type, 3);
  lines.number(value, size);
  lines.end(0);
}

function changeMode(lines: RecordLines, old: number, mode: number): void {
  // objcopy adds the two kinds of base, so the old one is cleared first.
  if (isSegmented(old) !== isSegmented(mode) && baseOf(old) > 0)
    putRecord(lines, isSegmented(old) ? SEGMENT : LINEAR);
  if (isSegmented(mode)) putRecord(lines, SEGMENT, baseOf(mode) / 16);
  else putRecord(lines, LINEAR, mode / PAGE);
}

/** Writes data records, given the mode in force, and returns the mode that they leave. */
function putData(lines: RecordLines, writes: readonly Write[], recordSize: number, mode: number): number {
  forEachRecord(writes, recordSize, (address, bytes, from, to) => {
    if (address < baseOf(mode) || address + (to - from) > baseOf(mode) + PAGE) {
      const wanted = roundDown(address, PAGE) + Number(isSegmented(mode) && address < 16 * PAGE);
      changeMode(lines, mode, wanted);
      mode = wanted;
    }
    lines.text(':');
    lines.number(to - from);
    lines.number(address - baseOf(mode), 2);
    lines.number(DATA);
    lines.bytes(bytes, from, to);
    lines.end(0);
  });
  return mode;
}

export function writeIntelHex(
  lines: RecordLines,
  writes: readonly Write[],
  recordSize: number,
  entry?: number,
): void {
  putData(lines, writes, recordSize, 0);
  if (entry !== undefined) putRecord(lines, LINEAR_START, entry);
  putRecord(lines, END);
}

export class IntelHexReader extends TextReader {
  readonly format = 'ihex';
  readonly step = 2;
  /** The base that the other kind of record last set. Some tools add it. */
  private otherBase = 0;

  protected readRecord(text: Buffer, at: number): number {
    if (text[at] !== COLON) return at;
    if (this.endPosition !== undefined) {
      this.warn('after end', 'this comes after the end record, and is passed over');
      return at + (/^.[\da-f]*/i.exec(text.toString('latin1', at, at + 521))?.[0].length ?? 1);
    }
    const { bytes, place } = this;
    const size = this.decode(text, at + 1, 5);
    this.checkSum(size, 0);
    place.length = 1 + 2 * size;
    if (bytes[3] === DATA) this.addData(bytes[0], bytes[1] * 256 + bytes[2]);
    else this.readOther(bytes[3], bytes[0]);
    return at + place.length;
  }

  protected looksDamaged(line: string): boolean {
    return /[\da-f]{6}0[0-5][\da-f]{2}\W*$|:\s*[\da-f]{10}|^.?[\da-f]{10}/i.test(line);
  }

  protected mend(record: Buffer, isLower: boolean): void {
    mendSum(record, 1, 0, isLower);
  }

  add(additions: readonly Addition[]): Splice[] {
    const recordSize = this.records.runs.reduce((most, run) => Math.max(most, run.recordSize), 16);
    return additions.map((addition) => {
      const { writes, after } = addition;
      const old = after?.run.mode ?? this.place.mode;
      const rest = after ? this.textAt(after.position + after.run.length) : '';
      // The next records need the old base back, unless they set their own or there are none.
      const setsOwn = /^\s*(?::04....0[35]\w+\s*)?:(?:00....01|02....04)/.test(rest) && !isSegmented(old);
      const lines = RecordLines.collect((output) => {
        const mode = putData(output, writes, recordSize, old);
        if (mode !== old && after && !setsOwn) changeMode(output, mode, old);
      });
      return this.insertLines(addition, lines);
    });
  }

  private addData(size: number, offset: number): void {
    const { bytes, place, records } = this;
    const base = baseOf(place.mode);
    if (this.otherBase > 0) {
      this.warn(
        'mixed',
        'both a segment and a linear address are set; the later counts, but other tools add them',
      );
      this.otherBase = 0;
    }
    const fitting = Math.min(size, (isSegmented(place.mode) ? PAGE : ADDRESS_LIMIT - base) - offset);
    place.dataAt = DATA_AT;
    records.add(base + offset, bytes, 4, fitting, place);
    if (fitting === size) return;
    const start = isSegmented(place.mode) ? base : 0;
    this.warn(
      'wrap',
      `the record wraps round to ${hexOffset(start)}, as the specification says; other tools differ`,
    );
    place.dataAt += 2 * fitting;
    records.add(start, bytes, 4 + fitting, size - fitting, place);
  }

  private readOther(type: number, size: number): void {
    const { bytes, place } = this;
    const name = `a record of type ${type.toString(16).padStart(2, '0')}`;
    if (type >= SIZES.length) return this.doubt('type', `${name} is not part of Intel HEX`);
    if (size !== SIZES[type]) this.fail(`${name} must have ${SIZES[type]} bytes of data, not ${size}`);
    const value = numberAt(bytes, 4, size);
    if (type === END) this.endPosition = place.position;
    else if (type === LINEAR_START) this.entry = value;
    else if (type === SEGMENT_START) this.entry = Math.floor(value / PAGE) * 16 + (value % PAGE);
    else {
      if (isSegmented(place.mode) !== (type === SEGMENT)) this.otherBase = baseOf(place.mode);
      place.mode = type === SEGMENT ? value * 16 + 1 : value * PAGE;
    }
  }
}
