import type { Range } from '../../bytes/source.js';
import type { Canvas, Span } from '../../grid/canvas.js';
import type { GridLook, Mark } from '../../grid/rows.js';
import type { Theme } from '../../grid/theme.js';
import type { TextWindow } from '../../text/text-window.js';
import type { BufferScope } from './buffer-scope.js';
import type { CommandGroup } from './command.js';
import type { Panel } from './panel.js';
import type { Setting } from './settings.js';
import type { EditorState } from './state.js';

/** Something that the editor can do. The core knows features only through this; features/index.ts lists them. */
export interface Feature {
  /** Groups with the same title are listed as one. */
  readonly commands?: readonly CommandGroup[];
  readonly settings?: readonly Setting[];
  readonly panels?: readonly Panel[];
  /** What it adds to other features. */
  readonly provides?: readonly Contribution[];

  /** Styles to lay over a range of the grid. Those of a later feature go on top. */
  marks?(state: EditorState, range: Range, theme: Theme): readonly Mark[];
  /** Like marks, but beneath all of those and the colour of edits. */
  tints?(state: EditorState, range: Range, theme: Theme): readonly Mark[];
  /** What its colours mean, for the help: a sample in its style, and the meaning. */
  legend?(theme: Theme): readonly (readonly [sample: Span, meaning: string])[];
  /** A part of the status line, or none. `room` is how many cells the line has left. */
  status?(state: EditorState, look: GridLook, room: number): readonly Span[];
  /** Words to put after the file's name in the header. */
  headerFlags?(state: EditorState, theme: Theme): readonly Span[];
  /** A word to put before the file's size in the header. */
  headerFact?(state: EditorState): string | undefined;
  /** Takes over how the bytes lie in the grid. The first feature that gives one has its way. */
  arrangement?(state: EditorState): Arrangement | undefined;

  /** Sets up a file that has just been opened, before it is first drawn. */
  open?(state: EditorState): EditorState;
  /** Starts the background work for a file when it is first shown. That work ends when the file is closed. */
  start?(scope: BufferScope): void;
  /** Esc was pressed with nothing else to close. */
  escape?(state: EditorState): EditorState;
}

/** The rows that an arrangement is to draw. All positions in it are slots. */
export interface GridRows {
  readonly slots: Range;
  /** May be more than the slots fill. */
  readonly count: number;
  /** The first line of the screen that may not be drawn on. */
  readonly bottom: number;
  /** Every feature's marks and the cursor's, given the text that lies in the slots. */
  marksFor(window: TextWindow): Mark[];
}

/** A way to lay the document out with gaps, as a comparison does where the other file has more bytes. */
export interface Arrangement {
  /** With 2, the layout makes room for a second grid of the same size. */
  readonly paneCount: 1 | 2;
  /** The offset column is made wide enough for a file of this size. */
  readonly extent: number;
  slotOf(offset: number, columns: number): number;
  /** The byte in a slot; in a gap, the next one. */
  offsetAt(slot: number, columns: number): number;
  /** Gives the slot to take instead of one that the cursor cannot go to, and the nearest byte. */
  land?(slot: number, isBackwards: boolean, columns: number): { slot: number; offset: number };
  /** Set if the cursor is always shown on its byte, and never in the gap that it was moved to. */
  readonly avoidsGaps?: boolean;
  paint(canvas: Canvas, state: EditorState, look: GridLook, rows: GridRows): void;
}

export interface Contribution {
  readonly point: ExtensionPoint<unknown>;
  readonly value: unknown;
}

/** A place where one feature takes contributions from the others, which the core need not know about. */
export class ExtensionPoint<Value> {
  /** For a feature's `provides`. */
  of(value: Value): Contribution {
    return { point: this, value };
  }

  /** In the order of the features. */
  valuesIn({ registry }: EditorState): Value[] {
    return registry.contributions.filter(({ point }) => point === this).map(({ value }) => value as Value);
  }
}
