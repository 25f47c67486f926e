import { clamp } from '../support/units.js';
import { scrollRows } from './commands/move.js';
import { geometryOf, GRID_Y, jumpTo, moveToSlot } from './geometry.js';
import type { MouseInput } from './input.js';
import { listRows, moveInList } from './list.js';
import type { List } from './overlay.js';
import type { Column, EditorState, Outcome } from './state.js';

const WHEEL_ROWS = 3;
/** The header, the list's border and its title come first. */
const LIST_Y = 3;

function wheelStep({ action }: MouseInput): number {
  return action === 'wheel-up' ? -WHEEL_ROWS : action === 'wheel-down' ? WHEEL_ROWS : 0;
}

function inList(state: EditorState, list: List, input: MouseInput): Outcome {
  if (input.action !== 'press') return moveInList(state, list, wheelStep(input));
  const row = input.y - LIST_Y;
  const item = row >= 0 && row < listRows(state) ? list.items[list.top + row] : undefined;
  return item?.action?.({ ...state, overlay: undefined }) ?? state;
}

/** Moves to the byte under the pointer. A row off the grid scrolls it by one. */
function pointAt(state: EditorState, x: number, row: number, column: Column): EditorState {
  const { layout, gridRows } = geometryOf(state);
  const index = column === 'text' ? x - layout.textX : layout.byteX.findLastIndex((start) => start <= x);
  const slot = state.top + clamp(row, -1, gridRows) * layout.columns + clamp(index, 0, layout.columns - 1);
  return moveToSlot({ ...state, column, typing: undefined }, slot);
}

export function onMouse(state: EditorState, input: MouseInput): Outcome {
  const { overlay, document, grip } = state;
  if (overlay) return overlay.type === 'list' ? inList(state, overlay, input) : state;
  if (wheelStep(input) !== 0) return scrollRows({ ...state, typing: undefined }, wheelStep(input));

  const { layout, gridX, gridRows, otherPane, strip } = geometryOf(state);
  const { x, y, action } = input;
  const isOnStrip =
    strip && x >= strip.x && x < strip.x + strip.width && y >= strip.y && y < strip.y + strip.height;
  if (strip && (action === 'press' ? isOnStrip : grip === 'strip')) {
    const offset = Math.floor((document.size * clamp(y - strip.y, 0, strip.height - 1)) / strip.height);
    return jumpTo({ ...state, grip: 'strip', typing: undefined }, offset);
  }
  if (action === 'drag') {
    if (typeof grip !== 'object') return state;
    const moved = pointAt(state, x - grip.x, y - grip.y, state.column);
    const isNew = state.anchor === undefined && moved.cursor !== state.cursor;
    return isNew ? { ...moved, anchor: state.cursor, isHeld: true } : moved;
  }

  const pane = [{ x: gridX, y: GRID_Y }, otherPane].find(
    (corner) =>
      corner && x >= corner.x && x < corner.x + layout.width && y >= corner.y && y < corner.y + gridRows,
  );
  if (!pane) return { ...state, grip: undefined };
  const column = x - pane.x >= layout.textX - 1 ? 'text' : 'hex';
  return pointAt({ ...state, anchor: undefined, grip: pane }, x - pane.x, y - pane.y, column);
}
