import { PieceTree } from '../../src/bytes/piece-tree.js';
import { utf8 } from '../../src/text/encoding.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { decodeWindow } from '../../src/text/text-window.js';

/** One entry a byte: the text of the cluster that starts there, or null. */
export function cellTexts(bytes: Uint8Array, segmenter = new Segmenter(utf8), from = 0, to = bytes.length) {
  const { start, cells } = decodeWindow(PieceTree.from(bytes), segmenter, { from, to });
  return cells.slice(from - start, to - start).map((glyph) => glyph?.text ?? null);
}

export const clustersOf = (bytes: Uint8Array, segmenter?: Segmenter) =>
  cellTexts(bytes, segmenter).filter((text) => text !== null);
