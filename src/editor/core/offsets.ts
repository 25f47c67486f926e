// Every offset that the editor reads from the user, or shows in a message or a list, goes through here.
// In an image, what the user types and sees is the offset's address.
import type { Range } from '../../bytes/source.js';
import {
  addressContext,
  addressOfSymbol,
  gapError,
  offsetAt,
  symbolsStarting,
} from '../../images/addresses.js';
import type { Image } from '../../images/image.js';
import { parseOffset, type NumberContext } from '../../notation/number.js';
import { parseOpenRange, parseRange } from '../../notation/range.js';
import { HexvError, ignoreErrors } from '../../support/errors.js';
import { hexOffset, paddedOffset, withCommas } from '../../support/units.js';
import { ExtensionPoint } from './feature.js';
import type { Action, EditorState, Outcome } from './state.js';

/** Reads the symbols of an executable that is shown as its own bytes, where `@name` is then an offset. */
export const symbolSources = new ExtensionPoint<{
  /** Undefined until it has been read, and for any other file. */
  imageOf(state: EditorState): Image | undefined;
  whenRead(state: EditorState, action: Action): Outcome;
}>();

const imageWithSymbols = (state: EditorState): Image | undefined =>
  state.buffer.image ?? symbolSources.valuesIn(state)[0]?.imageOf(state);

/** Runs an action that parses some text, once any symbol in that can be looked up. */
export function withSymbolsRead(state: EditorState, text: string, action: Action): Outcome {
  const [source] = symbolSources.valuesIn(state);
  return source && text.includes('@') && !state.buffer.image ? source.whenRead(state, action) : action(state);
}

const shown = ({ buffer }: EditorState, offset: number): number =>
  buffer.image?.map.addressOf(offset) ?? offset;

/** `0x1f40`. */
export function formatOffset(state: EditorState, offset: number): string {
  return hexOffset(shown(state, offset));
}

/** `0x00001f40`, for a column of offsets. */
export function formatPaddedOffset(state: EditorState, offset: number): string {
  return paddedOffset(shown(state, offset));
}

const NAMES_SHOWN = 30;
const DIGITS_OF_BASE = { 8: /^[0-7]{8,}$/, 10: /^\d{8,}$/, 16: /^[\da-f]{8,}$/i };

/** The value of digits that are written as the offset column has them, or that can only be hex. */
function bareOffset({ settings: { offsetBase } }: EditorState, text: string): number | undefined {
  const digits = text.trim().replace(/:$/, '');
  if (DIGITS_OF_BASE[offsetBase].test(digits)) return parseInt(digits, offsetBase);
  return /^\d*[a-f][\da-f]*$/i.test(digits) ? parseInt(digits, 16) : undefined;
}

/** What `.`, `end` and `@name` stand for, as shown. */
export function contextOf(state: EditorState): NumberContext {
  const { image, document } = state.buffer;
  const cursor = shown(state, state.view.cursor);
  if (image) return { ...addressContext(image), cursor };
  const executable = imageWithSymbols(state);
  const addresses = executable && {
    start: 0,
    byteCount: document.size,
    addressOf: (offset: number) => offset,
    symbol: (name: string) =>
      executable.fileOffsetOf(offsetAt(executable, addressOfSymbol(executable, name))),
  };
  return { size: () => document.size, addresses, cursor };
}

/** The offset of what is shown as `position`, if that is a byte or the end. */
function offsetShownAs({ buffer: { image, document } }: EditorState, position: number): number | undefined {
  if (image) return position === image.map.end ? document.size : image.map.offsetOf(position);
  return position <= document.size ? position : undefined;
}

/** The usual notation comes first, so `10000000` is decimal. Bare digits count only where it has no reading. */
export function parseTypedOffset(state: EditorState, text: string): number {
  const { image, document } = state.buffer;
  const usual = (): number => parseOffset(text, contextOf(state));
  const bare = bareOffset(state, text);
  const position = ignoreErrors(usual) ?? bare ?? usual();
  // `end` goes to the last byte, but an address there is in a gap like any other, and often the start of .bss.
  if (image && position === image.map.end && !/\bend\b|%/i.test(text)) throw gapError(image, position);
  const offset = offsetShownAs(state, position);
  if (offset !== undefined) return offset;
  if (!image) {
    const executable = imageWithSymbols(state);
    const loaded = executable?.map.offsetOf(position);
    const advice =
      executable && loaded !== undefined
        ? `; that address is at offset ${hexOffset(executable.fileOffsetOf(loaded))}`
        : '';
    throw new HexvError(`${hexOffset(position)} is past the end, ${hexOffset(document.size)}${advice}`);
  }
  const isOtherThere = bare !== undefined && image.map.offsetOf(bare) !== undefined;
  throw gapError(
    image,
    position,
    isOtherThere ? `for the row that shows ${text.trim()}, type ${hexOffset(bare)}` : '',
  );
}

/** A warning for digits that the usual notation read one way, though the offset column means another by them. */
export function otherReadingOf(state: EditorState, text: string): string | undefined {
  const other = DIGITS_OF_BASE[state.settings.offsetBase].test(text.trim())
    ? bareOffset(state, text)
    : undefined;
  const offset = other === undefined ? undefined : offsetShownAs(state, other);
  if (other === undefined || offset === undefined || offset === parseTypedOffset(state, text))
    return undefined;
  return `for the row that shows ${text.trim()}, type ${hexOffset(other)}`;
}

/** How a typed offset would be read, for the line above the prompt. */
export function describeTypedOffset(state: EditorState, text: string): string {
  const { image } = state.buffer;
  const names =
    ignoreErrors(() => parseTypedOffset(state, text)) === undefined ? completeTypedOffset(state, text) : [];
  if (names.length > 0) return names.slice(0, NAMES_SHOWN).join('  ');
  const offset = parseTypedOffset(state, text);
  const other = otherReadingOf(state, text);
  const place = image
    ? `address ${formatOffset(state, offset)} (file ${hexOffset(image.fileOffsetOf(offset))})`
    : `offset ${hexOffset(offset)} (${withCommas(offset)})`;
  return other ? `${place}; ${other}` : place;
}

/** The ways to finish an `@name` at the end of what is typed. */
export function completeTypedOffset(state: EditorState, text: string): string[] {
  const image = imageWithSymbols(state);
  const [, before, start] = /^(.*)@"?([^"@]*)$/.exec(text) ?? [];
  return image && start !== undefined ? symbolsStarting(image, start).map((name) => before + name) : [];
}

/** In an image, a range may have gaps within it, but its first and last bytes must exist. */
export function parseTypedRange(state: EditorState, text: string): Range {
  const { image, document } = state.buffer;
  if (!image) return parseRange(text, document.size, state.view.cursor);
  const { from, to } = parseOpenRange(text, contextOf(state));
  for (const address of to > from && to < Infinity ? [from, to - 1] : [from]) offsetAt(image, address);
  return { from: image.map.offsetFrom(from), to: image.map.offsetFrom(to) };
}
