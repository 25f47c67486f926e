/** A sum in progress. */
export interface Checksum {
  /** Takes a block of any length, and keeps no reference to it. */
  update(bytes: Uint8Array): void;
  /** The result, most significant byte first. A plain sum gives 64 bits, for formats that fold the carries. Call it once. */
  digest(): Buffer;
}

/**
 * Takes the next block of a growing range, and calls `onMatch` with each count of its bytes that gives the value
 * sought. All but the last block hold whole words.
 */
export type Scanner = (bytes: Buffer, onMatch: (count: number) => void) => void;

export interface Algorithm {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** What it is, for the list. */
  readonly description: string;
  readonly bits: number;
  /** Set if it takes only lengths that are a multiple of this. */
  readonly wordSize?: number;
  create(): Checksum;
  /** Tries every length of a range in one pass. One that grows `backwards` is given its blocks last first. */
  scanner?(value: number, backwards: boolean): Scanner;
  /** About how many values it gives for so many bytes, if that can be fewer than its bits allow. */
  spread?(length: number): number;
}

/** The low `size` bytes of a whole number, most significant first. */
export function digestOf(value: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  for (let i = size - 1; i >= 0; i--, value = Math.floor(value / 256)) bytes[i] = value % 256;
  return bytes;
}

/** How many bytes hold an algorithm's value. */
export function sizeOf({ bits }: Algorithm): number {
  return Math.ceil(bits / 8);
}

/** Ends a sum, and returns its value in `sizeOf(algorithm)` bytes. */
export function finish(algorithm: Algorithm, checksum: Checksum): Buffer {
  return checksum.digest().subarray(-sizeOf(algorithm));
}

/** A value in hex, with as many digits as its bits need. */
export function formatValue({ bits }: Algorithm, value: Buffer): string {
  return value.toString('hex').slice(-Math.ceil(bits / 4));
}

/** Hands on only whole words, in a copy that may be changed. `rest` is what is left over so far. */
export function inWords(
  size: number,
  take: (words: Buffer) => void,
): { update: Checksum['update']; rest(): Buffer } {
  let rest = Buffer.alloc(0);
  return {
    update(block) {
      const bytes = Buffer.concat([rest, block]);
      const whole = bytes.length - (bytes.length % size);
      rest = bytes.subarray(whole);
      take(bytes.subarray(0, whole));
    },
    rest: () => rest,
  };
}
