import type { Direction } from '../../../analysis/around.js';
import { lengthOf } from '../../../analysis/diff/pair.js';
import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import { copyOf } from '../../../storage/copies.js';
import { HexvError } from '../../../support/errors.js';
import { binarySearch, plural, withCommas } from '../../../support/units.js';
import { repeated, type Command } from '../../core/command.js';
import { columnsOf, cursorSlot, jumpToSlot } from '../../core/cursor.js';
import { replaceRange } from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { completePath, typedPath } from '../../core/paths.js';
import { isViewing, say, sayNotFound, withView, type EditorState } from '../../core/state.js';
import { overviewMarks } from '../overview/marks.js';
import { wrapNote } from '../search/find.js';
import { alignedSetting, compareWith, comparison, keepCompared, type Comparison } from './comparison.js';
import { arrangementFor, placesOf } from './panes.js';

function requireComparison(state: EditorState): Comparison {
  const current = comparison.get(state);
  if (!current) throw new HexvError('Nothing is being compared; :compare FILE starts.');
  return current;
}

/** Where the cursor is in the alignment. */
function cursorPlace(state: EditorState): number {
  return placesOf(requireComparison(state), columnsOf(state)).placeAt(cursorSlot(state));
}

/** The index of the difference under the cursor, or -1. */
function indexAtCursor(state: EditorState): number {
  const { alignment, images } = requireComparison(state);
  const place = cursorPlace(state);
  const index = alignment.indexUnder(place);
  // In an image, the byte after what only the other has may be far from that.
  return images && index >= 0 && place >= alignment.slotsOf(index).to ? -1 : index;
}

function stopComparing(state: EditorState): EditorState {
  requireComparison(state);
  return withView(comparison.set(state, undefined), { drift: 0 });
}

function goToDifference(state: EditorState, direction: Direction): EditorState {
  const current = requireComparison(state);
  const { alignment, stopReason } = current;
  const { length } = alignment.differences;
  if (length === 0) return say(state, 'The files are the same.', 'good');
  const place = cursorPlace(state);
  const next = direction > 0 ? alignment.indexAt(place) + 1 : alignment.indexAt(place - 1);
  const isPending = (index: number): boolean => alignment.differences[index]?.isPending ?? false;
  const index = (next + length) % length;
  if (isPending(index) || isPending(alignment.indexAt(place)))
    return sayNotFound(state, stopReason ?? 'The comparison has not got that far yet.');
  const moved = jumpToSlot(state, placesOf(current, columnsOf(state)).slotOf(alignment.slotsOf(index).from));
  return index === next ? moved : say(moved, wrapNote(direction));
}

function take(state: EditorState): EditorState {
  const { alignment, content, file } = requireComparison(state);
  const difference = alignment.differences[indexAtCursor(state)];
  if (!difference || difference.isPending)
    throw new HexvError('The cursor is not on a difference; } goes to the next.');
  if (state.buffer.image && lengthOf(difference.a) !== lengthOf(difference.b))
    throw new HexvError('Only one of the two has bytes here, and an image can only be overwritten.');
  const bytes = copyOf(content.slice(difference.b.from, difference.b.to));
  const text =
    bytes.size > 0
      ? `Took ${plural(bytes.size, 'byte')} from ${file.name}.`
      : `Deleted what ${file.name} lacks.`;
  return say(replaceRange(state, difference.a, bytes), text);
}

function differenceCount(state: EditorState, { theme }: GridLook): Span[] {
  const current = comparison.get(state);
  if (!current) return [];
  const { alignment, stopReason, size } = current;
  const { differences, firstPending } = alignment;
  if (firstPending) {
    const percent = Math.floor((100 * firstPending.a.from) / Math.max(1, size));
    return [[`${stopReason ? 'compared' : 'comparing'} ${percent}%`, theme.warning]];
  }
  if (differences.length === 0) return [['no differences', theme.good]];
  const index = indexAtCursor(state);
  const text =
    index >= 0
      ? `difference ${withCommas(index + 1)} of ${withCommas(differences.length)}`
      : plural(differences.length, 'difference');
  return [[text, theme.warning | BOLD]];
}

const isComparing = (state: EditorState): boolean => isViewing(state) && comparison.get(state) !== undefined;

const commands: Command[] = [
  {
    name: 'compare',
    argument: '[FILE]',
    help: 'show FILE alongside; with none, stop comparing',
    complete: completePath,
    run: (state, path) => (path ? compareWith(state, typedPath(path)) : stopComparing(state)),
  },
  {
    name: 'next-difference',
    keys: ['}'],
    help: 'to the next difference',
    moves: true,
    hint: (state) => isComparing(state) && ['difference', 55],
    run: repeated((state) => goToDifference(state, 1)),
  },
  {
    name: 'previous-difference',
    keys: ['{'],
    help: 'to the previous difference',
    moves: true,
    run: repeated((state) => goToDifference(state, -1)),
  },
  {
    name: 'take',
    keys: ['t'],
    help: 'make this difference as it is in the other file',
    edits: true,
    hint: (state) => isComparing(state) && ['take', 56],
    run: take,
  },
];

export const compare: Feature = {
  commands: [{ title: 'Compare', commands }],
  settings: [alignedSetting],
  provides: [
    overviewMarks.of({
      input: (state) => comparison.get(state),
      markFor(state, { from, to }, theme) {
        const all = comparison.get(state)?.alignment.differences ?? [];
        const next = all[binarySearch(all.length, (i) => all[i].a.to <= from && all[i].a.from < from)];
        const isWithin =
          next && !next.isPending && Math.min(next.a.from, state.buffer.document.size - 1) < to;
        return isWithin ? ['!', theme.changed] : undefined;
      },
    }),
  ],
  legend: (theme) => [
    [['41', theme.changed], 'differs from the other file; ! in the overview'],
    [['41', theme.extra], 'only in this file; the other has -- there'],
  ],
  status: differenceCount,
  arrangement(state) {
    const current = comparison.get(state);
    return current && arrangementFor(current);
  },
  start: keepCompared,
};
