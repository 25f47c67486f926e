import type { Range } from '../bytes/source.js';
import type { TextWindow } from '../text/text-window.js';
import { Canvas } from './canvas.js';
import { offsetDigitsFor, rowLayout, type RowFormat, type RowLayout } from './layout.js';
import { drawLine } from './lines.js';
import { Pen } from './pen.js';
import { paintRows, type GridLook, type Mark } from './rows.js';

export interface DumpOptions extends Omit<GridLook, 'layout'> {
  readonly format: RowFormat;
  readonly isColoured: boolean;
  /** Its width, if the output is a terminal. */
  readonly terminalWidth?: number;
  /** Where the input ends, if that is known; it sets the width of the offsets. */
  readonly end?: number;
  /** Added to the offsets shown. */
  readonly offsetShift?: number;
}

const BATCH_ROWS = 64;

/** Writes the editor's three columns as lines of text. */
export class GridDump {
  private readonly pen: Pen;
  private look!: GridLook;
  private canvas!: Canvas;

  constructor(private readonly options: DumpOptions) {
    this.pen = new Pen(options.isColoured);
    this.layOut((options.end ?? 0) + (options.offsetShift ?? 0));
  }

  /** The lines for a range of the window. Valid until the next call. */
  rows(window: TextWindow, { from, to }: Range, marks: readonly Mark[] = []): Buffer {
    const { columns } = this.layoutUpTo(to);
    const { offsetShift = 0 } = this.options;
    const { canvas, look, pen } = this;
    // Columns mean nothing on a line that wraps.
    const isAddressable = look.layout.width < (this.options.terminalWidth ?? 0);
    for (let start = from; start < to; start += BATCH_ROWS * columns) {
      const end = Math.min(to, start + BATCH_ROWS * columns);
      const count = Math.ceil((end - start) / columns);
      canvas.clearRows(0, count);
      paintRows(canvas, look, window, {
        from: start,
        to: end,
        x: 0,
        y: 0,
        count,
        marks,
        labelOf: (offset) => offset + offsetShift,
      });
      for (let y = 0; y < count; y++) drawLine(pen, canvas, y, isAddressable);
    }
    return pen.take();
  }

  /** The layout, with its offsets widened if they have to be to reach `end`. */
  layoutUpTo(end: number): RowLayout {
    const { format, offsetShift = 0 } = this.options;
    if (offsetDigitsFor(end + offsetShift, format.offsetBase) > this.look.layout.offsetDigits)
      this.layOut(end + offsetShift);
    return this.look.layout;
  }

  private layOut(end: number): void {
    const { format, theme, symbols } = this.options;
    this.look = { layout: rowLayout(format, offsetDigitsFor(end, format.offsetBase)), theme, symbols };
    this.canvas = new Canvas(this.look.layout.width, BATCH_ROWS);
  }
}
