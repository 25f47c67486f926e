// What the escape sequences that a terminal sends mean. key-decoder.ts finds where they start and end.
import type { InputEvent } from '../editor/core/input.js';

/** What a terminal sends: input, or its answer to a request for the cursor's position. */
export type TerminalEvent =
  InputEvent | { readonly type: 'cursor-report'; readonly row: number; readonly column: number };

const LETTER_KEYS: Record<string, string> = {
  A: 'Up',
  B: 'Down',
  C: 'Right',
  D: 'Left',
  H: 'Home',
  F: 'End',
  P: 'F1',
  Q: 'F2',
  R: 'F3',
  S: 'F4',
  Z: 'Shift-Tab',
};
const NUMBERED_KEYS: Record<number, string> = {
  1: 'Home',
  2: 'Insert',
  3: 'Delete',
  4: 'End',
  5: 'PageUp',
  6: 'PageDown',
  7: 'Home',
  8: 'End',
  ...Object.fromEntries(
    [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((code, i) => [code, `F${i + 1}`]),
  ),
};
/** rxvt tells the modifiers of a numbered key by the last character. */
const NUMBERED_KEY_MODIFIERS: Record<string, string> = {
  '~': '',
  $: 'Shift-',
  '^': 'Ctrl-',
  '@': 'Ctrl-Shift-',
};

export function key(name: string): InputEvent {
  return { type: 'key', name };
}

/** A key that hexv has no name for. */
export const UNKNOWN_KEY = key('Unknown');

/** xterm's parameter for the modifiers is one more than their bits. */
function modifiersOf(parameter: number): string {
  const bits = Math.max(0, parameter - 1);
  // Super, Hyper and Meta have no names here, and must not pass for the plain key.
  return `${bits & 56 ? 'Meta-' : ''}${bits & 4 ? 'Ctrl-' : ''}${bits & 2 ? 'Alt-' : ''}${bits & 1 ? 'Shift-' : ''}`;
}

/** A mouse report in any of its forms. `column` and `row` count from 1. */
export function mouseEvent(code: number, column: number, row: number): InputEvent | undefined {
  // Shift, Alt and Ctrl make no difference.
  const action = ({ 0: 'press', 32: 'drag', 64: 'wheel-up', 65: 'wheel-down' } as const)[code & ~28];
  return action && column > 0 && row > 0 ? { type: 'mouse', action, x: column - 1, y: row - 1 } : undefined;
}

/** `ESC [`, then parameters and intermediate bytes, then the final byte. A report gives no event. */
export function csiEvent(parameters: string, final: string): TerminalEvent | undefined {
  const numbers = parameters.replace('<', '').split(';').map(Number);
  const [first, second = 1, third] = numbers;
  if (final === 'M' && numbers.length === 3)
    return mouseEvent(parameters.startsWith('<') ? first : first - 32, second, third);
  if (!/^[\d;]*$/.test(parameters) || 'IOnt'.includes(final) || (final === '~' && first === 201))
    return undefined;
  // F3 with a modifier has the same form, and gives way.
  if (final === 'R' && numbers.length === 2) return { type: 'cursor-report', row: first, column: second };
  if (numbers.length > 2) return UNKNOWN_KEY;
  if (final in NUMBERED_KEY_MODIFIERS && first in NUMBERED_KEYS)
    return key(modifiersOf(second) + NUMBERED_KEY_MODIFIERS[final] + NUMBERED_KEYS[first]);
  if (final in LETTER_KEYS && first <= 1) return key(modifiersOf(second) + LETTER_KEYS[final]);
  return 'abcd'.includes(final) && parameters === ''
    ? key(`Shift-${LETTER_KEYS[final.toUpperCase()]}`)
    : UNKNOWN_KEY;
}

/** `ESC O`, then a modifier in some terminals, then a letter. */
export function ss3Event(parameters: string, final: string): TerminalEvent {
  const modifiers = modifiersOf(Number(parameters.split(';').at(-1)));
  if (final === 'M') return key(`${modifiers}Enter`);
  if (final in LETTER_KEYS) return key(modifiers + LETTER_KEYS[final]);
  return 'abcd'.includes(final) ? key(`Ctrl-${LETTER_KEYS[final.toUpperCase()]}`) : UNKNOWN_KEY;
}

/** `ESC [ [` and a letter: the Linux console's F1 to F5. */
export function consoleEvent(final: string): TerminalEvent {
  return 'ABCDE'.includes(final) ? key(`F${final.charCodeAt(0) - 64}`) : UNKNOWN_KEY;
}
