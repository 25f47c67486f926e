import type { PieceTree } from '../../../bytes/piece-tree.js';
import { RecoveryWriter } from '../../../storage/recovery-writer.js';
import { causeOf, ignoreErrors } from '../../../support/errors.js';
import { runToEnd, type Job } from '../../../support/job.js';
import { BackgroundJob } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { fileViewOf } from '../../core/content.js';
import { isModified, say } from '../../core/state.js';

const DELAY_MS = 700;

/** Keeps a recovery file in step with a buffer's unsaved edits. */
export class RecoveryKeeper {
  private writer: RecoveryWriter | undefined;
  private written: PieceTree | undefined;
  private isScheduled = false;
  private hasWarned = false;
  private readonly background = new BackgroundJob((error) => this.warn(error));

  constructor(private readonly scope: BufferScope) {
    scope.observe((state, previous) => {
      if (state.buffer.file !== previous.buffer.file || (isModified(previous) && !isModified(state)))
        this.discard();
      if (state.buffer.document !== previous.buffer.document) this.schedule();
    });
    scope.onClose((reason) => {
      if (reason === 'closed') return this.discard();
      if (!isModified(scope.state)) return undefined;
      const { name } = scope.state.buffer.file;
      return this.flushNow()
        ? `your unsaved edits are kept; open ${name} again to restore them`
        : `your latest edits to ${name} could not be kept`;
    });
  }

  /** Writes what is outstanding, without waiting for a pause. */
  *flush(): Job {
    this.stop();
    try {
      yield* this.write();
    } finally {
      // If this was cancelled, the edits must still be written later.
      this.schedule();
    }
  }

  /** Returns whether the unsaved edits are safely kept. */
  flushNow(): boolean {
    this.stop();
    ignoreErrors(() => runToEnd(this.write()));
    return this.written === this.scope.state.buffer.document;
  }

  private discard(): void {
    this.stop();
    this.writer?.remove();
    this.writer = this.written = undefined;
  }

  private get hasWork(): boolean {
    const { state } = this.scope;
    return (
      isModified(state) && state.buffer.file.path !== undefined && state.buffer.document !== this.written
    );
  }

  private *write(): Job {
    if (!this.hasWork) return;
    const { buffer, view } = this.scope.state;
    const { document, fileOffsetOf } = fileViewOf({ buffer });
    this.writer ??= new RecoveryWriter(buffer.file, buffer.file.path as string);
    yield* this.writer.write(document, fileOffsetOf(view.cursor));
    this.written = buffer.document;
  }

  /** Further edits do not put the write off, or steady typing would never be kept. */
  private schedule(): void {
    if (this.isScheduled || !this.hasWork) return;
    this.isScheduled = true;
    this.background.restart(DELAY_MS, () => this.writeAndGoOn());
  }

  private *writeAndGoOn(): Job {
    yield* this.write();
    this.isScheduled = false;
    this.schedule();
  }

  private warn(error: unknown): void {
    this.isScheduled = false;
    if (!this.hasWarned)
      this.scope.update((state) =>
        say(state, `Unsaved edits would not survive a crash: ${causeOf(error)}.`, 'warning'),
      );
    this.hasWarned = true;
  }

  private stop(): void {
    this.background.stop();
    this.isScheduled = false;
  }
}
