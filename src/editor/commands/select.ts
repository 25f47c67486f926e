import { parseRange } from '../../notation/range.js';
import { HexvError } from '../../support/errors.js';
import { showOffset } from '../geometry.js';
import { selectionOf, type EditorState } from '../state.js';
import { clipboardCommands } from './clipboard.js';
import type { Command, CommandGroup } from './command.js';
import { moveEnd, moveHome, moveLeft, moveRight, moveRows } from './move.js';
import { transforms } from './transform.js';

function selectRange(state: EditorState, text: string): EditorState {
  const { from, to } = parseRange(text, state.document.size, state.cursor);
  if (from === to) throw new HexvError('That range is empty.');
  const selected: EditorState = { ...showOffset(state, from), mode: 'view', anchor: to - 1, isHeld: false };
  const taken = selectionOf(selected);
  // The text column would round the range to whole clusters.
  return taken?.from === from && taken.to === to ? selected : { ...selected, column: 'hex' };
}

function toggle(state: EditorState): EditorState {
  return { ...state, anchor: state.anchor === undefined ? state.cursor : undefined, isHeld: false };
}

function extending(
  name: string,
  key: string,
  help: string,
  move: (state: EditorState) => EditorState,
): Command {
  return {
    name: `select-${name}`,
    keys: [`Shift-${key}`],
    help,
    run: (state) =>
      move(state.anchor === undefined ? { ...state, anchor: state.cursor, isHeld: true } : state),
  };
}

export const selecting: CommandGroup = {
  title: 'Select, copy and transform',
  commands: [
    {
      name: 'select',
      keys: ['v'],
      argument: '[RANGE]',
      help: 'start or end a selection, or select RANGE',
      run: (state, argument) => (argument ? selectRange(state, argument) : toggle(state)),
    },
    {
      name: 'select-all',
      keys: ['Ctrl-A'],
      help: 'select the whole file',
      run: (state) => selectRange(state, '..'),
    },
    extending('left', 'Left', 'select backwards', moveLeft),
    extending('right', 'Right', 'select onwards', moveRight),
    extending('up', 'Up', 'select up a row', (state) => moveRows(state, -1)),
    extending('down', 'Down', 'select down a row', (state) => moveRows(state, 1)),
    extending('row-start', 'Home', 'select to the start of the row', moveHome),
    extending('row-end', 'End', 'select to the end of the row', moveEnd),
    ...clipboardCommands,
    ...transforms,
  ],
};
