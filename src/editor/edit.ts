import { mapHighlights } from '../analysis/highlights.js';
import { applyChange, growthOf, invertChange, splice, type Change } from '../bytes/change.js';
import { amend, record, type Travel } from '../bytes/history.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import { PositionMap } from '../bytes/position-map.js';
import type { Range } from '../bytes/source.js';
import { contentOf, isDevice } from '../storage/open-file.js';
import { HexvError } from '../support/errors.js';
import { showOffset } from './geometry.js';
import { isModified, type EditorState, type StepNote } from './state.js';

export function assertEditable({ readOnly }: EditorState): void {
  if (readOnly)
    throw new HexvError(`Read-only (${readOnly}). :unlock allows edits, and :w FILE saves a copy.`);
}

export function assertResizable({ file }: EditorState): void {
  if (isDevice(file)) throw new HexvError('A block device cannot change size; overwrite its bytes instead.');
}

/** Applies a change, and moves what is tied to the bytes along with them. */
export function changed(state: EditorState, change: Change, recorded = change): EditorState {
  const { document, highlights, comparison } = state;
  return {
    ...state,
    document: applyChange(document, change),
    highlights: mapHighlights(highlights, new PositionMap(change, recorded)),
    comparison: comparison && { ...comparison, alignment: comparison.alignment.following(change) },
  };
}

/** The one way in which a document is edited. While `state.typing` is set, the change joins the last undo step. */
export function commit(state: EditorState, change: Change, cursor: number): EditorState {
  assertEditable(state);
  if (growthOf(change) !== 0) assertResizable(state);
  const open = state.typing && isModified(state) ? state.history.done?.top.note : undefined;
  const note: StepNote = { cursorBefore: open?.cursorBefore ?? state.cursor, cursorAfter: cursor };
  const history = (open ? amend : record)(state.history, change, note);
  return { ...changed(state, change), history, cursor, drift: 0, anchor: undefined };
}

export function replaceRange(
  state: EditorState,
  { from, to }: Range,
  inserted: PieceTree,
  cursor = from,
): EditorState {
  return commit(state, [splice(state.document, from, to, inserted)], cursor);
}

/** Writes bytes at `from`, over what is there or in front of it, and leaves the cursor after them. */
export function put(state: EditorState, from: number, bytes: PieceTree, overwrites: boolean): EditorState {
  const to = overwrites ? Math.min(state.document.size, from + bytes.size) : from;
  return replaceRange(state, { from, to }, bytes, from + bytes.size);
}

/** Applies an undo or a redo. */
export function travel(
  state: EditorState,
  { history, changes, isUndo }: Travel<StepNote>,
  cursor: number,
): EditorState {
  const apply = (now: EditorState, change: Change): EditorState =>
    changed(now, isUndo ? invertChange(change) : change, change);
  const next = changes.reduce(apply, { ...state, history, anchor: undefined });
  // Back at the saved step, nothing should be marked as edited, whichever file its pieces came from.
  const isPristine = !isModified(next) && !state.file.spool;
  return showOffset(isPristine ? { ...next, document: contentOf(state.file) } : next, cursor);
}
