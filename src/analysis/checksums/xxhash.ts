// xxHash with a seed of zero, as zstd and LZ4 use it.
import { asBuffer } from '../../bytes/source.js';
import { digestOf, type Checksum } from './algorithm.js';

/** Cuts the input into whole stripes, and keeps what is left over. */
abstract class Striped implements Checksum {
  protected length = 0;
  protected rest: Buffer = Buffer.alloc(0);

  constructor(private readonly stripe: number) {}

  update(block: Uint8Array): void {
    this.length += block.length;
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, block]) : asBuffer(block);
    const whole = bytes.length - (bytes.length % this.stripe);
    this.mix(new DataView(bytes.buffer, bytes.byteOffset, whole));
    this.rest = Buffer.from(bytes.subarray(whole));
  }

  protected abstract mix(stripes: DataView): void;
  abstract digest(): Buffer;
}

const { imul } = Math;
const [A1, A2, A3, A4, A5] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1];
const rotate32 = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

export class XxHash32 extends Striped {
  private readonly lanes = Int32Array.of(A1 + A2, A2, 0, -A1);

  constructor() {
    super(16);
  }

  protected mix(stripes: DataView): void {
    const { lanes } = this;
    for (let at = 0; at < stripes.byteLength; at += 4) {
      const lane = (at >> 2) & 3;
      lanes[lane] = imul(rotate32(lanes[lane] + imul(stripes.getInt32(at, true), A2), 13), A1);
    }
  }

  digest(): Buffer {
    const { lanes, rest, length } = this;
    let hash = length < 16 ? A5 : [1, 7, 12, 18].reduce((sum, bits, i) => sum + rotate32(lanes[i], bits), 0);
    hash = (hash + length) | 0;
    let at = 0;
    for (; at + 4 <= rest.length; at += 4)
      hash = imul(rotate32(hash + imul(rest.readInt32LE(at), A3), 17), A4);
    for (; at < rest.length; at++) hash = imul(rotate32(hash + imul(rest[at], A5), 11), A1);
    hash = imul(hash ^ (hash >>> 15), A2);
    hash = imul(hash ^ (hash >>> 13), A3);
    return digestOf((hash ^ (hash >>> 16)) >>> 0, 4);
  }
}

const B1 = 0x9e3779b185ebca87n;
const B2 = 0xc2b2ae3d27d4eb4fn;
const B3 = 0x165667b19e3779f9n;
const B4 = 0x85ebca77c2b2ae63n;
const B5 = 0x27d4eb2f165667c5n;
const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate64 = (value: bigint, bits: bigint): bigint => wrap((value << bits) | (value >> (64n - bits)));
const round = (lane: bigint, input: bigint): bigint => wrap(rotate64(wrap(lane + input * B2), 31n) * B1);

/** The upper half of the product of two 32-bit numbers. The rounding error of a double cannot reach it. */
function upperProduct(a: number, b: number): number {
  return Math.round(((a >>> 0) * (b >>> 0) - (imul(a, b) >>> 0)) / 2 ** 32) | 0;
}

export class XxHash64 extends Striped {
  /** The lower and upper half of each lane, since BigInt is too slow for the inner loop. */
  private readonly halves = Uint32Array.from(
    [B1 + B2, B2, 0n, -B1].flatMap((lane) => [Number(wrap(lane) & 0xffffffffn), Number(wrap(lane) >> 32n)]),
  );

  constructor() {
    super(32);
  }

  protected mix(stripes: DataView): void {
    const { halves } = this;
    for (let at = 0; at < stripes.byteLength; at += 8) {
      const lane = (at >> 2) & 7;
      const a = stripes.getInt32(at, true);
      const b = stripes.getInt32(at + 4, true);
      const low = halves[lane] + (imul(a, 0x27d4eb4f) >>> 0);
      const product = upperProduct(a, 0x27d4eb4f) + imul(a, 0xc2b2ae3d) + imul(b, 0x27d4eb4f);
      const high = (halves[lane + 1] + product + (low > 0xffffffff ? 1 : 0)) | 0;
      const c = (low << 31) | (high >>> 1);
      const d = (high << 31) | (low >>> 1);
      halves[lane] = imul(c, 0x85ebca87);
      halves[lane + 1] = upperProduct(c, 0x85ebca87) + imul(c, 0x9e3779b1) + imul(d, 0x85ebca87);
    }
  }

  digest(): Buffer {
    const { halves, rest, length } = this;
    let hash = B5;
    if (length >= 32) {
      const lanes = [0, 2, 4, 6].map((i) => BigInt(halves[i]) | (BigInt(halves[i + 1]) << 32n));
      hash = wrap([1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotate64(lanes[i], bits), 0n));
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * B1 + B4);
    }
    hash = wrap(hash + BigInt(length));
    let at = 0;
    for (; at + 8 <= rest.length; at += 8)
      hash = wrap(rotate64(hash ^ round(0n, rest.readBigUInt64LE(at)), 27n) * B1 + B4);
    for (; at + 4 <= rest.length; at += 4)
      hash = wrap(rotate64(hash ^ wrap(BigInt(rest.readUInt32LE(at)) * B1), 23n) * B2 + B3);
    for (; at < rest.length; at++) hash = wrap(rotate64(hash ^ wrap(BigInt(rest[at]) * B5), 11n) * B1);
    hash = wrap((hash ^ (hash >> 33n)) * B2);
    hash = wrap((hash ^ (hash >> 29n)) * B3);
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeBigUInt64BE(hash ^ (hash >> 32n));
    return bytes;
  }
}
