import { Alignment, type Difference } from '../../analysis/diff/alignment.js';
import { diff } from '../../analysis/diff/diff.js';
import { causeOf } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { withCommas } from '../../support/units.js';
import { realigned } from '../geometry.js';
import type { Session } from '../session.js';
import type { Comparison } from '../state.js';
import { BackgroundJob, publishing } from './background-job.js';

const MOST_DIFFERENCES = 200_000;

/** Works through whatever is pending in the comparison, from the start of the file on. */
export function runComparison(session: Session): void {
  let published: Alignment | undefined;
  const stop = (stopReason: string): void =>
    session.perform((state) => ({
      ...state,
      comparison: state.comparison && { ...state.comparison, stopReason },
    }));
  const errand = new BackgroundJob((error) => stop(`The comparison stopped: ${causeOf(error)}.`));

  function* work({ content, alignment }: Comparison): Job {
    const { document } = session.state;
    const settled: Difference[] = [];
    const publish = (rest: readonly Difference[]): void => {
      const next = (published = new Alignment([...settled, ...rest]));
      session.perform((state) => realigned(state, next));
    };
    for (const [index, difference] of alignment.differences.entries()) {
      if (!difference.isPending) {
        settled.push(difference);
        continue;
      }
      const later = alignment.differences.slice(index + 1);
      const job = diff(document, content, (found) => settled.push(found), difference);
      for (const step of publishing(job, ({ rest }) => publish([{ ...rest, isPending: true }, ...later]))) {
        if (settled.length < MOST_DIFFERENCES) yield step;
        else {
          publish([{ ...step.rest, isPending: true }, ...later]);
          return stop(
            `The comparison stops at ${withCommas(MOST_DIFFERENCES)} differences; hexv diff lists any number.`,
          );
        }
      }
    }
    publish([]);
  }

  const check = (): void => {
    const { comparison } = session.state;
    if (comparison?.alignment === published) return;
    published = comparison?.alignment;
    if (comparison) errand.restart(0, () => work(comparison));
    else errand.stop();
  };
  session.observers.push(check);
  check();
}
