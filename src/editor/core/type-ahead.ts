import { isEditInput } from './dispatch.js';
import type { InputEvent } from './input.js';
import { needsRows } from './list.js';
import type { Overlay } from './overlay.js';
import { isTyping, type EditorState } from './state.js';
import type { TaskKind } from './task.js';

/** Whether the user has nothing open or half typed, so that something new may take the keys. */
export function isIdle(state: EditorState): boolean {
  return !state.overlay && !isTyping(state) && state.pendingKeys === '';
}

/** Whether the user has begun something since `before` that a move of the cursor would upset. */
export function hasBegunSomething(before: EditorState, now: EditorState): boolean {
  return (
    (now.overlay !== undefined && now.overlay !== before.overlay) ||
    now.view.mode !== before.view.mode ||
    (now.view.anchor !== undefined && now.view.anchor !== before.view.anchor)
  );
}

/** Whether an input must wait for a task to end. `isTypedAhead` is set if it came before the task began. */
export function mustWait(
  kind: TaskKind,
  state: EditorState,
  input: InputEvent,
  isTypedAhead: boolean,
): boolean {
  const { overlay } = state;
  const name = input.type === 'key' ? input.name : '';
  switch (kind) {
    case 'blocks':
      return true;
    case 'moves':
      return isTypedAhead || isEditInput(state, input);
    case 'shows':
      return isTypedAhead && isIdle(state) && (needsRows(name, false) || name === 'q' || name === 'Esc');
    case 'fills-list':
      return (
        overlay?.type === 'list' &&
        needsRows(name, overlay.isFiltering) &&
        (isTypedAhead || overlay.items.length === 0)
      );
  }
}

/** Someone who has not noticed a dialog types on with shorter pauses than this. */
const PAUSE_MS = 600;

/** Tells an answer to a dialog from a letter amid keys that were meant for something else. */
export class StrayKeys {
  /** Whether the key being handled follows a stray one without a pause. */
  areComing = false;
  private read = 0;
  private last: { readonly read: number; readonly time: number } | undefined;

  /** Is told of each input before it is handled. */
  next(read: number, overlay: Overlay | undefined): void {
    if (overlay?.type !== 'dialog') this.last = undefined;
    const { last } = this;
    this.read = read;
    this.areComing = last !== undefined && (last.read === read || performance.now() - last.time < PAUSE_MS);
  }

  /** The key being handled is no answer. */
  add(): void {
    this.last = { read: this.read, time: performance.now() };
  }
}
