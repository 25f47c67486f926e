// The two entropy codes of Zstandard, from section 4 of RFC 8878.
import { damaged } from './decoder.js';

const highestBit = (value: number): number => 31 - Math.clz32(value);

/** Up to 25 bits, the lowest first. Those outside the bytes are zeros. */
function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = position >> 3;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Bits that are read from the end, where the highest set bit marks the start. */
export class BackwardBits {
  /** Negative once more have been read than there are. */
  left: number;

  constructor(private readonly bytes: Uint8Array) {
    if (!bytes.at(-1)) throw damaged('a stream of bits has no start');
    this.left = 8 * (bytes.length - 1) + highestBit(bytes.at(-1)!);
  }

  peek(count: number): number {
    return bitsAt(this.bytes, this.left - count, count);
  }

  read(count: number): number {
    if (count > 25) return this.read(count - 16) * 0x10000 + this.read(16);
    return bitsAt(this.bytes, (this.left -= count), count);
  }

  finish(): void {
    if (this.left !== 0) throw damaged('a stream of bits ends wrongly');
  }
}

/** A table of finite state entropy. A count of -1 stands for less than one. */
export class StateTable {
  readonly symbols: Uint8Array;
  private readonly widths: Uint8Array;
  private readonly bases: Uint16Array;

  constructor(
    readonly accuracy: number,
    counts: readonly number[],
  ) {
    const size = 1 << accuracy;
    const symbols = (this.symbols = new Uint8Array(size));
    this.widths = new Uint8Array(size);
    this.bases = new Uint16Array(size);
    let free = size;
    for (const [symbol, count] of counts.entries()) if (count < 0) symbols[--free] = symbol;
    let position = 0;
    for (const [symbol, count] of counts.entries()) {
      for (let i = 0; i < count; i++) {
        symbols[position] = symbol;
        do position = (position + (size >> 1) + (size >> 3) + 3) & (size - 1);
        while (position >= free);
      }
    }
    const next = counts.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const number = next[symbols[state]]++;
      this.widths[state] = accuracy - highestBit(number);
      this.bases[state] = (number << this.widths[state]) - size;
    }
  }

  after(state: number, bits: BackwardBits): number {
    return this.bases[state] + bits.read(this.widths[state]);
  }
}

/** The table that some bytes start with, and the bytes after it. */
export function readStateTable(
  bytes: Uint8Array,
  mostAccuracy: number,
  lastSymbol: number,
): [StateTable, Uint8Array] {
  const accuracy = 5 + bitsAt(bytes, 0, 4);
  const counts: number[] = [];
  let position = 4;
  let left = 1 << accuracy;
  while (left > 0 && counts.length <= lastSymbol) {
    const width = highestBit(left + 1);
    const shortCodes = (2 << width) - 2 - left;
    let value = bitsAt(bytes, position, width);
    position += width;
    if (value >= shortCodes && bitsAt(bytes, position++, 1)) value += (1 << width) - shortCodes;
    counts.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = value === 1 ? 3 : 0; zeros === 3; position += 2) {
      zeros = bitsAt(bytes, position, 2);
      for (let i = 0; i < zeros; i++) counts.push(0);
    }
  }
  if (left !== 0 || accuracy > mostAccuracy || position > 8 * bytes.length)
    throw damaged('a table of states is wrong');
  return [new StateTable(accuracy, counts), bytes.subarray(Math.ceil(position / 8))];
}

export class HuffmanTable {
  private readonly longest: number;
  /** By the next `longest` bits: the symbol, and above it the length of its code. */
  private readonly codes: Uint16Array;

  /** The last symbol's weight is not given: it is what makes the code complete. */
  constructor(given: readonly number[]) {
    const total = given.reduce((sum, weight) => sum + (weight && 2 ** (weight - 1)), 0);
    const longest = (this.longest = highestBit(total) + 1);
    const rest = (1 << longest) - total;
    if (total === 0 || longest > 11 || given.length > 255 || rest & (rest - 1))
      throw damaged('a Huffman table is wrong');
    const weights = [...given, highestBit(rest) + 1];
    this.codes = new Uint16Array(1 << longest);
    for (let weight = 1, at = 0; weight <= longest; weight++)
      for (let symbol = -1; (symbol = weights.indexOf(weight, symbol + 1)) >= 0;)
        this.codes.fill(symbol | ((longest + 1 - weight) << 8), at, (at += 1 << (weight - 1)));
  }

  decode(bytes: Uint8Array, output: Uint8Array): void {
    const bits = new BackwardBits(bytes);
    for (let i = 0; i < output.length; i++) {
      const code = this.codes[bits.peek(this.longest)];
      output[i] = code;
      bits.left -= code >> 8;
    }
    bits.finish();
  }
}

/** The table that some bytes start with, and the bytes after it. */
export function readHuffmanTable(bytes: Uint8Array): [HuffmanTable, Uint8Array] {
  const [header] = bytes;
  if (header >= 128) {
    const weights = Array.from(
      { length: header - 127 },
      (_, i) => (bytes[1 + (i >> 1)] >> (i & 1 ? 0 : 4)) & 15,
    );
    return [new HuffmanTable(weights), bytes.subarray(1 + Math.ceil(weights.length / 2))];
  }
  const [table, rest] = readStateTable(bytes.subarray(1, 1 + header), 6, 11);
  const bits = new BackwardBits(rest);
  // Two states take turns, until the bits run out.
  let [state, other] = [bits.read(table.accuracy), bits.read(table.accuracy)];
  const weights: number[] = [];
  while (bits.left >= 0 && weights.length <= 255) {
    weights.push(table.symbols[state]);
    [state, other] = [other, table.after(state, bits)];
  }
  return [new HuffmanTable([...weights, table.symbols[state]]), bytes.subarray(1 + header)];
}
