import type { Kernels } from '../kernels/workspace.js';

/** A mistake at an index of the text being scanned. The caller knows how to show the place. */
export class ScanError extends Error {
  constructor(
    readonly problem: string,
    readonly index: number,
  ) {
    super(problem);
  }
}

/** Where a scanner puts its bytes. The caller leaves room for four for each byte of text. */
export interface ByteSink {
  readonly bytes: Uint8Array;
  length: number;
  /** How many bytes came before those in `bytes`. */
  passed: number;
  /** Adds any number of zeros, for which the room left does not allow. */
  readonly addZeros?: (count: number) => void;
  /** For patterns: which bits of each byte must match. With it, `?` is a digit. */
  readonly mask?: Uint8Array;
  /** Set if the text and `bytes` both lie in the memory of these kernels. */
  readonly kernels?: Kernels;
}

/** How many bytes a sink has been given in all. */
export function positionOf({ passed, length }: ByteSink): number {
  return passed + length;
}

/** The byte for a value from -128 to 255. */
export function signedByte(value: number): number | undefined {
  return value >= -0x80 && value <= 0xff ? value & 0xff : undefined;
}

/** Turns UTF-8 text into the bytes that it spells, a block at a time. */
export interface Scanner {
  /**
   * Reads on from `from`, and returns the index at which it stopped. Unless `isLast`, it may stop
   * a little short of the end, at something that only more text can settle.
   */
  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number;
}

/** The character at `index`, in quotes. */
export function quotedAt(text: Buffer, index: number): string {
  return `"${[...text.toString('utf8', index, index + 4)][0]}"`;
}

/** The length of the Unicode space, zero-width space or byte-order mark at `index`, or 0. */
export function oddSpaceAt(text: Buffer, index: number): number {
  const space = /^[\u00a0\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/.exec(
    text.toString('utf8', index, index + 3),
  );
  return space ? Buffer.byteLength(space[0]) : 0;
}

/** For each byte, its value as a hex digit, or -1. */
export const HEX_VALUES = new Int8Array(256).fill(-1);
for (let value = 0; value < 16; value++) {
  const digit = value.toString(16);
  HEX_VALUES[digit.charCodeAt(0)] = HEX_VALUES[digit.toUpperCase().charCodeAt(0)] = value;
}
