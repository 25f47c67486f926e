import { HexvError } from '../../support/errors.js';

/** Why a field cannot be read. It becomes a problem in the tree, and what was read before it stays. */
export class Fault extends HexvError {
  /** The path of the field that shows it. Those that merely depend on that field say nothing. */
  shownAt: string | undefined;
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

/** The fault that was caught. Anything else is thrown on. */
export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  if (isStackOverflow(error)) return new Fault('fields depend on each other too deeply');
  throw error;
}
