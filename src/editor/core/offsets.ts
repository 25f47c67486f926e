// Every offset that the editor reads from the user, or shows in a message or a list, goes through here.
import type { Range } from '../../bytes/source.js';
import { parseOffset } from '../../notation/number.js';
import { parseRange } from '../../notation/range.js';
import { HexvError, ignoreErrors } from '../../support/errors.js';
import { hexOffset, paddedOffset, withCommas } from '../../support/units.js';
import type { EditorState } from './state.js';

/** `0x1f40`. */
export function formatOffset(_: EditorState, offset: number): string {
  return hexOffset(offset);
}

/** `0x00001f40`, for a column of offsets. */
export function formatPaddedOffset(_: EditorState, offset: number): string {
  return paddedOffset(offset);
}

const DIGITS_OF_BASE = { 8: /^[0-7]{8,}$/, 10: /^\d{8,}$/, 16: /^[\da-f]{8,}$/i };

/** The value of digits that are written as the offset column has them, or that can only be hex. */
function bareOffset({ settings: { offsetBase } }: EditorState, text: string): number | undefined {
  const digits = text.trim().replace(/:$/, '');
  if (DIGITS_OF_BASE[offsetBase].test(digits)) return parseInt(digits, offsetBase);
  return /^\d*[a-f][\da-f]*$/i.test(digits) ? parseInt(digits, 16) : undefined;
}

/** The usual notation comes first, so `10000000` is decimal. Bare digits count only where it has no reading. */
export function parseTypedOffset(state: EditorState, text: string): number {
  const { size } = state.buffer.document;
  const usual = (): number => parseOffset(text, { size: () => size, cursor: state.view.cursor });
  const offset = ignoreErrors(usual) ?? bareOffset(state, text) ?? usual();
  if (offset > size)
    throw new HexvError(`${formatOffset(state, offset)} is past the end, ${formatOffset(state, size)}`);
  return offset;
}

/** A warning for digits that the usual notation read one way, though the offset column means another by them. */
export function otherReadingOf(state: EditorState, text: string): string | undefined {
  const other = DIGITS_OF_BASE[state.settings.offsetBase].test(text.trim()) ? bareOffset(state, text) : undefined;
  if (other === undefined || other > state.buffer.document.size || other === parseTypedOffset(state, text))
    return undefined;
  return `for the row that shows ${text.trim()}, type ${hexOffset(other)}`;
}

/** How a typed offset would be read, for the line above the prompt. */
export function describeTypedOffset(state: EditorState, text: string): string {
  const offset = parseTypedOffset(state, text);
  const other = otherReadingOf(state, text);
  return `offset ${formatOffset(state, offset)} (${withCommas(offset)})${other ? `; ${other}` : ''}`;
}

export function parseTypedRange({ buffer, view }: EditorState, text: string): Range {
  return parseRange(text, buffer.document.size, view.cursor);
}
