import type { Action, EditorState, Outcome } from './state.js';

/** What a prompt asks for, and what it does with the answer. */
export interface Question {
  readonly label: string;
  readonly placeholder: string;
  submit(state: EditorState, text: string): Outcome;
  /** Whole lines that could finish `text`. */
  complete?(state: EditorState, text: string): readonly string[];
  /** How the text so far would be read. It may throw to say what is wrong with it. */
  read?(state: EditorState, text: string): string;
}

/** A line being typed, split at its cursor. */
export interface Prompt {
  readonly type: 'prompt';
  readonly question: Question;
  readonly before: string;
  readonly after: string;
  /** While stepping through history: how far back, and the line that was being typed. */
  readonly recall?: { readonly depth: number; readonly draft: string };
  /** While Tab cycles through completions. */
  readonly cycle?: { readonly lines: readonly string[]; readonly index: number };
}

export interface Choice {
  readonly key: string;
  readonly label: string;
  readonly action: Action;
}

/** A question answered by one key. Esc leaves things as they are. */
export interface Dialog {
  readonly type: 'dialog';
  readonly text: string;
  readonly choices: readonly Choice[];
  readonly escapeLabel: string;
}

/** A row of a list. One with no `label` is a heading. */
export interface ListItem {
  readonly label?: string;
  readonly text: string;
  readonly action?: Action;
}

/** A screenful of rows to read, or to pick from if they have actions. */
export interface List {
  readonly type: 'list';
  readonly title: string;
  readonly items: readonly ListItem[];
  /** Absent if the list is only for reading. */
  readonly selected?: number;
  readonly top: number;
  /** Present if typing narrows the list; `all` is then what it narrows. */
  readonly filter?: { readonly text: string; readonly all: readonly ListItem[] };
}

/** Something that takes the keys until it is closed. */
export type Overlay = Prompt | Dialog | List;

export function ask(state: EditorState, question: Question, before = ''): EditorState {
  return { ...state, overlay: { type: 'prompt', question, before, after: '' } };
}

export function confirm(
  state: EditorState,
  text: string,
  choices: readonly Choice[],
  escapeLabel = 'cancel',
): EditorState {
  return { ...state, overlay: { type: 'dialog', text, choices, escapeLabel } };
}

export function showList(
  state: EditorState,
  title: string,
  items: readonly ListItem[],
  isFiltered = false,
): EditorState {
  const selected = items.some((item) => item.action) ? 0 : undefined;
  const filter = isFiltered ? { text: '', all: items } : undefined;
  return { ...state, overlay: { type: 'list', title, items, selected, top: 0, filter } };
}
