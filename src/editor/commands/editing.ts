import { redo, undo } from '../../bytes/history.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { parseBytes } from '../../notation/bytes.js';
import { assertEditable, assertResizable, put, replaceRange, travel } from '../edit.js';
import { say, selectionOf, unitAt, type EditorState, type Mode } from '../state.js';
import { backspace, typingPosition } from '../typing.js';
import type { CommandGroup } from './command.js';

function enterMode(state: EditorState, mode: Mode, cursor = state.cursor): EditorState {
  assertEditable(state);
  if (mode === 'insert') assertResizable(state);
  return { ...state, mode, cursor, drift: 0, anchor: undefined };
}

function putLiteral(state: EditorState, literal: string, overwrites: boolean): EditorState {
  const bytes = parseBytes(literal, state.segmenter.encoding);
  if (bytes.length === 0) return say(state, 'That is no bytes at all.', 'warning');
  return put(state, typingPosition(state), PieceTree.from(bytes), overwrites);
}

function deleteAtCursor(state: EditorState): EditorState {
  const range = selectionOf(state) ?? unitAt(state, state.cursor);
  return range.from === range.to ? state : replaceRange(state, range, PieceTree.empty);
}

function undoStep(state: EditorState): EditorState {
  const step = undo(state.history);
  return step ? travel(state, step, step.note.cursorBefore) : say(state, 'Nothing to undo.');
}

function redoStep(state: EditorState): EditorState {
  const step = redo(state.history);
  return step ? travel(state, step, step.note.cursorAfter) : say(state, 'Nothing to redo.');
}

export function backToView(state: EditorState): EditorState {
  const { mode, anchor, search } = state;
  if (mode === 'view' && anchor === undefined)
    return { ...state, search: search && { ...search, isLit: false } };
  return { ...state, mode: 'view', anchor: undefined };
}

export const editing: CommandGroup = {
  title: 'Edit',
  commands: [
    {
      name: 'overwrite',
      keys: ['R', 'Enter'],
      help: 'type over the bytes',
      run: (state) => enterMode(state, 'overwrite'),
    },
    {
      name: 'insert',
      keys: ['i', 'Insert'],
      argument: '[BYTES]',
      help: 'type before the cursor, or insert BYTES such as U+1F60B',
      run: (state, argument) => (argument ? putLiteral(state, argument, false) : enterMode(state, 'insert')),
    },
    {
      name: 'append',
      keys: ['a'],
      help: 'type after the cursor',
      run: (state) => enterMode(state, 'insert', unitAt(state, state.cursor).to),
    },
    {
      name: 'put',
      argument: 'BYTES',
      help: 'write BYTES, such as u32le:1234, over those at the cursor',
      run: (state, argument) => ({ ...putLiteral(state, argument, true), cursor: state.cursor }),
    },
    { name: 'view', keys: ['Esc'], help: 'stop typing or selecting', run: backToView },
    {
      name: 'delete',
      keys: ['x', 'Delete'],
      help: 'delete at the cursor, or the selection',
      run: deleteAtCursor,
    },
    {
      name: 'backspace',
      keys: ['Backspace'],
      help: 'delete before the cursor when inserting; else move back',
      continuesTyping: true,
      run: backspace,
    },
    { name: 'undo', keys: ['u', 'Ctrl-U'], help: 'undo; a run of typing is one step', run: undoStep },
    { name: 'redo', keys: ['Ctrl-R'], help: 'redo', run: redoStep },
    {
      name: 'unlock',
      help: 'allow edits to a file that opened read-only',
      run: (state) => say({ ...state, readOnly: undefined }, 'Edits are allowed.'),
    },
  ],
};
