import { causeOf, HexvError, isExpected } from '../../support/errors.js';
import { BufferScope, type CloseReason } from './buffer-scope.js';
import { normalised } from './cursor.js';
import { dispatch } from './dispatch.js';
import type { InputEvent } from './input.js';
import { LatestFailure } from './latest-failure.js';
import type { Dialog } from './overlay.js';
import { ScheduledJob } from './scheduler.js';
import { say, type Action, type EditorState, type Message } from './state.js';
import type { Task, TaskKind } from './task.js';
import { hasBegunSomething, isIdle, mustWait, StrayKeys } from './type-ahead.js';
import { tabsOf } from './workspace.js';

/** What the editor needs from whatever shows it. */
export interface Host {
  /** The state has changed. */
  refresh(): void;
  /** Draw everything afresh. */
  redraw(): void;
  /** Whether the user has had the chance to read a dialog. */
  hasShown(dialog: Dialog): boolean;
  /** How many cells the terminal gives each cluster; undefined if it does not say. */
  probe(clusters: readonly string[]): Promise<ReadonlyMap<string, number> | undefined>;
  /** Asks the terminal to put text on the system clipboard. */
  setClipboard(text: Uint8Array): void;
  suspend(): void;
  quit(): void;
}

/** Work that ends within this time never shows as running. */
const FIRST_SLICE_MS = 30;
const PROGRESS_INTERVAL_MS = 100;

interface RunningTask {
  readonly label: string;
  readonly kind: TaskKind;
  /** The state, and the number of the latest read of input, when it began. */
  readonly began: EditorState;
  readonly read: number;
  /** The read of the input that started it; Infinity if none did. */
  readonly askedInRead: number;
  cancel(): void;
}

function errorMessage(error: unknown): Message {
  return {
    text: causeOf(error),
    tone: 'error',
    details: error instanceof HexvError ? error.details : undefined,
  };
}

/** Whether what a task was working on is no longer what is on screen. */
function isOutdated({ buffer }: EditorState, now: EditorState): boolean {
  return now.buffer.id !== buffer.id || now.buffer.history !== buffer.history;
}

/** A running editor: its state, the keys waiting for it, its task and its background work. It knows no terminal. */
export class Session {
  state: EditorState;
  /** Whether the latest task ran for long enough to be seen. */
  hasShownProgress = false;
  readonly strayKeys = new StrayKeys();
  private queue: { readonly input: InputEvent; readonly read: number }[] = [];
  private reads = 0;
  private readonly failure = new LatestFailure();
  private droppedRead = 0;
  /** The read of the input that is being handled, if any. */
  private handledRead = Infinity;
  private task: RunningTask | undefined;
  /** The result of a task, held until the user has nothing else open. */
  private heldResult: { readonly began: EditorState; readonly action: Action } | undefined;
  /** These wait for the task that blocks, and for any that it leads to. */
  private sequels: Action[] = [];
  /** By the id of the buffer. Absent until the features have been started. */
  private scopes: Map<number, BufferScope> | undefined;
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

  /** Starts the features' background work, which can wait until the first screen is drawn. */
  startFeatures(): void {
    this.scopes = new Map();
    this.updateScopes();
  }

  /** Takes the inputs of one read. Those typed ahead of a task wait for it, as if typed slowly. */
  receive(inputs: readonly InputEvent[]): void {
    const read = ++this.reads;
    for (const input of inputs) {
      if (read <= this.droppedRead) return;
      if (this.isCancelKey(input)) {
        this.cancelTask();
        this.queue = [];
      } else if (this.queue.push({ input, read }) === 1) this.drain();
    }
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

  start<Result>({ label, kind, job, onDone, onError }: Task<Result>): void {
    this.cancelTask();
    let shownAt = performance.now();
    const scheduled = new ScheduledJob(job, {
      onDone: (result) => this.endTask((state) => onDone(state, result)),
      onError: (error) => {
        if (!isExpected(error)) throw error;
        const message = { ...errorMessage(error), isFailedMove: kind === 'moves' };
        this.endTask((state) => onError?.(state, error) ?? { ...state, message });
      },
      onProgress: ({ done, total }) => {
        if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
        shownAt = performance.now();
        this.hasShownProgress = true;
        const percent = total > 0 ? Math.floor((100 * done) / total) : undefined;
        this.setState({ ...this.state, progress: { label, percent } });
      },
    });
    this.hasShownProgress = false;
    this.task = {
      label,
      kind,
      began: this.state,
      read: this.reads,
      askedInRead: this.handledRead,
      cancel: () => scheduled.cancel(),
    };
    scheduled.run(FIRST_SLICE_MS);
  }

  /** Applies an action once no task holds the keys back, and before any of those. Cancelling the task drops it. */
  whenUnblocked(action: Action): void {
    if (this.task?.kind === 'blocks') this.sequels.push(action);
    else this.perform(action);
  }

  cancelTask(): void {
    const { task, state } = this;
    if (!task) return;
    this.task = undefined;
    this.sequels = [];
    const stopped = { ...state, progress: undefined };
    const isQuiet = task.kind === 'fills-list' && !state.overlay;
    this.setState(isQuiet ? stopped : say(stopped, `${task.label} cancelled.`, 'warning'));
    this.perform(() => () => task.cancel());
  }

  quit(): void {
    this.cancelTask();
    this.hasQuit = true;
    this.host.quit();
  }

  /** Ends all work, and returns what the features have to say about that. */
  close(reason: CloseReason): string[] {
    this.cancelTask();
    const scopes = [...(this.scopes?.values() ?? [])];
    this.scopes = undefined;
    return scopes.flatMap((scope) => scope.close(reason));
  }

  private isCancelKey(input: InputEvent): boolean {
    const { task, state, queue } = this;
    if (!task || input.type !== 'key' || (input.name !== 'Esc' && input.name !== 'Ctrl-C')) return false;
    // An Esc that was typed ahead of a task, or behind keys that wait for it, was meant for what comes after.
    if (task.kind === 'blocks' || queue.length > 0) return state.progress !== undefined;
    return task.read < this.reads && isIdle(state);
  }

  private endTask(action: Action): void {
    const { kind, began, askedInRead } = this.task as RunningTask;
    this.task = undefined;
    this.setState({ ...this.state, progress: undefined });
    const before = this.state;
    if (kind === 'shows') this.heldResult = { began, action };
    else if (kind !== 'moves' || !hasBegunSomething(began, this.state)) this.perform(action);
    if (kind !== 'blocks' || !this.dropEditAfterFailure(before, askedInRead))
      this.failure.note(before, this.state, this.reads);
    for (const sequel of this.sequels.splice(0)) this.whenUnblocked(sequel);
    this.showHeldResult();
    this.drain();
  }

  private showHeldResult(): void {
    const { heldResult: held, state } = this;
    if (!held || this.task || (!isIdle(state) && state.view.mode !== held.began.view.mode) || state.overlay)
      return;
    this.heldResult = undefined;
    if (!isOutdated(held.began, state)) this.perform(held.action);
  }

  /** Takes back an edit that was typed ahead of something that failed, with the keys after it. */
  private dropEditAfterFailure(before: EditorState, read: number): boolean {
    const dropped = this.failure.dropEdit(before, this.state, read);
    if (!dropped) return false;
    this.droppedRead = this.failure.read;
    this.queue = this.queue.filter((entry) => entry.read > this.droppedRead);
    this.setState(dropped);
    return true;
  }

  private handle(input: InputEvent, read: number): void {
    const { task } = this;
    this.handledRead = read;
    if (this.state.message && read > this.failure.read) this.setState({ ...this.state, message: undefined });
    const before = this.state;
    this.strayKeys.next(read, before.overlay);
    this.perform((state) => dispatch(state, input));
    this.handledRead = Infinity;
    if (this.dropEditAfterFailure(before, read)) return;
    this.failure.note(before, this.state, this.reads);

    const { overlay } = this.state;
    const hasLostList = task?.kind === 'fills-list' && overlay?.type !== 'list';
    if (task && this.task === task && (hasLostList || isOutdated(task.began, this.state))) this.cancelTask();
    this.showHeldResult();
  }

  private drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    try {
      while (this.queue.length > 0 && !this.hasQuit) {
        const [{ input, read }] = this.queue;
        if (this.task && mustWait(this.task.kind, this.state, input, read <= this.task.read)) break;
        this.queue.shift();
        this.handle(input, read);
      }
    } finally {
      this.isDraining = false;
    }
  }

  private setState(state: EditorState): void {
    if (state === this.state) return;
    this.state = normalised(state);
    this.updateScopes();
    this.host.refresh();
  }

  /** Tells each buffer's background work of the new state, starts it for a new buffer and ends it for a closed one. */
  private updateScopes(): void {
    const { scopes } = this;
    if (!scopes) return;
    for (const [id, scope] of scopes) {
      if (tabsOf(this.state).some(({ buffer }) => buffer.id === id)) scope.notify();
      else if (scopes.delete(id)) {
        const [warning] = scope.close('closed');
        if (warning) this.setState(say(this.state, `${warning}.`, 'warning'));
      }
    }
    const { id } = this.state.buffer;
    if (scopes.has(id)) return;
    const scope = new BufferScope(this, id);
    scopes.set(id, scope);
    for (const feature of this.state.registry.features) this.perform(() => () => feature.start?.(scope));
  }
}
