import type { EditorState, Outcome } from './state.js';

/** Something that a key or the `:` prompt runs. The key map, the help, the hints and the manual are made from these. */
export interface Command {
  /** What to type after `:`, and what key bindings refer to. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** A key that is a character works in view mode only. */
  readonly keys?: readonly string[];
  /** Two characters to type one after the other, such as `ZZ`. */
  readonly keyPair?: string;
  /** Keys that do this in other editors. They only name this command's own key. */
  readonly habits?: readonly string[];
  /** Such as `FILE`; in brackets if it can be left out. */
  readonly argument?: string;
  readonly help: string;
  /** It changes bytes at the cursor, or starts to. Such a key is held back whenever it may not be meant. */
  readonly edits?: boolean;
  /** Its argument says where to edit, so `.` leaves that out and edits at the cursor. */
  readonly takesPlace?: boolean;
  /** It takes back or repeats earlier edits, so it is held back likewise, except in a panel. */
  readonly rewinds?: boolean;
  /** What to say if a count comes before its key, where other editors give that a meaning and this has none. */
  readonly ifCounted?: string;
  /** It moves the cursor, which ends a selection made with Shift or the mouse. */
  readonly moves?: boolean;
  /** Its keys work in prompts, dialogs and lists too. */
  readonly worksAnywhere?: boolean;
  /** It does not end a run of typing. */
  readonly continuesTyping?: boolean;
  /** Its label on the bottom line, if it is worth showing now. Those of low rank go first when room is short. */
  hint?(state: EditorState): readonly [label: string, rank: number] | false;
  /** `count` is the number that was typed before its key, if any. */
  run(state: EditorState, argument: string, count?: number): Outcome;
  /** Arguments that could finish `argument`. */
  complete?(state: EditorState, argument: string): readonly string[];
}

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

/** A command, and what it is to run with. */
export interface Call {
  readonly command: Command;
  readonly argument: string;
  readonly count?: number;
}

/** `:w [FILE]`. */
export function usageOf({ name, argument }: Command): string {
  return argument ? `:${name} ${argument}` : `:${name}`;
}

/** A completer for a fixed set of words. */
export function oneOf(words: readonly string[]): NonNullable<Command['complete']> {
  return (_, typed) => words.filter((word) => word.toLowerCase().startsWith(typed.toLowerCase()));
}

/** Runs a step `count` times, or until it changes nothing. */
export function repeated(step: (state: EditorState) => EditorState): Command['run'] {
  return (state, _, count = 1) => {
    for (let done = 0; done < count; done++) {
      const next = step(state);
      const isStuck = next.view.cursor === state.view.cursor && next.buffer === state.buffer;
      if (isStuck) return done === 0 ? next : state;
      state = next;
    }
    return state;
  };
}
