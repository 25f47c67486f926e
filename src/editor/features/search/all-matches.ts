// Every match of the search, found in the background, for the status line, the overview and the findings.
import { scan } from '../../../analysis/search/search.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { salvage } from '../../../bytes/salvage.js';
import type { Job } from '../../../support/job.js';
import { spacedHex } from '../../../support/units.js';
import { previewOf } from '../../../text/preview.js';
import { publishing } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import type { EditorState } from '../../core/state.js';
import { areFindingsShown, type FindingList } from '../findings/sources.js';
import { lastSearch } from './find.js';
import type { Query } from './query.js';

const MOST_MATCHES = 1_000_000;
const AFTER_EDIT_MS = 200;
const BYTES_SHOWN = 4;
const TEXT_SHOWN = 64;

export interface Matches {
  readonly document: PieceTree;
  readonly query: Query;
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  /** Every match that starts before this offset has been found. */
  readonly reached: number;
}

const found = new Field<Matches | undefined>({ initial: undefined });

/** The matches so far, if they are those of the present search in the document as it is now. */
export function matchesOf(state: EditorState): Matches | undefined {
  const matches = found.get(state);
  return matches?.document === state.buffer.document && matches.query === lastSearch.get(state)?.query
    ? matches
    : undefined;
}

export function keepMatchesUpdated(scope: BufferScope): void {
  function* findAll(state: EditorState): Job {
    const { document } = state.buffer;
    const query = lastSearch.get(state)?.query as Query;
    const [starts, ends]: number[][] = [[], []];
    const publish = (reached: number): void =>
      scope.update((now) => found.set(now, { document, query, starts, ends, reached }));
    const job = scan(document, query.matcher, { from: 0, to: document.size }, ({ from, to }) => {
      ends.push(to);
      return starts.push(from) >= MOST_MATCHES;
    });
    yield* publishing(job, ({ done }) => publish(done));
    publish(starts.length < MOST_MATCHES ? document.size : starts[starts.length - 1] + 1);
  }
  // A part that cannot be read leaves the count unfinished, which the status line shows.
  scope.keepUpdated({
    inputs(state) {
      const search = lastSearch.get(state);
      return search && (search.isHighlighted || areFindingsShown(state))
        ? [search.query, state.buffer.document]
        : undefined;
    },
    delay: (state, previous) =>
      previous && state.buffer.document !== previous.buffer.document ? AFTER_EDIT_MS : 0,
    job: findAll,
  });
}

export function matchFindings(state: EditorState): FindingList | undefined {
  const matches = matchesOf(state);
  if (!matches) return undefined;
  const { document, starts, ends, reached } = matches;
  return {
    id: starts,
    noun: ['match', 'matches'],
    length: starts.length,
    isComplete: reached >= document.size,
    startOf: (index) => starts[index],
    at(index) {
      const [from, to] = [starts[index], ends[index]];
      const { bytes } = salvage(document, from, Math.min(document.size, from + TEXT_SHOWN));
      const hex =
        spacedHex(bytes.subarray(0, Math.min(to - from, BYTES_SHOWN))) + (to - from > BYTES_SHOWN ? '+' : '');
      return { from, to, tag: hex, text: previewOf(bytes, state.buffer.segmenter.encoding) };
    },
  };
}
