import { digestOf, type Checksum } from './algorithm.js';

/** Adds up words of `size` bytes, the last padded with zeros. Each byte of the word has a total of its own. */
abstract class WordTotals implements Checksum {
  protected readonly totals = [0, 0, 0, 0];
  private phase = 0;

  constructor(protected readonly size: number) {}

  update(bytes: Uint8Array): void {
    const { size, totals, phase } = this;
    for (let lane = 0; lane < size; lane++) {
      let total = 0;
      for (let i = lane; i < bytes.length; i += size) total += bytes[i];
      totals[(phase + lane) % size] += total;
    }
    this.phase = (phase + bytes.length) % size;
  }

  abstract digest(): Buffer;
}

/** The sum of the words, in 64 bits. */
export class WordSum extends WordTotals {
  constructor(
    size: number,
    private readonly isLittle = false,
  ) {
    super(size);
  }

  digest(): Buffer {
    const totals = this.totals.slice(0, this.size);
    if (this.isLittle) totals.reverse();
    const sum = totals.reduce((high, total) => (high << 8n) + BigInt(total), 0n);
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeBigUInt64BE(BigInt.asUintN(64, sum));
    return bytes;
  }
}

/** RFC 1071: the complement of the ones' complement sum of 16-bit words. */
export class InternetChecksum extends WordTotals {
  constructor() {
    super(2);
  }

  digest(): Buffer {
    const fold = (sum: number): number => (sum === 0 ? 0 : ((sum - 1) % 0xffff) + 1);
    return digestOf(0xffff - fold(fold(this.totals[0]) * 256 + fold(this.totals[1])), 2);
  }
}

const ADLER_MODULUS = 65521;
/** So many bytes keep both of Adler's sums below 2^31. */
const ADLER_RUN = 3800;

export function adler32(): Checksum {
  let [low, high] = [1, 0];
  return {
    update(bytes) {
      let [a, b] = [low, high];
      for (let i = 0; i < bytes.length; a %= ADLER_MODULUS, b %= ADLER_MODULUS)
        for (const end = Math.min(bytes.length, i + ADLER_RUN); i < end; i++) b += a += bytes[i];
      [low, high] = [a, b];
    },
    digest: () => digestOf(high * 0x10000 + low, 4),
  };
}

export function xor8(): Checksum {
  let result = 0;
  return {
    update(bytes) {
      for (let i = 0; i < bytes.length; i++) result ^= bytes[i];
    },
    digest: () => digestOf(result, 1),
  };
}
