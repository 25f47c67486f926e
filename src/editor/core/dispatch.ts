import { withCommas } from '../../support/units.js';
import type { Call } from './command.js';
import { isCharacter, keyLabel, type AltKeyInput, type InputEvent, type PasteInput } from './input.js';
import { callForKey } from './keymap.js';
import { focusedPanel } from './layout.js';
import { filterList, listKey } from './list.js';
import { onMouse } from './mouse.js';
import { closeOverlay, type Dialog } from './overlay.js';
import { pasteIntoDocument, pastedLine } from './paste.js';
import { promptKey, typeIntoPrompt } from './prompt.js';
import { runCall } from './run-call.js';
import { inTurn, isTyping, isViewing, say, type Action, type EditorState, type Outcome } from './state.js';
import { typeCharacter } from './typing.js';
import { explainUnboundKey } from './unbound-key.js';

const LARGEST_COUNT = 99_999;

function dialogKey(state: EditorState, dialog: Dialog, name: string): Outcome {
  if (name === 'Esc' || name === 'Ctrl-C') return closeOverlay(state);
  const choice = dialog.choices.find(({ key }) => key === name.toLowerCase());
  const advice = `Press ${[...dialog.choices.map(({ key }) => key), 'Esc'].join(' or ')}.`;
  return (session) => {
    const { strayKeys, host } = session;
    const isUnseen = choice?.mustBeSeen && !host.hasShown(dialog);
    if (choice && !isUnseen && !strayKeys.areComing) return inTurn(closeOverlay, choice.action)(session);
    // Enter after an answer is a habit from the shell.
    if (name === 'Enter' && !strayKeys.areComing)
      return session.perform((now) => say(now, advice, 'warning'));
    // An answer does not prolong the wait, so one who keeps pressing it gets through.
    if (!choice) strayKeys.add();
    const doubt = choice ? `That ${name} may have been meant for something else. ` : '';
    session.perform((now) => say(now, doubt + advice, 'error'));
  };
}

/** What a key runs: by the key map of the panel with the focus, or else by the grid's. */
function callAtFocus(state: EditorState, name: string): Call | undefined {
  const command =
    state.focus === undefined ? undefined : state.registry.panelKeys.get(state.focus)?.get(name);
  return command ? { command, argument: '' } : callForKey(state, name);
}

function commandKey(before: EditorState, name: string): Outcome {
  const { pendingKeys, registry, settings } = before;
  const state = pendingKeys === '' ? before : { ...before, pendingKeys: '' };
  const [, digits, firstOfPair] = /^(\d*)(.*)$/s.exec(pendingKeys) as RegExpExecArray;
  if (pendingKeys !== '' && ['Esc', 'Ctrl-C', 'Backspace'].includes(name)) return state;
  if (firstOfPair === '' && (digits ? /^\d$/ : /^[1-9]$/).test(name) && !settings.bindings.has(name)) {
    if (Number(digits + name) <= LARGEST_COUNT) return { ...state, pendingKeys: digits + name };
    // The digits that follow must not start another count, for a key that would then edit.
    return say(
      before,
      `A count goes up to ${withCommas(LARGEST_COUNT)}. Ctrl-G goes to an offset.`,
      'warning',
    );
  }

  const key = firstOfPair + name;
  const call = callAtFocus(state, key);
  if (!call) {
    const startsPair =
      !settings.bindings.has(key) && registry.commands.some(({ keyPair }) => keyPair?.[0] === key);
    return startsPair && !firstOfPair
      ? { ...state, pendingKeys: digits + key }
      : explainUnboundKey(state, key);
  }
  const panel = focusedPanel(state);
  if (panel && call.command.edits && !panel.commands.includes(call.command))
    return say(state, `${keyLabel(key)} does nothing in this panel; Esc returns to the grid.`, 'warning');
  return inTurn(
    () => state,
    () => runCall({ ...call, count: digits ? Number(digits) : undefined }),
  );
}

function onKey(state: EditorState, name: string): Outcome {
  const { overlay } = state;
  if (overlay && (isCharacter(name) || !callForKey(state, name)?.command.worksAnywhere)) {
    if (overlay.type === 'prompt') return promptKey(state, overlay, name);
    if (overlay.type === 'dialog') return dialogKey(state, overlay, name);
    // `:q` and the like are typed from anywhere, by habit.
    if (name !== ':' || overlay.isFiltering) return listKey(state, overlay, name);
    return commandKey(closeOverlay(state), name);
  }
  if (isTyping(state) && (isCharacter(name) || name === 'Enter'))
    return typeCharacter(state, name === 'Enter' ? '\n' : name);
  return commandKey(state, name);
}

/** Whether an input would change bytes, start to, or take edits back. */
export function isEditInput(state: EditorState, input: InputEvent): boolean {
  if (state.overlay || input.type === 'mouse') return false;
  if (input.type !== 'key' || (isTyping(state) && (isCharacter(input.name) || input.name === 'Enter')))
    return true;
  const command = callAtFocus(state, input.name)?.command;
  return Boolean(command?.edits || command?.rewinds);
}

/**
 * Alt with a key and Esc before that key are the same two bytes. Alone they are taken for Alt, and the key
 * never runs. Amid other keys, as from a script, they are Esc and the key, unless an Esc would make no sense.
 */
function onAltKey(state: EditorState, { name, isInBurst }: AltKeyInput): Outcome {
  const escape: Action = (now) => onKey(now, 'Esc');
  const press: Action = (now) => onKey(now, name);
  if (name === ':') return inTurn(escape, press);
  if (state.overlay?.type === 'prompt') return promptKey(state, state.overlay, `Alt-${name}`);
  const hasUseForEsc = !isViewing(state) || state.overlay !== undefined || state.focus !== undefined;
  if (name === '/' || (isInBurst && (hasUseForEsc || !isEditInput(state, { type: 'key', name }))))
    return inTurn(escape, press);
  if (!isTyping(state) || state.overlay)
    return say({ ...state, pendingKeys: '' }, `Alt-${keyLabel(name)} does nothing.`, 'warning');
  // If this was Esc, the keys that follow are meant as commands, and must not be typed into the file.
  return inTurn(escape, (now) =>
    say(now, `Stopped typing. Alt-${keyLabel(name)} does nothing else.`, 'warning'),
  );
}

/** A paste is data wherever it lands. It is never run as keys. */
function onPaste(state: EditorState, input: PasteInput): Outcome {
  const { overlay } = state;
  if (!overlay) return pasteIntoDocument({ ...state, pendingKeys: '' }, input);
  if (overlay.type === 'prompt') return typeIntoPrompt(state, overlay, pastedLine(input.bytes));
  const takesText = overlay.type === 'list' && overlay.isFiltering;
  return takesText ? filterList(state, overlay, overlay.filter + pastedLine(input.bytes)) : state;
}

/** What one input does. */
export function dispatch(state: EditorState, input: InputEvent): Outcome {
  if (input.type === 'key') return onKey(state, input.name);
  if (input.type === 'alt-key') return onAltKey(state, input);
  if (input.type === 'paste') return onPaste(state, input);
  return onMouse(state.pendingKeys === '' ? state : { ...state, pendingKeys: '' }, input);
}
