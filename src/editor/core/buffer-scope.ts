import type { Job } from '../../support/job.js';
import { isSameList } from '../../support/memo.js';
import { BackgroundJob } from './background-job.js';
import type { Session } from './session.js';
import type { EditorState } from './state.js';
import { inBuffer, switchToBuffer } from './workspace.js';

/** The user closed the file or quit; or a signal or a crash ended the editor, with nobody asked about the edits. */
export type CloseReason = 'closed' | 'interrupted';

/** Work that nobody waits for, and that is done again whenever what it is about changes. */
export interface Upkeep {
  /** What the work depends on. It starts afresh when one of these is another value, and stops for undefined. */
  inputs(state: EditorState): readonly unknown[] | undefined;
  /** How many milliseconds to wait first, so that a burst of edits starts it only once. */
  delay?(state: EditorState, previous: EditorState | undefined): number;
  job(state: EditorState): Job;
  /** Without this, a failure to read just leaves the work unfinished. */
  onError?(state: EditorState, error: unknown): EditorState;
}

/** What a feature's background work has of one buffer, whether or not that is on screen. It ends with the buffer. */
export class BufferScope {
  private latest: EditorState;
  private isClosed = false;
  private readonly observers: ((state: EditorState, previous: EditorState) => void)[] = [];
  private readonly closers: ((reason: CloseReason) => string | void)[] = [];

  constructor(
    readonly session: Session,
    private readonly id: number,
  ) {
    this.latest = session.state;
  }

  /** The state as it would be with this buffer on screen. Once the buffer is closed, it is the last that it had. */
  get state(): EditorState {
    return this.isClosed ? this.latest : switchToBuffer(this.session.state, this.id);
  }

  update(change: (state: EditorState) => EditorState): void {
    if (!this.isClosed) this.session.perform((state) => inBuffer(state, this.id, change));
  }

  /** Calls `observer` after each change of state. */
  observe(observer: (state: EditorState, previous: EditorState) => void): void {
    this.observers.push(observer);
  }

  /** `closer` may return something to tell the user. */
  onClose(closer: (reason: CloseReason) => string | void): void {
    this.closers.push(closer);
  }

  every(milliseconds: number, action: () => void): void {
    const timer = setInterval(action, milliseconds);
    this.onClose(() => clearInterval(timer));
  }

  keepUpdated({ inputs, delay, job, onError }: Upkeep): void {
    const background = new BackgroundJob((error) => onError && this.update((state) => onError(state, error)));
    let known: readonly unknown[] | undefined;
    const check = (state: EditorState, previous?: EditorState): void => {
      const now = inputs(state);
      if (now && known ? isSameList(now, known) : now === known) return;
      known = now;
      if (now) background.restart(delay?.(state, previous) ?? 0, () => job(this.state));
      else background.stop();
    };
    this.observe(check);
    this.onClose(() => background.stop());
    check(this.state);
  }

  /** For the session to call. */
  notify(): void {
    const { latest: previous, state } = this;
    this.latest = state;
    for (const observer of this.observers) observer(state, previous);
  }

  /** For the session to call. What began last ends first. */
  close(reason: CloseReason): string[] {
    this.isClosed = true;
    return this.closers.toReversed().flatMap((closer) => closer(reason) ?? []);
  }
}
