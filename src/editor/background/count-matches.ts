import { scan } from '../../analysis/search/search.js';
import type { Job } from '../../support/job.js';
import type { Session } from '../session.js';
import type { EditorState, Search } from '../state.js';
import { BackgroundJob, publishing } from './background-job.js';

const MOST_COUNTED = 1_000_000;
const AFTER_EDIT_MS = 200;

function* count(session: Session, { query }: Search): Job {
  const { document } = session.state;
  const starts: number[] = [];
  const publish = (reached: number): void =>
    session.perform((state) => ({
      ...state,
      search: state.search && { ...state.search, tally: { document, starts, reached } },
    }));
  const job = scan(
    document,
    query.matcher,
    { from: 0, to: document.size },
    ({ from }) => starts.push(from) >= MOST_COUNTED,
  );
  yield* publishing(job, ({ done }) => publish(done));
  publish(starts.length < MOST_COUNTED ? document.size : starts[starts.length - 1] + 1);
}

/** Keeps the count of the search's matches up to date while they are lit. */
export function countMatches(session: Session): void {
  // A part that cannot be read leaves the count unfinished, which the status line shows.
  const errand = new BackgroundJob(() => {});
  const subjectOf = ({ search }: EditorState): unknown => search?.isLit && search.query;
  session.observers.push((previous) => {
    const { search, document } = session.state;
    if (subjectOf(session.state) === subjectOf(previous) && document === previous.document) return;
    if (!search?.isLit) return errand.stop();
    errand.restart(document === previous.document ? 0 : AFTER_EDIT_MS, () => count(session, search));
  });
}
