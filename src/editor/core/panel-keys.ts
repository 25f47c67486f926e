// What the panels that one moves about in have in common.
import { clamp } from '../../support/units.js';
import type { Command } from './command.js';
import { layoutOf } from './layout.js';
import { ask } from './overlay.js';
import type { ListPanel } from './panel.js';
import type { Action, EditorState } from './state.js';

/** How many rows the panel with the focus shows. */
function pageOf(state: EditorState): number {
  const placed = layoutOf(state).panels.find(({ panel }) => panel.name === state.focus);
  return Math.max(1, (placed?.box.height ?? 0) - 1);
}

/** The usual keys for moving in a list. To reach either end, `move` is given an infinite number of rows. */
export function navigationCommands(move: ListPanel['move']): Command[] {
  const by = (name: string, keys: string[], help: string, rows: (state: EditorState) => number): Command => ({
    name,
    keys,
    help,
    run: (state, _, count = 1) => move(state, count * rows(state)),
  });
  return [
    by('up', ['Up', 'k'], 'up a row', () => -1),
    by('down', ['Down', 'j'], 'down a row', () => 1),
    by('page-up', ['PageUp', 'Ctrl-B'], 'up a screen', (state) => -pageOf(state)),
    by('page-down', ['PageDown', 'Ctrl-F', ' '], 'down a screen', pageOf),
    by('first', ['Home', 'g'], 'to the first row', () => -Infinity),
    by('last', ['End', 'G'], 'to the last row', () => Infinity),
  ];
}

/** The `/` key, whose prompt narrows a panel as one types. Esc takes the filter off. */
export function filterCommand(
  filterOf: (state: EditorState) => string,
  setFilter: (state: EditorState, text: string) => EditorState,
  onSubmit: Action = (state) => state,
): Command {
  const prompt = {
    label: 'Filter: ',
    placeholder: 'text that a row must hold',
    change: setFilter,
    submit: (state: EditorState, text: string) => onSubmit(setFilter(state, text)),
    cancel: (state: EditorState) => setFilter(state, ''),
  };
  return {
    name: 'filter',
    keys: ['/'],
    help: 'show only the rows that hold some text',
    hint: () => ['filter', 50],
    run: (state) => ask(state, prompt, filterOf(state)),
  };
}

/** Remembers how far a list is scrolled, so that it moves only when its selection would leave the screen. */
export class ScrollPosition {
  top = 0;

  /** Scrolls as little as will show the row `selected`, and returns the first row on screen. */
  reveal(selected: number, rows: number, length: number): number {
    this.top = clamp(clamp(this.top, selected - rows + 1, selected), 0, length - rows);
    return this.top;
  }
}
