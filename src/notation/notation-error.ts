import { HexvError } from '../support/errors.js';
import { printable, textWidth } from '../text/printable.js';

const CONTEXT = 30;

/** Two lines: the text around `index`, and a caret under it. */
export function pointAt(input: string, index: number): string[] {
  const lineStart = index === 0 ? 0 : input.lastIndexOf('\n', index - 1) + 1;
  const from = Math.max(lineStart, index - CONTEXT);
  const [rest] = input.slice(index, index + CONTEXT).split(/\r?\n/);
  const before = (from > lineStart ? '...' : '') + printable(input.slice(from, index));
  return [
    before + printable(rest) + (rest.length === CONTEXT ? '...' : ''),
    `${' '.repeat(textWidth(before))}^`,
  ];
}

/** A mistake in something typed. The message says what would work, quotes the input and points at the place. */
export class NotationError extends HexvError {
  constructor(
    readonly problem: string,
    readonly input: string,
    readonly index: number,
  ) {
    super(problem, { details: pointAt(input, index) });
  }
}

/** Parses a part of `input` that starts at `index`, so that an error quotes all of the input. */
export function parsePart<T>(input: string, index: number, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof NotationError
      ? new NotationError(error.problem, input, index + error.index)
      : error;
  }
}
