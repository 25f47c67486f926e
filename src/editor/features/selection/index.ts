import { HexvError } from '../../../support/errors.js';
import type { Range } from '../../../bytes/source.js';
import type { Command } from '../../core/command.js';
import { moveRows, showOffset } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { parseTypedRange } from '../../core/offsets.js';
import { select } from '../../core/selection.js';
import { withView, type EditorState } from '../../core/state.js';
import { moveAcross, moveToRowEnd, moveToRowStart } from '../movement/moves.js';

export const SELECT_GROUP = 'Select, copy and transform';

function selectRange(state: EditorState, range: Range): EditorState {
  if (range.from === range.to) throw new HexvError('That range is empty.');
  return select(showOffset(state, range.from), range);
}

function toggle(state: EditorState): EditorState {
  const { anchor, cursor } = state.view;
  return withView(state, { anchor: anchor === undefined ? cursor : undefined, isTransient: false });
}

function extending(
  name: string,
  key: string,
  help: string,
  move: (state: EditorState, count: number) => EditorState,
): Command {
  return {
    name: `select-${name}`,
    keys: [`Shift-${key}`],
    help,
    run(state, _, count = 1) {
      const { anchor, cursor } = state.view;
      return move(
        anchor === undefined ? withView(state, { anchor: cursor, isTransient: true }) : state,
        count,
      );
    },
  };
}

const commands: Command[] = [
  {
    name: 'select',
    keys: ['v'],
    habits: ['Ctrl-@'],
    argument: '[RANGE]',
    help: 'start or end a selection, or select RANGE',
    run: (state, argument) =>
      argument ? selectRange(state, parseTypedRange(state, argument)) : toggle(state),
  },
  {
    name: 'select-all',
    keys: ['Ctrl-A'],
    help: 'select the whole file',
    run: (state) => selectRange(state, { from: 0, to: state.buffer.document.size }),
  },
  extending('left', 'Left', 'select backwards', (state, count) => moveAcross(state, -count)),
  extending('right', 'Right', 'select forwards', moveAcross),
  extending('up', 'Up', 'select up a row', (state, count) => moveRows(state, -count)),
  extending('down', 'Down', 'select down a row', moveRows),
  extending('row-start', 'Home', 'select to the start of the row', moveToRowStart),
  extending('row-end', 'End', 'select to the end of the row', moveToRowEnd),
];

export const selection: Feature = {
  commands: [{ title: SELECT_GROUP, commands }],
  legend: (theme) => [[['41', theme.selection], 'selected']],
};
