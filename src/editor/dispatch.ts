import { moving } from './commands/move.js';
import { callForKey } from './commands/table.js';
import { isCharacter, type InputEvent } from './input.js';
import { filterList, listKey } from './list.js';
import { onMouse } from './mouse.js';
import type { Dialog } from './overlay.js';
import { pasteIntoDocument, pastedLine } from './paste.js';
import { promptKey, typeIntoPrompt } from './prompt.js';
import { inTurn, type EditorState, type Outcome } from './state.js';
import { typeCharacter } from './typing.js';

function dialogKey(state: EditorState, { choices }: Dialog, name: string): Outcome {
  const choice = choices.find(({ key }) => key === name.toLowerCase());
  if (!choice) return name === 'Esc' || name === 'Ctrl-C' ? { ...state, overlay: undefined } : state;
  return inTurn((now) => ({ ...now, overlay: undefined }), choice.action);
}

function onKey(state: EditorState, name: string): Outcome {
  const { overlay, mode, column } = state;
  const call = callForKey(state, name);
  if (overlay && !(call?.command.worksAnywhere && !isCharacter(name))) {
    if (overlay.type === 'prompt') return promptKey(state, overlay, name);
    return overlay.type === 'list' ? listKey(state, overlay, name) : dialogKey(state, overlay, name);
  }
  if (mode !== 'view' && isCharacter(name)) return typeCharacter(state, name);
  if (mode !== 'view' && name === 'Enter') return column === 'text' ? typeCharacter(state, '\n') : state;
  if (!call) return state;
  const { command, argument } = call;
  const dropsSelection =
    state.isHeld && moving.commands.includes(command) && command.name !== 'switch-column';
  const prepared = {
    ...state,
    typing: command.continuesTyping ? state.typing : undefined,
    anchor: dropsSelection ? undefined : state.anchor,
  };
  return inTurn(
    () => prepared,
    (now) => command.run(now, argument),
  );
}

/** A paste is data wherever it lands. It is never run as keys. */
function onPaste(state: EditorState, bytes: Uint8Array): Outcome {
  const { overlay } = state;
  if (!overlay) return pasteIntoDocument(state, bytes);
  if (overlay.type === 'prompt') return typeIntoPrompt(state, overlay, pastedLine(bytes));
  return overlay.type === 'list'
    ? filterList(state, overlay, (overlay.filter?.text ?? '') + pastedLine(bytes))
    : state;
}

/** What one input does. */
export function dispatch(state: EditorState, input: InputEvent): Outcome {
  if (input.type === 'key') return onKey(state, input.name);
  if (input.type === 'paste') return onPaste(state, input.bytes);
  if (input.type === 'alt-key') {
    const isEscape = input.name === ':' || (input.isInBurst && state.mode !== 'view');
    if (!isEscape) return state.overlay ? state : { ...state, mode: 'view' };
    return inTurn(
      (now) => onKey(now, 'Esc'),
      (now) => onKey(now, input.name),
    );
  }
  return onMouse(state, input);
}
