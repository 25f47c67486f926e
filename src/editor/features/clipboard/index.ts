import { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { copyOf } from '../../../storage/copies.js';
import { HexvError } from '../../../support/errors.js';
import { plural } from '../../../support/units.js';
import { oneOf, type Command } from '../../core/command.js';
import { isResizable, put, replaceRange } from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import { deselect, requireSelection, selectionOf, targetOf } from '../../core/selection.js';
import { say, type EditorState } from '../../core/state.js';
import { typingPosition } from '../../core/typing.js';
import { SELECT_GROUP } from '../selection/index.js';
import { COPY_FORMATS, copyAs } from './system-clipboard.js';

const copied = new Field<PieceTree | undefined>({ initial: undefined, isShared: true });

function copy(state: EditorState, verb: string, count?: number): EditorState {
  const { from, to } = targetOf(state, count);
  const bytes = copyOf(state.buffer.document.slice(from, to));
  return say(copied.set(deselect(state), bytes), `${verb} ${plural(bytes.size, 'byte')}.`);
}

/** Writes bytes in place of the selection, or at the cursor. */
export function place(state: EditorState, bytes: PieceTree, overwrites: boolean): EditorState {
  const selection = selectionOf(state);
  if (selection && !overwrites)
    return replaceRange(state, selection, bytes, { cursor: selection.from + bytes.size });
  return put(state, selection?.from ?? typingPosition(state), bytes, overwrites);
}

function paste(state: EditorState, overwrites: boolean, count = 1): EditorState {
  const once = copied.get(state);
  if (!once) throw new HexvError('Nothing is copied yet; v selects and y copies.');
  // A large copy refers to its file, and this read fails if that has changed.
  readRange(once, 0, 1);
  const bytes = PieceTree.concat(Array<PieceTree>(count).fill(once));
  return say(place(state, bytes, overwrites), `Pasted ${plural(bytes.size, 'byte')}.`);
}

const hasSelection = ({ view }: EditorState): boolean => view.anchor !== undefined;

const commands: Command[] = [
  {
    name: 'copy',
    keys: ['y'],
    argument: '[FORMAT]',
    help: 'copy; with FORMAT (text, hex, c, c-array ...), to the system clipboard',
    hint: (state) => hasSelection(state) && ['copy', 50],
    complete: oneOf(COPY_FORMATS),
    run: (state, argument, count) =>
      argument ? copyAs(state, argument, count) : copy(state, 'Copied', count),
  },
  {
    name: 'cut',
    keys: ['d', 'Ctrl-X'],
    help: 'copy and delete the selection',
    edits: true,
    hint: (state) => hasSelection(state) && isResizable(state) && ['cut', 51],
    run: (state) => replaceRange(copy(state, 'Cut'), requireSelection(state), PieceTree.empty),
  },
  {
    name: 'paste',
    keys: ['p', 'Ctrl-V'],
    help: 'insert the copy at the cursor, or in place of the selection',
    edits: true,
    run: (state, _, count) => paste(state, state.view.mode === 'overwrite', count),
  },
  {
    name: 'paste-over',
    keys: ['P'],
    help: 'write the copy over the bytes at the cursor',
    edits: true,
    run: (state, _, count) => paste(state, true, count),
  },
];

export const clipboard: Feature = { commands: [{ title: SELECT_GROUP, commands }] };
