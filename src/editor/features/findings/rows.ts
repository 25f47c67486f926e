// The findings of every source as one list of rows, less those that the filter leaves out.
import type { Job } from '../../../support/job.js';
import { binarySearch, plural } from '../../../support/units.js';
import { publishing } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import type { EditorState } from '../../core/state.js';
import { areFindingsShown, findingSources, type Finding, type FindingList } from './sources.js';

const CHECKED_AT_ONCE = 200;

export const filterText = new Field({ initial: '' });

/** For the id of each list, the indexes of the findings that pass a filter, as far as that is known. */
const passing = new Field<{
  filter: string;
  indexes: ReadonlyMap<unknown, readonly number[]>;
  isComplete: boolean;
}>({
  initial: { filter: '', indexes: new Map(), isComplete: true },
});

function allLists(state: EditorState): FindingList[] {
  return findingSources.valuesIn(state).flatMap((source) => source(state) ?? []);
}

function filteredLists(state: EditorState): FindingList[] {
  const filter = filterText.get(state);
  const known = passing.get(state);
  if (filter === '') return allLists(state);
  return allLists(state).map((list) => {
    const indexes = (known.filter === filter && known.indexes.get(list.id)) || [];
    return {
      ...list,
      length: indexes.length,
      isComplete: list.isComplete && known.filter === filter && known.isComplete,
      startOf: (index) => list.startOf(indexes[index]),
      at: (index) => list.at(indexes[index]),
    };
  });
}

export function keepFilterUpdated(scope: BufferScope): void {
  function* applyFilter(state: EditorState): Job {
    const filter = filterText.get(state);
    const wanted = filter.toLowerCase();
    const indexes = new Map<unknown, number[]>();
    const publish = (isComplete: boolean): void =>
      scope.update((now) => passing.set(now, { filter, indexes, isComplete }));
    function* check(): Job {
      for (const list of allLists(state)) {
        const passed: number[] = [];
        indexes.set(list.id, passed);
        for (let index = 0; index < list.length; index++) {
          const { tag, text } = list.at(index);
          if (`${tag} ${text}`.toLowerCase().includes(wanted)) passed.push(index);
          if (index % CHECKED_AT_ONCE === 0) yield { done: index, total: list.length };
        }
      }
    }
    yield* publishing(check(), () => publish(false));
    publish(true);
  }
  scope.keepUpdated({
    inputs: (state) =>
      areFindingsShown(state) && filterText.get(state) !== ''
        ? [filterText.get(state), ...allLists(state).flatMap(({ id, length }) => [id, length])]
        : undefined,
    job: applyFilter,
  });
}

export class FindingRows {
  readonly length: number;
  private readonly lists: readonly FindingList[];

  constructor(state: EditorState) {
    this.lists = filteredLists(state);
    this.length = this.lists.reduce((sum, { length }) => sum + length, 0);
  }

  get isComplete(): boolean {
    return this.lists.every(({ isComplete }) => isComplete);
  }

  /** `12 matches, 1 problem`. */
  get summary(): string {
    return this.lists
      .filter(({ length }) => length > 0)
      .map(({ length, noun, isComplete }) => plural(length, ...noun).replace(' ', isComplete ? ' ' : '+ '))
      .join(', ');
  }

  at(row: number): Finding | undefined {
    for (const list of this.lists) {
      if (row < list.length) return list.at(row);
      row -= list.length;
    }
    return undefined;
  }

  /** The row of the last finding that starts at or before an offset; if there is none, the first row. */
  nearest(offset: number): number {
    let [best, bestStart, first] = [0, -1, 0];
    for (const list of this.lists) {
      const index = binarySearch(list.length, (i) => list.startOf(i) <= offset) - 1;
      if (index >= 0 && list.startOf(index) > bestStart)
        [best, bestStart] = [first + index, list.startOf(index)];
      first += list.length;
    }
    return best;
  }
}
