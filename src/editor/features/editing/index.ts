import { excerpt } from '../../../bytes/describe.js';
import { redo, undo } from '../../../bytes/history.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { parseBytes } from '../../../notation/bytes.js';
import { ignoreErrors } from '../../../support/errors.js';
import { plural } from '../../../support/units.js';
import type { Command } from '../../core/command.js';
import {
  applyHistoryMove,
  assertEditable,
  assertResizable,
  isResizable,
  put,
  replaceRange,
} from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { formatOffset } from '../../core/offsets.js';
import { selectionOrUnits, unitAt } from '../../core/selection.js';
import {
  isModified,
  isTyping,
  isViewing,
  say,
  withBuffer,
  withView,
  type EditorState,
  type Mode,
} from '../../core/state.js';
import { backspace, typingPosition } from '../../core/typing.js';

const BYTES_SHOWN = 4;
const NO_COUNT = 'A count does not repeat typing. Type once, then Esc, a count and a dot.';

function enterMode(state: EditorState, mode: Mode, isAppending = false): EditorState {
  assertEditable(state);
  if (mode === 'insert') assertResizable(state);
  const cursor = isAppending ? unitAt(state, state.view.cursor).to : state.view.cursor;
  return withView(state, { mode, cursor, isAppending, drift: 0, anchor: undefined });
}

function putLiteral(state: EditorState, literal: string, overwrites: boolean): EditorState {
  const bytes = parseBytes(literal, state.buffer.segmenter.encoding);
  if (bytes.length === 0) return say(state, 'That is no bytes at all.', 'warning');
  const options = overwrites ? { cursor: state.view.cursor } : {};
  return put(state, typingPosition(state), PieceTree.from(bytes), overwrites, options);
}

function deleteAtCursor(state: EditorState, count = 1): EditorState {
  const { from, to } = selectionOrUnits(state, count);
  if (from === to) return say(state, 'There is no byte here to delete.');
  const shown =
    to - from <= BYTES_SHOWN &&
    ignoreErrors(() => excerpt(state.buffer.document.slice(from, to), BYTES_SHOWN));
  const text = `Deleted ${plural(to - from, 'byte')} at ${formatOffset(state, from)}${shown ? ` (${shown})` : ''}.`;
  return say(replaceRange(state, { from, to }, PieceTree.empty), text);
}

function moveThroughHistory(state: EditorState, isUndo: boolean, count = 1): EditorState {
  const descriptions: string[] = [];
  while (descriptions.length < count) {
    const step = (isUndo ? undo : redo)(state.buffer.history);
    if (!step) break;
    state = applyHistoryMove(state, step);
    descriptions.push(step.note.description);
  }
  if (descriptions.length === 0) return say(state, `Nothing to ${isUndo ? 'undo' : 'redo'}.`);
  const what = descriptions.length === 1 ? descriptions[0] : plural(descriptions.length, 'edit');
  return say(state, `${isUndo ? 'Undid' : 'Redid'} ${what}.`);
}

/** Ends one thing: the focus on a panel, then typing or selecting, then whatever the features show. */
export function escape(state: EditorState): EditorState {
  if (state.focus !== undefined) return { ...state, focus: undefined };
  if (!isViewing(state)) return withView(state, { mode: 'view', anchor: undefined });
  return state.registry.features.reduce((now, feature) => feature.escape?.(now) ?? now, state);
}

const commands: Command[] = [
  {
    name: 'overwrite',
    keys: ['R', 'Enter'],
    habits: ['c', 'C', 'E', 'f'],
    help: 'type over the bytes',
    ifCounted: NO_COUNT,
    edits: true,
    hint: (state) => isViewing(state) && ['overwrite', 40],
    run: (state) => enterMode(state, 'overwrite'),
  },
  {
    name: 'insert',
    keys: ['i', 'Insert'],
    habits: ['o'],
    argument: '[BYTES]',
    help: 'type before the cursor, or insert BYTES such as U+1F60B',
    ifCounted: NO_COUNT,
    edits: true,
    hint: (state) => isViewing(state) && isResizable(state) && ['insert', 41],
    run: (state, argument) => (argument ? putLiteral(state, argument, false) : enterMode(state, 'insert')),
  },
  {
    name: 'append',
    keys: ['a'],
    help: 'type after the cursor',
    ifCounted: NO_COUNT,
    edits: true,
    run: (state) => enterMode(state, 'insert', true),
  },
  {
    name: 'put',
    argument: 'BYTES',
    help: 'write BYTES, such as u32le:1234, over those at the cursor',
    edits: true,
    run: (state, argument) => putLiteral(state, argument, true),
  },
  {
    name: 'view',
    keys: ['Esc'],
    help: 'stop typing or selecting, or leave a panel',
    hint: (state) => !isViewing(state) && ['done', 80],
    run: escape,
  },
  {
    name: 'delete',
    keys: ['x', 'Delete'],
    help: 'delete at the cursor, or the selection',
    edits: true,
    run: (state, _, count) => deleteAtCursor(state, count),
  },
  {
    name: 'backspace',
    keys: ['Backspace'],
    help: 'delete before the cursor when inserting; otherwise move back',
    edits: true,
    continuesTyping: true,
    run: backspace,
  },
  {
    name: 'repeat',
    keys: ['.'],
    help: 'make the last edit again, at the cursor',
    edits: true,
    run: (state, _, count) =>
      state.lastEdit?.(state, count) ?? say(state, 'There is no edit that can be repeated.'),
  },
  {
    name: 'undo',
    keys: ['u', 'Ctrl-U'],
    habits: ['Ctrl-_'],
    help: 'undo; a run of typing is one step',
    rewinds: true,
    hint: (state) => (isTyping(state) || (isViewing(state) && isModified(state))) && ['undo', 60],
    run: (state, _, count) => moveThroughHistory(state, true, count),
  },
  {
    name: 'redo',
    keys: ['Ctrl-R'],
    habits: ['Ctrl-Y', 'U'],
    help: 'redo',
    rewinds: true,
    run: (state, _, count) => moveThroughHistory(state, false, count),
  },
  {
    name: 'unlock',
    help: 'allow edits to a file that opened read-only',
    run: (state) => say(withBuffer(state, { readOnly: undefined }), 'Edits are allowed.'),
  },
];

export const editing: Feature = {
  commands: [{ title: 'Edit', commands }],
  legend: (theme) => [[['41', theme.edited], 'edited, and not yet saved']],
};
