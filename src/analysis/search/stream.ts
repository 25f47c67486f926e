import { HEADROOM, searchSpace, SLOT_COUNT, SLOT_SIZE, type Matcher } from './matcher.js';

export interface StreamOptions {
  /** The offset of the first byte. */
  readonly start: number;
  readonly overlaps?: boolean;
  /** Bytes to have at hand on either side of each match, up to MOST_CONTEXT. */
  readonly context?: number;
}

/** What a streaming search reports. Indexes are into `bytes`, whose first byte is at offset `origin`. */
export interface StreamListener {
  /** Returns true to stop. */
  onMatch(bytes: Buffer, from: number, to: number, origin: number): boolean | void;
  /** No further match starts before `to`. It is called before each wait for input. */
  onSettled(bytes: Buffer, to: number, origin: number): void;
}

/**
 * Searches input that can be read only once, holding back no more than could be part of a match.
 * Its slots lie in the search space, so nothing else may search until it is done.
 */
export class StreamSearch {
  /** Where blocks are to be read to. */
  readonly slots: readonly Buffer[];
  /** The end of the last block, which the next has yet to decide. */
  private held: Uint8Array = new Uint8Array(0);
  private origin: number;
  private position = 0;

  constructor(
    private readonly matcher: Matcher,
    private readonly options: StreamOptions,
    private readonly listener: StreamListener,
  ) {
    this.origin = options.start;
    const starts = Array.from(
      { length: SLOT_COUNT },
      (_, index) => HEADROOM + index * (HEADROOM + SLOT_SIZE),
    );
    this.slots = starts.map((start) => searchSpace().text.subarray(start, start + SLOT_SIZE));
  }

  /** Takes the next block, from the start of a slot; an empty one ends the input. Returns whether it wants more. */
  add(block: Buffer): boolean {
    const { matcher, listener, origin, held } = this;
    const { overlaps, context = 0 } = this.options;
    const bytes = Buffer.from(block.buffer, block.byteOffset - held.length, held.length + block.length);
    bytes.set(held);
    const settled =
      block.length === 0
        ? bytes.length
        : matcher.unsettledFrom(bytes.subarray(0, Math.max(0, bytes.length - context)));
    const step = matcher.over(bytes, settled);
    let { position } = this;
    while (position < settled) {
      const { from, to } = step(position);
      if (from < to && listener.onMatch(bytes, from, to, origin)) return false;
      position = overlaps && from < to ? from + 1 : to;
    }
    listener.onSettled(bytes, position, origin);
    const dropped = Math.max(0, position - Math.max(1, context));
    [this.origin, this.held, this.position] = [
      origin + dropped,
      Buffer.from(bytes.subarray(dropped)),
      position - dropped,
    ];
    return block.length > 0;
  }
}
