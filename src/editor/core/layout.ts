import type { Box } from '../../grid/canvas.js';
import { fittedLayout, offsetDigitsFor, type RowFormat, type RowLayout } from '../../grid/layout.js';
import { rememberLast } from '../../support/memo.js';
import { clamp } from '../../support/units.js';
import type { Arrangement } from './feature.js';
import { isListPanel, type ListPanel, type Panel } from './panel.js';
import type { Settings } from './settings.js';
import type { Display, EditorState } from './state.js';

/** Where things are on screen. Above the grid are the header and the ruler; below it, the status and the hints. */
export interface Layout {
  readonly row: RowLayout;
  readonly gridX: number;
  readonly gridRows: number;
  /** The top left of the second grid, if the arrangement has two. */
  readonly secondPane?: { readonly x: number; readonly y: number };
  /** The panels that there is room for. */
  readonly panels: readonly { readonly panel: Panel; readonly box: Box }[];
  /** False if the window cannot hold even one byte. */
  readonly fits: boolean;
}

export const RULER_Y = 1;
export const GRID_Y = 2;
const ROWS_BELOW_GRID = 2;

/** A grid of sixteen columns with its margins. Panels go beside the grid only if they leave it this much. */
const USUAL_GRID_WIDTH = 81;
/** From this width on, two grids go side by side with sixteen columns each. */
const TWO_PANES_WIDTH = 160;
const FEWEST_ROWS_STACKED = 5;
const WIDEST_DOCK = 90;
const TALLEST_DOCK_BELOW = 18;
const SHORTEST_PANEL = 3;

export function arrangementOf(state: EditorState): Arrangement | undefined {
  for (const feature of state.registry.features) {
    const arrangement = feature.arrangement?.(state);
    if (arrangement) return arrangement;
  }
  return undefined;
}

function rowFormatOf(settings: Settings): RowFormat {
  return settings.littleEndian && settings.group === 1 ? { ...settings, group: 4 } : settings;
}

/** Shares a box among panels, from top to bottom. Those that would be too short are left out, the first ones first. */
function stack(panels: readonly Panel[], { x, y, width, height }: Box): Layout['panels'] {
  const placed = panels.slice(Math.max(0, panels.length - Math.floor(height / SHORTEST_PANEL)));
  const topOf = (index: number): number => y + Math.floor((height * index) / placed.length);
  return placed.map((panel, i) => ({
    panel,
    box: { x, y: topOf(i), width, height: topOf(i + 1) - topOf(i) },
  }));
}

const measure = rememberLast(
  (
    display: Display,
    settings: Settings,
    textCells: 1 | 2,
    extent: number,
    paneCount: number,
    ...shown: Panel[]
  ): Layout => {
    const docked = shown.filter(({ place }) => place === 'dock');
    const dockWidth = Math.max(0, ...docked.map(({ minWidth }) => minWidth));
    const isBeside = docked.length > 0 && display.columns >= USUAL_GRID_WIDTH + dockWidth + 1;
    const width = display.columns - (isBeside ? dockWidth + 2 : 0);
    const height = display.rows - GRID_Y - ROWS_BELOW_GRID;
    const dockHeight = docked.length > 0 && !isBeside ? clamp(height >> 1, 0, TALLEST_DOCK_BELOW) : 0;
    const bodyRows = Math.max(1, height - (dockHeight >= SHORTEST_PANEL ? dockHeight : 0));
    const isStacked = paneCount > 1 && width < TWO_PANES_WIDTH && bodyRows >= FEWEST_ROWS_STACKED;
    const panesAcross = isStacked ? 1 : paneCount;
    const gridRows = isStacked ? (bodyRows - 1) >> 1 : bodyRows;

    const format = { ...rowFormatOf(settings), textCells };
    const digits = offsetDigitsFor(extent, settings.offsetBase);
    const fitted = fittedLayout(format, digits, Math.floor((width + 1) / panesAcross) - 1);
    const row = fitted ?? (fittedLayout({ ...format, columns: 1 }, digits, Infinity) as RowLayout);
    const used = panesAcross * (row.width + 1) - 1;

    // A margin panel maps the whole file, which is of no use if all of that is on screen.
    const margin =
      extent > gridRows * row.columns ? shown.find(({ place }) => place === 'margin') : undefined;
    const marginWidth = clamp(width - used, 0, margin?.minWidth ?? 0);
    const spare = width - used - marginWidth;
    const gridX = clamp(spare, 0, 1);
    const marginBox = { x: used + clamp(spare, 0, 2), y: GRID_Y, width: marginWidth, height: bodyRows };

    const dockX = Math.min(width + 1, marginBox.x + marginWidth + 2);
    const dock = isBeside
      ? {
          x: dockX,
          y: RULER_Y,
          width: Math.min(WIDEST_DOCK, display.columns - dockX - 1),
          height: height + 1,
        }
      : { x: 1, y: GRID_Y + bodyRows, width: width - 2, height: dockHeight };
    const besideFirst = { x: gridX + row.width + 1, y: GRID_Y };
    return {
      row,
      gridX,
      gridRows,
      secondPane:
        paneCount === 1 ? undefined : isStacked ? { x: gridX, y: GRID_Y + gridRows + 1 } : besideFirst,
      panels: [
        ...(margin && marginWidth > 0 ? [{ panel: margin, box: marginBox }] : []),
        ...stack(docked, dock),
      ],
      fits: fitted !== undefined && height > 0,
    };
  },
);

export function layoutOf(state: EditorState): Layout {
  const arrangement = arrangementOf(state);
  const extent = Math.max(state.buffer.document.size, arrangement?.extent ?? 0);
  const shown = state.registry.panels.filter((panel) => panel.isShown(state));
  const textCells = state.buffer.segmenter.encoding.table?.cellsPerByte ?? 1;
  return measure(state.display, state.settings, textCells, extent, arrangement?.paneCount ?? 1, ...shown);
}

/** The panels on screen that can have the focus. */
export function focusablePanels(state: EditorState): ListPanel[] {
  return layoutOf(state)
    .panels.map(({ panel }) => panel)
    .filter(isListPanel);
}

export function focusedPanel(state: EditorState): ListPanel | undefined {
  return state.focus === undefined
    ? undefined
    : focusablePanels(state).find(({ name }) => name === state.focus);
}

/** Gives the keys to a panel, or with none, back to the grid. */
export function withFocus(state: EditorState, panel: ListPanel | undefined): EditorState {
  if (!panel || panel.name === state.focus) return { ...state, focus: panel?.name };
  const view = { ...state.view, mode: 'view', typing: undefined } as const;
  const focused = { ...state, view, focus: panel.name };
  return panel.focused?.(focused) ?? focused;
}
