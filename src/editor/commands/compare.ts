import type { Direction } from '../../analysis/around.js';
import { Alignment } from '../../analysis/diff/alignment.js';
import { copyOf } from '../../storage/copies.js';
import { contentOf, openFile } from '../../storage/open-file.js';
import { HexvError } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import { replaceRange } from '../edit.js';
import { focusOf, jumpToSlot } from '../geometry.js';
import { say, type Comparison, type EditorState } from '../state.js';
import type { CommandGroup } from './command.js';
import { completePath, typedPath } from './paths.js';
import { wrapNote } from './search.js';

export function compareWith(state: EditorState, path: string): EditorState {
  const file = openFile(path);
  if (file.spool)
    throw new HexvError(`${file.name}: a pipe can be the first file of a comparison, but not the other`);
  const content = contentOf(file);
  return {
    ...state,
    comparison: { file, content, alignment: Alignment.pending(state.document.size, content.size) },
  };
}

function comparisonOf({ comparison }: EditorState): Comparison {
  if (!comparison) throw new HexvError('Nothing is being compared; :compare FILE starts.');
  return comparison;
}

function goToDifference(state: EditorState, direction: Direction): EditorState {
  const { alignment, stopReason } = comparisonOf(state);
  const { length } = alignment.differences;
  if (length === 0) return say(state, 'The files are the same.', 'good');
  const focus = focusOf(state);
  const next = direction > 0 ? alignment.indexAt(focus) + 1 : alignment.indexAt(focus - 1);
  const isWaiting = (index: number): boolean => alignment.differences[index]?.isPending ?? false;
  const index = (next + length) % length;
  if (isWaiting(index) || isWaiting(alignment.indexAt(focus)))
    return say(state, stopReason ?? 'The comparison has not got that far yet.', 'warning');
  const moved = jumpToSlot(state, alignment.slotsOf(index).from);
  return index === next ? moved : say(moved, wrapNote(direction));
}

function take(state: EditorState): EditorState {
  const {
    alignment,
    content,
    file: { name },
  } = comparisonOf(state);
  const difference = alignment.differences[alignment.indexUnder(focusOf(state))];
  if (!difference || difference.isPending)
    throw new HexvError('The cursor is not on a difference; } goes to the next.');
  const bytes = content.slice(difference.b.from, difference.b.to);
  const taken = replaceRange(state, difference.a, copyOf(bytes));
  return say(
    taken,
    bytes.size > 0 ? `Took ${plural(bytes.size, 'byte')} from ${name}.` : `Deleted what ${name} lacks.`,
  );
}

export const comparing: CommandGroup = {
  title: 'Compare',
  commands: [
    {
      name: 'compare',
      argument: '[FILE]',
      help: 'show FILE alongside; with none, stop comparing',
      complete: completePath,
      run: (state, path) =>
        path
          ? compareWith(state, typedPath(path))
          : (comparisonOf(state), { ...state, comparison: undefined, drift: 0 }),
    },
    {
      name: 'next-difference',
      keys: ['}'],
      help: 'to the next difference',
      run: (state) => goToDifference(state, 1),
    },
    {
      name: 'previous-difference',
      keys: ['{'],
      help: 'to the previous difference',
      run: (state) => goToDifference(state, -1),
    },
    { name: 'take', keys: ['t'], help: 'make this difference as it is in the other file', run: take },
  ],
};
