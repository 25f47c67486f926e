// LZMA2, as xz stores it. xz-decompress cannot serve here: it works only through promises.
import type { Stream } from '../reader/stream.js';
import { damaged } from './decoder.js';
import { WindowDecoder } from './window.js';

// Where each group of probabilities starts.
const STATES = 12;
const POSITIONS = 16;
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * POSITIONS;
const IS_OLDER = IS_REPEAT + STATES;
const IS_LONG = IS_OLDER + 3 * STATES;
const SLOTS = IS_LONG + STATES * POSITIONS;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const LOW_DISTANCE_BITS = NEAR_DISTANCES + 128;
const LENGTH_CODER = 2 + 2 * POSITIONS * 8 + 256;
const MATCH_LENGTHS = LOW_DISTANCE_BITS + 16;
const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_CODER;
const LITERALS = REPEAT_LENGTHS + LENGTH_CODER;
const LITERAL_CODER = 0x300;

/** The states below this follow a literal. */
const AFTER_MATCH = 7;
const SIGN = 1 << 31;

/** `range` and `code` are unsigned, but held as signed so that they stay small integers. */
class RangeDecoder {
  at = 5;
  code: number;
  private range = -1;

  constructor(
    private readonly bytes: Buffer,
    private readonly probabilities: Uint16Array,
  ) {
    if (bytes.length < 5 || bytes[0] !== 0) throw damaged('a chunk starts wrongly');
    this.code = bytes.readInt32BE(1);
  }

  bit(index: number): number {
    const probability = this.probabilities[index];
    const bound = Math.imul(this.range >>> 11, probability);
    let bit = 0;
    if ((this.code ^ SIGN) < (bound ^ SIGN)) {
      this.range = bound;
      this.probabilities[index] = probability + ((2048 - probability) >> 5);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[index] = probability - (probability >> 5);
      bit = 1;
    }
    this.refill();
    return bit;
  }

  tree(base: number, count: number): number {
    let node = 1;
    while (node < 1 << count) node = 2 * node + this.bit(base + node);
    return node - (1 << count);
  }

  reversedTree(base: number, count: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < count; i++) {
      const bit = this.bit(base + node);
      node = 2 * node + bit;
      value |= bit << i;
    }
    return value;
  }

  evenBits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.range >>>= 1;
      const bit = (this.code ^ SIGN) < (this.range ^ SIGN) ? 0 : 1;
      if (bit) this.code = (this.code - this.range) | 0;
      value = 2 * value + bit;
      this.refill();
    }
    return value;
  }

  length(base: number, position: number): number {
    if (!this.bit(base)) return 2 + this.tree(base + 2 + 8 * position, 3);
    if (!this.bit(base + 1)) return 10 + this.tree(base + 2 + 8 * (POSITIONS + position), 3);
    return 18 + this.tree(base + 2 + 16 * POSITIONS, 8);
  }

  distance(length: number): number {
    const slot = this.tree(SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return 1 + slot;
    const count = (slot >> 1) - 1;
    const high = ((2 | (slot & 1)) << count) >>> 0;
    if (slot < 14) return 1 + high + this.reversedTree(NEAR_DISTANCES + high - slot, count);
    return 1 + high + 16 * this.evenBits(count - 4) + this.reversedTree(LOW_DISTANCE_BITS, 4);
  }

  /** After a match, the byte that would have gone on with it guides the bits until one differs. */
  guidedLiteral(base: number, guide: number): number {
    let node = 1;
    for (let shift = 7, isSame = true; shift >= 0; shift--) {
      const expected = (guide >> shift) & 1;
      const bit = this.bit(base + node + (isSame ? (1 + expected) << 8 : 0));
      node = 2 * node + bit;
      isSame &&= bit === expected;
    }
    return node & 0xff;
  }

  private refill(): void {
    if (this.range >>> 24 !== 0) return;
    this.range <<= 8;
    this.code = (this.code << 8) | this.bytes[this.at++];
  }
}

export class Lzma2Decoder extends WindowDecoder {
  private readonly probabilities = new Uint16Array(LITERALS + 16 * LITERAL_CODER);
  private properties: { contextBits: number; literalMask: number; positionMask: number } | undefined;
  private state = 0;
  /** Those of the last four matches, the latest first. */
  private readonly distances = new Uint32Array(4);

  constructor(input: Stream, dictionarySize: number) {
    super(input);
    this.windowSize = dictionarySize;
  }

  protected decodeBlock(): boolean {
    const [control] = this.peek(0, 1);
    if (control === 0) {
      this.taken++;
      return true;
    }
    const isStored = control < 0x80;
    const isFresh = control === 1 || control >= 0xe0;
    if ((isStored && control > 2) || (this.taken === 0 && !isFresh))
      throw damaged('a chunk has a wrong type');
    const header = this.peek(0, isStored ? 3 : control < 0xc0 ? 5 : 6);
    const size = header.readUInt16BE(1) + 1 + (isStored ? 0 : (control & 0x1f) << 16);
    const bytes = this.peek(header.length, isStored ? size : header.readUInt16BE(3) + 1);
    this.taken += header.length + bytes.length;
    this.reserve(size);
    if (isFresh) [this.origin, this.properties] = [this.end, undefined];
    if (control >= 0xc0) this.setProperties(header[5]);
    if (control >= 0xa0) {
      this.probabilities.fill(1024);
      this.distances.fill(1);
      this.state = 0;
    }
    if (isStored) this.append(bytes);
    else this.decodeChunk(bytes, this.end + size);
    return false;
  }

  private setProperties(byte: number): void {
    const [contextBits, literalBits, positionBits] = [
      byte % 9,
      Math.floor(byte / 9) % 5,
      Math.floor(byte / 45),
    ];
    if (contextBits + literalBits > 4 || positionBits > 4) throw damaged('a chunk has wrong properties');
    this.properties = {
      contextBits,
      literalMask: (1 << literalBits) - 1,
      positionMask: (1 << positionBits) - 1,
    };
  }

  private decodeChunk(bytes: Buffer, stop: number): void {
    if (!this.properties) throw damaged('a chunk has no properties');
    const { contextBits, literalMask, positionMask } = this.properties;
    const { window, distances, origin } = this;
    const coder = new RangeDecoder(bytes, this.probabilities);
    let { state } = this;
    while (this.end < stop) {
      const { end } = this;
      const position = (end - origin) & positionMask;
      if (!coder.bit(IS_MATCH + state * POSITIONS + position)) {
        const previous = end > origin ? window[end - 1] : 0;
        const context = (((end - origin) & literalMask) << contextBits) + (previous >> (8 - contextBits));
        const base = LITERALS + context * LITERAL_CODER;
        window[this.end++] =
          state < AFTER_MATCH ? coder.tree(base, 8) : coder.guidedLiteral(base, window[end - distances[0]]);
        state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
        continue;
      }
      let length = 1;
      let age = 0;
      let distance: number;
      if (!coder.bit(IS_REPEAT + state)) {
        length = coder.length(MATCH_LENGTHS, position);
        distance = coder.distance(length);
        age = 3;
        state = state < AFTER_MATCH ? 7 : 10;
      } else {
        while (age < 3 && coder.bit(IS_OLDER + age * STATES + state)) age++;
        distance = distances[age];
        if (age > 0 || coder.bit(IS_LONG + state * POSITIONS + position))
          length = coder.length(REPEAT_LENGTHS, position);
        state = state >= AFTER_MATCH ? 11 : length === 1 ? 9 : 8;
      }
      for (; age > 0; age--) distances[age] = distances[age - 1];
      distances[0] = distance;
      if (end + length > stop) throw damaged('a match runs past its chunk');
      this.repeat(distance, length);
    }
    if (coder.at !== bytes.length || coder.code !== 0) throw damaged('a chunk ends wrongly');
    this.state = state;
  }
}
