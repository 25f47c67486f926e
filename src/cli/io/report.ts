import { isUtf8Locale } from '../../grid/symbols.js';
import { causeOf, HexvError, isExpected } from '../../support/errors.js';
import { printable } from '../../text/printable.js';
import { writeAll } from './output.js';

/** Text from outside, such as a name, as it can safely be printed. */
export function safe(text: string): string {
  return printable(text, !isUtf8Locale());
}

/** Says something on standard error. */
export function warn(message: string, details: readonly string[] = []): void {
  try {
    writeAll(
      2,
      [`hexv: ${message}`, ...details.map((line) => `  ${line}`)].map((line) => `${safe(line)}\n`).join(''),
    );
  } catch {
    // There is nowhere left to say it.
  }
}

export function reportError(error: unknown): void {
  if (isExpected(error)) return warn(causeOf(error), error instanceof HexvError ? error.details : []);
  const stack = process.env.HEXV_DEBUG && error instanceof Error ? error.stack?.split('\n') : undefined;
  warn(`internal error: ${causeOf(error)}`, stack ?? ['This is a bug in hexv; HEXV_DEBUG=1 shows where.']);
}
