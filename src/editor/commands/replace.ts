import { changeReplacing, collectMatches, scanScope } from '../../analysis/search/replace.js';
import { scanNear } from '../../analysis/search/search.js';
import type { Change } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import type { Range } from '../../bytes/source.js';
import { splitWord } from '../../notation/words.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { plural, withCommas, hexOffset } from '../../support/units.js';
import { assertEditable, commit, replaceRange } from '../edit.js';
import { showOffset } from '../geometry.js';
import { ask, confirm } from '../overlay.js';
import { readQuery, readReplacement, type Query } from '../query.js';
import { inTurn, say, selectionOf, startTask, type EditorState, type Outcome } from '../state.js';
import type { Command } from './command.js';

const MOST_REPLACEMENTS = 1_000_000;

/** A replacement under way. */
interface Round {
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

function summary(state: EditorState, { reading }: Round, count: number): EditorState {
  return count === 0
    ? say(state, 'Nothing was replaced.', 'warning')
    : say(state, `Replaced ${plural(count, 'match', 'matches')} with ${reading}.`, 'good');
}

function replaceRest({ document }: EditorState, round: Round): Outcome {
  const { query, bytes, text, ranges, count } = round;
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
    blocks: true,
    job: collect(),
    onDone: (state, splices) =>
      summary(
        splices.length > 0 ? commit(state, splices, state.cursor) : state,
        round,
        count + splices.length,
      ),
  });
}

function offer(state: EditorState, round: Round, match: Range): EditorState {
  const {
    bytes,
    count,
    ranges: [{ to }, ...others],
  } = round;
  const growth = bytes.size - (match.to - match.from);
  const replaced = {
    ...round,
    count: count + 1,
    text: { from: round.text.from, to: round.text.to + growth },
    ranges: [{ from: match.to + growth, to: to + growth }, ...others],
  };
  return confirm(
    showOffset(state, match.from),
    `Replace the match at ${hexOffset(match.from)}?`,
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
        action: (now) => askNext(now, { ...round, ranges: [{ from: match.to, to }, ...others] }),
      },
      {
        key: 'a',
        label: 'all the rest',
        action: (now) => replaceRest(now, { ...round, ranges: [{ from: match.from, to }, ...others] }),
      },
      { key: 'q', label: 'stop', action: (now) => summary(now, round, count) },
    ],
    'stop',
  );
}

function askNext(state: EditorState, round: Round): Outcome {
  const [range, ...others] = round.ranges;
  if (!range) return summary(state, round, round.count);
  let match: Range | undefined;
  return startTask({
    label: 'Searching',
    blocks: true,
    job: scanScope(state.document, round.query.matcher, { text: round.text, ranges: [range] }, (found) =>
      Boolean((match = found)),
    ),
    onDone: (now) => (match ? offer(now, round, match) : askNext(now, { ...round, ranges: others })),
  });
}

function begin(state: EditorState, query: Query, typed: string, asks: boolean): Outcome {
  const { document, cursor } = state;
  const selection = selectionOf(state);
  const { bytes, reading } = readReplacement(state, typed);
  const text = selection ?? { from: 0, to: document.size };
  const round = { query, bytes: PieceTree.from(bytes), reading, text, count: 0 };
  if (!asks) return replaceRest(state, { ...round, ranges: [text] });
  // Going round from the cursor must not cut the match that it is on in two.
  let start = cursor;
  return startTask({
    label: 'Searching',
    blocks: true,
    job: scanNear(
      document,
      query.matcher,
      { from: cursor, to: Math.min(document.size, cursor + 1) },
      ({ from }) => void (start = from),
    ),
    onDone: () =>
      inTurn(
        (now) => ({ ...now, anchor: undefined, search: { query, isLit: true } }),
        (now) =>
          askNext(now, {
            ...round,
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
      read: (then, text) => readReplacement(then, text).reading,
      submit: (then, text) => begin(then, query, text, asks),
    });
  if (argument === '') {
    return ask(state, {
      label: 'Replace: ',
      placeholder: state.search ? 'a pattern; nothing for the last search' : 'a pattern',
      read: (now, text) => readQuery(now, text).reading,
      submit: (now, text) =>
        askForBytes(now, text === '' && now.search ? now.search.query : readQuery(now, text)),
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

export const replacing: readonly Command[] = [
  {
    name: 'replace',
    keys: ['r'],
    argument: '[PATTERN BYTES]',
    help: 'replace matches one by one, in the selection or the file',
    run: (state, argument) => replace(state, argument, true),
  },
  {
    name: 'replace-all',
    argument: '[PATTERN BYTES]',
    help: 'replace them all, as one undo step',
    run: (state, argument) => replace(state, argument, false),
  },
];
