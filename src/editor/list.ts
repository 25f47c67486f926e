import { clamp } from '../support/units.js';
import { isCharacter } from './input.js';
import type { List } from './overlay.js';
import type { EditorState, Outcome } from './state.js';
import { clustersOf } from '../text/joining.js';

/** The header, the list's border and title, and the line of hints take the rest. */
export function listRows({ display }: EditorState): number {
  return Math.max(1, display.rows - 5);
}

export function moveInList(state: EditorState, list: List, step: number): EditorState {
  const rows = listRows(state);
  if (list.selected === undefined) {
    return { ...state, overlay: { ...list, top: clamp(list.top + step, 0, list.items.length - rows) } };
  }
  const selected = clamp(list.selected + step, 0, list.items.length - 1);
  return { ...state, overlay: { ...list, selected, top: clamp(list.top, selected - rows + 1, selected) } };
}

export function filterList(state: EditorState, list: List, text: string): EditorState {
  if (!list.filter) return state;
  const { all } = list.filter;
  const wanted = text.toLowerCase();
  const items = (text.startsWith(list.filter.text) ? list.items : all).filter((item) =>
    item.text.toLowerCase().includes(wanted),
  );
  return { ...state, overlay: { ...list, items, selected: 0, top: 0, filter: { text, all } } };
}

export function listKey(state: EditorState, list: List, name: string): Outcome {
  const { filter, items, selected } = list;
  if (filter && isCharacter(name)) return filterList(state, list, filter.text + name);
  if (filter && name === 'Backspace')
    return filterList(state, list, clustersOf(filter.text).slice(0, -1).join(''));

  const [page, all] = [listRows(state), items.length];
  const steps: Record<string, number> = {
    Up: -1,
    k: -1,
    Down: 1,
    j: 1,
    PageUp: -page,
    PageDown: page,
    ' ': page,
    Home: -all,
    g: -all,
    End: all,
    G: all,
  };
  if (name in steps) return moveInList(state, list, steps[name]);
  const closed = { ...state, overlay: undefined };
  if (name === 'Enter')
    return (selected === undefined ? undefined : items[selected]?.action?.(closed)) ?? closed;
  return ['Esc', 'Ctrl-C', 'q', '?', 'F1'].includes(name) ? closed : state;
}
