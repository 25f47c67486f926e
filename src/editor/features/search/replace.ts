import { changeReplacing, collectMatches, scanScope } from '../../../analysis/search/replace.js';
import { scanNear } from '../../../analysis/search/search.js';
import type { Change } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import { splitWord } from '../../../notation/words.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural, withCommas } from '../../../support/units.js';
import type { Command } from '../../core/command.js';
import { showOffset } from '../../core/cursor.js';
import { assertEditable, commit, replaceRange } from '../../core/edit.js';
import { formatOffset } from '../../core/offsets.js';
import { ask, confirm } from '../../core/overlay.js';
import { deselect, selectionOf } from '../../core/selection.js';
import { inTurn, say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { lastSearch, withSearch } from './find.js';
import { forReplacing, readQuery, readReplacement, type Query } from './query.js';

const MOST_REPLACEMENTS = 1_000_000;

/** A replacement under way. */
interface Replacing {
  readonly query: Query;
  readonly bytes: PieceTree;
  /** How the replacement was read. */
  readonly reading: string;
  /** The selection or the whole file, which is searched as if it were all that there is. */
  readonly text: Range;
  /** What is left to go through. Each lies before the one ahead of it in the list, so an edit moves no other. */
  readonly ranges: readonly Range[];
  readonly count: number;
}

function summary(state: EditorState, { reading }: Replacing, count: number): EditorState {
  return count === 0
    ? say(state, 'Nothing was replaced.', 'warning')
    : say(state, `Replaced ${plural(count, 'match', 'matches')} with ${reading}.`, 'good');
}

function replaceRest({ buffer: { document } }: EditorState, replacing: Replacing): Outcome {
  const { query, bytes, text, ranges, count } = replacing;
  function* collect(): Job<Change> {
    const scope = { text, ranges: ranges.toReversed() };
    const matches = yield* collectMatches(document, query.matcher, scope, MOST_REPLACEMENTS + 1);
    if (matches.count > MOST_REPLACEMENTS)
      throw new HexvError(
        `There are over ${withCommas(MOST_REPLACEMENTS)} matches; hexv replace -i takes any number.`,
      );
    return changeReplacing(document, matches, bytes);
  }
  return startTask({
    label: 'Replacing',
    kind: 'blocks',
    job: collect(),
    onDone: (state, splices) =>
      summary(
        splices.length > 0
          ? commit(state, splices, { description: `replacing ${plural(splices.length, 'match', 'matches')}` })
          : state,
        replacing,
        count + splices.length,
      ),
  });
}

function offer(state: EditorState, replacing: Replacing, match: Range): EditorState {
  const {
    bytes,
    count,
    ranges: [{ to }, ...others],
  } = replacing;
  const growth = bytes.size - (match.to - match.from);
  const replaced = {
    ...replacing,
    count: count + 1,
    text: { from: replacing.text.from, to: replacing.text.to + growth },
    ranges: [{ from: match.to + growth, to: to + growth }, ...others],
  };
  return confirm(
    showOffset(state, match.from),
    `Replace the match at ${formatOffset(state, match.from)}?`,
    [
      {
        key: 'y',
        label: 'yes',
        action: () =>
          inTurn(
            (now) => replaceRange(now, match, bytes),
            (now) => askNext(now, replaced),
          ),
      },
      {
        key: 'n',
        label: 'no',
        action: (now) => askNext(now, { ...replacing, ranges: [{ from: match.to, to }, ...others] }),
      },
      {
        key: 'a',
        label: 'all the rest',
        action: (now) => replaceRest(now, { ...replacing, ranges: [{ from: match.from, to }, ...others] }),
      },
      { key: 'q', label: 'stop', action: (now) => summary(now, replacing, count) },
    ],
    'stop',
  );
}

function askNext(state: EditorState, replacing: Replacing): Outcome {
  const [range, ...others] = replacing.ranges;
  if (!range) return summary(state, replacing, replacing.count);
  let match: Range | undefined;
  return startTask({
    label: 'Searching',
    kind: 'blocks',
    job: scanScope(
      state.buffer.document,
      replacing.query.matcher,
      { text: replacing.text, ranges: [range] },
      (found) => Boolean((match = found)),
    ),
    onDone: (now) => (match ? offer(now, replacing, match) : askNext(now, { ...replacing, ranges: others })),
  });
}

function begin(state: EditorState, sought: Query, typed: string, asks: boolean): Outcome {
  const query = forReplacing(sought);
  const { document } = state.buffer;
  const { cursor } = state.view;
  const selection = selectionOf(state);
  const { bytes, reading } = readReplacement(state, typed);
  const text = selection ?? { from: 0, to: document.size };
  const replacing = { query, bytes: PieceTree.from(bytes), reading, text, count: 0 };
  if (!asks) return replaceRest(state, { ...replacing, ranges: [text] });
  // Going round from the cursor must not cut the match that it is on in two.
  let start = cursor;
  return startTask({
    label: 'Searching',
    kind: 'blocks',
    job: scanNear(
      document,
      query.matcher,
      { from: cursor, to: Math.min(document.size, cursor + 1) },
      ({ from }) => void (start = from),
    ),
    onDone: () =>
      inTurn(
        (now) => withSearch(deselect(now), query),
        (now) =>
          askNext(now, {
            ...replacing,
            ranges: selection
              ? [selection]
              : [
                  { from: start, to: document.size },
                  { from: 0, to: start },
                ],
          }),
      ),
  });
}

function replace(state: EditorState, argument: string, asks: boolean): Outcome {
  assertEditable(state);
  const askForBytes = (now: EditorState, query: Query): EditorState =>
    ask(now, {
      label: 'With: ',
      placeholder: 'hex or text; nothing deletes',
      preview: (then, text) => readReplacement(then, text).reading,
      submit: (then, text) => begin(then, query, text, asks),
    });
  if (argument === '') {
    return ask(state, {
      label: 'Replace: ',
      placeholder: lastSearch.get(state) ? 'a pattern; nothing for the last search' : 'a pattern',
      preview: (now, text) => readQuery(now, text).reading,
      submit: (now, text) =>
        askForBytes(now, (text === '' && lastSearch.get(now)?.query) || readQuery(now, text)),
    });
  }
  const [pattern, rest] = splitWord(argument);
  const [bytes, extra] = splitWord(rest);
  if (extra !== '')
    throw new HexvError(
      'Give PATTERN and BYTES as one word each, with no spaces outside quotes, or press r.',
    );
  const query = readQuery(state, pattern);
  return bytes === '' ? askForBytes(state, query) : begin(state, query, bytes, asks);
}

export const replaceCommands: readonly Command[] = [
  {
    name: 'replace',
    keys: ['r'],
    argument: '[PATTERN BYTES]',
    help: 'replace matches one by one, in the selection or the file',
    edits: true,
    run: (state, argument) => replace(state, argument, true),
  },
  {
    name: 'replace-all',
    argument: '[PATTERN BYTES]',
    help: 'replace them all, as one undo step',
    run: (state, argument) => replace(state, argument, false),
  },
];
