// The reader is plain recursive code, which is several times as fast as generators. To yield, it throws
// PAUSE and is called again from the top: every type, array and search remembers how far it has got.
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { MiB } from '../../support/units.js';

const PAUSE = Symbol('pause');
const GIVE_UP = Symbol('give up');
const SLICE_MS = 4;
const STEPS_PER_LOOK = 512;
const BASE_STEPS = 4e6;
const STEPS_PER_BYTE = 200;
const BEST_DEFLATE_RATIO = 1032;
const MOST_GROWTH = 256 * MiB;

/** The template asks for more time or memory than any sound one would. No field can absorb this. */
export class Runaway extends HexvError {}

function memoryInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The allowance of one job. A step is about one field. */
export class Work {
  steps = 0;
  nextLook = STEPS_PER_LOOK;
  limit: number;
  /** The same bytes may be inflated any number of times, and must not earn more each time. */
  readonly highestLimit: number;
  /** Within `trySteps`, the step at which to give up. */
  lastStep = Infinity;
  /** The offset last reached, for a progress bar. */
  position = 0;
  deadline = performance.now() + SLICE_MS;
  private leastMemory = Infinity;
  /** How much memory has grown during its own slices, for other work may take more in between. */
  private ownGrowth = 0;

  constructor(private readonly size: number) {
    this.limit = BASE_STEPS + STEPS_PER_BYTE * size;
    this.highestLimit = this.limit + BEST_DEFLATE_RATIO * size;
  }

  /** Calls `action` until it ends without a pause. What it does before a pause must be safe to do again. */
  *run<Result>(action: () => Result): Job<Result> {
    for (let before: number | undefined; ; before = memoryInUse()) {
      const done = this.attempt(action);
      if (done) return done.result;
      this.checkMemory(before);
      yield { done: Math.min(this.position, this.size), total: this.size };
      this.deadline = performance.now() + SLICE_MS;
    }
  }

  /** Calls `action` for what is left of this slice of time. */
  attempt<Result>(action: () => Result): { result: Result } | undefined {
    const outer = current;
    use(this);
    try {
      return { result: action() };
    } catch (error) {
      if (error !== PAUSE) throw error;
      return undefined;
    } finally {
      use(outer);
    }
  }

  private checkMemory(before: number | undefined): void {
    const used = memoryInUse();
    this.leastMemory = Math.min(this.leastMemory, used);
    this.ownGrowth += used - (before ?? used);
    if (Math.min(this.ownGrowth, used - this.leastMemory) > MOST_GROWTH)
      throw new Runaway('the template needs too much memory');
  }
}

let current: Work | undefined;
const use = (work: Work | undefined): void => void (current = work);

/** Counts work that cannot stop halfway. */
export function spend(steps: number): void {
  if (current && (current.steps += steps) > current.limit)
    throw new Runaway('the template does too much work for a file of this size; it may be going in circles');
}

/** Raises the allowance, for bytes that were inflated. */
export function allowFor(size: number): void {
  if (current) current.limit = Math.min(current.limit + size, current.highestLimit);
}

/** Notes the offset that reading has got to, for the progress bar. */
export function reach(position: number): void {
  if (current) current.position = position;
}

/** Pauses if the time is up. Call it only just after progress has been stored, or the job would never end. */
export function mayPause(position?: number): void {
  if (position !== undefined) reach(position);
  if (!current || current.steps < current.nextLook) return;
  current.nextLook = current.steps + STEPS_PER_LOOK;
  if (current.steps > current.lastStep) throw GIVE_UP;
  if (current.lastStep === Infinity && performance.now() > current.deadline) throw PAUSE;
}

/** Runs `action` for about so many steps at most, with no pause. What it has read by then stays read. */
export function trySteps(steps: number, action: () => void): void {
  const work = current;
  if (!work) return action();
  const { lastStep } = work;
  work.lastStep = work.steps + steps;
  try {
    action();
  } catch (error) {
    if (error !== GIVE_UP) throw error;
  } finally {
    work.lastStep = lastStep;
  }
}
