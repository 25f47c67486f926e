// What the keys do in the panel. Each is a job that reads what it needs, and gives the change of state.
import type { Job } from '../../../../support/job.js';
import { clamp } from '../../../../support/units.js';
import { jumpTo, lastPosition, rememberJump, showOffset } from '../../../core/cursor.js';
import { deselect, select } from '../../../core/selection.js';
import { say, sayNotFound, type Action, type EditorState } from '../../../core/state.js';
import { isOpen, panelRows, rowProblems, treeFilter, treeView, type Folds, type Row } from '../state.js';
import { matchesOf } from './filter.js';
import { currentPlace, revealing, viewOf, type Place } from './view.js';

/** Selects a row, and takes the cursor to its bytes if it has any. */
function* goTo(state: EditorState, place: Place): Job<(state: EditorState) => EditorState> {
  const { selected } = place;
  const cursor = Math.min(selected?.range?.from ?? state.view.cursor, lastPosition(state));
  const view = yield* viewOf(state, place);
  return (now) => {
    const moved = treeView.set(showOffset(deselect(now), cursor), { ...view, cursor, moves: view.moves + 1 });
    // A row may be too narrow for the whole of its problem.
    const problem = selected && rowProblems.get(now).get(selected.key);
    return treeFilter.set(
      problem ? say(moved, `${selected.node.name}: ${problem}`, 'warning') : moved,
      place.filter,
    );
  };
}

function* rowAfter({ tree, filter, folds, selected }: Place, steps: number): Job<Row | undefined> {
  if (filter) {
    const matches = matchesOf(tree, filter);
    const wanted = matches.rows.findIndex(({ key }) => key === selected?.key) + steps;
    yield* matches.findAtLeast(wanted + 1);
    return matches.rows.at(clamp(wanted, 0, matches.rows.length - 1));
  }
  if (!Number.isFinite(steps)) return yield* steps < 0 ? tree.first() : tree.last(folds);
  let row = selected;
  for (let done = 0; row && done < Math.abs(steps); done++) {
    const next: Row | undefined = yield* steps < 0 ? tree.previous(row, folds) : tree.next(row, folds);
    if (!next) break;
    row = next;
    if (done % 256 === 255) yield { done, total: Math.abs(steps) };
  }
  return row;
}

export function* move(state: EditorState, steps: number): Job<Action> {
  const place = yield* currentPlace(state);
  return yield* goTo(state, { ...place, selected: yield* rowAfter(place, steps), line: place.line + steps });
}

function withOpen({ chosen, revealed }: Folds, { key }: Row, isWanted: boolean): Folds {
  return {
    chosen: new Map(chosen).set(key, isWanted),
    revealed: new Set([...revealed].filter((each) => each !== key)),
  };
}

function toggle(state: EditorState, place: Place, row: Row): Job<Action> {
  return goTo(state, {
    ...place,
    selected: row,
    folds: withOpen(place.folds, row, !isOpen(place.folds, row)),
  });
}

/** Shows a row in the whole tree. */
function reveal(state: EditorState, place: Place, selected: Row): Job<(state: EditorState) => EditorState> {
  const folds = revealing(place.folds, selected);
  return goTo(state, { ...place, filter: '', folds, selected, line: panelRows(state) >> 1 });
}

export function* fold(state: EditorState): Job<Action> {
  const place = yield* currentPlace(state);
  const { tree, filter, folds, selected } = place;
  if (!selected) return (now) => now;
  if (filter) return yield* reveal(state, place, selected);
  if (isOpen(folds, selected)) return yield* toggle(state, place, selected);
  const parent = yield* tree.parentOf(selected);
  if (!parent) return (now) => say(now, 'This field is at the top of the tree.');
  const line = treeView.get(state)?.rows.findIndex(({ key }) => key === parent.key) ?? 0;
  return yield* goTo(state, { ...place, selected: parent, line });
}

export function* unfold(state: EditorState): Job<Action> {
  const place = yield* currentPlace(state);
  const { filter, folds, selected } = place;
  if (!selected) return (now) => now;
  if (filter) return yield* reveal(state, place, selected);
  if (!selected.hasChildren) return (now) => say(now, 'This field has no others within it.');
  if (isOpen(folds, selected)) return yield* move(state, 1);
  // It moves up if it is low on the screen, so that what was in it can be seen.
  return yield* toggle(state, { ...place, line: Math.min(place.line, panelRows(state) >> 1) }, selected);
}

export function* follow(state: EditorState): Job<Action> {
  const place = yield* currentPlace(state);
  const { tree, filter, folds, selected } = place;
  if (!selected) return (now) => now;
  if (filter) return yield* reveal(state, place, selected);
  const target = selected.link === undefined ? undefined : yield* tree.rowNamed(selected.link);
  if (target) {
    const go = yield* reveal(state, place, target);
    return (now) => go(rememberJump(now));
  }
  if (selected.hasChildren) return yield* isOpen(folds, selected) ? fold(state) : unfold(state);
  const offset = yield* tree.targetOf(selected);
  if (offset === undefined) return (now) => ({ ...now, focus: undefined });
  return (now) => jumpTo(now, offset);
}

export function* selectField(state: EditorState): Job<Action> {
  const range = (yield* currentPlace(state)).selected?.range;
  if (!range || range.from === range.to)
    return (now) => sayNotFound(now, 'This field has no bytes of its own in the file.');
  const to = Math.min(range.to, state.buffer.document.size);
  return (now) => select({ ...now, focus: undefined }, { from: range.from, to });
}

/** A click selects a row, and a second one folds or unfolds it. */
export function* pick(state: EditorState, line: number): Job<Action> {
  const place = yield* currentPlace(state);
  const view = treeView.get(state);
  const row = view?.document === place.tree.document ? view.rows.at(line) : undefined;
  if (!view || !row) return (now) => now;
  const shown = { ...place, folds: view.folds, selected: row, line };
  return yield* row.hasChildren && row.key === view.selected?.key
    ? toggle(state, shown, row)
    : goTo(state, shown);
}
