import { fstatSync, writeSync } from 'node:fs';
import { ignoreErrors, causeOf, errorCode, OutputError } from '../../support/errors.js';
import { pause } from '../../support/job.js';
import { loadBuiltin } from '../../support/packages.js';
import { writeToConsole } from '../../support/platform/terminal.js';
import { KiB } from '../../support/units.js';

/** The reader of our output has gone, as `head` does. It is no failure. */
export class ClosedPipe extends Error {}

export function isTerminal(fd: number): boolean {
  return (
    (ignoreErrors(() => fstatSync(fd).isCharacterDevice()) ?? false) && loadBuiltin('node:tty').isatty(fd)
  );
}

/** Blocks until everything is written, so a slow reader slows hexv down and nothing piles up. */
export function writeAll(fd: number, data: Uint8Array | string, position?: number): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  if (writeToConsole(fd, bytes)) return;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(fd, bytes, written, undefined, position === undefined ? null : position + written);
    } catch (error) {
      // Another program that shares the pipe may have made it non-blocking.
      if (errorCode(error) === 'EAGAIN') pause(1);
      // Windows reports a closed pipe as its end.
      else if (errorCode(error) === 'EPIPE' || errorCode(error) === 'EOF') throw new ClosedPipe();
      else throw new OutputError(`cannot write the output: ${causeOf(error)}`);
    }
  }
}

/** Gathers lines of text into fewer writes. */
export class TextOutput {
  private pending = '';

  constructor(private readonly fd = 1) {}

  line(text: string): void {
    this.add(`${text}\n`);
  }

  add(text: string): void {
    this.pending += text;
    if (this.pending.length >= 32 * KiB) this.flush();
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    writeAll(this.fd, pending);
  }
}

/** `--color`, or else whether standard output is a terminal that wants colour. */
export function wantsColour(choice: string | undefined): boolean {
  if (choice === 'always' || choice === 'never') return choice === 'always';
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(1);
}

/** Undefined unless standard output is a terminal that can move its cursor. */
export function terminalWidth(): number | undefined {
  return isTerminal(1) && process.env.TERM !== 'dumb' ? process.stdout.columns || 80 : undefined;
}
