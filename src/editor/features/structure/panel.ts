import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import { plural, roundDown, withCommas } from '../../../support/units.js';
import { wrapped } from '../../../text/fit.js';
import type { Command } from '../../core/command.js';
import { rememberJump } from '../../core/cursor.js';
import { safeText } from '../../core/draw/look.js';
import { formatOffset } from '../../core/offsets.js';
import { filterCommand, navigationCommands } from '../../core/panel-keys.js';
import type { ListContent, ListPanel, ListRow } from '../../core/panel.js';
import type { EditorState, Outcome } from '../../core/state.js';
import { isCheckWanted } from './background.js';
import { inTree } from './load.js';
import {
  countOf,
  currentProblems,
  isOpen,
  PANEL_NAME,
  rowProblems,
  rowTargets,
  stoppedAt,
  treeFailure,
  treeFilter,
  treeProgress,
  treeShown,
  treeView,
  type Row,
  type TreeView,
} from './state.js';

/** From these widths on, a row has room for its offset, and for its length too. */
const WIDTH_FOR_OFFSET = 50;
const WIDTH_FOR_LENGTH = 70;
/** Rows that are all deep move left by this many levels at a time. */
const LEVELS_SHIFTED = 4;

/** Where Enter leads from a row: the path of a link, or the offset of a pointer. */
function targetOf(state: EditorState, { node, link }: Row): string | undefined {
  const offset = rowTargets.get(state).get(node);
  return offset === undefined ? link : formatOffset(state, offset);
}

function rowText(state: EditorState, view: TreeView, row: Row, { theme, symbols }: GridLook): Span[] {
  const { key, node, gap, length = 0, value, label, hasChildren } = row;
  if (gap !== undefined) return [[`  gap: ${plural(length, 'byte')} in no field`, theme.muted]];
  const [closed, open] = symbols.boxes ? '▸▾' : '+-';
  const marker = !hasChildren || view.filter ? ' ' : isOpen(view.folds, row) ? open : closed;
  const target = targetOf(state, row);
  const problem = rowProblems.get(state).get(key);
  const isMarked = problem !== undefined || currentProblems(state)?.holders.has(key);
  const spans: (Span | false | undefined)[] = [
    [`${marker} `, theme.muted],
    [safeText(state, view.filter ? key : node.name), isMarked ? theme.error : undefined],
    isMarked && [' !', theme.error | BOLD],
    problem !== undefined && [` ${safeText(state, problem)}`, theme.error],
    // The grid shows other bytes than these.
    !!value && node.field.process && [' (decoded)', theme.muted],
    value === ''
      ? ['  empty', theme.muted]
      : value !== undefined && [` = ${safeText(state, value)}`, theme.accent],
    label !== undefined && label !== value && label !== target && [`  ${safeText(state, label)}`, theme.good],
    target !== undefined && [` -> ${target}`, theme.muted],
  ];
  return spans.filter((span): span is Span => Boolean(span));
}

function rowsOf(state: EditorState, view: TreeView, look: GridLook, width: number): ListRow[] {
  const levelOf = ({ node, gap }: Row): number => (view.filter ? 0 : node.depth - Number(gap === undefined));
  const shift = roundDown(Math.min(...view.rows.map(levelOf)), LEVELS_SHIFTED);
  const indent = width < WIDTH_FOR_OFFSET ? ' ' : '  ';
  return view.rows.map((row) => {
    const { range, length } = row;
    const size = length === undefined || width < WIDTH_FOR_LENGTH ? '' : withCommas(length);
    const offset = range && range.from <= state.buffer.document.size ? formatOffset(state, range.from) : '';
    const offsetWidth = formatOffset(state, state.buffer.document.size).length;
    return {
      text: [[indent.repeat(levelOf(row) - shift)], ...rowText(state, view, row, look)],
      note:
        width < WIDTH_FOR_OFFSET
          ? undefined
          : [[`${size}  ${offset.padStart(offsetWidth)}`, look.theme.muted]],
      isSelected: row.key === view.selected?.key,
    };
  });
}

function positionOf(state: EditorState, view: TreeView | undefined): string {
  const percent = treeProgress.get(state);
  if (stoppedAt.get(state) === state.view.cursor) return 'stopped';
  if (percent !== undefined) return `reading, ${percent}%`;
  const problems = currentProblems(state);
  if (!view || view.filter) return view?.position ?? '';
  if (problems?.list.length) return countOf(problems, 'problem');
  if (problems?.isComplete) return 'no problems';
  if (!isCheckWanted(state)) return 'F checks the file';
  return problems ? 'checking' : '';
}

function content(state: EditorState, look: GridLook, size: { width: number; rows: number }): ListContent {
  const { theme } = look;
  const view = treeView.get(state);
  const failure = treeFailure.get(state);
  if (failure !== undefined) {
    const lines = failure.split('\n').flatMap((line) => wrapped(safeText(state, line), size.width));
    const rows = lines.slice(0, size.rows).map((line): ListRow => ({ text: [[line, theme.warning]] }));
    return { title: 'Structure', position: '', labelWidth: 0, rows };
  }
  const filter = treeFilter.get(state);
  const title = safeText(state, filter ? `Fields with "${filter}"` : (view?.title ?? 'Structure'));
  // The old rows would pass for matches while the first of those is sought.
  const isSeeking = !view || (view.filter !== filter && treeProgress.get(state) !== undefined);
  const rows: ListRow[] =
    !isSeeking && view.rows.length > 0
      ? rowsOf(state, view, look, size.width).slice(0, size.rows)
      : [{ text: [[isSeeking ? 'Reading ...' : 'No fields.', theme.muted]] }];
  return { title, position: positionOf(state, view), labelWidth: 0, rows };
}

/** What Enter does on the selected row. */
function enterLabel(state: EditorState): string | undefined {
  const view = treeView.get(state);
  const row = view?.selected;
  if (!row) return undefined;
  if (view.filter) return 'show in tree';
  if (targetOf(state, row) !== undefined) return 'follow';
  if (!row.hasChildren) return 'to grid';
  return isOpen(view.folds, row) ? 'fold' : 'unfold';
}

const move = (state: EditorState, rows: number): Outcome => inTree((engine) => engine.move(state, rows));

const commands: Command[] = [
  ...navigationCommands(move),
  {
    name: 'fold',
    keys: ['Left', 'h'],
    help: 'fold, or go out to the field around this one',
    run: (state) => inTree((engine) => engine.fold(state)),
  },
  {
    name: 'unfold',
    keys: ['Right', 'l'],
    help: 'unfold, or go in',
    hint: () => ['unfold', 40],
    run: (state) => inTree((engine) => engine.unfold(state)),
  },
  {
    name: 'follow',
    keys: ['Enter'],
    help: 'follow a pointer, fold or unfold, or go to the field in the grid',
    hint(state) {
      const label = enterLabel(state);
      return label !== undefined && [label, 55];
    },
    run: (state) => inTree((engine) => engine.follow(state)),
  },
  {
    name: 'edit',
    keys: ['e'],
    help: 'give the field a new value; lengths and checksums follow',
    edits: true,
    hint: () => ['edit', 60],
    run: (state) => inTree((engine) => engine.editField(state, '')),
  },
  {
    name: 'select',
    keys: ['v'],
    help: "select the field's bytes in the grid",
    run: (state) => inTree((engine) => engine.selectField(state)),
  },
  filterCommand(
    (state) => treeFilter.get(state),
    (state, text) => treeFilter.set(state, text),
    (state) => move(state, 0),
  ),
];

export const panel: ListPanel = {
  name: PANEL_NAME,
  place: 'dock',
  minWidth: 38,
  isShown: (state) => treeShown.get(state),
  commands,
  content,
  // Moving in the panel moves the cursor, so Ctrl-O needs to know where that was before.
  focused: (state) => rememberJump(state),
  pick: (state, line) => inTree((engine) => engine.pick(state, line)),
  move,
};
