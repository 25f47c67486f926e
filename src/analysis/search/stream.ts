import { SEARCH_BLOCK, searchSpace, type Matcher } from './matcher.js';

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
 * It keeps that in the search space, so nothing else may search until it is done.
 */
export class StreamSearch {
  private readonly text = searchSpace().text;
  private origin: number;
  private filled = 0;
  private position = 0;

  constructor(
    private readonly matcher: Matcher,
    private readonly options: StreamOptions,
    private readonly listener: StreamListener,
  ) {
    this.origin = options.start;
  }

  /** Where the next block should be read to. */
  get space(): Buffer {
    return this.text.subarray(this.filled, this.filled + SEARCH_BLOCK);
  }

  /** Takes in `count` bytes that were read to `space`; 0 ends the input. Returns whether it wants more. */
  add(count: number): boolean {
    const { matcher, listener, origin } = this;
    const { overlaps, context = 0 } = this.options;
    const bytes = this.text.subarray(0, this.filled + count);
    const settled =
      count === 0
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
    bytes.copyWithin(0, dropped);
    [this.origin, this.filled, this.position] = [
      origin + dropped,
      bytes.length - dropped,
      position - dropped,
    ];
    return count > 0;
  }

  readFrom(input: { read(target: Uint8Array): number }): void {
    while (this.add(input.read(this.space)));
  }
}
