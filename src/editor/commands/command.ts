import type { EditorState, Outcome } from '../state.js';

/** A row of the command table, which feeds the key map, the `:` prompt, help and the manual. */
export interface Command {
  /** What to type after `:`, and what key bindings refer to. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** A key that is a character works in view mode only. */
  readonly keys?: readonly string[];
  /** Such as `FILE`; in brackets if it can be left out. */
  readonly argument?: string;
  readonly help: string;
  /** Its keys work in prompts, dialogs and lists too. */
  readonly worksAnywhere?: boolean;
  /** It does not end a run of typing. */
  readonly continuesTyping?: boolean;
  run(state: EditorState, argument: string): Outcome;
  /** Arguments that could finish `argument`. */
  complete?(state: EditorState, argument: string): readonly string[];
}

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

/** A completer for a fixed set of words. */
export function oneOf(words: readonly string[]): NonNullable<Command['complete']> {
  return (_, typed) => words.filter((word) => word.toLowerCase().startsWith(typed.toLowerCase()));
}
