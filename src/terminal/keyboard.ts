import { openSync } from 'node:fs';
import { ReadStream, isatty } from 'node:tty';
import { attempt, HexvError } from '../support/errors.js';
import { KeyDecoder, type TerminalEvent } from './key-decoder.js';

/** How long a lone Esc waits to see whether it begins a sequence. */
const ESCAPE_TIMEOUT_MS = 40;

/** Keys come from standard input, or from the controlling terminal when that is a pipe. */
function openKeyboard(): ReadStream {
  const fd = isatty(0) ? 0 : attempt(() => openSync('/dev/tty', 'r'));
  if (fd === undefined) throw new HexvError('there is no terminal to read keys from');
  return new ReadStream(fd);
}

/** The terminal's input, raw and decoded. */
export class Keyboard {
  readonly decoder = new KeyDecoder();
  private readonly stream = openKeyboard();
  private timer: NodeJS.Timeout | undefined;

  listen(onEvents: (events: TerminalEvent[]) => void, onHangUp: () => void): void {
    this.stream.on('data', (bytes: Buffer) => {
      clearTimeout(this.timer);
      const events = this.decoder.push(bytes);
      // After a long frame the timer can fire before the rest, already sent, is read; hence the extra turn.
      if (this.decoder.isWaiting) {
        const timer = setTimeout(
          () => setImmediate(() => this.timer === timer && onEvents(this.decoder.flush())),
          ESCAPE_TIMEOUT_MS,
        );
        this.timer = timer;
      } else {
        this.timer = undefined;
      }
      onEvents(events);
    });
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
