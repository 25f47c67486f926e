import { aroundFrom, type Direction, type Found } from '../../../analysis/around.js';
import { outermostIn } from '../../../analysis/search/search.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import { colourNamed, COLOURS } from '../../../notation/highlight.js';
import { splitWord } from '../../../notation/words.js';
import { highlightText, readHighlights } from '../../../storage/highlight-file.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { MiB, plural } from '../../../support/units.js';
import { oneOf, type Command } from '../../core/command.js';
import { jumpTo } from '../../core/cursor.js';
import { formatPaddedOffset } from '../../core/offsets.js';
import { showList, type ListItem } from '../../core/overlay.js';
import { completePath, typedPath } from '../../core/paths.js';
import { deselect, selectionOf, targetOf } from '../../core/selection.js';
import { say, sayNotFound, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { writeElsewhere } from '../files/saving.js';
import { searchFor, wrapNote } from '../search/find.js';
import {
  highlightAtCursor,
  highlightCount,
  highlightRange,
  highlightTarget,
  patternHighlights,
  rangeAtCursor,
  rangeHighlights,
  withStored,
} from './state.js';
import { fromStored, toStored } from './stored.js';

const NONE_YET = 'No highlights; select some bytes and press m.';

function highlight(state: EditorState, argument: string, count?: number): EditorState {
  const selection = selectionOf(state);
  if (selection) return deselect(highlightRange(state, selection, argument));
  if (argument !== '' && !colourNamed(splitWord(argument)[0])) return highlightTarget(state, argument);
  const old = count === undefined ? rangeAtCursor(state) : undefined;
  return old && argument === ''
    ? unhighlight(state, '')
    : highlightRange(state, old ?? targetOf(state, count), argument);
}

function without(state: EditorState, goes: (highlight: unknown) => boolean): EditorState {
  const next = rangeHighlights.update(state, (all) => all.filter((other) => !goes(other)));
  return patternHighlights.update(next, (all) => all.filter((other) => !goes(other)));
}

function unhighlight(state: EditorState, argument: string): EditorState {
  if (argument === 'all')
    return say(
      without(state, () => true),
      `Removed ${plural(highlightCount(state), 'highlight')}.`,
    );
  if (argument !== '') throw new HexvError('usage: :unhighlight [all]');
  const old = highlightAtCursor(state);
  if (!old) return say(state, 'No highlight is under the cursor.');
  return say(
    without(state, (other) => other === old),
    `Removed the highlight${old.label && ` "${old.label}"`}.`,
  );
}

function* nearest(state: EditorState, direction: Direction, count: number): Job<Found<number> | undefined> {
  const { document } = state.buffer;
  const patterns = patternHighlights.get(state);
  const starts = rangeHighlights.get(state).map(({ from }) => from);
  function* look(block: Range): Job<number | undefined> {
    const inBlock = starts.filter((start) => start >= block.from && start < block.to);
    for (const { matcher } of patterns) {
      const match = yield* outermostIn(document, matcher, block, direction);
      if (match) inBlock.push(match.from);
    }
    return inBlock.sort((a, b) => direction * (a - b))[0];
  }
  const largestBlock = patterns.length > 0 ? 16 * MiB : Infinity;
  let found: Found<number> | undefined;
  do
    found = yield* aroundFrom(document.size, found?.item ?? state.view.cursor, direction, largestBlock, look);
  while (found && --count > 0);
  return found;
}

function goToHighlight(state: EditorState, direction: Direction, count = 1): Outcome {
  return startTask({
    label: 'Searching',
    kind: 'moves',
    job: nearest(state, direction, count),
    onDone(now, found) {
      if (!found) return sayNotFound(now, NONE_YET);
      return found.wrapped ? say(jumpTo(now, found.item), wrapNote(direction)) : jumpTo(now, found.item);
    },
  });
}

function list(state: EditorState): EditorState {
  if (highlightCount(state) === 0) return say(state, NONE_YET);
  const ranges = rangeHighlights.get(state).map(({ from, to, colour, label }): ListItem => ({
    label: `${formatPaddedOffset(state, from)}:${to - from}`,
    text: `${colour.padEnd(8)} ${label}`,
    action: (now) => jumpTo(now, from),
  }));
  const patterns = patternHighlights.get(state).map((entry): ListItem => ({
    label: entry.pattern,
    text: `${entry.colour.padEnd(8)} ${entry.label}`,
    action: (now) => searchFor(now, entry),
  }));
  return showList(state, { title: 'Highlights', items: [...ranges, ...patterns], filters: 'typing' });
}

function exportTo(state: EditorState, path: string): Outcome {
  const { size } = state.buffer.document;
  const text = highlightText(
    toStored(state, { size, ranges: rangeHighlights.get(state), patterns: patternHighlights.get(state) }),
  );
  const what = plural(highlightCount(state), 'highlight');
  return writeElsewhere(state, PieceTree.from(Buffer.from(text)), typedPath(path), { what });
}

function importFrom(state: EditorState, path: string): EditorState {
  const stored = fromStored(state, readHighlights(typedPath(path)));
  const { size } = state.buffer.document;
  const text = `Imported ${plural(stored.ranges.length + stored.patterns.length, 'highlight')}`;
  const next = withStored(state, stored);
  if ((stored.size ?? size) !== size)
    return say(next, `${text}, made for a file of ${plural(stored.size ?? 0, 'byte')}.`, 'warning');
  return stored.ranges.some(({ to }) => to > size)
    ? say(next, `${text}; some run past the end.`, 'warning')
    : say(next, `${text}.`, 'good');
}

export const commands: Command[] = [
  {
    name: 'highlight',
    keys: ['m'],
    argument: '[RANGE|PATTERN] [COLOUR] [LABEL]',
    help: 'highlight that, or the selection; m on a highlight removes it',
    hint: ({ view }) => view.anchor !== undefined && ['highlight', 52],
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
    run: (state, _, count) => goToHighlight(state, 1, count),
  },
  {
    name: 'previous-highlight',
    keys: ['['],
    help: 'to the previous highlight',
    run: (state, _, count) => goToHighlight(state, -1, count),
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
];
