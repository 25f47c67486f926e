import { commandForKey } from './commands/table.js';
import { isCharacter, type Input } from './input.js';
import { filterList, listKey, moveInList } from './list.js';
import type { Dialog } from './overlay.js';
import { pasteIntoDocument, pastedLine } from './paste.js';
import { promptKey, typeIntoPrompt } from './prompt.js';
import type { EditorState, Outcome } from './state.js';
import { typeCharacter } from './typing.js';

function dialogKey(state: EditorState, { choices }: Dialog, name: string): Outcome {
  const choice = choices.find(({ key }) => key === name.toLowerCase());
  if (!choice) return name === 'Esc' || name === 'Ctrl-C' ? { ...state, overlay: undefined } : state;
  return (session) => {
    session.perform((now) => ({ ...now, overlay: undefined }));
    session.perform(choice.action);
  };
}

function onKey(state: EditorState, name: string): Outcome {
  const { overlay, mode, column } = state;
  const command = commandForKey(state, name);
  if (overlay && !command?.worksAnywhere) {
    if (overlay.type === 'prompt') return promptKey(state, overlay, name);
    return overlay.type === 'list' ? listKey(state, overlay, name) : dialogKey(state, overlay, name);
  }
  if (mode !== 'view' && isCharacter(name)) return typeCharacter(state, name);
  if (mode !== 'view' && name === 'Enter') return column === 'text' ? typeCharacter(state, '\n') : state;
  if (!command) return state;
  if (command.continuesTyping || !state.typing) return command.run(state, '');
  return (session) => {
    session.perform((now) => ({ ...now, typing: undefined }));
    session.perform((now) => command.run(now, ''));
  };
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
export function dispatch(state: EditorState, input: Input): Outcome {
  if (input.type === 'key') return onKey(state, input.name);
  if (input.type === 'paste') return onPaste(state, input.bytes);
  const wheel = input.action === 'wheel-up' ? -3 : input.action === 'wheel-down' ? 3 : 0;
  return state.overlay?.type === 'list' ? moveInList(state, state.overlay, wheel) : state;
}
