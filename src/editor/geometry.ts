import type { Range } from '../bytes/source.js';
import type { Box } from '../grid/canvas.js';
import { fittedLayout, offsetDigitsFor, type RowLayout } from '../grid/layout.js';
import { clamp, roundDown } from '../support/units.js';
import type { EditorState } from './state.js';

/** Where things are on screen. Above the grid are the header and the ruler; below, status and hints. */
export interface Geometry {
  readonly layout: RowLayout;
  readonly gridX: number;
  readonly gridRows: number;
  /** The inspector's place, while it is shown. */
  readonly panel?: Box;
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

function measure({ display, settings }: EditorState, digits: number): Geometry {
  const isBeside = settings.inspector && display.columns >= WIDE_WINDOW;
  const width = display.columns - (isBeside ? PANEL_WIDTH + 3 : 0);
  const height = display.rows - GRID_Y - ROWS_BELOW_GRID;
  const panelHeight = settings.inspector && !isBeside ? clamp(Math.floor(height * 0.75), 0, PANEL_HEIGHT) : 0;
  const gridRows = Math.max(1, height - panelHeight);

  const fitted = fittedLayout(settings, digits, width);
  const layout = fitted ?? (fittedLayout({ ...settings, columns: 1 }, digits, Infinity) as RowLayout);
  const panel = isBeside
    ? { x: display.columns - PANEL_WIDTH - 1, y: RULER_Y, width: PANEL_WIDTH, height: height + 1 }
    : { x: 1, y: GRID_Y + gridRows, width: width - 2, height: panelHeight };
  const gridX = layout.width < width ? 1 : 0;
  return {
    layout,
    gridX,
    gridRows,
    panel: settings.inspector ? panel : undefined,
    fits: fitted !== undefined && height > 0,
  };
}

let latest: { inputs: unknown[]; geometry: Geometry } | undefined;

export function geometryOf(state: EditorState): Geometry {
  const digits = offsetDigitsFor(state.document.size, state.settings.offsetBase);
  const inputs = [state.display, state.settings, digits];
  if (!latest?.inputs.every((input, index) => input === inputs[index]))
    latest = { inputs, geometry: measure(state, digits) };
  return latest.geometry;
}

/** The bytes on screen. */
export function visibleRange(state: EditorState): Range {
  const { layout, gridRows } = geometryOf(state);
  return { from: state.top, to: Math.min(state.document.size, state.top + gridRows * layout.columns) };
}

/** The furthest that the cursor can go: the last byte, or just past it while typing. */
export function lastPosition({ document, mode }: EditorState): number {
  return mode === 'view' ? Math.max(0, document.size - 1) : document.size;
}

/** Keeps the cursor within the document and on screen. Every new state passes through here. */
export function normalised(state: EditorState): EditorState {
  const { layout, gridRows } = geometryOf(state);
  const { columns } = layout;
  const last = lastPosition(state);
  const cursor = clamp(state.cursor, 0, last);
  const anchor = state.anchor === undefined ? undefined : Math.min(state.anchor, last);
  const reach = (gridRows - 1) * columns;
  const row = roundDown(cursor, columns);
  const lowest = Math.min(row, roundDown(state.document.size, columns) - reach);
  const top = Math.max(0, clamp(roundDown(state.top, columns), row - reach, lowest));
  return cursor === state.cursor && top === state.top && anchor === state.anchor
    ? state
    : { ...state, cursor, top, anchor };
}

/** Moves the cursor, centring it if it would leave the screen. */
export function showOffset(state: EditorState, cursor: number): EditorState {
  const { layout, gridRows } = geometryOf(state);
  const isVisible = cursor >= state.top && cursor < state.top + gridRows * layout.columns;
  const top = isVisible ? state.top : roundDown(cursor, layout.columns) - (gridRows >> 1) * layout.columns;
  return { ...state, cursor, top: Math.max(0, top), drift: 0 };
}

const MAX_JUMPS = 100;

/** As `showOffset`, remembering the way back. */
export function jumpTo(state: EditorState, offset: number): EditorState {
  const jumps = offset === state.cursor ? state.jumps : [...state.jumps, state.cursor].slice(-MAX_JUMPS);
  return { ...showOffset(state, offset), jumps };
}
