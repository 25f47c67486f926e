import { isExpected } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { ScheduledJob } from './scheduler.js';

/** Work that nobody waits for, and that starts afresh whenever what it is about changes. */
export class BackgroundJob {
  private timer: NodeJS.Timeout | undefined;
  private running: ScheduledJob<void> | undefined;

  constructor(private readonly onFailure: (error: unknown) => void) {}

  restart(delay: number, makeJob: () => Job): void {
    this.stop();
    this.timer = setTimeout(() => {
      this.running = new ScheduledJob(makeJob(), {
        onDone: () => {},
        onError: (error) => {
          if (!isExpected(error)) throw error;
          this.onFailure(error);
        },
      });
      this.running.run();
    }, delay);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
    this.running = undefined;
  }
}

const PUBLISH_INTERVAL_MS = 150;

/** Runs a job, and calls `publish` with its latest progress now and then. */
export function* publishing<Step, Result>(
  job: Generator<Step, Result, void>,
  publish: (step: Step) => void,
): Generator<Step, Result, void> {
  let due = performance.now() + PUBLISH_INTERVAL_MS / 5;
  try {
    for (let step = job.next(); ; step = job.next()) {
      if (step.done) return step.value;
      if (performance.now() >= due) {
        publish(step.value);
        due = performance.now() + PUBLISH_INTERVAL_MS;
      }
      yield step.value;
    }
  } finally {
    job.return(undefined as Result);
  }
}
