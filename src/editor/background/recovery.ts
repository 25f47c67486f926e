import { discardRecovery, readRecovery, recoveriesFor } from '../../storage/recovery.js';
import { RecoveryWriter } from '../../storage/recovery-writer.js';
import { ignoreErrors, causeOf, isExpected } from '../../support/errors.js';
import { runToEnd, type Job } from '../../support/job.js';
import { commit } from '../edit.js';
import { showOffset } from '../geometry.js';
import { confirm, type Choice } from '../overlay.js';
import { ScheduledJob } from '../scheduler.js';
import type { Session } from '../session.js';
import { isModified, say, type EditorState } from '../state.js';

const DELAY_MS = 700;

/** Keeps a recovery file in step with a session's unsaved edits. */
export class RecoveryKeeper {
  private writer: RecoveryWriter | undefined;
  private timer: NodeJS.Timeout | undefined;
  private running: ScheduledJob<void> | undefined;
  private written: EditorState['document'] | undefined;
  private hasWarned = false;

  constructor(private readonly session: Session) {
    session.observers.push((previous) => {
      const { state } = session;
      if (state.file !== previous.file || (isModified(previous) && !isModified(state))) this.discard();
      if (state.document !== previous.document) this.schedule();
    });
  }

  /** Writes what is outstanding at once. Returns whether there are unsaved edits, safely kept. */
  flush(): boolean {
    this.stop();
    return this.hasWork()
      ? (ignoreErrors(() => (runToEnd(this.write()), true)) ?? false)
      : this.written !== undefined;
  }

  discard(): void {
    this.stop();
    this.writer?.remove();
    this.writer = this.written = undefined;
  }

  private hasWork(): boolean {
    const { state } = this.session;
    return isModified(state) && state.file.path !== undefined && state.document !== this.written;
  }

  private *write(): Job {
    const { file, document, cursor } = this.session.state;
    this.writer ??= new RecoveryWriter(file, file.path as string);
    yield* this.writer.write(document, cursor);
    this.written = document;
  }

  private schedule(): void {
    if (this.timer || this.running || !this.hasWork()) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.running = new ScheduledJob(this.write(), {
        onDone: () => {
          this.running = undefined;
          this.schedule();
        },
        onError: (error) => this.failed(error),
      });
      this.running.runLater();
    }, DELAY_MS);
  }

  private failed(error: unknown): void {
    if (!isExpected(error)) throw error;
    this.running = undefined;
    if (!this.hasWarned)
      this.session.perform((state) =>
        say(state, `Unsaved edits would not survive a crash: ${causeOf(error)}.`, 'warning'),
      );
    this.hasWarned = true;
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
    this.timer = this.running = undefined;
  }
}

function localTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

/** Offers the edits that a hexv which died left for this file; undefined if there are none. */
export function offerRecovery(state: EditorState, keeper: RecoveryKeeper): EditorState | undefined {
  const [found] = recoveriesFor(state.file).filter(({ isForOtherName }) => !isForOtherName);
  if (!found) return undefined;
  const recovered = runToEnd(readRecovery(found.path, state.file));
  const discard: Choice = {
    key: 'n',
    label: 'discard them',
    action: (now) => {
      discardRecovery(found.path);
      return offerRecovery(now, keeper) ?? say(now, 'Discarded.');
    },
  };
  const edits = `unsaved edits from ${localTime(found.time)}`;
  if (recovered.fit === 'changed') {
    return confirm(
      state,
      `There are ${edits}, but the file has changed since, so they cannot be restored.`,
      [discard],
      'keep them',
    );
  }
  const restore: Choice = {
    key: 'y',
    label: 'restore them',
    action: () => (session) => {
      const change = recovered.change;
      const restored = showOffset(commit(session.state, change, recovered.cursor), recovered.cursor);
      session.perform(() => say(restored, 'Restored. The edits are not saved yet.', 'good'));
      // The old copy goes only once this session has one of its own.
      if (keeper.flush()) discardRecovery(found.path);
    },
  };
  return confirm(state, `hexv ended with ${edits}. Restore them?`, [restore, discard], 'ask next time');
}
