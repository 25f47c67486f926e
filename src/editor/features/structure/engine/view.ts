// Works out which row is selected, and which rows are on screen around it.
import type { Job } from '../../../../support/job.js';
import { clamp } from '../../../../support/units.js';
import type { EditorState } from '../../../core/state.js';
import {
  panelRows,
  templateChoice,
  treeFilter,
  treeView,
  type Folds,
  type Row,
  type TreeView,
} from '../state.js';
import { matchesOf } from './filter.js';
import { treeOf } from './templates.js';
import type { Tree } from './tree.js';

const NO_FOLDS: Folds = { chosen: new Map(), revealed: new Set() };

/** A selection in a tree, before the rows around it are known. */
export interface Place {
  readonly tree: Tree;
  readonly filter: string;
  readonly folds: Folds;
  readonly selected: Row | undefined;
  /** The line of the panel that it should be on. */
  readonly line: number;
}

/** Opens the way to a row, in place of the way to the last one. */
export function revealing({ chosen }: Folds, row: Row | undefined): Folds {
  const revealed = new Set<string>();
  for (let node = row?.gap === undefined ? row?.node.parent : row.node; node; node = node.parent)
    revealed.add(node.path);
  return { chosen, revealed };
}

/** A row stays on its line if it has one, and otherwise takes that of the last selection, away from the edges. */
function lineFor(state: EditorState, row: Row | undefined): number {
  const { rows = [], selected } = treeView.get(state) ?? {};
  const lineOf = (wanted: Row | undefined): number => rows.findIndex(({ key }) => key === wanted?.key);
  const height = panelRows(state);
  return lineOf(row) >= 0
    ? lineOf(row)
    : clamp(lineOf(selected), Math.floor(height / 3), Math.ceil((height * 2) / 3));
}

/** The same row in a tree that may have been read again, unless the cursor has gone elsewhere since. */
function* keptRow(state: EditorState, tree: Tree): Job<Row | undefined> {
  const view = treeView.get(state);
  if (!view?.selected || view.cursor !== state.view.cursor || view.choice !== templateChoice.get(state))
    return undefined;
  if (view.document === tree.document) return view.selected;
  const row = view.selected.gap === undefined ? yield* tree.rowNamed(view.selected.key) : undefined;
  return row && (!row.range || row.range.from === view.selected.range?.from || row.range.from === view.cursor)
    ? row
    : undefined;
}

/** Where the selection is now. With a filter, it is among the matches found so far. */
export function* currentPlace(state: EditorState): Job<Place> {
  const tree = yield* treeOf(state);
  const filter = treeFilter.get(state);
  const view = treeView.get(state);
  const folds = view?.folds ?? NO_FOLDS;
  const kept = yield* keptRow(state, tree);
  if (filter) {
    const matches = matchesOf(tree, filter);
    yield* matches.findAtLeast(1);
    const { cursor } = state.view;
    const selected =
      (view?.filter === filter && matches.rows.find(({ key }) => key === kept?.key)) ||
      (view?.filter === filter && matches.rows.findLast(({ range }) => range && range.from <= cursor)) ||
      matches.rows.at(0);
    return { tree, filter, folds, selected, line: lineFor(state, selected) };
  }
  const selected = kept ?? (yield* tree.rowAt(state.view.cursor));
  const isInSight = kept && view?.filter === '';
  return {
    tree,
    filter,
    folds: isInSight ? folds : revealing(folds, selected),
    selected,
    line: lineFor(state, selected),
  };
}

function* rowsAround({ tree, folds, selected, line }: Place, height: number): Job<Row[]> {
  if (!selected) return [];
  const rows = [selected];
  function* extendUp(count: number): Job {
    for (let row: Row | undefined; rows.length < count && (row = yield* tree.previous(rows[0], folds));)
      rows.unshift(row);
  }
  yield* extendUp(clamp(line, 0, height - 1) + 1);
  for (let row: Row | undefined; rows.length < height && (row = yield* tree.next(rows.at(-1)!, folds));)
    rows.push(row);
  yield* extendUp(height);
  return rows;
}

function matchesAround(
  { tree, filter, selected, line }: Place,
  height: number,
): Pick<TreeView, 'rows' | 'position'> {
  const matches = matchesOf(tree, filter);
  const index = matches.rows.findIndex(({ key }) => key === selected?.key);
  const top = clamp(index - clamp(line, 0, height - 1), 0, Math.max(0, matches.rows.length - height));
  return { rows: matches.rows.slice(top, top + height), position: matches.position(index) };
}

export function* viewOf(state: EditorState, place: Place): Job<TreeView> {
  const { tree, filter, folds, selected } = place;
  const { title, name } = tree.structure.template;
  const height = Math.max(1, panelRows(state));
  return {
    choice: templateChoice.get(state),
    document: tree.document,
    cursor: state.view.cursor,
    moves: treeView.get(state)?.moves ?? 0,
    filter,
    folds,
    title: title ?? name,
    selected,
    ...(filter ? matchesAround(place, height) : { rows: yield* rowsAround(place, height), position: '' }),
  };
}
