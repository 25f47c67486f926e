import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import type { GridLook } from '../../../grid/rows.js';
import { GAP_GLYPH, Kind, type Glyph } from '../../../text/glyph.js';
import type { Segmenter } from '../../../text/segmenter.js';
import { decodeWindow, type TextWindow } from '../../../text/text-window.js';

/** A document as an arrangement lays it in a range of slots: a window whose offsets are slots. */
export function slotWindow(
  content: PieceTree,
  segmenter: Segmenter,
  offsetAt: (slot: number) => number,
  { from, to }: Range,
  { symbols }: GridLook,
): TextWindow {
  const offsets = Array.from({ length: to - from + 1 }, (_, index) => offsetAt(from + index));
  const text = decodeWindow(content, segmenter, { from: offsets[0], to: offsets[to - from] });
  // Stands for the rest of a cluster whose start is above the screen, or before a gap.
  const rest: Glyph = { ...GAP_GLYPH, kind: Kind.Text, ascii: symbols.filler.charCodeAt(0) };
  const bytes = new Uint8Array(to - from);
  let isCut = true;
  const cells = Array.from(bytes, (_, index) => {
    const isGap = offsets[index] === offsets[index + 1];
    const cell = isGap ? GAP_GLYPH : (text.cells[offsets[index] - text.start] ?? (isCut ? rest : null));
    bytes[index] = text.bytes[offsets[index] - text.start];
    isCut = isGap;
    return cell;
  });
  return { start: from, bytes, cells };
}
