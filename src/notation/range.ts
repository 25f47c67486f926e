import type { Range } from '../bytes/source.js';
import { hexOffset } from '../support/units.js';
import { NotationError, parsePart } from './notation-error.js';
import { parseCount, parseOffset, type NumberContext } from './number.js';

/** Reads `START..END` or `START:LENGTH`. With no END, `to` is Infinity: the size may not be known yet. */
export function parseOpenRange(input: string, context: NumberContext = {}): Range {
  // In `...+4` the first dot is the cursor; in `4...` the last one is.
  const separator = /(?<=^\s*\.)\.\.|(?!(?<=^\s*)\.\.\.)\.\.|:/.exec(
    input.replace(/@"[^"]*"/g, (name) => '@'.repeat(name.length)),
  );
  if (!separator)
    throw new NotationError('expected a range: START..END or START:LENGTH', input, input.length);
  const restIndex = separator.index + separator[0].length;
  const [first, rest] = [input.slice(0, separator.index), input.slice(restIndex)];
  const isLength = separator[0] === ':';

  const from =
    first.trim() === '' && !isLength
      ? (context.addresses?.start ?? 0)
      : parsePart(input, 0, () => parseOffset(first, context));
  const to = parsePart(input, restIndex, () => {
    if (isLength) return from + parseCount(rest, context);
    return rest.trim() === '' ? Infinity : parseOffset(rest, context);
  });
  if (to < from)
    throw new NotationError(`the range ends before its start, ${hexOffset(from)}`, input, restIndex);
  return { from, to };
}

/** Reads a range that must lie within `size` bytes. */
export function parseRange(input: string, size: number, cursor?: number): Range {
  const { from, to } = parseOpenRange(input, { size: () => size, cursor });
  const range = { from, to: to === Infinity ? size : to };
  if (Math.max(from, range.to) > size) {
    throw new NotationError(`the range runs past the end of the file, ${hexOffset(size)}`, input, 0);
  }
  return range;
}
