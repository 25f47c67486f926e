/** A sum in progress. */
export interface Checksum {
  /** Takes a block of any length, and keeps no reference to it. */
  update(bytes: Uint8Array): void;
  /** The result, most significant byte first. Call it once. */
  digest(): Buffer;
}

export interface Algorithm {
  readonly name: string;
  readonly bits: number;
  create(): Checksum;
}

/** The low `size` bytes of a whole number, most significant first. */
export function digestOf(value: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  for (let i = size - 1; i >= 0; i--, value = Math.floor(value / 256)) bytes[i] = value % 256;
  return bytes;
}
