import type { Direction } from '../../analysis/around.js';
import { endOfRun } from '../../analysis/runs.js';
import { MOST_STRINGS, stringsIn } from '../../analysis/strings.js';
import { parseCount } from '../../notation/number.js';
import { HexvError } from '../../support/errors.js';
import { plural, withCommas, paddedOffset } from '../../support/units.js';
import { jumpTo } from '../geometry.js';
import { showList, type ListItem } from '../overlay.js';
import { say, selectionOf, startTask, type EditorState, type Outcome } from '../state.js';
import type { CommandGroup } from './command.js';

const MOST_CELLS_ASKED = 1000;

function skipRun({ document, cursor }: EditorState, direction: Direction): Outcome {
  if (document.size === 0) throw new HexvError('The file is empty.');
  const start = Math.min(cursor, document.size - 1);
  return startTask({
    label: 'Searching',
    job: endOfRun(document, start, direction),
    onDone(state, offset) {
      if (offset === undefined)
        return say(
          jumpTo(state, direction > 0 ? document.size - 1 : 0),
          `The same byte runs to the ${direction > 0 ? 'end' : 'start'}.`,
        );
      const skipped = Math.abs(offset - start);
      return skipped > 1
        ? say(jumpTo(state, offset), `Skipped ${plural(skipped, 'equal byte')}.`)
        : jumpTo(state, offset);
    },
  });
}

function listStrings(state: EditorState, argument: string): Outcome {
  const { document, segmenter } = state;
  const fewestCells = argument === '' ? 4 : parseCount(argument);
  if (fewestCells < 1 || fewestCells > MOST_CELLS_ASKED)
    throw new HexvError(`The width is 1 to ${MOST_CELLS_ASKED}.`);
  return startTask({
    label: 'Searching',
    job: stringsIn(
      document,
      selectionOf(state) ?? { from: 0, to: document.size },
      segmenter.encoding,
      fewestCells,
    ),
    onDone(now, runs) {
      if (runs.length === 0) return say(now, `No ${segmenter.encoding.name} text was found.`, 'warning');
      const items = runs.map(({ offset, text }): ListItem => ({
        label: paddedOffset(offset),
        text: text.replaceAll('\t', ' '),
        action: (then) => jumpTo({ ...then, anchor: undefined }, offset),
      }));
      const title =
        runs.length < MOST_STRINGS
          ? 'Strings'
          : `The first ${withCommas(MOST_STRINGS)} strings (select a range for others)`;
      return showList(now, title, items, true);
    },
  });
}

export const exploring: CommandGroup = {
  title: 'Explore',
  commands: [
    {
      name: 'skip-run',
      keys: ['w'],
      help: 'past the end of a run of equal bytes',
      run: (state) => skipRun(state, 1),
    },
    { name: 'skip-run-back', keys: ['b'], help: 'back past its start', run: (state) => skipRun(state, -1) },
    {
      name: 'strings',
      argument: '[WIDTH]',
      help: 'list the text in the selection or the file, from 4 cells long',
      run: listStrings,
    },
    {
      name: 'overview',
      keys: ['O'],
      help: 'show or hide the strip that maps the file: grey for one repeated byte, green text, blue other data, red compressed; fuller is more entropy. Beside it: * edit, ! difference, / match, # highlight',
      run: (state) => ({ ...state, settings: { ...state.settings, overview: !state.settings.overview } }),
    },
  ],
};
