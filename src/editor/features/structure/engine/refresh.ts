// The background work that fills the panel and the grid: what is quick first, and each part shown as it comes.
import type { Node } from '../../../../structure/structure.js';
import { causeOf, isExpected } from '../../../../support/errors.js';
import { runToEnd, type Job, type Progress } from '../../../../support/job.js';
import { publishing } from '../../../core/background-job.js';
import type { BufferScope } from '../../../core/buffer-scope.js';
import { visibleRange } from '../../../core/cursor.js';
import type { EditorState } from '../../../core/state.js';
import {
  allProblems,
  isFormatKnown,
  rowProblems,
  rowTargets,
  stoppedAt,
  templateChoice,
  tintedFields,
  treeFailure,
  treeProgress,
  treeView,
  type Problem,
  type TreeView,
} from '../state.js';
import { matchesOf } from './filter.js';
import { treeOf } from './templates.js';
import { fieldsIn } from './tints.js';
import { currentPlace, viewOf, type Place } from './view.js';

const MOST_PROBLEMS = 10_000;
/** Reading that ends sooner than this never shows as under way. */
const QUIET_MS = 150;

function* markProblems(scope: BufferScope, { tree }: Place, { rows }: TreeView): Job {
  const found = new Map<string, string>();
  for (const { key, node, gap } of rows) {
    const problem = gap === undefined ? yield* tree.structure.problem(node) : undefined;
    if (problem !== undefined) found.set(key, problem);
  }
  scope.update((now) => (found.size + rowProblems.get(now).size === 0 ? now : rowProblems.set(now, found)));
}

function* markPointers(scope: BufferScope, { tree }: Place, { rows }: TreeView): Job {
  const found = new Map<Node, number>();
  for (const row of rows) {
    const target = yield* tree.targetOf(row);
    if (target !== undefined) found.set(row.node, target);
  }
  scope.update((now) => (found.size === 0 ? now : rowTargets.set(now, found)));
}

export function* refresh(scope: BufferScope, state: EditorState): Job {
  const began = performance.now();
  const showProgress = ({ done, total }: Progress): void => {
    if (performance.now() - began > QUIET_MS)
      scope.update((now) => treeProgress.set(now, Math.floor((100 * done) / total)));
  };
  function* show(place: Place): Job<TreeView> {
    const view = yield* publishing(viewOf(state, place), showProgress);
    scope.update((now) => {
      const settled = stoppedAt.set(treeProgress.set(treeFailure.set(now, undefined), undefined), undefined);
      return treeView.set(isFormatKnown.set(settled, true), view);
    });
    return view;
  }

  const place = yield* publishing(currentPlace(state), showProgress);
  const { tree, filter } = place;
  const view = yield* show(place);
  const fields = yield* fieldsIn(tree, visibleRange(state));
  scope.update((now) => tintedFields.set(now, fields));
  yield* markProblems(scope, place, view);
  yield* markPointers(scope, place, view);

  if (filter) {
    yield* publishing(matchesOf(tree, filter).findAtLeast(Infinity), () => runToEnd(show(place)));
  } else if (tree.awaitingGaps.size > 0) {
    for (const node of tree.awaitingGaps.values()) yield* tree.gapsOf(node);
  } else return;
  const whole = yield* show(place);
  yield* markProblems(scope, place, whole);
  yield* markPointers(scope, place, whole);
}

/** A field that is worked out or inflated is found at the bytes that it comes from. */
function storedRange(node: Node): Pick<Problem, 'from' | 'to'> {
  if (node.offset === undefined) return { from: node.nearestOffset, to: node.nearestOffset };
  // Marking all of a type would hide its fields.
  return node.container || !node.range ? { from: node.offset, to: node.offset } : node.range;
}

export function* findProblems(scope: BufferScope, state: EditorState): Job {
  const { structure, document } = yield* treeOf(state);
  const choice = templateChoice.get(state);
  const found: Problem[] = [];
  const holders = new Set<string>();
  let shown = -1;
  const publish = (isComplete: boolean): void => {
    if (found.length === shown && !isComplete) return;
    shown = found.length;
    const list = found.toSorted((a, b) => a.from - b.from);
    scope.update((now) => allProblems.set(now, { choice, document, list, holders, isComplete }));
  };
  const add = (node: Node, text: string): void => {
    found.push({ ...storedRange(node), path: node.parent ? node.path : node.name, text });
    for (let holder: Node | undefined = node; holder; holder = holder.parent) holders.add(holder.path);
  };
  try {
    for (const progress of publishing(structure.problems(add), () => publish(false))) {
      if (found.length >= MOST_PROBLEMS) return publish(false);
      yield progress;
    }
  } catch (error) {
    if (!isExpected(error)) throw error;
    add(structure.root, `cannot be checked to its end: ${causeOf(error)}`);
  }
  publish(true);
}
