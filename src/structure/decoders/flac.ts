// One frame of FLAC, from section 9 of RFC 9639. It gives what the stream's MD5 covers: the samples of all
// channels by turns, little-endian, each in a whole number of bytes.
import { LARGEST_VALUE, type Stream } from '../reader/stream.js';
import { damaged, unended, type Decoder } from './decoder.js';

const DEPTHS = [undefined, 8, 12, 0, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];

class Bits {
  position = 0;

  constructor(private readonly bytes: Buffer) {}

  read(count: number): number {
    if (count > 24) return this.read(count - 16) * 0x10000 + this.read(16);
    const word = this.peek();
    this.position += count;
    return count === 0 ? 0 : word >>> (32 - count);
  }

  signed(count: number): number {
    const value = this.read(count);
    return value < 2 ** (count - 1) ? value : value - 2 ** count;
  }

  /** Counts the zeros before the next one. */
  unary(): number {
    const start = this.position;
    let word: number;
    while ((word = this.peek()) === 0) this.position += 24;
    this.position += Math.clz32(word) + 1;
    return this.position - start - 1;
  }

  /** At least the next 25 bits, at the top of a word. */
  private peek(): number {
    const { bytes, position } = this;
    const at = position >> 3;
    if (at >= bytes.length) throw unended();
    return (
      ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) << (position & 7)
    );
  }
}

function readResiduals(bits: Bits, samples: Float64Array, order: number): void {
  const width = 4 + bits.read(2);
  const size = samples.length / (1 << bits.read(4));
  if (width > 5 || size % 1 !== 0 || size < order) throw damaged('its residuals are divided wrongly');
  for (let i = order, end = size; end <= samples.length; end += size) {
    const parameter = bits.read(width);
    if (parameter === (1 << width) - 1)
      for (const count = bits.read(5); i < end; i++) samples[i] = bits.signed(count);
    for (; i < end; i++) {
      const folded = (bits.unary() << parameter) | bits.read(parameter);
      samples[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

function readPredicted(bits: Bits, samples: Float64Array, depth: number, type: number): void {
  const isFixed = type < 32;
  const order = isFixed ? type - 8 : type - 31;
  if (isFixed && !FIXED_PREDICTORS[order]) throw damaged('a subframe has a wrong type');
  for (let i = 0; i < order; i++) samples[i] = bits.signed(depth);
  const precision = isFixed ? 0 : bits.read(4) + 1;
  const scale = isFixed ? 1 : 2 ** -bits.signed(5);
  const weights = Float64Array.from({ length: order }, (_, i) =>
    isFixed ? FIXED_PREDICTORS[order][i] : bits.signed(precision),
  );
  readResiduals(bits, samples, order);
  // The sums need up to 53 bits, which doubles hold exactly.
  for (let i = order; i < samples.length; i++) {
    let sum = 0;
    for (let j = 0; j < order; j++) sum += weights[j] * samples[i - 1 - j];
    samples[i] += Math.floor(sum * scale);
  }
}

function readSubframe(bits: Bits, count: number, fullDepth: number): Float64Array {
  const samples = new Float64Array(count);
  const type = bits.read(7);
  const wasted = bits.read(1) ? bits.unary() + 1 : 0;
  const depth = fullDepth - wasted;
  if (type >= 64 || depth < 1) throw damaged("a subframe's header is wrong");
  if (type === 0) samples.fill(bits.signed(depth));
  else if (type === 1) for (let i = 0; i < count; i++) samples[i] = bits.signed(depth);
  else readPredicted(bits, samples, depth, type);
  return wasted ? samples.map((sample) => sample * 2 ** wasted) : samples;
}

function restoreStereo([left, right]: Float64Array[], layout: number): void {
  for (let i = 0; i < left.length; i++) {
    if (layout === SIDE_RIGHT) left[i] += right[i];
    if (layout === MID_SIDE) left[i] += Math.ceil(right[i] / 2);
    if (layout !== SIDE_RIGHT) right[i] = left[i] - right[i];
  }
}

function decodeFrame(bytes: Buffer, streamDepth: number): Buffer {
  const bits = new Bits(bytes);
  const [, sizeCode, rateCode, layout, depthCode] = [16, 4, 4, 4, 3, 1].map((count) => bits.read(count));
  const depth = DEPTHS[depthCode] ?? streamDepth;
  if (sizeCode === 0 || layout > MID_SIDE || !(depth >= 4 && depth <= 32))
    throw damaged("a frame's header is wrong");
  bits.position += 8 * Math.max(1, Math.clz32(~bytes[4] << 24));
  const count =
    sizeCode === 1
      ? 192
      : sizeCode <= 5
        ? 144 << sizeCode
        : sizeCode <= 7
          ? bits.read(8 * (sizeCode - 5)) + 1
          : 1 << sizeCode;
  bits.position += rateCode < 12 ? 8 : rateCode === 12 ? 16 : 24;
  const side = layout < LEFT_SIDE ? -1 : layout === SIDE_RIGHT ? 0 : 1;
  const channels = Array.from({ length: side < 0 ? layout + 1 : 2 }, (_, i) =>
    readSubframe(bits, count, i === side ? depth + 1 : depth),
  );
  if (side >= 0) restoreStereo(channels, layout);
  const output = Buffer.allocUnsafe(count * channels.length * Math.ceil(depth / 8));
  for (let i = 0, at = 0; i < count; i++)
    for (const samples of channels)
      for (let shift = 0; shift < depth; shift += 8) output[at++] = samples[i] >> shift;
  return output;
}

export class FlacDecoder implements Decoder {
  taken = 0;
  private left: Buffer | undefined;

  constructor(
    private readonly input: Stream,
    private readonly streamDepth: number,
  ) {}

  get isOver(): boolean {
    return this.left?.length === 0;
  }

  step(output: Buffer, at: number): number {
    this.taken = Math.min(this.input.size, LARGEST_VALUE);
    this.left ??= decodeFrame(this.input.copy(0, this.taken), this.streamDepth);
    const count = this.left.copy(output, at);
    this.left = this.left.subarray(count);
    return count;
  }

  close(): void {}
}
