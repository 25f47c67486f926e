import type { Range } from '../../../bytes/source.js';
import type { Mark } from '../../../grid/rows.js';
import type { Theme } from '../../../grid/theme.js';
import { safeText } from '../../core/draw/look.js';
import type { Feature } from '../../core/feature.js';
import type { EditorState } from '../../core/state.js';
import { overviewMarks } from '../overview/marks.js';
import { matchMarks } from '../search/matches-on-screen.js';
import { commands } from './commands.js';
import { keepRemembered, recall, rememberSetting } from './remember.js';
import { highlightAtCursor, patternHighlights, rangeHighlights } from './state.js';

/** The ranges are flattened first, so that thousands on top of each other cost little more than one. */
function rangeMarks(state: EditorState, { from, to }: Range, theme: Theme): Mark[] {
  const ranges = rangeHighlights.get(state);
  if (ranges.length === 0) return [];
  const styles = new Uint32Array(to - from);
  for (const range of ranges) {
    if (range.from >= to) break;
    if (range.to > from)
      styles.fill(
        theme.highlights[range.colour],
        Math.max(0, range.from - from),
        Math.min(to, range.to) - from,
      );
  }
  const marks: Mark[] = [];
  for (let start = 0, end = 1; start < styles.length; start = end++) {
    while (styles[end] === styles[start]) end++;
    if (styles[start] !== 0) marks.push({ from: from + start, to: from + end, style: styles[start] });
  }
  return marks;
}

export const highlights: Feature = {
  commands: [{ title: 'Highlight', commands }],
  settings: [rememberSetting],
  provides: [
    overviewMarks.of({
      input: (state) => rangeHighlights.get(state),
      markFor(state, { from, to }, theme) {
        const range = rangeHighlights.get(state).find((other) => other.to > from && other.from < to);
        return range && ['#', theme.highlights[range.colour]];
      },
    }),
  ],
  marks: (state, range, theme) => [
    ...patternHighlights
      .get(state)
      .flatMap(({ matcher, colour }) => matchMarks(state, matcher, range, theme.highlights[colour])),
    ...rangeMarks(state, range, theme),
  ],
  legend: (theme) => [
    [['41', theme.highlights.cyan], 'a highlight of yours, in one of six colours; # in the overview'],
  ],
  status(state, { theme }) {
    const highlight = highlightAtCursor(state);
    return highlight?.label
      ? [[` ${safeText(state, highlight.label)} `, theme.highlights[highlight.colour]]]
      : [];
  },
  open: recall,
  start: keepRemembered,
};
