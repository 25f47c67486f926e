import { aroundFrom, type Direction, type Found } from '../../analysis/around.js';
import { outermostIn } from '../../analysis/search/search.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import type { Range } from '../../bytes/source.js';
import { colourNamed, COLOURS } from '../../notation/highlight.js';
import { splitWord } from '../../notation/words.js';
import { highlightText, readHighlights } from '../../storage/highlight-file.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { plural, MiB, paddedOffset } from '../../support/units.js';
import { jumpTo } from '../geometry.js';
import { highlightAt, highlightRange, highlightTarget, withStored } from '../marks.js';
import { showList, type ListItem } from '../overlay.js';
import { say, selectionOf, startTask, targetOf, type EditorState, type Outcome } from '../state.js';
import { patternHighlightAt } from '../view/marks.js';
import { oneOf, type CommandGroup } from './command.js';
import { completePath, typedPath } from './paths.js';
import { writeElsewhere } from './saving.js';
import { searchFor, wrapNote } from './search.js';

const countOf = ({ highlights, patternHighlights }: EditorState): number =>
  highlights.length + patternHighlights.length;

function highlight(state: EditorState, argument: string): EditorState {
  const selection = selectionOf(state);
  if (selection) return { ...highlightRange(state, selection, argument), anchor: undefined };
  if (argument !== '' && !colourNamed(splitWord(argument)[0])) return highlightTarget(state, argument);
  const old = highlightAt(state, state.cursor);
  return old && argument === ''
    ? unhighlight(state, '')
    : highlightRange(state, old ?? targetOf(state), argument);
}

function unhighlight(state: EditorState, argument: string): EditorState {
  if (argument === 'all')
    return say(
      { ...state, highlights: [], patternHighlights: [] },
      `Removed ${plural(countOf(state), 'highlight')}.`,
    );
  if (argument !== '') throw new HexvError('usage: :unhighlight [all]');
  const old = highlightAt(state, state.cursor) ?? patternHighlightAt(state);
  if (!old) return say(state, 'No highlight is under the cursor.');
  const highlights = state.highlights.filter((other) => other !== old);
  const patternHighlights = state.patternHighlights.filter((other) => other !== old);
  return say(
    { ...state, highlights, patternHighlights },
    `Removed the highlight${old.label && ` "${old.label}"`}.`,
  );
}

function* nearest(
  { document, cursor, highlights, patternHighlights }: EditorState,
  direction: Direction,
): Job<Found<number> | undefined> {
  const starts = highlights.map(({ from }) => from);
  function* look(block: Range): Job<number | undefined> {
    const found = starts.filter((start) => start >= block.from && start < block.to);
    for (const { matcher } of patternHighlights) {
      const match = yield* outermostIn(document, matcher, block, direction);
      if (match) found.push(match.from);
    }
    return found.sort((a, b) => direction * (a - b))[0];
  }
  return yield* aroundFrom(
    document.size,
    cursor,
    direction,
    patternHighlights.length > 0 ? 16 * MiB : Infinity,
    look,
  );
}

function goToHighlight(state: EditorState, direction: Direction): Outcome {
  return startTask({
    label: 'Searching',
    job: nearest(state, direction),
    onDone(now, found) {
      if (!found) return say(now, 'No highlights; select some bytes and press m.');
      return found.wrapped ? say(jumpTo(now, found.item), wrapNote(direction)) : jumpTo(now, found.item);
    },
  });
}

function list(state: EditorState): EditorState {
  if (countOf(state) === 0) return say(state, 'No highlights; select some bytes and press m.');
  const ranges = state.highlights.map(({ from, to, colour, label }): ListItem => ({
    label: `${paddedOffset(from)}:${to - from}`,
    text: `${colour.padEnd(8)} ${label}`,
    action: (now) => jumpTo(now, from),
  }));
  const patterns = state.patternHighlights.map((entry): ListItem => ({
    label: entry.pattern,
    text: `${entry.colour.padEnd(8)} ${entry.label}`,
    action: (now) => searchFor(now, entry),
  }));
  return showList(state, 'Highlights', [...ranges, ...patterns], true);
}

function exportTo(state: EditorState, path: string): Outcome {
  const text = highlightText({
    size: state.document.size,
    ranges: state.highlights,
    patterns: state.patternHighlights,
  });
  return writeElsewhere(
    state,
    PieceTree.from(Buffer.from(text)),
    typedPath(path),
    plural(countOf(state), 'highlight'),
  );
}

function importFrom(state: EditorState, path: string): EditorState {
  const stored = readHighlights(typedPath(path));
  const { size } = state.document;
  const text = `Imported ${plural(stored.ranges.length + stored.patterns.length, 'highlight')}`;
  const next = withStored(state, stored);
  if ((stored.size ?? size) !== size)
    return say(next, `${text}, made for a file of ${plural(stored.size ?? 0, 'byte')}.`, 'warning');
  return stored.ranges.some(({ to }) => to > size)
    ? say(next, `${text}; some run past the end.`, 'warning')
    : say(next, `${text}.`, 'good');
}

export const highlighting: CommandGroup = {
  title: 'Highlight',
  commands: [
    {
      name: 'highlight',
      keys: ['m'],
      argument: '[RANGE|PATTERN] [COLOUR] [LABEL]',
      help: 'highlight that, or the selection; m on a highlight removes it',
      complete: oneOf(COLOURS),
      run: highlight,
    },
    {
      name: 'unhighlight',
      argument: '[all]',
      help: 'remove the highlight under the cursor, or all',
      complete: oneOf(['all']),
      run: unhighlight,
    },
    {
      name: 'next-highlight',
      keys: [']'],
      help: 'to the next highlight',
      run: (state) => goToHighlight(state, 1),
    },
    {
      name: 'previous-highlight',
      keys: ['['],
      help: 'to the previous highlight',
      run: (state) => goToHighlight(state, -1),
    },
    { name: 'highlights', keys: ['M'], help: 'list the highlights and go to one', run: list },
    {
      name: 'export',
      argument: 'FILE',
      help: 'write the highlights to FILE as JSON',
      complete: completePath,
      run: exportTo,
    },
    {
      name: 'import',
      argument: 'FILE',
      help: 'add the highlights in FILE',
      complete: completePath,
      run: importFrom,
    },
  ],
};
