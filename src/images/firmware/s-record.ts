import { splice, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { HexvError } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import type { Write } from '../image.js';
import { mendSum, numberAt } from './hex-digits.js';
import { ADDRESS_LIMIT, type Addition } from './record-image.js';
import { forEachRecord, RecordLines } from './record-lines.js';
import { TextReader } from './text-reader.js';

/** The bytes in the address of each type of record. There is no S4. */
const ADDRESS_SIZES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];
const SUM = 0xff;
const NO_DATA = new Uint8Array(0);

/** The bytes that it takes to write an address or a count. */
const sizeFor = (value: number): number => (value < 2 ** 16 ? 2 : value < 2 ** 24 ? 3 : 4);

function putRecord(
  lines: RecordLines,
  type: number,
  address: number,
  bytes: Uint8Array = NO_DATA,
  from = 0,
  to = 0,
): void {
  lines.text(`S${type}`);
  lines.number(ADDRESS_SIZES[type] + (to - from) + 1);
  lines.number(address, ADDRESS_SIZES[type]);
  lines.bytes(bytes, from, to);
  lines.end(SUM);
}

/** Writes data records with addresses of at least `addressSize` bytes, and returns how many. */
function putData(
  lines: RecordLines,
  writes: readonly Write[],
  recordSize: number,
  addressSize: number,
): number {
  let count = 0;
  forEachRecord(writes, Math.min(recordSize, 250), (address, bytes, from, to) => {
    putRecord(lines, Math.max(addressSize, sizeFor(address)) - 1, address, bytes, from, to);
    count++;
  });
  return count;
}

export function writeSRecords(
  lines: RecordLines,
  writes: readonly Write[],
  recordSize: number,
  entry = 0,
  leastAddressSize = 2,
): void {
  const last = writes.at(-1);
  const highest = Math.max(entry, last ? last.address + last.bytes.size - 1 : 0);
  const addressSize = Math.max(leastAddressSize, sizeFor(highest));
  putRecord(lines, 0, 0);
  const count = putData(lines, writes, recordSize, addressSize);
  if (sizeFor(count) < 4) putRecord(lines, 3 + sizeFor(count), count);
  putRecord(lines, 11 - addressSize, entry);
}

export class SRecordReader extends TextReader {
  readonly format = 'srec';
  readonly step = 2;
  private dataCount = 0;
  /** The S5 and S6 records, each with the position from which it counts. */
  private readonly counts: { from: number; position: number; length: number; type: number; count: number }[] =
    [];
  private countsFrom = 0;

  protected readRecord(text: Buffer, at: number): number {
    const type = text[at + 1] - 0x30;
    if ((text[at] | 0x20) !== 0x73 || !(type >= 0 && type <= 9)) return at;
    const { bytes, place } = this;
    const addressSize = ADDRESS_SIZES[type];
    const size = this.decode(text, at + 2, 1);
    this.checkSum(size, SUM);
    if (size < addressSize + 2) this.fail(`an S${type} record needs an address of ${addressSize} bytes`);
    const [address, dataSize] = [numberAt(bytes, 1, addressSize), size - addressSize - 2];
    place.length = 2 + 2 * size;
    if (type >= 1 && type <= 3) this.addData(address, addressSize, dataSize);
    else if (type === 4) this.doubt('type', 'S4 is not a type of S-record');
    else if (type === 5 || type === 6) this.checkCount(type, numberAt(bytes, 1, size - 2), size - 2);
    else if (type >= 7) {
      // A file with no start address has zero here.
      if (address > 0) this.entry ??= address;
      [this.endPosition, this.countsFrom, this.dataCount] = [place.position, place.position, 0];
    }
    return at + place.length;
  }

  protected looksDamaged(line: string): boolean {
    return /S\d\s*[\da-f]{8}|^.?.?[\da-f]{9}/i.test(line);
  }

  protected mend(record: Buffer, isLower: boolean): void {
    mendSum(record, 2, SUM, isLower);
  }

  add(additions: readonly Addition[]): Splice[] {
    const recordSize = this.records.runs.reduce((most, run) => Math.max(most, run.recordSize), 16);
    const added = additions.map((addition) => {
      const lines = RecordLines.collect((output) =>
        putData(output, addition.writes, recordSize, addition.after?.run.mode ?? 2),
      );
      return { count: lines.length, splice: this.insertLines(addition, lines) };
    });
    const recounted = this.counts.flatMap(({ from, position, length, type, count }) => {
      const total = added
        .filter(({ splice }) => from < splice.from && splice.from <= position)
        .reduce((sum, { count }) => sum + count, count);
      if (total === count) return [];
      if (sizeFor(total) > 3) throw new HexvError('that makes more records than an S6 record can count');
      const [line] = RecordLines.collect((output) =>
        putRecord(output, Math.max(type, 3 + sizeFor(total)), total),
      );
      return splice(
        this.file,
        position,
        position + length,
        PieceTree.from(Buffer.from(this.inCaseOfFile(line))),
      );
    });
    return [...added.map(({ splice }) => splice), ...recounted];
  }

  private addData(address: number, addressSize: number, size: number): void {
    const { place } = this;
    if (this.endPosition !== undefined) {
      this.warn('after end', 'data follows an end record; it is read, but other tools stop there');
      this.endPosition = undefined;
    }
    if (address + size > ADDRESS_LIMIT) this.fail('the record runs past address 0xffffffff');
    place.dataAt = 4 + 2 * addressSize;
    place.mode = addressSize;
    this.records.add(address, this.bytes, 1 + addressSize, size, place);
    this.dataCount++;
  }

  private checkCount(type: number, count: number, size: number): void {
    const { position, length } = this.place;
    // Some tools let the count of an S5 record wrap round.
    if (count !== this.dataCount % 256 ** size)
      this.doubt('count', `it counts ${plural(count, 'data record')}, but the file has ${this.dataCount}`);
    this.counts.push({ from: this.countsFrom, position, length, type, count: this.dataCount });
  }
}
