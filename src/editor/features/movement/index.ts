import type { Direction } from '../../../analysis/around.js';
import { endOfRun } from '../../../analysis/runs.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { repeated, type Command } from '../../core/command.js';
import { jumpTo, lastPosition, moveRows, scrollRows, showOffset } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { layoutOf } from '../../core/layout.js';
import {
  completeTypedOffset,
  describeTypedOffset,
  otherReadingOf,
  parseTypedOffset,
  withSymbolsRead,
} from '../../core/offsets.js';
import { ask, type PromptSpec } from '../../core/overlay.js';
import { unitAt } from '../../core/selection.js';
import { say, sayNotFound, withView, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { moveAcross, moveToRowEnd, moveToRowStart } from './moves.js';

function goTo(before: EditorState, text: string): Outcome {
  if (text.trim() === '') return before;
  return withSymbolsRead(before, text, (state) => {
    const moved = jumpTo(state, parseTypedOffset(state, text));
    return otherReadingOf(state, text)
      ? say(moved, `At ${describeTypedOffset(state, text)}.`, 'warning')
      : moved;
  });
}

const goToPrompt: PromptSpec = {
  label: 'Go to: ',
  placeholder: '0x1000, 00001000, 4096, +16, 50%, end-4k',
  submit: goTo,
  preview: describeTypedOffset,
  complete: completeTypedOffset,
};

function goBack(state: EditorState): EditorState {
  const { jumps } = state.view;
  const offset = jumps.at(-1);
  if (offset === undefined) return sayNotFound(state, 'No earlier position.');
  return withView(showOffset(state, offset), { jumps: jumps.slice(0, -1) });
}

function skipRuns({ buffer: { document }, view }: EditorState, direction: Direction, count = 1): Outcome {
  if (document.size === 0) throw new HexvError('The file is empty.');
  const start = Math.min(view.cursor, document.size - 1);
  function* skip(): Job<number | undefined> {
    let offset: number | undefined = start;
    for (let done = 0; done < count && offset !== undefined; done++)
      offset = yield* endOfRun(document, offset, direction);
    return offset;
  }
  return startTask({
    label: 'Searching',
    kind: 'moves',
    job: skip(),
    onDone(state, offset) {
      if (offset === undefined) {
        const [end, name] = direction > 0 ? [document.size - 1, 'end'] : [0, 'start'];
        return say(jumpTo(state, end), `The same byte runs to the ${name}.`);
      }
      const skipped = Math.abs(offset - start);
      const moved = jumpTo(state, offset);
      return skipped > 1 && count === 1 ? say(moved, `Skipped ${plural(skipped, 'equal byte')}.`) : moved;
    },
  });
}

function move(
  name: string,
  keys: string[],
  help: string,
  by: (state: EditorState, count: number) => Outcome,
): Command {
  return { name, keys, help, moves: true, run: (state, _, count = 1) => by(state, count) };
}

const page = (state: EditorState): number => layoutOf(state).gridRows;

const commands: Command[] = [
  move('left', ['Left', 'h'], 'back a byte; in the text column, a cluster', (state, n) =>
    moveAcross(state, -n),
  ),
  move('right', ['Right', 'l'], 'forward a byte; in the text column, a cluster', moveAcross),
  move('up', ['Up', 'k'], 'up a row', (state, n) => moveRows(state, -n)),
  move('down', ['Down', 'j'], 'down a row', moveRows),
  move('page-up', ['PageUp', 'Ctrl-B'], 'up a screen', (state, n) => scrollRows(state, -n * page(state))),
  {
    ...move('page-down', ['PageDown', 'Ctrl-F', ' '], 'down a screen', (state, n) =>
      scrollRows(state, n * page(state)),
    ),
    habits: ['Ctrl-D', 'Ctrl-E', 'Ctrl-N'],
  },
  { ...move('row-start', ['Home', '0'], 'to the start of the row', moveToRowStart), habits: ['^'] },
  move('row-end', ['End', '$'], 'to the end of the row', moveToRowEnd),
  {
    ...move('first', ['g', 'Ctrl-Home'], 'to the start of the file', (state) => jumpTo(state, 0)),
    habits: ['<'],
    ifCounted: 'That is the start, whatever the count. Ctrl-G goes to an offset.',
  },
  {
    ...move('last', ['G', 'Ctrl-End'], 'to the end of the file', (state) =>
      jumpTo(state, unitAt(state, lastPosition(state)).from),
    ),
    ifCounted: 'That is the end, whatever the count. Ctrl-G goes to an offset.',
    habits: ['>'],
  },
  {
    name: 'goto',
    keys: ['Ctrl-G'],
    habits: ['@', '%', '+', '-', 'F4', 'F5'],
    argument: '[OFFSET]',
    help: 'go to an offset; so does : and a number',
    complete: completeTypedOffset,
    moves: true,
    run: (state, argument) => (argument ? goTo(state, argument) : ask(state, goToPrompt)),
  },
  {
    name: 'back',
    keys: ['Ctrl-O'],
    habits: ["'", '`'],
    help: 'go back to before the last jump',
    moves: true,
    run: repeated(goBack),
  },
  move('skip-run', ['w'], 'past the end of a run of equal bytes', (state, n) => skipRuns(state, 1, n)),
  move('skip-run-back', ['b'], 'back past the start of such a run', (state, n) => skipRuns(state, -1, n)),
  {
    name: 'switch-column',
    keys: ['Tab', 'Shift-Tab'],
    help: 'switch between hex and text',
    hint: ({ view }) => view.anchor === undefined && [view.column === 'hex' ? 'text' : 'hex', 10],
    run: (state) => withView(state, { column: state.view.column === 'hex' ? 'text' : 'hex', drift: 0 }),
  },
];

export const movement: Feature = { commands: [{ title: 'Move', commands }] };
