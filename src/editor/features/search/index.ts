import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import { binarySearch, withCommas } from '../../../support/units.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { ask } from '../../core/overlay.js';
import { isViewing, type EditorState } from '../../core/state.js';
import { FIND_GROUP, findingSources } from '../findings/sources.js';
import { overviewMarks } from '../overview/marks.js';
import { keepMatchesUpdated, matchesOf, matchFindings } from './all-matches.js';
import { findPrompt, lastSearch, runInitialSearch, searchAgain, searchForThis, withSearch } from './find.js';
import { isOnMatch, matchMarks } from './matches-on-screen.js';
import { replaceCommands } from './replace.js';

const isHighlighted = (state: EditorState): boolean => lastSearch.get(state)?.isHighlighted ?? false;

function matchCount(state: EditorState, { theme }: GridLook): Span[] {
  const matches = matchesOf(state);
  if (!matches || !isHighlighted(state)) return [];
  const { starts, reached, query, document } = matches;
  const { cursor } = state.view;
  const total = withCommas(starts.length) + (reached < document.size ? '+' : '');
  const ordinal = binarySearch(starts.length, (index) => starts[index] <= cursor);
  const text =
    cursor < reached && isOnMatch(state, query.matcher)
      ? `${withCommas(ordinal)} of ${total}`
      : `${total} ${total === '1' ? 'match' : 'matches'}`;
  return [[text, theme.warning | BOLD]];
}

const commands: Command[] = [
  {
    name: 'find',
    aliases: ['search'],
    keys: ['/'],
    argument: '[PATTERN]',
    help: 'search from the cursor; Esc clears the search highlight',
    hint: (state) => isViewing(state) && !isHighlighted(state) && ['find', 30],
    run: (state, argument) => (argument ? findPrompt.submit(state, argument) : ask(state, findPrompt)),
  },
  {
    name: 'next',
    keys: ['n', 'F3'],
    habits: [';'],
    help: 'to the next match',
    hint: (state) => isViewing(state) && isHighlighted(state) && ['next', 50],
    run: (state, _, count) => searchAgain(state, 1, count),
  },
  {
    name: 'previous',
    keys: ['N'],
    habits: [',', '#'],
    help: 'to the previous match',
    hint: (state) => isViewing(state) && isHighlighted(state) && ['previous', 51],
    run: (state, _, count) => searchAgain(state, -1, count),
  },
  {
    name: 'find-this',
    keys: ['*'],
    help: 'find the selected bytes, or the cluster under the cursor',
    run: (state, _, count) => searchForThis(state, count),
  },
  ...replaceCommands,
];

export const search: Feature = {
  commands: [{ title: FIND_GROUP, commands }],
  provides: [
    findingSources.of(matchFindings),
    overviewMarks.of({
      input: (state) => isHighlighted(state) && matchesOf(state),
      markFor(state, { from, to }, theme) {
        const starts = (isHighlighted(state) && matchesOf(state)?.starts) || [];
        return starts[binarySearch(starts.length, (i) => starts[i] < from)] < to
          ? ['/', theme.match]
          : undefined;
      },
    }),
  ],
  marks(state, range, theme) {
    const current = lastSearch.get(state);
    return current?.isHighlighted ? matchMarks(state, current.query.matcher, range, theme.match) : [];
  },
  legend: (theme) => [[['41', theme.match], 'a match of the search; / in the overview']],
  status: matchCount,
  start(scope) {
    keepMatchesUpdated(scope);
    runInitialSearch(scope);
  },
  escape(state) {
    const current = lastSearch.get(state);
    return current ? withSearch(state, current.query, false) : state;
  },
};
