// What the structure adds to the grid, the status line and the header.
import type { Range } from '../../../bytes/source.js';
import type { Span } from '../../../grid/canvas.js';
import type { GridLook, Mark } from '../../../grid/rows.js';
import { BOLD } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { tailOf } from '../../../text/fit.js';
import type { EditorState } from '../../core/state.js';
import { countOf, currentProblems, isBadChecksum, tintedFields, treeShown, treeView } from './state.js';

/** Less of a path than this says nothing. */
const SHORTEST_PATH = 8;

/** The selected field, or until the tree has caught up with the cursor, the one that the tints give. */
function fieldAtCursor(state: EditorState): { path: string; range: Range | undefined } | undefined {
  if (!treeShown.get(state)) return undefined;
  const { cursor } = state.view;
  const view = treeView.get(state);
  const row = view?.selected;
  if (row && view.cursor === cursor && (state.focus !== undefined || !view.filter))
    return { path: row.gap === undefined ? row.key : 'in no field', range: row.range };
  const field = tintedFields.get(state).find(({ from, to }) => from <= cursor && cursor < to);
  return field && { path: field.path, range: field };
}

export function fieldTints(state: EditorState, _: Range, { fields }: Theme): Mark[] {
  if (!treeShown.get(state)) return [];
  let last = -1;
  return tintedFields.get(state).map(({ from, to, tint }) => {
    last = tint % fields.length === last ? (last + 1) % fields.length : tint % fields.length;
    return { from, to, style: fields[last], only: 'hex' };
  });
}

export function fieldMarks(state: EditorState, { from, to }: Range, theme: Theme): Mark[] {
  if (!treeShown.get(state)) return [];
  const range = fieldAtCursor(state)?.range;
  const problems =
    currentProblems(state)?.list.filter((problem) => problem.from < to && problem.to > from) ?? [];
  return [
    ...(range ? [{ from: range.from, to: range.to, style: theme.field }] : []),
    ...problems.map((problem) => ({ from: problem.from, to: problem.to, style: theme.problem })),
  ];
}

export function fieldName(state: EditorState, { theme, symbols }: GridLook, room: number): Span[] {
  const path = fieldAtCursor(state)?.path;
  if (path === undefined) return [];
  if (path.length <= room) return [[path, theme.good]];
  if (room < SHORTEST_PATH) return [];
  // It starts at a whole name, unless even the last is too long.
  return [[symbols.unfit + tailOf(path, room).replace(/^[^.]*\.|^./, ''), theme.good]];
}

export function problemFlag(state: EditorState, theme: Theme): Span[] {
  const problems = currentProblems(state);
  if (!problems?.list.length) return [];
  const noun = problems.list.every(({ text }) => isBadChecksum(text)) ? 'bad checksum' : 'problem';
  return [[countOf(problems, noun), theme.error | BOLD]];
}
