import type { Box, Canvas, Span } from '../../grid/canvas.js';
import type { GridLook } from '../../grid/rows.js';
import type { Command } from './command.js';
import type { EditorState, Outcome } from './state.js';

interface PanelBase {
  readonly name: string;
  /**
   * A `dock` panel goes beside the grid if the window leaves it `minWidth` cells, and otherwise below.
   * A `margin` panel takes only what the grid leaves over at its right, up to `minWidth`.
   */
  readonly place: 'dock' | 'margin';
  readonly minWidth: number;
  isShown(state: EditorState): boolean;
}

/** A panel that changes with every key, and so is painted straight onto the canvas. It never has the focus. */
export interface PaintedPanel extends PanelBase {
  /** Nothing may be drawn on or below the line `bottom`, which a long message can push into the box. */
  paint(canvas: Canvas, state: EditorState, look: GridLook, box: Box, bottom: number): void;
  /** The mouse was pressed on a line of the box, or dragged from one. */
  point?(state: EditorState, line: number, box: Box): Outcome;
}

/** One line of a list. Text from outside must have been made safe with `safeText`. */
export interface ListRow {
  readonly label?: readonly Span[];
  readonly text: readonly Span[];
  /** Goes at the right edge. */
  readonly note?: readonly Span[];
  readonly isSelected?: boolean;
  /** Set if the text is a message, which is cut only after a word. */
  readonly isProse?: boolean;
}

/** The part of a list that is on screen. */
export interface ListContent {
  readonly title: string;
  /** Such as `3 of 120`. */
  readonly position: string;
  /** The cells that every row's label takes. */
  readonly labelWidth: number;
  readonly rows: readonly ListRow[];
  /** Set if the rows have only `text`. They then need no layout, and are drawn without Ink, in the grid's own frame. */
  readonly isPlain?: boolean;
}

/** A panel that one moves about in. Ink draws its rows, and it can have the focus. */
export interface ListPanel extends PanelBase {
  /** Its key map while it has the focus. Other keys keep their meaning, unless they would edit at the cursor. */
  readonly commands: readonly Command[];
  /** It is called for every frame, so anything slow belongs in background work. */
  content(state: EditorState, look: GridLook, size: { width: number; rows: number }): ListContent;
  /** It has just been given the focus. */
  focused?(state: EditorState): EditorState;
  /** A click on one of the rows that `content` last gave. */
  pick(state: EditorState, row: number): Outcome;
  /** Moves the selection by some rows, for the wheel. */
  move(state: EditorState, rows: number): Outcome;
}

export type Panel = PaintedPanel | ListPanel;

export function isListPanel(panel: Panel): panel is ListPanel {
  return 'content' in panel;
}
