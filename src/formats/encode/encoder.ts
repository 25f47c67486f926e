export interface EncodeOptions {
  readonly sep?: string;
  readonly upper?: boolean;
  /** The most characters in a line; 0 for no limit. */
  readonly wrap?: number;
  /** Escape what could have stood for itself, too. */
  readonly all?: boolean;
}

/** Turns bytes into text, a block at a time. What it returns is valid until it is next called. */
export interface Encoder {
  /** A buffer that blocks can be read into, to save copying them. */
  readonly inbox?: Buffer;
  /** Takes up to ENCODE_BLOCK bytes. */
  push(bytes: Uint8Array): Uint8Array;
  /** The rest of the text, with no newline. The encoder can then start on another. */
  end(): Uint8Array;
}

/** As hex this fills half a pipe, so neither of its ends has to wait. */
export const ENCODE_BLOCK = 16 * 1024;
export const NO_TEXT = Buffer.alloc(0);
