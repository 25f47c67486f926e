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
import { paintByAddress, type Pane } from '../image/arrangement.js';
import type { Comparison } from './comparison.js';

/** Goes between the grid's slots and the alignment's places. They are the same, but for the gaps of images. */
interface Places {
  slotOf(place: number): number;
  /** In a gap, the next place. */
  placeAt(slot: number): number;
}

const SAME: Places = { slotOf: (place) => place, placeAt: (slot) => slot };

export function placesOf({ images }: Comparison, columns: number): Places {
  const slots = images?.slotsFor(columns);
  return slots ? { slotOf: (place) => slots.slotOf(place), placeAt: (slot) => slots.offsetAt(slot) } : SAME;
}

/** The colours of the differences within two aligned windows, for each of them. */
function differenceMarks(
  alignment: Alignment,
  { slotOf, placeAt }: Places,
  first: TextWindow,
  second: TextWindow,
  theme: Theme,
): Record<Side, Mark[]> {
  const marks: Record<Side, Mark[]> = { a: [], b: [] };
  const [start, end] = [first.start, first.start + first.bytes.length];
  const changed = (from: number, to: number): void =>
    [marks.a, marks.b].forEach((list) => list.push({ from, to, style: theme.changed }));
  const last = alignment.indexAt(placeAt(end));
  for (let index = Math.max(0, alignment.indexAt(placeAt(start))); index <= last; index++) {
    const { a, b, isPending } = alignment.differences[index];
    const from = slotOf(alignment.slotsOf(index).from);
    const to = from + Math.max(lengthOf(a), lengthOf(b));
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
  const { document, segmenter, image } = state.buffer;
  const { alignment, content, file, images } = comparison;
  const { theme, layout, symbols } = look;
  const { slots, count, bottom } = rows;
  const { gridX, secondPane } = layoutOf(state);
  const places = placesOf(comparison, layout.columns);
  const offsetOn = (side: Side) => (slot: number) => alignment.offsetAt(places.placeAt(slot), side);
  const paintPane = (side: Side, pane: Pane): void => {
    if (!images || !image) return paintRows(canvas, look, pane.window, { ...pane, labelOf: offsetOn(side) });
    const addresses = { slots: images.slotsFor(layout.columns), image: side === 'a' ? image : images.other };
    paintByAddress(canvas, state, look, addresses, pane);
  };
  const first = slotWindow(document, segmenter, offsetOn('a'), slots, look);
  const second = slotWindow(content, segmenter, offsetOn('b'), slots, look);
  const differences = differenceMarks(alignment, places, first, second, theme);
  const marks = [...differences.a, ...rows.marksFor(first)];
  paintPane('a', { ...slots, window: first, x: gridX, y: GRID_Y, count, marks });

  if (!secondPane || secondPane.y > bottom) return;
  const { x, y } = secondPane;
  const slot = cursorSlot(state);
  canvas.write(x, y - 1, symbols.rule.repeat(layout.width), theme.muted);
  canvas.write(x + 2, y - 1, ` ${safeText(state, file.name)} `, theme.accent | BOLD, x + layout.width);
  paintPane('b', {
    ...slots,
    window: second,
    x,
    y,
    count: Math.min(count, bottom - y),
    marks: [...differences.b, { from: slot, to: slot + 1, style: theme.secondaryCursor }],
  });
}

/** Two grids, with gaps so that equal bytes lie in the same place in both. */
export function arrangementFor(comparison: Comparison): Arrangement {
  const { alignment, content, images } = comparison;
  return {
    paneCount: 2,
    extent: images?.map.end ?? content.size,
    slotOf: (offset, columns) => placesOf(comparison, columns).slotOf(alignment.slotOf(offset)),
    offsetAt: (slot, columns) => alignment.offsetAt(placesOf(comparison, columns).placeAt(slot)),
    land:
      images &&
      ((slot, isBackwards, columns) => {
        const slots = images.slotsFor(columns);
        const { offset: place } = slots.land(slot, isBackwards);
        return { slot: slots.slotOf(place), offset: alignment.offsetAt(place) };
      }),
    paint: (canvas, state, look, rows) => paintPanes(canvas, state, look, comparison, rows),
  };
}
