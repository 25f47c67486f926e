import { MOST_STRINGS, stringsIn } from '../../../analysis/strings.js';
import { parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { withCommas } from '../../../support/units.js';
import { jumpTo } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { fillList } from '../../core/list.js';
import { formatPaddedOffset } from '../../core/offsets.js';
import { deselect, selectionOf } from '../../core/selection.js';
import type { EditorState, Outcome } from '../../core/state.js';

const LARGEST_WIDTH = 1000;

function listStrings(state: EditorState, argument: string): Outcome {
  const { document, segmenter } = state.buffer;
  const fewestCells = argument === '' ? 4 : parseCount(argument);
  if (fewestCells < 1 || fewestCells > LARGEST_WIDTH)
    throw new HexvError(`The width is 1 to ${LARGEST_WIDTH}.`);
  const range = selectionOf(state) ?? { from: 0, to: document.size };
  return fillList({
    title: 'Strings',
    label: 'Searching',
    filters: 'typing',
    ifEmpty: `No ${segmenter.encoding.name} text was found.`,
    *fill(add) {
      const count = yield* stringsIn(document, range, segmenter.encoding, fewestCells, ({ offset, text }) =>
        add({
          label: formatPaddedOffset(state, offset),
          text: text.replaceAll('\t', ' '),
          action: (now) => jumpTo(deselect(now), offset),
        }),
      );
      return count < MOST_STRINGS
        ? undefined
        : `The first ${withCommas(count)} strings (select a range for others)`;
    },
  });
}

export const strings: Feature = {
  commands: [
    {
      title: 'Explore',
      commands: [
        {
          name: 'strings',
          argument: '[WIDTH]',
          help: 'list the text in the selection or the file, from 4 cells long',
          run: listStrings,
        },
      ],
    },
  ],
};
