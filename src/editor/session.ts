import { causeOf, HexvError, isExpected } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { dispatch } from './dispatch.js';
import { normalised } from './geometry.js';
import type { InputEvent } from './input.js';
import { ScheduledJob } from './scheduler.js';
import { say, type Action, type EditorState, type Message, type Outcome } from './state.js';

/** What the editor needs from whatever shows it. */
export interface Host {
  /** The state has changed. */
  refresh(): void;
  /** Draw everything afresh. */
  redraw(): void;
  /** How many cells the terminal gives each cluster; undefined if it does not say. */
  probe(clusters: readonly string[]): Promise<ReadonlyMap<string, number> | undefined>;
  /** Asks the terminal to put text on the system clipboard. */
  setClipboard(text: Uint8Array): void;
  suspend(): void;
  quit(): void;
}

/** Long work that the user asked for, and can cancel. */
export interface Task<Result> {
  /** Such as `Saving`. */
  readonly label: string;
  readonly job: Job<Result>;
  /** Whether keys must wait until it ends. If not, an edit or another task cancels it. */
  readonly blocks?: boolean;
  onDone(state: EditorState, result: Result): Outcome;
  onError?(state: EditorState, error: unknown): Outcome;
}

/** Work that ends within this time never shows as running. */
const FIRST_SLICE_MS = 30;
const PROGRESS_INTERVAL_MS = 100;

function errorMessage(error: unknown): Message {
  return {
    text: causeOf(error),
    tone: 'error',
    details: error instanceof HexvError ? error.details : undefined,
  };
}

function isCancelKey(input: InputEvent): boolean {
  return input.type === 'key' && (input.name === 'Esc' || input.name === 'Ctrl-C');
}

/** A running editor: its state, the keys waiting for it, and its task. It knows no terminal. */
export class Session {
  state: EditorState;
  /** Called after each change, with the state before it. */
  readonly observers: ((previous: EditorState) => void)[] = [];
  private queue: InputEvent[] = [];
  private task: { label: string; blocks: boolean; cancel(): void } | undefined;
  private isDraining = false;
  private hasQuit = false;

  constructor(
    state: EditorState,
    readonly host: Host,
  ) {
    this.state = normalised(state);
  }

  get isBusy(): boolean {
    return this.task !== undefined;
  }

  /** Takes inputs that arrived together. Those typed ahead of a task wait for it, as if typed slowly. */
  receive(inputs: readonly InputEvent[]): void {
    if (this.hasQuit) return;
    let isLive = this.task !== undefined && !this.task.blocks && this.queue.length === 0;
    const liveTask = this.task;
    const queued: InputEvent[] = [];
    for (const input of inputs) {
      // An Esc typed ahead of a save was meant for what comes after it.
      const canCancel =
        this.task && (this.state.progress || isLive) && (this.task.blocks || !this.state.overlay);
      if (canCancel && isCancelKey(input)) {
        this.cancelTask();
        queued.length = this.queue.length = 0;
      } else if (isLive) {
        this.handle(input);
        isLive = this.task === liveTask;
      } else {
        queued.push(input);
      }
    }
    this.queue = this.queue.concat(queued);
    this.drain();
  }

  /** Applies an action. A failure that is not a bug becomes a message and changes nothing else. */
  perform(action: Action): void {
    try {
      const outcome = action(this.state);
      if (typeof outcome === 'function') outcome(this);
      else this.setState(outcome);
    } catch (error) {
      if (!isExpected(error)) throw error;
      this.setState({ ...this.state, message: errorMessage(error) });
    }
  }

  start<Result>({ label, job, blocks = false, onDone, onError }: Task<Result>): void {
    this.cancelTask();
    let shownAt = performance.now();
    const end = (action: Action): void => {
      this.task = undefined;
      this.setState({ ...this.state, progress: undefined });
      this.perform(action);
      this.drain();
    };
    const scheduled = new ScheduledJob(job, {
      onDone: (result) => end((state) => onDone(state, result)),
      onError: (error) => {
        if (!isExpected(error)) throw error;
        end((state) => onError?.(state, error) ?? { ...state, message: errorMessage(error) });
      },
      onProgress: ({ done, total }) => {
        if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
        shownAt = performance.now();
        const percent = total > 0 ? Math.floor((100 * done) / total) : undefined;
        this.setState({ ...this.state, progress: { label, percent } });
      },
    });
    this.task = { label, blocks, cancel: () => scheduled.cancel() };
    scheduled.run(FIRST_SLICE_MS);
  }

  cancelTask(): void {
    const { task } = this;
    if (!task) return;
    this.task = undefined;
    this.setState(say({ ...this.state, progress: undefined }, `${task.label} cancelled.`, 'warning'));
    this.perform(() => () => task.cancel());
  }

  quit(): void {
    this.cancelTask();
    this.hasQuit = true;
    this.host.quit();
  }

  private handle(input: InputEvent): void {
    const { history } = this.state;
    const { task } = this;
    if (this.state.message) this.setState({ ...this.state, message: undefined });
    this.perform((state) => dispatch(state, input));
    if (this.task === task && this.state.history !== history) this.cancelTask();
  }

  private drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    let handled = 0;
    try {
      while (handled < this.queue.length && !this.task && !this.hasQuit) this.handle(this.queue[handled++]);
    } finally {
      this.queue = this.queue.slice(handled);
      this.isDraining = false;
    }
  }

  private setState(state: EditorState): void {
    const previous = this.state;
    if (state === previous) return;
    this.state = normalised(state);
    for (const observer of this.observers) observer(previous);
    this.host.refresh();
  }
}
