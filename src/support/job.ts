/** How far a job has got. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/**
 * Long work that yields every few milliseconds. The shell runs it straight through; the editor
 * reads keys in between, and cancels with `return()`, so clean-up belongs in `finally`.
 */
export type Job<Result = void> = Generator<Progress, Result, void>;

/** Runs a job to its end. */
export function runToEnd<Result>(job: Job<Result>, onProgress?: (progress: Progress) => void): Result {
  try {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      onProgress?.(step.value);
    }
  } finally {
    // If `onProgress` throws, the job is left halfway.
    job.return(undefined as Result);
  }
}

/** Runs a job as one stage of a larger one, and reports each of its steps as `convert` puts it. */
export function* mapProgress<Result, Step extends Progress>(
  job: Job<Result>,
  convert: (progress: Progress) => Step,
): Generator<Step, Result, void> {
  try {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      yield convert(step.value);
    }
  } finally {
    // Cancelling the larger job must let this one clean up too.
    job.return(undefined as Result);
  }
}

/** Runs a job as one stage of a larger one, whose progress it reports in place of its own. */
export function withProgress<Result, Step extends Progress>(
  job: Job<Result>,
  progress: Step,
): Generator<Step, Result, void> {
  return mapProgress(job, () => progress);
}

/** Blocks the thread; for waits of a few milliseconds on another process. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Waits for the next turn of the event loop, so that keys and signals are handled. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
