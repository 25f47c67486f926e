import { ReadStream, isatty } from 'node:tty';
import type { InputEvent } from '../editor/core/input.js';
import { HexvError } from '../support/errors.js';
import { openTerminal } from '../support/platform/terminal.js';
import { KeyDecoder } from './key-decoder.js';
import type { TerminalEvent } from './sequences.js';

/** The terminal's input, raw and decoded. */
export class Keyboard {
  /** Set while the cursor's position has been asked for. An answer that comes later is dropped. */
  onCursorReport: ((column: number) => void) | undefined;
  private readonly decoder = new KeyDecoder();
  private readonly stream: ReadStream;
  private timer: NodeJS.Timeout | undefined;

  /** Keys come from standard input, or from the controlling terminal if that is a pipe or has other work. */
  constructor(avoidsStdin = false) {
    const fd = isatty(0) && !avoidsStdin ? 0 : openTerminal('keys');
    if (fd === undefined) throw new HexvError('there is no terminal to read keys from');
    this.stream = new ReadStream(fd);
  }

  listen(onInputs: (inputs: InputEvent[]) => void, onHangUp = (): void => {}): void {
    const deliver = (events: TerminalEvent[]): void => {
      const inputs = events.filter((event) => event.type !== 'cursor-report');
      if (inputs.length > 0) onInputs(inputs);
      for (const event of events) if (event.type === 'cursor-report') this.onCursorReport?.(event.column);
    };
    const decoded = (events: TerminalEvent[]): void => {
      clearTimeout(this.timer);
      const { timeout } = this.decoder;
      // After a long frame the timer can fire before the rest, already sent, is read; hence the extra turn.
      const expire = (): unknown =>
        setImmediate(() => this.timer === timer && decoded(this.decoder.expire()));
      const timer = timeout === undefined ? undefined : setTimeout(expire, timeout);
      this.timer = timer;
      deliver(events);
    };
    this.stream.on('data', (bytes: Buffer) => decoded(this.decoder.push(bytes)));
    this.stream.on('end', onHangUp).on('error', onHangUp);
  }

  setRaw(isRaw: boolean): void {
    this.stream.setRawMode(isRaw);
  }

  close(): void {
    clearTimeout(this.timer);
    this.setRaw(false);
    this.stream.destroy();
  }
}
