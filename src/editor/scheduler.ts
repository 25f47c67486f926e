import type { Job, Progress } from '../support/job.js';

/** The longest that a key waits for a job to yield, beyond one step of it. */
const SLICE_MS = 4;

export interface JobHandlers<Result> {
  onDone(result: Result): void;
  onError(error: unknown): void;
  onProgress?(progress: Progress): void;
}

/** Runs a job a slice at a time, between keys. */
export class ScheduledJob<Result> {
  private turn: NodeJS.Immediate | undefined;

  constructor(
    private readonly job: Job<Result>,
    private readonly handlers: JobHandlers<Result>,
  ) {}

  /** Works for up to `milliseconds` now, and goes on in later turns of the event loop. */
  run(milliseconds = SLICE_MS): void {
    const deadline = performance.now() + milliseconds;
    let step: IteratorResult<Progress, Result>;
    try {
      do step = this.job.next();
      while (!step.done && performance.now() < deadline);
    } catch (error) {
      return this.handlers.onError(error);
    }
    if (step.done) return this.handlers.onDone(step.value);
    this.runLater();
    this.handlers.onProgress?.(step.value);
  }

  runLater(): void {
    this.turn = setImmediate(() => this.run());
  }

  /** Stops the job and lets it clean up, which may throw. */
  cancel(): void {
    clearImmediate(this.turn);
    this.job.return(undefined as Result);
  }
}
