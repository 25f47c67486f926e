// Moving the cursor and keeping it on screen. Rows are made of slots: a byte's slot is its offset, unless an
// arrangement puts gaps before it.
import type { Range } from '../../bytes/source.js';
import { clamp, roundDown } from '../../support/units.js';
import { arrangementOf, focusedPanel, layoutOf } from './layout.js';
import { unitAt } from './selection.js';
import { withView, type EditorState } from './state.js';

const MOST_JUMPS = 100;

export function columnsOf(state: EditorState): number {
  return layoutOf(state).row.columns;
}

export function slotOf(state: EditorState, offset: number): number {
  return arrangementOf(state)?.slotOf(offset, columnsOf(state)) ?? offset;
}

/** The byte in a slot; in a gap, the next one. */
export function offsetAt(state: EditorState, slot: number): number {
  return arrangementOf(state)?.offsetAt(slot, columnsOf(state)) ?? slot;
}

/** The slot that the view follows: the cursor's, or the one in a gap that it was moved to. */
export function cursorSlot(state: EditorState): number {
  const { cursor, drift } = state.view;
  if (arrangementOf(state)?.avoidsGaps) return slotOf(state, cursor);
  return arrangementOf(state) ? clamp(slotOf(state, cursor) + drift, 0, lastSlot(state)) : cursor;
}

/** The bytes on screen. */
export function visibleRange(state: EditorState): Range {
  const { row, gridRows } = layoutOf(state);
  const { top } = state.view;
  const within = (slot: number): number => Math.min(state.buffer.document.size, offsetAt(state, slot));
  return { from: within(top), to: within(top + gridRows * row.columns) };
}

/** The furthest that the cursor can go: the last byte, or just past it while typing. */
export function lastPosition({ buffer: { document }, view }: EditorState): number {
  return view.mode === 'view' ? Math.max(0, document.size - 1) : document.size;
}

function lastSlot(state: EditorState): number {
  return Math.max(0, slotOf(state, state.buffer.document.size) - Number(state.view.mode === 'view'));
}

/** Moves to the byte or the cluster at an offset, scrolling no more than it must. */
export function moveTo(state: EditorState, offset: number): EditorState {
  return withView(state, { cursor: unitAt(state, clamp(offset, 0, lastPosition(state))).from, drift: 0 });
}

/** Puts the cursor on what is in a slot, and remembers by how much that missed the slot. */
export function moveToSlot(state: EditorState, wanted: number): EditorState {
  const within = clamp(wanted, 0, lastSlot(state));
  const landed = arrangementOf(state)?.land?.(within, within < cursorSlot(state), columnsOf(state));
  const slot = landed?.slot ?? within;
  const cursor = unitAt(state, Math.min(landed?.offset ?? offsetAt(state, slot), lastPosition(state))).from;
  return withView(state, { cursor, drift: slot - slotOf(state, cursor) });
}

export function moveRows(state: EditorState, rows: number): EditorState {
  const columns = columnsOf(state);
  const from = slotOf(state, state.view.cursor) + state.view.drift;
  const row = Math.floor(from / columns);
  const target = from + clamp(rows, -row, Math.floor(lastSlot(state) / columns) - row) * columns;
  const moved = moveToSlot(state, target);
  // A cluster can be longer than a row, so go on until the cursor has left it.
  const isStuck = cursorSlot(moved) === cursorSlot(state) && rows !== 0 && target === from + rows * columns;
  return isStuck ? moveRows(state, rows + Math.sign(rows)) : moved;
}

/** Moves the view, and the cursor with it. */
export function scrollRows(state: EditorState, rows: number): EditorState {
  return moveRows(withView(state, { top: Math.max(0, state.view.top + rows * columnsOf(state)) }), rows);
}

/** The bytes that are shown as one group with the one at `offset`. A gap or the end may leave it short. */
export function groupAround(state: EditorState, offset: number): Range {
  const { group } = layoutOf(state).row;
  const start = roundDown(slotOf(state, offset), group);
  return {
    from: offsetAt(state, start),
    to: Math.min(state.buffer.document.size, offsetAt(state, start + group)),
  };
}

/** Within a little-endian word, the byte that is shown where the one at `offset` would otherwise be. */
export function mirrored(state: EditorState, offset: number): number {
  if (!layoutOf(state).row.littleEndian || offset >= state.buffer.document.size) return offset;
  const { from, to } = groupAround(state, offset);
  return from + to - 1 - offset;
}

/**
 * The byte that is `steps` further right in the hex column. That is the next offset, except within
 * little-endian words, whose bytes are shown last first.
 */
export function offsetAcross(state: EditorState, offset: number, steps: number): number {
  return mirrored(state, Math.max(0, mirrored(state, offset) + steps));
}

/** Keeps the cursor within the document and on screen, and the focus on what is shown. Every new state passes here. */
export function normalised(state: EditorState): EditorState {
  if (state.focus !== undefined && (!focusedPanel(state) || state.view.mode !== 'view'))
    state = { ...state, focus: undefined };
  const { view, buffer } = state;
  const { size } = buffer.document;
  const { gridRows, row } = layoutOf(state);
  const last = lastPosition(state);
  const cursor = clamp(view.cursor, 0, last);
  const anchor = view.anchor === undefined || size === 0 ? undefined : Math.min(view.anchor, last);
  const reach = (gridRows - 1) * row.columns;
  const rowStart = roundDown(
    cursorSlot(cursor === view.cursor ? state : withView(state, { cursor })),
    row.columns,
  );
  const lowest = Math.min(rowStart, roundDown(slotOf(state, size), row.columns) - reach);
  const top = Math.max(0, clamp(roundDown(view.top, row.columns), rowStart - reach, lowest));
  const isSame = cursor === view.cursor && top === view.top && anchor === view.anchor;
  return isSame ? state : withView(state, { cursor, top, anchor });
}

/** After a change of arrangement, scrolls so that the cursor stays on its line of the screen. */
export function keepingCursorLine(before: EditorState, after: EditorState): EditorState {
  const rowStart = (state: EditorState): number => roundDown(cursorSlot(state), columnsOf(state));
  return withView(after, { top: Math.max(0, before.view.top + rowStart(after) - rowStart(before)) });
}

function centredIfHidden(state: EditorState): EditorState {
  const { row, gridRows } = layoutOf(state);
  const slot = cursorSlot(state);
  if (slot >= state.view.top && slot < state.view.top + gridRows * row.columns) return state;
  return withView(state, { top: Math.max(0, roundDown(slot, row.columns) - (gridRows >> 1) * row.columns) });
}

/** Moves the cursor, centring it if it would leave the screen. */
export function showOffset(state: EditorState, cursor: number): EditorState {
  const anchor = state.view.isTransient ? undefined : state.view.anchor;
  return centredIfHidden(withView(state, { cursor, drift: 0, anchor, typing: undefined }));
}

/** Notes where the cursor is, for Ctrl-O to go back to. */
export function rememberJump(state: EditorState, from = state.view.cursor): EditorState {
  return withView(state, { jumps: [...state.view.jumps, from].slice(-MOST_JUMPS) });
}

function asJump(before: EditorState, after: EditorState): EditorState {
  return after.view.cursor === before.view.cursor ? after : rememberJump(after, before.view.cursor);
}

/** As `showOffset`, remembering the way back. */
export function jumpTo(state: EditorState, offset: number): EditorState {
  return asJump(state, showOffset(state, offset));
}

export function jumpToSlot(state: EditorState, slot: number): EditorState {
  return asJump(state, centredIfHidden(moveToSlot(state, slot)));
}
