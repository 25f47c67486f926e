import type { Command } from './command.js';
import { isCharacter, keyLabel } from './input.js';
import { callForKey, keysFor } from './keymap.js';
import { isTyping, say, type EditorState } from './state.js';

/** A command as it can be reached now, and the first clause of its help. */
function advice(state: EditorState, command: Command, key?: string): string {
  const [first = `:${command.name}`] = keysFor(state, command);
  const way = key ?? first;
  const needsEsc = isTyping(state) && (isCharacter(way) || way.startsWith(':'));
  return `${needsEsc ? 'Esc, then ' : ''}${keyLabel(way)}: ${command.help.split(/[;:]/)[0]}`;
}

/** Says that a key does nothing, and names what the user most likely wanted. */
export function explainUnboundKey(state: EditorState, key: string): EditorState {
  const habit = state.registry.commands.find(({ habits }) => habits?.includes(key));
  const bare = key.replace(/^((Meta|Ctrl|Alt|Shift)-)+(?=..)/, '');
  const neighbours = isCharacter(key) ? [key.toLowerCase(), key.toUpperCase()] : [bare];
  const [nearest] = neighbours.flatMap((other) => {
    const command = callForKey(state, other)?.command;
    return command ? advice(state, command, other) : [];
  });
  const fallback = `${isTyping(state) ? 'F1' : '?'} lists the keys`;
  return say(
    state,
    `${keyLabel(key)} does nothing. ${habit ? advice(state, habit) : (nearest ?? fallback)}.`,
    'warning',
  );
}
