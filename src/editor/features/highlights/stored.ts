// An image's highlights are stored by address, so that they outlast a change in the layout of its file.
import type { AddressMap } from '../../../images/address-map.js';
import type { HighlightFile } from '../../../storage/highlight-file.js';
import { HexvError } from '../../../support/errors.js';
import type { EditorState } from '../../core/state.js';

/** A raw file's offsets are the same with a base as without, so it needs no map. */
export function storedMapOf({ buffer: { image } }: EditorState): AddressMap | undefined {
  return image?.format === 'bin' ? undefined : image?.map;
}

/** Turns the document's offsets into what is stored. */
export function toStored(state: EditorState, content: HighlightFile): HighlightFile {
  const map = storedMapOf(state);
  if (!map) return content;
  const { position, ranges } = content;
  return {
    ...content,
    addresses: true,
    position: position ? map.addressOf(position) : undefined,
    ranges: ranges.map((range) => ({
      ...range,
      from: map.addressOf(range.from),
      to: map.addressOf(range.to - 1) + 1,
    })),
  };
}

/** The reverse. A highlight whose addresses no longer have any bytes is left out. */
export function fromStored(state: EditorState, stored: HighlightFile): HighlightFile {
  const map = storedMapOf(state);
  if (stored.ranges.length > 0 && Boolean(map) !== Boolean(stored.addresses))
    throw new HexvError(
      `these highlights are for the file's ${map ? 'own bytes' : 'image'}; :image switches`,
    );
  if (!map) return stored;
  const ranges = stored.ranges.map((range) => ({
    ...range,
    from: map.offsetFrom(range.from),
    to: map.offsetFrom(range.to),
  }));
  const position = stored.position === undefined ? undefined : map.offsetOf(stored.position);
  return { ...stored, addresses: undefined, position, ranges: ranges.filter(({ from, to }) => from < to) };
}
