/** Something the user did. A key's name is the character itself, or a word such as `Enter` or `Ctrl-S`. */
export type Input =
  | { readonly type: 'key'; readonly name: string }
  | { readonly type: 'paste'; readonly bytes: Uint8Array }
  | MouseInput;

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
