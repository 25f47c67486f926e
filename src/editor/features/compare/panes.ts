import type { Alignment, Side } from '../../../analysis/diff/alignment.js';
import { lengthOf } from '../../../analysis/diff/pair.js';
import type { Canvas } from '../../../grid/canvas.js';
import { paintRows, type GridLook, type Mark } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { type TextWindow } from '../../../text/text-window.js';
import { cursorSlot } from '../../core/cursor.js';
import { safeText } from '../../core/draw/look.js';
import { slotWindow } from '../../core/draw/slot-window.js';
import type { Arrangement, GridRows } from '../../core/feature.js';
import { GRID_Y, layoutOf } from '../../core/layout.js';
import type { EditorState } from '../../core/state.js';
import type { Comparison } from './comparison.js';

/** The colours of the differences within two aligned windows, for each of them. */
function differenceMarks(
  alignment: Alignment,
  first: TextWindow,
  second: TextWindow,
  theme: Theme,
): Record<Side, Mark[]> {
  const marks: Record<Side, Mark[]> = { a: [], b: [] };
  const [start, end] = [first.start, first.start + first.bytes.length];
  const changed = (from: number, to: number): void =>
    [marks.a, marks.b].forEach((list) => list.push({ from, to, style: theme.changed }));
  for (let index = Math.max(0, alignment.indexAt(start)); index <= alignment.indexAt(end); index++) {
    const { a, b, isPending } = alignment.differences[index];
    const { from, to } = alignment.slotsOf(index);
    const shared = from + Math.min(lengthOf(a), lengthOf(b));
    marks[lengthOf(a) > lengthOf(b) ? 'a' : 'b'].push({ from: shared, to, style: theme.extra });
    if (!isPending) changed(from, shared);
    // Until the comparison gets here, bytes are compared where they stand.
    for (let slot = Math.max(from, start); isPending && slot < Math.min(shared, end); slot++)
      if (first.bytes[slot - start] !== second.bytes[slot - start]) changed(slot, slot + 1);
  }
  return marks;
}

function paintPanes(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  comparison: Comparison,
  rows: GridRows,
): void {
  const { document, segmenter } = state.buffer;
  const { alignment, content, file } = comparison;
  const { theme, layout, symbols } = look;
  const { slots, count, bottom } = rows;
  const { gridX, secondPane } = layoutOf(state);
  const first = slotWindow(document, segmenter, (slot) => alignment.offsetAt(slot, 'a'), slots, look);
  const second = slotWindow(content, segmenter, (slot) => alignment.offsetAt(slot, 'b'), slots, look);
  const differences = differenceMarks(alignment, first, second, theme);
  const marks = [...differences.a, ...rows.marksFor(first)];
  paintRows(canvas, look, first, {
    ...slots,
    x: gridX,
    y: GRID_Y,
    count,
    marks,
    labelOf: (slot) => alignment.offsetAt(slot),
  });

  if (!secondPane || secondPane.y > bottom) return;
  const { x, y } = secondPane;
  const slot = cursorSlot(state);
  canvas.write(x, y - 1, symbols.rule.repeat(layout.width), theme.muted);
  canvas.write(x + 2, y - 1, ` ${safeText(state, file.name)} `, theme.accent | BOLD, x + layout.width);
  paintRows(canvas, look, second, {
    ...slots,
    x,
    y,
    count: Math.min(count, bottom - y),
    marks: [...differences.b, { from: slot, to: slot + 1, style: theme.secondaryCursor }],
    labelOf: (rowSlot) => alignment.offsetAt(rowSlot, 'b'),
  });
}

/** Two grids, with gaps so that equal bytes lie in the same place in both. */
export function arrangementFor(comparison: Comparison): Arrangement {
  const { alignment, content } = comparison;
  return {
    paneCount: 2,
    extent: content.size,
    slotOf: (offset) => alignment.slotOf(offset),
    offsetAt: (slot) => alignment.offsetAt(slot),
    paint: (canvas, state, look, rows) => paintPanes(canvas, state, look, comparison, rows),
  };
}
