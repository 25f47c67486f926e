import { HexvError } from '../../support/errors.js';

/** Something the user did. A key's name is the character itself, or a word such as `Enter` or `Ctrl-S`. */
export type InputEvent =
  { readonly type: 'key'; readonly name: string } | AltKeyInput | PasteInput | MouseInput;

export interface PasteInput {
  readonly type: 'paste';
  readonly bytes: Uint8Array;
  /** Set if a silence ended it, and not the terminal's end marker. */
  readonly isCutShort?: boolean;
}

/** ESC and a key with no pause between them: Alt with that key, or else Esc and then the key. */
export interface AltKeyInput {
  readonly type: 'alt-key';
  readonly name: string;
  /** Whether other keys came in the same read, as they do from a script or over a slow link. */
  readonly isInBurst: boolean;
}

/** `x` and `y` count cells from the top left, from 0. */
export interface MouseInput {
  readonly type: 'mouse';
  readonly action: 'press' | 'drag' | 'wheel-up' | 'wheel-down';
  readonly x: number;
  readonly y: number;
}

/** Whether a key stands for a character rather than having a name. */
export function isCharacter(name: string): boolean {
  return [...name].length === 1;
}

/** A key as the help and messages name it. */
export function keyLabel(name: string): string {
  return name === ' ' ? 'Space' : name === 'Unknown' ? 'That key' : name;
}

const NAMED_KEYS = [
  ...'Up Down Left Right Home End PageUp PageDown Insert Delete'.split(' '),
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];

/** The name of a key as people write it, in any case. */
export function keyNamed(text: string): string {
  if (isCharacter(text)) return text;
  const modifiers = ['', 'Shift-', 'Alt-', 'Alt-Shift-', 'Ctrl-', 'Ctrl-Shift-', 'Ctrl-Alt-'];
  const names = [
    ...['Enter', 'Tab', 'Shift-Tab', 'Esc', 'Backspace', 'Space'],
    // A terminal sends Ctrl-H, I, J and M as Backspace, Tab and Enter.
    ...Array.from('ABCDEFGKLNOPQRSTUVWXYZ', (letter) => `Ctrl-${letter}`),
    ...modifiers.flatMap((modifier) => NAMED_KEYS.map((key) => modifier + key)),
  ];
  const name = names.find((known) => known.toLowerCase() === text.toLowerCase().replaceAll('+', '-'));
  if (!name) throw new HexvError(`unknown key "${text}"; write it like x, Space, F5, Ctrl-F or Shift-Up`);
  return name === 'Space' ? ' ' : name;
}
