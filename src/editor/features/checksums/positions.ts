// Goes between a declaration's positions, the document's bytes, and the numbers that the user sees.
import type { BytesAt } from '../../../analysis/checksums/stored.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { FillSource, readRange, type Range } from '../../../bytes/source.js';
import { bytesAt } from '../../../images/addresses.js';
import { parseOpenRange } from '../../../notation/range.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset, plural } from '../../../support/units.js';
import { contextOf } from '../../core/offsets.js';
import type { EditorState } from '../../core/state.js';
import { storedMapOf } from '../highlights/stored.js';
import { offsetsOf } from './state.js';

/** What `:base` adds to an offset. */
const baseOf = ({ buffer: { image } }: EditorState): number =>
  image?.format === 'bin' ? image.map.start : 0;

export const formatPosition = (state: EditorState, position: number): string =>
  hexOffset(position + baseOf(state));

/** The positions of a range of the document that is not empty. */
export function positionsOf(state: EditorState, range: Range): Range {
  const map = storedMapOf(state);
  return map ? { from: map.addressOf(range.from), to: map.addressOf(range.to - 1) + 1 } : range;
}

export function wholeRange(state: EditorState, document = state.buffer.document): Range {
  const map = storedMapOf(state);
  return map ? { from: map.start, to: map.end } : { from: 0, to: document.size };
}

/** Unlike other ranges, this may begin and end where there are no bytes, as the size of a flash memory does. */
export function parsePositions(state: EditorState, text: string): Range {
  const { from, to } = parseOpenRange(text, contextOf(state));
  const base = baseOf(state);
  if (from < base)
    throw new HexvError(`${hexOffset(from)} is before the start of the file, ${hexOffset(base)}`);
  return { from: from - base, to: to === Infinity ? Math.max(from - base, wholeRange(state).to) : to - base };
}

export function bytesIn(state: EditorState, document: PieceTree, fill?: number): BytesAt {
  const { image } = state.buffer;
  const advice = '--fill BYTE says what that counts as';
  if (image && storedMapOf(state))
    return (range) => bytesAt({ ...image, content: document }, range, { fill, advice });
  return ({ from, to }) => {
    if (to <= document.size) return document.slice(from, to);
    if (fill === undefined)
      throw new HexvError(`${formatPosition(state, to)} is past the end of the file; ${advice}`);
    const rest = new FillSource(Uint8Array.of(fill), to - Math.max(from, document.size));
    return PieceTree.concat([document.slice(Math.min(from, document.size)), PieceTree.of(rest)]);
  };
}

/** The bytes of a stored value, which must all exist. */
export function valueIn(state: EditorState, document: PieceTree, field: Range): Buffer {
  const { from, to } = offsetsOf(state, field);
  if (to - from < field.to - field.from || to > document.size)
    throw new HexvError(
      `the file does not have ${plural(field.to - field.from, 'byte')} at ${formatPosition(state, field.from)}`,
    );
  return readRange(document, from, to);
}
