import { digestOf, inWords, type Algorithm, type Checksum, type Scanner } from './algorithm.js';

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
class WordSum extends WordTotals {
  constructor(
    size: number,
    private readonly isLittle: boolean,
    /** Flips the total's bits, after taking this from it. */
    private readonly complement?: bigint,
  ) {
    super(size);
  }

  digest(): Buffer {
    const totals = this.totals.slice(0, this.size);
    if (this.isLittle) totals.reverse();
    const sum = totals.reduce((high, total) => (high << 8n) + BigInt(total), 0n);
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeBigUInt64BE(
      BigInt.asUintN(64, this.complement === undefined ? sum : ~(sum - this.complement)),
    );
    return bytes;
  }
}

/** RFC 1071: the complement of the ones' complement sum of 16-bit words. */
class InternetChecksum extends WordTotals {
  constructor() {
    super(2);
  }

  digest(): Buffer {
    const fold = (sum: number): number => (sum === 0 ? 0 : ((sum - 1) % 0xffff) + 1);
    return digestOf(0xffff - fold(fold(this.totals[0]) * 256 + fold(this.totals[1])), 2);
  }
}

/** How bytes are grouped into the numbers that are added. */
interface Words {
  readonly size: number;
  readonly isLittle: boolean;
}

const BYTES: Words = { size: 1, isLittle: true };

function describeWords({ size, isLittle }: Words): string {
  return size === 1 ? 'bytes' : `${isLittle ? 'little' : 'big'}-endian ${8 * size}-bit words`;
}

/** A scanner that gives each word to `add`, which says whether that made the value sought. */
function wordScanner({ size, isLittle }: Words, backwards: boolean, add: (word: number) => boolean): Scanner {
  return (bytes, onMatch) => {
    for (let count = size; count <= bytes.length; count += size) {
      const at = backwards ? bytes.length - count : count - size;
      let word = 0;
      for (let i = 0; i < size; i++) word = (word << 8) | bytes[isLittle ? at + size - 1 - i : at + i];
      if (add(word)) onMatch(count);
    }
  };
}

/** A sum as it is, negated so that all comes to 0, and inverted so that all comes to ones. */
function sums(name: string, bits: number, words: Words): Algorithm[] {
  const forms = [
    { suffix: '', wording: 'the', complement: undefined },
    { suffix: '-neg', wording: "the two's complement of the", complement: 1n },
    { suffix: '-not', wording: "the ones' complement of the", complement: 0n },
  ];
  return forms.map(({ suffix, wording, complement }) => ({
    name: name + suffix,
    description: `${wording} sum of ${describeWords(words)}`,
    bits,
    create: () => new WordSum(words.size, words.isLittle, complement),
    spread: (length) => (length / words.size) * 2 ** (8 * words.size - 1),
    scanner(value, backwards) {
      const wanted = complement === undefined ? value : ~value + Number(complement);
      let total = 0;
      return wordScanner(
        words,
        backwards,
        (word) => ((total = (total + word) | 0) - wanted) << (32 - bits) === 0,
      );
    },
  }));
}

function xor(name: string, words: Words): Algorithm {
  const { size, isLittle } = words;
  return {
    name,
    description: `the XOR of ${describeWords(words)}`,
    bits: 8 * size,
    create() {
      const lanes = Buffer.alloc(size);
      let phase = 0;
      return {
        update(bytes) {
          for (let lane = 0; lane < size; lane++) {
            let result = 0;
            for (let i = lane; i < bytes.length; i += size) result ^= bytes[i];
            lanes[(phase + lane) % size] ^= result;
          }
          phase = (phase + bytes.length) % size;
        },
        digest: () => (isLittle ? lanes.reverse() : lanes),
      };
    },
    scanner(value, backwards) {
      let rest = value;
      return wordScanner(words, backwards, (word) => (rest ^= word) === 0);
    },
  };
}

/** So many bytes keep both running sums below 2^31. */
const RUN = 3800;

/** Adler's and Fletcher's: a sum of the words that starts at `first`, and above it the sum of those sums. */
function runningSums(name: string, bits: number, words: Words, modulus: number, first = 0): Algorithm {
  const half = 2 ** (bits / 2);
  return {
    name,
    description: `two running sums of ${describeWords(words)}, modulo ${modulus}`,
    bits,
    create() {
      let [low, high] = [first, 0];
      const addBytes = (bytes: Uint8Array): void => {
        let [a, b] = [low, high];
        for (let i = 0; i < bytes.length; a %= modulus, b %= modulus)
          for (const end = Math.min(bytes.length, i + RUN); i < end; i++) b += a += bytes[i];
        [low, high] = [a, b];
      };
      const addPairs = (bytes: Buffer): void => {
        let [a, b] = [low, high];
        if (!words.isLittle) bytes.swap16();
        for (let i = 0; i < bytes.length; a %= modulus, b %= modulus)
          for (const end = Math.min(bytes.length, i + 400); i < end; i += 2)
            b += a += bytes[i] | (bytes[i + 1] << 8);
        [low, high] = [a, b];
      };
      const pairs = inWords(2, addPairs);
      return {
        update: words.size === 1 ? addBytes : pairs.update,
        digest() {
          pairs.update(new Uint8Array(pairs.rest().length));
          return digestOf(high * half + low, bits / 8);
        },
      };
    },
    spread: (length) => Math.min(half, 128 * length) * Math.min(half, 16 * length * length),
    scanner(value, backwards) {
      let [low, high, count] = [first, 0, 0];
      return wordScanner(words, backwards, (word) => {
        low = (low + word) % modulus;
        // A word put in front is part of every running sum after it.
        high = (high + (backwards ? word * (++count % modulus) + first : low)) % modulus;
        return high * half + low === value;
      });
    },
  };
}

const WORD_KINDS = [2, 4].flatMap((size) =>
  [true, false].map((isLittle) => ({ size, isLittle, suffix: `${8 * size}${isLittle ? 'le' : 'be'}` })),
);

export const SUMS: readonly Algorithm[] = [
  runningSums('adler32', 32, BYTES, 65521, 1),
  runningSums('fletcher16', 16, BYTES, 255),
  { ...runningSums('fletcher32', 32, { size: 2, isLittle: true }, 65535), aliases: ['fletcher32le'] },
  runningSums('fletcher32be', 32, { size: 2, isLittle: false }, 65535),
  runningSums('fletcher32-bytes', 32, BYTES, 65535),
  {
    name: 'internet',
    description: 'the checksum of IP, TCP and UDP',
    bits: 16,
    create: () => new InternetChecksum(),
  },
  ...[8, 16, 32].flatMap((bits) => sums(`sum${bits}`, bits, BYTES)),
  { ...sums('sum', 64, BYTES)[0], aliases: ['sum64'], scanner: undefined },
  ...WORD_KINDS.flatMap((words) => sums(`sum${words.suffix}`, 8 * words.size, words)),
  xor('xor8', BYTES),
  ...WORD_KINDS.map((words) => xor(`xor${words.suffix}`, words)),
];
