import type { Direction, Found } from '../../../analysis/around.js';
import { nearestMatch } from '../../../analysis/search/search.js';
import { readRange, type Range } from '../../../bytes/source.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { KiB, roughSize, spacedHex } from '../../../support/units.js';
import { clusterAt } from '../../../text/text-window.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { jumpTo } from '../../core/cursor.js';
import { Field } from '../../core/field.js';
import type { PromptSpec } from '../../core/overlay.js';
import { deselect, selectionOf, targetOf } from '../../core/selection.js';
import { inTurn, isViewing, say, sayNotFound, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { queryOf, readQuery, type Query } from './query.js';

const PIPE_CHECK_MS = 50;
const LONGEST_SELECTION_SOUGHT = 64 * KiB;
const LONGEST_QUOTE = 60;

export interface Search {
  readonly query: Query;
  /** Whether the matches are coloured and counted. Esc turns that off. */
  readonly isHighlighted: boolean;
}

export const lastSearch = new Field<Search | undefined>({ initial: undefined, isShared: true });

export function withSearch(state: EditorState, query: Query, isHighlighted = true): EditorState {
  const old = lastSearch.get(state);
  return old?.query === query && old.isHighlighted === isHighlighted
    ? state
    : lastSearch.set(state, { query, isHighlighted });
}

export function wrapNote(direction: Direction): string {
  return direction > 0 ? 'Wrapped to the start.' : 'Wrapped to the end.';
}

function notFound({ typed, reading }: Query): string {
  if (typed.length > LONGEST_QUOTE) return `Not found: ${reading}`;
  return `Not found: ${/^["'/]/.test(typed) ? typed : `"${typed}"`} (${reading})`;
}

function seek(
  { buffer: { document } }: EditorState,
  query: Query,
  direction: Direction,
  from: number,
  count = 1,
): Outcome {
  function* job(): Job<Found<Range> | undefined> {
    let found: Found<Range> | undefined;
    for (let done = 0; done < count; done++) {
      const next = yield* nearestMatch(document, query.matcher, found?.item.from ?? from, direction);
      if (!next) return undefined;
      found = { item: next.item, wrapped: next.wrapped || (found?.wrapped ?? false) };
    }
    return found;
  }
  const onDone = (state: EditorState, found: Found<Range> | undefined): EditorState => {
    if (!found) return sayNotFound(withSearch(state, query, false), notFound(query));
    const moved = jumpTo(state, found.item.from);
    return found.wrapped ? say(moved, wrapNote(direction), 'warning') : moved;
  };
  return inTurn(
    (state) => withSearch(state, query),
    () => startTask({ label: 'Searching', kind: 'moves', job: job(), onDone }),
  );
}

/** A new search may find what the cursor is on. */
export function searchFor(state: EditorState, query: Query): Outcome {
  return seek(state, query, 1, state.view.cursor - 1);
}

export function searchAgain(state: EditorState, direction: Direction, count?: number): Outcome {
  const search = lastSearch.get(state);
  return search
    ? seek(state, search.query, direction, state.view.cursor, count)
    : sayNotFound(state, 'No search yet; / starts one.');
}

/** Finds the next place with the selected bytes, or those of the cluster under the cursor. */
export function searchForThis(state: EditorState, count?: number): Outcome {
  const { document, segmenter } = state.buffer;
  const { from, to } =
    selectionOf(state) ?? clusterAt(document, segmenter, state.view.cursor) ?? targetOf(state);
  if (to - from > LONGEST_SELECTION_SOUGHT)
    throw new HexvError(`A search takes up to ${roughSize(LONGEST_SELECTION_SOUGHT)}.`);
  const query = queryOf(spacedHex(readRange(document, from, to)), segmenter.encoding);
  return inTurn(deselect, (now) => seek(now, query, 1, from, count));
}

export const findPrompt: PromptSpec = {
  label: '/',
  placeholder: 'hex with ?, text, "text"i, u32le:7 or /regex/',
  submit: (state, text) => (text === '' ? searchAgain(state, 1) : searchFor(state, readQuery(state, text))),
  preview: (state, text) => readQuery(state, text).reading,
};

/** What `--find` asked for. */
export const initialQuery = new Field<Query | undefined>({ initial: undefined });

/** A pipe's matches are coloured as they arrive. The cursor goes to the first once it stops, unless the user is busy. */
export function runInitialSearch(scope: BufferScope): void {
  const { session } = scope;
  const query = initialQuery.get(scope.state);
  if (!query) return;
  const isReading = ({ buffer: { file, document } }: EditorState): boolean =>
    file.spool?.status === 'reading' || document.size < file.source.size;
  if (!isReading(scope.state)) return session.perform((state) => searchFor(state, query));
  scope.update((state) => withSearch(state, query));
  let isWaiting = true;
  scope.every(PIPE_CHECK_MS, () => {
    const { state } = scope;
    if (!isWaiting || isReading(state)) return;
    isWaiting = false;
    const isUntouched =
      state === session.state && state.view.cursor === 0 && isViewing(state) && !state.overlay;
    if (isUntouched && lastSearch.get(state)?.query === query && !session.isBusy)
      session.perform((now) => searchFor(now, query));
  });
}
