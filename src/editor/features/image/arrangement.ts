// Lays an image out by address. Each stretch starts in the column of its address, and each gap is one row.
import type { Range } from '../../../bytes/source.js';
import type { Canvas } from '../../../grid/canvas.js';
import { offsetLabel } from '../../../grid/layout.js';
import { paintRows, type GridLook, type Mark } from '../../../grid/rows.js';
import type { AddressMap } from '../../../images/address-map.js';
import { describeGap } from '../../../images/addresses.js';
import type { Image } from '../../../images/image.js';
import { binarySearch, clamp, roundDown } from '../../../support/units.js';
import type { TextWindow } from '../../../text/text-window.js';
import { safeText } from '../../core/draw/look.js';
import { slotWindow } from '../../core/draw/slot-window.js';
import type { Arrangement, GridRows } from '../../core/feature.js';
import { GRID_Y, layoutOf } from '../../core/layout.js';
import type { EditorState } from '../../core/state.js';

/** A range of slots to draw as rows, with its top left at `x` and `y`. */
export interface Pane extends Range {
  readonly window: TextWindow;
  readonly x: number;
  readonly y: number;
  readonly count: number;
  readonly marks: readonly Mark[];
}

/** Where the stretches lie in a grid of some width. */
export class Slots {
  /** The slot of each stretch's first byte. */
  private readonly starts: number[] = [];

  constructor(
    readonly map: AddressMap,
    readonly columns: number,
  ) {
    let row = 0;
    for (const { address, size } of map.stretches) {
      const start = row * columns + (address % columns);
      this.starts.push(start);
      row = Math.ceil((start + size) / columns) + 1;
    }
  }

  /** The stretch whose rows, or the gap's row after them, hold a slot. */
  indexAt(slot: number): number {
    const { starts, columns } = this;
    return Math.max(0, binarySearch(starts.length, (index) => roundDown(starts[index], columns) <= slot) - 1);
  }

  /** The slots of a stretch's bytes, and of its whole rows. */
  of(index: number): { bytes: Range; rows: Range } {
    const [from, { size }] = [this.starts[index], this.map.stretches[index]];
    const rows = {
      from: roundDown(from, this.columns),
      to: Math.ceil((from + size) / this.columns) * this.columns,
    };
    return { bytes: { from, to: from + size }, rows };
  }

  slotOf(offset: number): number {
    const index = this.map.indexAt(offset);
    return this.starts[index] + (offset - this.map.stretches[index].offset);
  }

  offsetAt(slot: number): number {
    const index = this.indexAt(slot);
    const { offset, size } = this.map.stretches[index];
    return offset + clamp(slot - this.starts[index], 0, size);
  }

  land(slot: number, isBackwards: boolean): { slot: number; offset: number } {
    const lastIndex = this.starts.length - 1;
    if (this.indexAt(slot) < lastIndex && slot >= this.of(this.indexAt(slot)).rows.to)
      slot += isBackwards ? -this.columns : this.columns;
    const index = this.indexAt(slot);
    // While typing, the cursor may stand after the very last byte.
    const offset = this.offsetAt(index < lastIndex ? Math.min(slot, this.of(index).bytes.to - 1) : slot);
    return { slot, offset };
  }
}

/** The slots of a map, for whatever width the grid has. */
export function slotsOfMap(map: AddressMap): (columns: number) => Slots {
  let latest: Slots | undefined;
  return (columns) => (latest?.columns === columns ? latest : (latest = new Slots(map, columns)));
}

/** Draws rows under their addresses, and a row for each gap, which `image` names. */
export function paintByAddress(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  { slots, image }: { readonly slots: Slots; readonly image: Image },
  { window, x, y, marks, ...rows }: Pane,
): void {
  const { layout, theme, symbols } = look;
  const { stretches } = slots.map;
  const shown = { from: rows.from, to: rows.from + rows.count * layout.columns };
  const lineOf = (slot: number): number => y + (slot - shown.from) / layout.columns;

  for (let index = slots.indexAt(shown.from); index <= slots.indexAt(shown.to - 1); index++) {
    const [{ address, size }, next] = [stretches[index], stretches[index + 1]];
    const { bytes, rows: own } = slots.of(index);
    const [from, to] = [Math.max(shown.from, own.from), next ? Math.min(shown.to, own.to) : shown.to];
    const labelOf = (slot: number): number => address + (slot - bytes.from);
    const count = (to - from) / layout.columns;
    if (count > 0)
      paintRows(canvas, look, window, {
        from,
        to: Math.min(to, rows.to),
        x,
        y: lineOf(from),
        count,
        marks,
        labelOf,
      });
    if (!next || own.to >= shown.to) continue;
    const gap = { from: address + size, to: next.address };
    const label = offsetLabel(layout, gap.from);
    const words = safeText(state, describeGap(image, gap));
    const text = `${layout.upper ? label.toUpperCase() : label}  ${symbols.rule.repeat(2)} ${words} ${symbols.rule.repeat(layout.width)}`;
    canvas.write(x, lineOf(own.to), text, theme.muted, x + layout.width);
  }
}

function paint(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  image: Image,
  slots: Slots,
  rows: GridRows,
): void {
  const { document, segmenter } = state.buffer;
  const window = slotWindow(document, segmenter, (slot) => slots.offsetAt(slot), rows.slots, look);
  const pane = {
    ...rows.slots,
    window,
    x: layoutOf(state).gridX,
    y: GRID_Y,
    count: rows.count,
    marks: rows.marksFor(window),
  };
  paintByAddress(canvas, state, look, { slots, image }, pane);
}

const arrangements = new WeakMap<Image, Arrangement>();

export function arrangementFor(image: Image): Arrangement | undefined {
  const known = arrangements.get(image);
  if (known || image.map.size === 0) return known;
  const slotsFor = slotsOfMap(image.map);
  const arrangement: Arrangement = {
    paneCount: 1,
    avoidsGaps: true,
    extent: image.map.end,
    slotOf: (offset, columns) => slotsFor(columns).slotOf(offset),
    offsetAt: (slot, columns) => slotsFor(columns).offsetAt(slot),
    land: (slot, isBackwards, columns) => slotsFor(columns).land(slot, isBackwards),
    paint: (canvas, state, look, rows) =>
      paint(canvas, state, look, image, slotsFor(look.layout.columns), rows),
  };
  arrangements.set(image, arrangement);
  return arrangement;
}
