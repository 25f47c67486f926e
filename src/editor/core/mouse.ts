import type { Box } from '../../grid/canvas.js';
import { clamp } from '../../support/units.js';
import { moveToSlot, scrollRows } from './cursor.js';
import type { MouseInput } from './input.js';
import { GRID_Y, layoutOf, withFocus } from './layout.js';
import { LIST_Y, listRows, moveInList } from './list.js';
import { closeOverlay, type List } from './overlay.js';
import { isListPanel, type Panel } from './panel.js';
import { withView, type Column, type EditorState, type Outcome } from './state.js';

const WHEEL_ROWS = 3;

function wheelStep({ action }: MouseInput): number {
  return action === 'wheel-up' ? -WHEEL_ROWS : action === 'wheel-down' ? WHEEL_ROWS : 0;
}

function isWithin(box: Box, { x, y }: MouseInput): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

function inList(state: EditorState, list: List, input: MouseInput): Outcome {
  if (input.action !== 'press') return moveInList(state, list, wheelStep(input));
  const row = input.y - LIST_Y;
  const item = row >= 0 && row < listRows(state) ? list.items[list.top + row] : undefined;
  return item?.action?.(closeOverlay(state)) ?? state;
}

function inPanel(state: EditorState, panel: Panel, box: Box, input: MouseInput): Outcome {
  const line = clamp(input.y - box.y, 0, box.height - 1);
  if (!isListPanel(panel)) {
    if (wheelStep(input) !== 0) return scrollRows(state, wheelStep(input));
    return (
      panel.point?.({ ...state, dragStart: panel.name }, line, box) ?? { ...state, dragStart: undefined }
    );
  }
  const focused = withFocus({ ...state, dragStart: undefined }, panel);
  if (wheelStep(input) !== 0) return panel.move(focused, wheelStep(input));
  // The first line is the title.
  return line === 0 ? focused : panel.pick(focused, line - 1);
}

/** Moves to the byte under the pointer. A line off the grid scrolls it by one. */
function pointAt(state: EditorState, x: number, line: number, column: Column): EditorState {
  const { row, gridRows } = layoutOf(state);
  const digitsX = Math.max(Math.min(...row.byteX), ...row.byteX.filter((start) => start <= x));
  const index =
    column === 'text'
      ? clamp(Math.floor((x - row.textX) / row.textCells), 0, row.columns - 1)
      : row.byteX.indexOf(digitsX);
  return moveToSlot(
    withView(state, { column }),
    state.view.top + clamp(line, -1, gridRows) * row.columns + index,
  );
}

function inGrid(state: EditorState, input: MouseInput): EditorState {
  const { dragStart, view } = state;
  const { x, y } = input;
  if (wheelStep(input) !== 0) return scrollRows(state, wheelStep(input));
  if (input.action === 'drag') {
    if (typeof dragStart !== 'object') return state;
    const moved = pointAt(state, x - dragStart.x, y - dragStart.y, view.column);
    const isNew = view.anchor === undefined && moved.view.cursor !== view.cursor;
    return isNew ? withView(moved, { anchor: view.cursor, isTransient: true }) : moved;
  }
  const { row, gridX, gridRows, secondPane } = layoutOf(state);
  const pane = [{ x: gridX, y: GRID_Y }, secondPane].find(
    (corner) => corner && isWithin({ ...corner, width: row.width, height: gridRows }, input),
  );
  if (!pane) return { ...state, dragStart: undefined };
  const pressed = withView({ ...state, dragStart: pane, focus: undefined }, { anchor: undefined });
  return pointAt(pressed, x - pane.x, y - pane.y, x - pane.x >= row.textX - 1 ? 'text' : 'hex');
}

export function onMouse(state: EditorState, input: MouseInput): Outcome {
  const { overlay, dragStart } = state;
  if (overlay) return overlay.type === 'list' ? inList(state, overlay, input) : state;
  const ready = withView(state, { typing: undefined });
  const placed = layoutOf(state).panels.find(({ panel, box }) =>
    input.action === 'drag' ? panel.name === dragStart : isWithin(box, input),
  );
  return placed ? inPanel(ready, placed.panel, placed.box, input) : inGrid(ready, input);
}
