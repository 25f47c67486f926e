import { roundDown } from '../../../support/units.js';
import {
  columnsOf,
  lastPosition,
  mirrored,
  moveTo,
  offsetAcross,
  offsetAt,
  slotOf,
} from '../../core/cursor.js';
import { unitAt } from '../../core/selection.js';
import type { EditorState } from '../../core/state.js';

/** A selection grows and an insertion goes on by offset, even within little-endian words. */
function movesAsShown({ view }: EditorState): boolean {
  return view.column === 'hex' && view.anchor === undefined && view.mode !== 'insert';
}

function moveToPlace(state: EditorState, offset: number): EditorState {
  return moveTo(state, movesAsShown(state) ? mirrored(state, Math.max(0, offset)) : offset);
}

/** Moves by bytes, or in the text column by clusters. */
export function moveAcross(state: EditorState, steps: number): EditorState {
  const { column, cursor } = state.view;
  if (column === 'hex')
    return moveTo(state, movesAsShown(state) ? offsetAcross(state, cursor, steps) : cursor + steps);
  let offset = cursor;
  for (let left = Math.abs(steps); left > 0 && offset >= 0 && offset <= state.buffer.document.size; left--)
    offset = steps > 0 ? Math.max(offset + 1, unitAt(state, offset).to) : unitAt(state, offset).from - 1;
  return moveTo(state, offset);
}

function rowStart(state: EditorState): number {
  return roundDown(slotOf(state, state.view.cursor) + state.view.drift, columnsOf(state));
}

export function moveToRowStart(state: EditorState): EditorState {
  const start = offsetAt(state, rowStart(state));
  // The row's first bytes may belong to a cluster drawn on the row above.
  const { from, to } = unitAt(state, start);
  return moveToPlace(state, from < start && to <= state.view.cursor ? to : start);
}

export function moveToRowEnd(state: EditorState): EditorState {
  return moveToPlace(
    state,
    Math.min(lastPosition(state), offsetAt(state, rowStart(state) + columnsOf(state)) - 1),
  );
}
