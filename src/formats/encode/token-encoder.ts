import { ENCODE_BLOCK, type Encoder } from './encoder.js';

/** A format in which each byte has a spelling of its own. */
export interface Spelling {
  token(byte: number): string;
  readonly opening?: string;
  readonly closing?: string;
  readonly separator?: string;
  /** What stands between two tokens in place of the separator, where a line is wrapped. */
  readonly lineBreak?: string;
}

const WORD = 4;

/** Writes from a table. A wrapped line ends between two tokens, never within one. */
export class TokenEncoder implements Encoder {
  /** Each byte's separator and token, padded to `stride` words. */
  private readonly words: Uint32Array;
  private readonly lengths: Uint16Array;
  private readonly stride: number;
  private readonly tokens: Buffer[];
  private readonly lineBreak: Buffer;
  private readonly out: Buffer;
  private readonly view: DataView;
  /** Characters that must still fit on a line after its last token, and that start the next. */
  private readonly margins: readonly [end: number, start: number];
  /** Undefined before the first token. */
  private column: number | undefined;

  constructor(
    private readonly spelling: Spelling,
    private readonly wrap = 0,
  ) {
    const { separator = '', closing = '', opening = '', lineBreak = '\n' } = spelling;
    this.tokens = Array.from({ length: 256 }, (_, byte) => Buffer.from(spelling.token(byte)));
    const joined = this.tokens.map((token) => Buffer.concat([Buffer.from(separator), token]));
    this.lengths = Uint16Array.from(joined, ({ length }) => length);
    this.stride = Math.ceil(Math.max(...this.lengths) / WORD);
    const table = Buffer.concat(joined.map((text) => Buffer.concat([text], this.stride * WORD)));
    this.words = Uint32Array.from({ length: 256 * this.stride }, (_, i) => table.readUInt32LE(i * WORD));
    this.lineBreak = Buffer.from(lineBreak);
    const [before, after] = lineBreak.split('\n');
    this.margins = [Math.max(before.length, closing.length), after.length];
    this.out = Buffer.allocUnsafeSlow(
      opening.length + (ENCODE_BLOCK + 1) * (this.stride * WORD + lineBreak.length),
    );
    this.view = new DataView(this.out.buffer);
  }

  push(bytes: Uint8Array): Uint8Array {
    const { words, lengths, stride, view, out } = this;
    const limit = this.wrap === 0 ? Infinity : this.wrap - this.margins[0];
    let [length, index] = [0, 0];
    if (this.column === undefined && bytes.length > 0) {
      length = out.write(this.spelling.opening ?? '');
      this.column = length += this.tokens[bytes[index++]].copy(out, length);
    }
    // Where the line began, counted in this block's output.
    let lineStart = length - (this.column ?? 0);
    for (; index < bytes.length; index++) {
      const byte = bytes[index];
      if (length + lengths[byte] - lineStart > limit) {
        length += this.lineBreak.copy(out, length);
        lineStart = length - this.margins[1];
        length += this.tokens[byte].copy(out, length);
        continue;
      }
      for (let word = 0; word < stride; word++)
        view.setUint32(length + word * WORD, words[byte * stride + word], true);
      length += lengths[byte];
    }
    if (this.column !== undefined) this.column = length - lineStart;
    return out.subarray(0, length);
  }

  end(): Uint8Array {
    const { opening = '', closing = '' } = this.spelling;
    const text = this.column === undefined ? opening + closing : closing;
    this.column = undefined;
    return Buffer.from(text);
  }
}
