import { clamp, withCommas } from '../../../support/units.js';
import { jumpTo, rememberJump, showOffset } from '../../core/cursor.js';
import { safeText } from '../../core/draw/look.js';
import type { Feature } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import { formatPaddedOffset } from '../../core/offsets.js';
import { filterCommand, navigationCommands, ScrollPosition } from '../../core/panel-keys.js';
import type { ListPanel, ListRow } from '../../core/panel.js';
import { deselect } from '../../core/selection.js';
import { isViewing, say, type EditorState } from '../../core/state.js';
import { filterText, FindingRows, keepFilterUpdated } from './rows.js';
import { areFindingsShown, FIND_GROUP, findingsShown } from './sources.js';

/** The row that was chosen in the panel. It holds while the cursor stays there, since findings can share an offset. */
const chosenRow = new Field({ initial: 0 });
const scroll = new ScrollPosition();

function selectedRow(state: EditorState, rows: FindingRows): number {
  const chosen = chosenRow.get(state);
  return rows.at(chosen)?.from === state.view.cursor ? chosen : rows.nearest(state.view.cursor);
}

function showRow(state: EditorState, row: number): EditorState {
  const finding = new FindingRows(state).at(row);
  return finding ? showOffset(chosenRow.set(deselect(state), row), finding.from) : state;
}

function move(state: EditorState, step: number): EditorState {
  const rows = new FindingRows(state);
  return showRow(state, clamp(selectedRow(state, rows) + step, 0, rows.length - 1));
}

function goThere(state: EditorState): EditorState {
  const rows = new FindingRows(state);
  const finding = rows.at(selectedRow(state, rows));
  if (!finding) return say(state, 'There is no finding to go to.');
  const moved = { ...jumpTo(state, finding.from), focus: undefined };
  return finding.isProblem ? say(moved, `${finding.tag}: ${finding.text}`, 'warning') : moved;
}

const panel: ListPanel = {
  name: 'findings',
  place: 'dock',
  minWidth: 38,
  isShown: areFindingsShown,
  commands: [
    ...navigationCommands(move),
    {
      name: 'go',
      keys: ['Enter'],
      help: 'go there, and back to the grid',
      hint: () => ['go there', 60],
      run: goThere,
    },
    filterCommand(
      (state) => filterText.get(state),
      (state, text) => filterText.set(state, text),
    ),
  ],
  content(state, { theme }, size) {
    const rows = new FindingRows(state);
    const filter = filterText.get(state);
    const title = `${rows.summary || 'Findings'}${filter && ` with "${safeText(state, filter)}"`}`;
    if (rows.length === 0) {
      const text = !rows.isComplete
        ? 'Looking ...'
        : filter
          ? 'None.'
          : 'None. The matches of / are listed here.';
      return { title, position: '', labelWidth: 0, rows: [{ text: [[text, theme.muted]] }] };
    }
    const selected = selectedRow(state, rows);
    const top = scroll.reveal(selected, size.rows, rows.length);
    const shown = Array.from({ length: size.rows }, (_, index) => rows.at(top + index) ?? []).flat();
    return {
      title,
      position: `${withCommas(selected + 1)} of ${withCommas(rows.length)}`,
      labelWidth: 0,
      rows: shown.map(({ from, tag, text, isProblem }, index): ListRow => ({
        label: [[formatPaddedOffset(state, from), theme.accent]],
        text: [
          [`${safeText(state, tag)}  `, isProblem ? theme.warning : theme.muted],
          [safeText(state, text)],
        ],
        isSelected: top + index === selected,
        isProse: isProblem,
      })),
    };
  },
  // Moving in the panel moves the cursor, so Ctrl-O needs to know where that was before.
  focused: (state) => rememberJump(state),
  pick: (state, row) => showRow(state, scroll.top + row),
  move,
};

export const findings: Feature = {
  commands: [
    {
      title: FIND_GROUP,
      commands: [
        {
          name: 'findings',
          keys: ['F'],
          help: 'show or hide the list of matches, suspicious text and problems',
          hint: (state) =>
            isViewing(state) && !areFindingsShown(state) && new FindingRows(state).length > 0 && ['list', 45],
          run: (state) => findingsShown.update(state, (isShown) => !isShown),
        },
      ],
    },
  ],
  panels: [panel],
  start: keepFilterUpdated,
  escape: (state) => filterText.set(state, ''),
};
