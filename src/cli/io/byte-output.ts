import { OutputError } from '../../support/errors.js';
import { KiB } from '../../support/units.js';
import { isTerminal, writeAll } from './output.js';

/** Controls other than tab and line ends, and those that reorder a line. */
const NOT_PLAIN = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n|$)/;
const SHORT = 48;
/** A piece this long is not worth copying to join it to others. */
const LONG = 32 * KiB;

/** An output for raw bytes. It gathers small pieces, and keeps all but plain text from a terminal. */
export class ByteOutput {
  private readonly buffer = Buffer.allocUnsafe(64 * KiB);
  private length = 0;
  private readonly guard: InstanceType<typeof TextDecoder> | undefined;
  /** The end of what was checked, if it is a CR whose LF may be yet to come. */
  private held = '';

  constructor(
    isForced = false,
    protected readonly fd = 1,
  ) {
    if (!isForced && isTerminal(fd)) this.guard = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  }

  add(bytes: Uint8Array, from = 0, to = bytes.length): void {
    const count = to - from;
    if (count >= LONG || this.length + count > this.buffer.length) this.flush();
    if (count >= LONG) return this.write(bytes.subarray(from, to));
    if (count > SHORT) this.buffer.set(bytes.subarray(from, to), this.length);
    else for (let i = 0; i < count; i++) this.buffer[this.length + i] = bytes[from + i];
    this.length += count;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.write(this.buffer.subarray(0, length));
  }

  end(): void {
    this.write(this.buffer.subarray(0, this.length), true);
    this.length = 0;
  }

  protected send(bytes: Uint8Array): void {
    writeAll(this.fd, bytes);
  }

  private write(bytes: Uint8Array, isLast = false): void {
    if (!this.guard) return this.send(bytes);
    let text: string | undefined;
    try {
      text = this.held + this.guard.decode(bytes, { stream: !isLast });
    } catch {
      // Not UTF-8, which is refused below.
    }
    if (text === undefined || NOT_PLAIN.test(text) || (isLast && text.endsWith('\r'))) {
      throw new OutputError('the output is not plain text, so it is not written to a terminal', {
        details: ['Send it to a file or a pipe (| hexv shows it), or add --force.'],
      });
    }
    this.held = text.endsWith('\r') ? '\r' : '';
    writeAll(this.fd, text.slice(0, text.length - this.held.length));
  }
}
