import type { Job, Progress } from '../../support/job.js';

/** The longest that a key waits for a job to yield, beyond one step of it. */
const SLICE_MS = 4;

/** What a job yields while it can do nothing until the event loop has turned. */
const WAITING: Progress = { done: 0, total: 1 };

/** Lets a job of the editor's wait for a promise, such as that of an `import()`. */
export function* awaiting<Value>(promise: Promise<Value>): Job<Value> {
  let outcome: PromiseSettledResult<Value> | undefined;
  void Promise.allSettled([promise]).then(([settled]) => (outcome = settled));
  while (!outcome) yield WAITING;
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

export interface JobHandlers<Result> {
  onDone(result: Result): void;
  onError(error: unknown): void;
  onProgress?(progress: Progress): void;
}

/** Runs a job a slice at a time, between keys. */
export class ScheduledJob<Result> {
  private turn: NodeJS.Immediate | undefined;
  private isStepping = false;
  private isCancelled = false;

  constructor(
    private readonly job: Job<Result>,
    private readonly handlers: JobHandlers<Result>,
  ) {}

  /** Works for up to `milliseconds` now, and goes on in later turns of the event loop. */
  run(milliseconds = SLICE_MS): void {
    const deadline = performance.now() + milliseconds;
    let step: IteratorResult<Progress, Result>;
    this.isStepping = true;
    try {
      do step = this.job.next();
      while (!step.done && step.value !== WAITING && !this.isCancelled && performance.now() < deadline);
    } catch (error) {
      return this.handlers.onError(error);
    } finally {
      this.isStepping = false;
    }
    if (this.isCancelled) return this.cancel();
    if (step.done) return this.handlers.onDone(step.value);
    this.runLater();
    this.handlers.onProgress?.(step.value);
  }

  runLater(): void {
    this.turn = setImmediate(() => this.run());
  }

  /** Stops the job and lets it clean up, which may throw. A job that cancels itself stops at its next yield. */
  cancel(): void {
    clearImmediate(this.turn);
    this.isCancelled = true;
    if (!this.isStepping) this.job.return(undefined as Result);
  }
}
