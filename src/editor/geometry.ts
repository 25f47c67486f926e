import type { Alignment } from '../analysis/diff/alignment.js';
import type { Range } from '../bytes/source.js';
import type { Box } from '../grid/canvas.js';
import { fittedLayout, offsetDigitsFor, type RowLayout } from '../grid/layout.js';
import { clamp, roundDown } from '../support/units.js';
import { unitAt, type EditorState } from './state.js';

/** Where things are on screen. Above the grid are the header and the ruler; below, status and hints. */
export interface Geometry {
  readonly layout: RowLayout;
  readonly gridX: number;
  readonly gridRows: number;
  /** The top left of the other file's rows, in a comparison. */
  readonly otherPane?: { readonly x: number; readonly y: number };
  /** The inspector's place, while it is shown. */
  readonly panel?: Box;
  /** The overview's place, if the file is more than a screenful. */
  readonly strip?: Box;
  /** False if the window cannot hold even one byte. */
  readonly fits: boolean;
}

export const RULER_Y = 1;
export const GRID_Y = 2;
const ROWS_BELOW_GRID = 2;

const PANEL_WIDTH = 48;
const PANEL_HEIGHT = 15;
/** From this width on, the inspector goes beside the grid and still leaves it sixteen columns. */
const WIDE_WINDOW = 132;
/** From this width on, two files go side by side with sixteen columns each. */
const TWO_PANES = 160;
const FEWEST_ROWS_STACKED = 5;
const STRIP_WIDTH = 2;

function measure({ display, settings, comparison }: EditorState, size: number): Geometry {
  const isBeside = settings.inspector && display.columns >= WIDE_WINDOW;
  const width = display.columns - (isBeside ? PANEL_WIDTH + 3 : 0);
  const height = display.rows - GRID_Y - ROWS_BELOW_GRID;
  const panelHeight = settings.inspector && !isBeside ? clamp(Math.floor(height * 0.75), 0, PANEL_HEIGHT) : 0;
  const bodyRows = Math.max(1, height - panelHeight);
  const isStacked = comparison !== undefined && width < TWO_PANES && bodyRows >= FEWEST_ROWS_STACKED;
  const panes = comparison && !isStacked ? 2 : 1;
  const gridRows = isStacked ? (bodyRows - 1) >> 1 : bodyRows;

  const digits = offsetDigitsFor(size, settings.offsetBase);
  const fitted = fittedLayout(settings, digits, Math.floor((width + 1) / panes) - 1);
  const layout = fitted ?? (fittedLayout({ ...settings, columns: 1 }, digits, Infinity) as RowLayout);
  const used = panes * (layout.width + 1) - 1;
  // The strip takes only what the grid leaves over.
  const stripWidth =
    settings.overview && size > gridRows * layout.columns ? clamp(width - used, 0, STRIP_WIDTH) : 0;
  const spare = width - used - stripWidth;
  const gridX = clamp(spare, 0, 1);
  const panel = isBeside
    ? { x: display.columns - PANEL_WIDTH - 1, y: RULER_Y, width: PANEL_WIDTH, height: height + 1 }
    : { x: 1, y: GRID_Y + bodyRows, width: width - 2, height: panelHeight };
  return {
    layout,
    gridX,
    gridRows,
    otherPane:
      comparison &&
      (isStacked ? { x: gridX, y: GRID_Y + gridRows + 1 } : { x: gridX + layout.width + 1, y: GRID_Y }),
    panel: settings.inspector ? panel : undefined,
    strip:
      stripWidth > 0
        ? { x: used + clamp(spare, 0, 2), y: GRID_Y, width: stripWidth, height: bodyRows }
        : undefined,
    fits: fitted !== undefined && height > 0,
  };
}

let latest: { inputs: unknown[]; geometry: Geometry } | undefined;

export function geometryOf(state: EditorState): Geometry {
  const size = Math.max(state.document.size, state.comparison?.content.size ?? 0);
  const inputs = [state.display, state.settings, size, state.comparison === undefined];
  if (!latest?.inputs.every((input, index) => input === inputs[index]))
    latest = { inputs, geometry: measure(state, size) };
  return latest.geometry;
}

/** Rows are made of slots. A byte's slot is its offset, unless a comparison puts gaps before it. */
export function slotOf({ comparison }: EditorState, offset: number): number {
  return comparison?.alignment.slotOf(offset) ?? offset;
}

/** The byte in a slot; in a gap, the next one. */
export function offsetAt({ comparison }: EditorState, slot: number): number {
  return comparison?.alignment.offsetAt(slot) ?? slot;
}

/** The slot that the view follows: the cursor's, or the one in a gap that it was moved to. */
export function focusOf(state: EditorState): number {
  return state.comparison
    ? clamp(slotOf(state, state.cursor) + state.drift, 0, lastSlot(state))
    : state.cursor;
}

/** The bytes on screen. */
export function visibleRange(state: EditorState): Range {
  const { layout, gridRows } = geometryOf(state);
  const within = (slot: number): number => Math.min(state.document.size, offsetAt(state, slot));
  return { from: within(state.top), to: within(state.top + gridRows * layout.columns) };
}

/** The furthest that the cursor can go: the last byte, or just past it while typing. */
export function lastPosition({ document, mode }: EditorState): number {
  return mode === 'view' ? Math.max(0, document.size - 1) : document.size;
}

export function lastSlot(state: EditorState): number {
  return Math.max(0, slotOf(state, state.document.size) - Number(state.mode === 'view'));
}

/** Puts the cursor on what is in a slot, and remembers by how much that missed the slot. */
export function moveToSlot(state: EditorState, wanted: number): EditorState {
  const slot = clamp(wanted, 0, lastSlot(state));
  const cursor = unitAt(state, Math.min(offsetAt(state, slot), lastPosition(state))).from;
  return { ...state, cursor, drift: slot - slotOf(state, cursor) };
}

/** Keeps the cursor within the document and on screen. Every new state passes through here. */
export function normalised(state: EditorState): EditorState {
  const { layout, gridRows } = geometryOf(state);
  const { columns } = layout;
  const last = lastPosition(state);
  const cursor = clamp(state.cursor, 0, last);
  const anchor =
    state.anchor === undefined || state.document.size === 0 ? undefined : Math.min(state.anchor, last);
  const reach = (gridRows - 1) * columns;
  const row = roundDown(focusOf(cursor === state.cursor ? state : { ...state, cursor }), columns);
  const lowest = Math.min(row, roundDown(slotOf(state, state.document.size), columns) - reach);
  const top = Math.max(0, clamp(roundDown(state.top, columns), row - reach, lowest));
  return cursor === state.cursor && top === state.top && anchor === state.anchor
    ? state
    : { ...state, cursor, top, anchor };
}

/** Takes on a better alignment, with the cursor staying on its row of the screen. */
export function realigned(state: EditorState, alignment: Alignment): EditorState {
  const { columns } = geometryOf(state).layout;
  const next = {
    ...state,
    comparison: state.comparison && { ...state.comparison, alignment, stopReason: undefined },
  };
  return {
    ...next,
    top: Math.max(0, state.top + roundDown(focusOf(next), columns) - roundDown(focusOf(state), columns)),
  };
}

function centredIfHidden(state: EditorState): EditorState {
  const { layout, gridRows } = geometryOf(state);
  const focus = focusOf(state);
  if (focus >= state.top && focus < state.top + gridRows * layout.columns) return state;
  return { ...state, top: Math.max(0, roundDown(focus, layout.columns) - (gridRows >> 1) * layout.columns) };
}

/** Moves the cursor, centring it if it would leave the screen. */
export function showOffset(state: EditorState, cursor: number): EditorState {
  return centredIfHidden({ ...state, cursor, drift: 0 });
}

const MAX_JUMPS = 100;

function remembering(before: EditorState, after: EditorState): EditorState {
  return after.cursor === before.cursor
    ? after
    : { ...after, jumps: [...before.jumps, before.cursor].slice(-MAX_JUMPS) };
}

/** As `showOffset`, remembering the way back. */
export function jumpTo(state: EditorState, offset: number): EditorState {
  return remembering(state, showOffset(state, offset));
}

export function jumpToSlot(state: EditorState, slot: number): EditorState {
  return remembering(state, centredIfHidden(moveToSlot(state, slot)));
}
