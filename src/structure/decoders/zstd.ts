// One frame of Zstandard, from RFC 8878. Node 20 has no decoder, and the packages that can work in steps
// without promises move their whole window for each block.
import { KiB } from '../../support/units.js';
import { damaged, Undecodable } from './decoder.js';
import { WindowDecoder } from './window.js';
import {
  BackwardBits,
  readHuffmanTable,
  readStateTable,
  StateTable,
  type HuffmanTable,
} from './zstd-entropy.js';

const MAGIC = 0xfd2fb528;
const LARGEST_BLOCK = 128 * KiB;

const times = (count: number, value: number): number[] => Array<number>(count).fill(value);

/** What each code stands for: a least value, and a number of further bits to add to it. */
function codesFrom(least: number, widths: number[]): { bases: number[]; widths: number[] } {
  let next = least;
  return { widths, bases: widths.map((width) => (next += 2 ** width) - 2 ** width) };
}

const LITERAL_COUNTS = codesFrom(0, [
  ...times(16, 0),
  1,
  1,
  1,
  1,
  2,
  2,
  3,
  3,
  4,
  6,
  7,
  8,
  9,
  10,
  11,
  12,
  13,
  14,
  15,
  16,
]);
const MATCH_LENGTHS = codesFrom(3, [
  ...times(32, 0),
  1,
  1,
  1,
  1,
  2,
  2,
  3,
  3,
  4,
  4,
  5,
  7,
  8,
  9,
  10,
  11,
  12,
  13,
  14,
  15,
  16,
]);

/** For the counts of literals, the offsets and the lengths of matches, in the order of their tables. */
const KINDS = [
  {
    mostAccuracy: 9,
    lastSymbol: 35,
    accuracy: 6,
    counts: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
  },
  {
    mostAccuracy: 8,
    lastSymbol: 31,
    accuracy: 5,
    counts: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)],
  },
  {
    mostAccuracy: 9,
    lastSymbol: 52,
    accuracy: 6,
    counts: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)],
  },
];

const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

export class ZstdDecoder extends WindowDecoder {
  private huffman: HuffmanTable | undefined;
  private readonly tables: (StateTable | undefined)[] = [];
  /** Those of the last three matches, the latest first. */
  private readonly distances = [1, 4, 8];

  protected decodeBlock(): boolean {
    if (this.taken === 0) this.readFrameHeader();
    const header = littleEndian(this.peek(0, 3));
    const [type, size] = [(header >> 1) & 3, header >> 3];
    if (type === 3 || size > LARGEST_BLOCK) throw damaged("a block's header is wrong");
    const bytes = this.peek(3, type === 1 ? 1 : size);
    this.taken += 3 + bytes.length;
    this.reserve(type === 2 ? LARGEST_BLOCK : size);
    if (type === 0) this.append(bytes);
    else if (type === 1) this.window.fill(bytes[0], this.end, (this.end += size));
    else this.runSequences(...this.readLiterals(bytes));
    return (header & 1) === 1;
  }

  private readFrameHeader(): void {
    const start = this.peek(0, 6);
    if (start.readUInt32LE(0) !== MAGIC) throw damaged('it is not a Zstandard frame');
    const [flags, window] = start.subarray(4);
    const isSingle = (flags & 0x20) !== 0;
    const at = isSingle ? 5 : 6;
    const dictionary = this.peek(at, [0, 1, 2, 4][flags & 3]);
    if (littleEndian(dictionary) !== 0) throw new Undecodable('the compressed data needs a dictionary');
    const size = this.peek(at + dictionary.length, [isSingle ? 1 : 0, 2, 4, 8][flags >> 6]);
    this.windowSize = isSingle
      ? littleEndian(size) + (size.length === 2 ? 256 : 0)
      : (8 + (window & 7)) * 2 ** (7 + (window >> 3));
    this.taken = at + dictionary.length + size.length;
  }

  /** A block's literals, and the bytes after them. */
  private readLiterals(bytes: Uint8Array): [Uint8Array, Uint8Array] {
    const [type, form] = [bytes[0] & 3, (bytes[0] >> 2) & 3];
    if (type < 2) {
      const at = [1, 2, 1, 3][form];
      const count = littleEndian(bytes.subarray(0, at)) >> (at === 1 ? 3 : 4);
      if (type === 1) return [new Uint8Array(count).fill(bytes[at]), bytes.subarray(at + 1)];
      return [bytes.subarray(at, at + count), bytes.subarray(at + count)];
    }
    const at = [3, 3, 4, 5][form];
    const [sizes, limit] = [Math.floor(littleEndian(bytes.subarray(0, at)) / 16), 1 << (4 * at - 2)];
    const literals = new Uint8Array(sizes % limit);
    const end = at + Math.floor(sizes / limit);
    let coded = bytes.subarray(at, end);
    if (type === 2) [this.huffman, coded] = readHuffmanTable(coded);
    if (!this.huffman) throw damaged('a Huffman table is missing');
    if (form === 0) this.huffman.decode(coded, literals);
    const quarter = Math.ceil(literals.length / 4);
    for (let i = 0, from = 6; form > 0 && i < 4; i++) {
      const to = i < 3 ? from + littleEndian(coded.subarray(2 * i, 2 * i + 2)) : coded.length;
      this.huffman.decode(coded.subarray(from, to), literals.subarray(i * quarter, (i + 1) * quarter));
      from = to;
    }
    return [literals, bytes.subarray(end)];
  }

  /** Returns the bytes after the tables. */
  private readTables(bytes: Uint8Array): Uint8Array {
    let rest = bytes.subarray(1);
    for (const [i, { mostAccuracy, lastSymbol, accuracy, counts }] of KINDS.entries()) {
      const mode = (bytes[0] >> (6 - 2 * i)) & 3;
      if (mode === 0) this.tables[i] = new StateTable(accuracy, counts);
      else if (mode === 2) [this.tables[i], rest] = readStateTable(rest, mostAccuracy, lastSymbol);
      else if (mode === 1) {
        this.tables[i] = rest[0] <= lastSymbol ? new StateTable(0, [...times(rest[0], 0), 1]) : undefined;
        rest = rest.subarray(1);
      }
      if (!this.tables[i]) throw damaged('a table of states is missing');
    }
    return rest;
  }

  private runSequences(literals: Uint8Array, bytes: Uint8Array): void {
    const [first] = bytes;
    const at = first < 128 ? 1 : first < 255 ? 2 : 3;
    if (bytes.length < at || literals.length > LARGEST_BLOCK)
      throw damaged("a block's literals are too long");
    const count =
      at === 1 ? first : at === 2 ? ((first - 128) << 8) + bytes[1] : 0x7f00 + bytes[1] + (bytes[2] << 8);
    if (count === 0) return this.append(literals);
    const bits = new BackwardBits(this.readTables(bytes.subarray(at)));
    const [literalTable, offsetTable, lengthTable] = this.tables as StateTable[];
    let [literalState, offsetState, lengthState] = this.tables.map((table) => bits.read(table!.accuracy));
    const { window } = this;
    let used = 0;
    let room = LARGEST_BLOCK - literals.length;
    for (let i = 0; i < count; i++) {
      if (i > 0) {
        literalState = literalTable.after(literalState, bits);
        lengthState = lengthTable.after(lengthState, bits);
        offsetState = offsetTable.after(offsetState, bits);
      }
      const offsetCode = offsetTable.symbols[offsetState];
      const lengthCode = lengthTable.symbols[lengthState];
      const literalCode = literalTable.symbols[literalState];
      const offset = ((1 << offsetCode) >>> 0) + bits.read(offsetCode);
      const length = MATCH_LENGTHS.bases[lengthCode] + bits.read(MATCH_LENGTHS.widths[lengthCode]);
      const literalCount = LITERAL_COUNTS.bases[literalCode] + bits.read(LITERAL_COUNTS.widths[literalCode]);
      const stop = used + literalCount;
      if (stop > literals.length || (room -= length) < 0) throw damaged('a sequence runs past its block');
      while (used < stop) window[this.end++] = literals[used++];
      this.repeat(this.distanceOf(offset, literalCount), length);
    }
    bits.finish();
    this.append(literals.subarray(used));
  }

  /** The offsets 1 to 3 stand for recent distances. */
  private distanceOf(offset: number, literalCount: number): number {
    const { distances } = this;
    const age = offset > 3 ? 3 : literalCount === 0 ? offset : offset - 1;
    const distance = offset > 3 ? offset - 3 : age === 3 ? distances[0] - 1 : distances[age];
    for (let i = Math.min(age, 2); i > 0; i--) distances[i] = distances[i - 1];
    return (distances[0] = distance);
  }
}
