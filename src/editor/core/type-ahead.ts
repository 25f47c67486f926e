import { isEditInput } from './dispatch.js';
import type { InputEvent } from './input.js';
import { needsRows } from './list.js';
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
export function mustWait(kind: TaskKind, state: EditorState, input: InputEvent, isTypedAhead: boolean): boolean {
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
