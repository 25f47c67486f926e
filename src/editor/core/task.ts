import type { Job } from '../../support/job.js';
import type { EditorState, Effect, Outcome } from './state.js';

/**
 * What a task does when it ends, which settles what keys may do meanwhile.
 *
 * - `blocks`: it saves or edits, so all keys wait for it.
 * - `moves`: it moves the cursor. Keys that edit wait for it, and it gives way to anything that the user opens.
 * - `shows`: it opens a list or a dialog, but only once the user has nothing else open.
 * - `fills-list`: it fills the list that is open, and ends with that.
 */
export type TaskKind = 'blocks' | 'moves' | 'shows' | 'fills-list';

/** Long work that the user asked for, and can cancel. An edit or another task cancels it too. */
export interface Task<Result> {
  /** Such as `Saving`. */
  readonly label: string;
  readonly kind: TaskKind;
  readonly job: Job<Result>;
  onDone(state: EditorState, result: Result): Outcome;
  onError?(state: EditorState, error: unknown): Outcome;
}

export function startTask<Result>(task: Task<Result>): Effect {
  return (session) => session.start(task);
}
