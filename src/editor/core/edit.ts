import { applyChange, growthOf, invertChange, splice, type Change } from '../../bytes/change.js';
import { amend, record, type HistoryMove } from '../../bytes/history.js';
import type { PieceTree } from '../../bytes/piece-tree.js';
import { PositionMap } from '../../bytes/position-map.js';
import type { Range } from '../../bytes/source.js';
import { gapError } from '../../images/addresses.js';
import { isDevice } from '../../storage/open-file.js';
import { HexvError } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import { assertNoGap, savedDocument } from './content.js';
import { showOffset } from './cursor.js';
import { fieldsAfterChange } from './field.js';
import { formatOffset } from './offsets.js';
import { isModified, withBuffer, withView, type EditNote, type EditorState, type Tab } from './state.js';

export function assertEditable({ buffer: { readOnly } }: Tab): void {
  if (readOnly)
    throw new HexvError(`Read-only (${readOnly}). :unlock allows edits, and :w FILE saves a copy.`);
}

export function isResizable({ buffer }: Tab): boolean {
  return !buffer.image && !isDevice(buffer.file);
}

export function assertResizable({ buffer }: Tab): void {
  if (buffer.image) throw new HexvError('That would shift addresses; an image can only be overwritten.');
  if (isDevice(buffer.file))
    throw new HexvError('A block device cannot change size; overwrite its bytes instead.');
}

/** Applies a change, and moves everything that is tied to the bytes along with them. It leaves the history alone. */
export function applyToDocument(state: EditorState, positions: PositionMap): EditorState {
  const { buffer, view } = state;
  const document = applyChange(buffer.document, positions.change).withGapsOf(buffer.document);
  const next = withBuffer(state, { document, fields: fieldsAfterChange(buffer.fields, positions) });
  if (!positions.moves) return next;
  return withView(next, {
    cursor: positions.map(view.cursor),
    anchor: view.anchor === undefined ? undefined : positions.map(view.anchor),
    jumps: view.jumps.map((offset) => positions.map(offset)),
  });
}

function describeChange(state: EditorState, change: Change): string {
  if (change.length !== 1) return plural(change.length, 'change');
  const [{ from, removed, inserted }] = change;
  const place = `at ${formatOffset(state, from)}`;
  if (removed.size === 0) return `inserting ${plural(inserted.size, 'byte')} ${place}`;
  const old = plural(removed.size, 'byte');
  if (inserted.size === 0) return `deleting ${old} ${place}`;
  return inserted.size === removed.size
    ? `overwriting ${old} ${place}`
    : `replacing ${old} with ${inserted.size} ${place}`;
}

export interface CommitOptions {
  /** Where the cursor goes. Without this it follows its byte. */
  readonly cursor?: number;
  /** For undo to say, as `EditNote` has it. */
  readonly description?: string;
}

/** The one way in which a document is edited. During a run of typing, the change joins the last undo step. */
export function commit(state: EditorState, change: Change, options: CommitOptions = {}): EditorState {
  assertEditable(state);
  const shifts = state.buffer.image && change.some(({ removed, inserted }) => removed.size !== inserted.size);
  if (shifts || growthOf(change) !== 0) assertResizable(state);
  const { buffer, view } = state;
  const next = applyToDocument(state, new PositionMap(change));
  const { cursor = next.view.cursor, description = describeChange(state, change) } = options;
  const open = view.typing && isModified(state) ? buffer.history.done?.top.note : undefined;
  const note: EditNote = {
    cursorBefore: open?.cursorBefore ?? view.cursor,
    cursorAfter: cursor,
    description,
  };
  const history = (open ? amend : record)(buffer.history, change, note);
  // `.` must not repeat an older edit in place of one that cannot be repeated.
  const edited = withBuffer({ ...next, lastEdit: undefined }, { history });
  return withView(edited, { cursor, drift: 0, anchor: undefined });
}

/** Puts `inserted` in place of a range. Unless told otherwise, the cursor goes to its start. */
export function replaceRange(
  state: EditorState,
  { from, to }: Range,
  inserted: PieceTree,
  options: CommitOptions = {},
): EditorState {
  if (inserted.size === to - from) assertNoGap(state, { from, to });
  return commit(state, [splice(state.buffer.document, from, to, inserted)], { cursor: from, ...options });
}

/** Writes bytes at `from`, over what is there or in front of it. Unless told otherwise, the cursor goes after them. */
export function put(
  state: EditorState,
  from: number,
  bytes: PieceTree,
  overwrites: boolean,
  options: CommitOptions = {},
): EditorState {
  const to = overwrites ? Math.min(state.buffer.document.size, from + bytes.size) : from;
  // What is typed or pasted must not run on at some other address.
  const { image } = state.buffer;
  assertNoGap(state, { from: Math.min(from, state.view.typing?.start ?? from), to });
  if (image && overwrites && to < from + bytes.size) throw gapError(image, image.map.end);
  return replaceRange(state, { from, to }, bytes, { cursor: from + bytes.size, ...options });
}

/** Applies an undo or a redo. */
export function applyHistoryMove(state: EditorState, move: HistoryMove<EditNote>): EditorState {
  const { history, changes, isUndo, note } = move;
  const next = changes.reduce(
    (now, change) => applyToDocument(now, new PositionMap(isUndo ? invertChange(change) : change, change)),
    withView(withBuffer(state, { history }), { anchor: undefined }),
  );
  // Back at the saved step, nothing should be marked as edited, whichever file its pieces came from.
  const { file } = state.buffer;
  const rebased =
    isModified(next) || file.spool ? next : withBuffer(next, { document: savedDocument(next.buffer) });
  return showOffset(rebased, isUndo ? note.cursorBefore : note.cursorAfter);
}
