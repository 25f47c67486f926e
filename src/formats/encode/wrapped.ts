import type { Encoder } from './encoder.js';

const LINE_FEED = 0x0a;

/** Cuts the text of another encoder into lines of one length. */
export class Wrapped implements Encoder {
  readonly inbox: Buffer | undefined;
  private out = Buffer.alloc(0);
  private column = 0;

  constructor(
    private readonly inner: Encoder,
    private readonly width: number,
  ) {
    this.inbox = inner.inbox;
  }

  push(bytes: Uint8Array): Uint8Array {
    return this.cut(this.inner.push(bytes));
  }

  end(): Uint8Array {
    const text = this.cut(this.inner.end());
    this.column = 0;
    return text;
  }

  private cut(text: Uint8Array): Uint8Array {
    // The text waits in the second half, since copying within one buffer is the cheapest kind.
    if (this.out.length < 2 * text.length) this.out = Buffer.allocUnsafe(2 * text.length);
    const { out, width } = this;
    let [length, next] = [0, out.length - text.length];
    out.set(text, next);
    while (next < out.length) {
      if (this.column === width) {
        out[length++] = LINE_FEED;
        this.column = 0;
      }
      const count = Math.min(width - this.column, out.length - next);
      out.copyWithin(length, next, (next += count));
      length += count;
      this.column += count;
    }
    return out.subarray(0, length);
  }
}
