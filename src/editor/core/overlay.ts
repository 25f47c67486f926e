import type { Style } from '../../grid/style.js';
import type { Action, EditorState, Outcome } from './state.js';

/** What a prompt asks for, and what it does with the answer. */
export interface PromptSpec {
  readonly label: string;
  readonly placeholder: string;
  submit(state: EditorState, text: string): Outcome;
  /** Whole lines that could finish `text`. */
  complete?(state: EditorState, text: string): readonly string[];
  /** How the text so far would be read. It may throw to say what is wrong with it. */
  preview?(state: EditorState, text: string): string;
  /** Is told of the text after every key. */
  change?(state: EditorState, text: string): EditorState;
  cancel?(state: EditorState): EditorState;
}

/** A line being typed, split at its cursor. */
export interface Prompt {
  readonly type: 'prompt';
  readonly spec: PromptSpec;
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
  /** Set in a dialog that the user had no reason to expect. A key typed before that was shown then does nothing. */
  readonly mustBeSeen?: boolean;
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
  readonly labelStyle?: Style;
  readonly text: string;
  readonly action?: Action;
}

export interface ListSpec {
  readonly title: string;
  readonly items: readonly ListItem[];
  /** Set if the texts are messages, which are cut only after a word. */
  readonly isProse?: boolean;
  /** Whether typing narrows the list at once, or only after `/`, since letters move in it. */
  readonly filters?: 'typing' | 'slash';
  /** The rows for a filter, if that is more than keeping those whose text holds it. */
  narrow?(filter: string): readonly ListItem[];
}

/** A screenful of rows to read, or to pick from if they have actions. */
export interface List {
  readonly type: 'list';
  /** Stays the same while the list is open. */
  readonly id: symbol;
  readonly spec: ListSpec;
  /** The items that pass the filter. */
  readonly items: readonly ListItem[];
  /** Absent if the list is only for reading. */
  readonly selected?: number;
  readonly top: number;
  readonly filter: string;
  /** Whether characters go to the filter. */
  readonly isFiltering: boolean;
}

/** Something that takes the keys until it is closed. */
export type Overlay = Prompt | Dialog | List;

export function ask(state: EditorState, spec: PromptSpec, before = ''): EditorState {
  return { ...state, overlay: { type: 'prompt', spec, before, after: '' } };
}

export function confirm(
  state: EditorState,
  text: string,
  choices: readonly Choice[],
  escapeLabel = 'cancel',
): EditorState {
  return { ...state, overlay: { type: 'dialog', text, choices, escapeLabel } };
}

export function showList(state: EditorState, spec: ListSpec): EditorState {
  const { items, filters } = spec;
  const isFiltering = filters === 'typing';
  const selected = isFiltering || items.some((item) => item.action) ? 0 : undefined;
  return {
    ...state,
    overlay: { type: 'list', id: Symbol(), spec, items, selected, top: 0, filter: '', isFiltering },
  };
}

export function closeOverlay(state: EditorState): EditorState {
  return { ...state, overlay: undefined };
}
