import type { Job } from '../../support/job.js';
import { clamp } from '../../support/units.js';
import { clustersOf } from '../../text/joining.js';
import { publishing } from './background-job.js';
import { isCharacter, keyLabel } from './input.js';
import { closeOverlay, showList, type List, type ListItem, type ListSpec } from './overlay.js';
import { say, type EditorState, type Effect, type Outcome } from './state.js';

/** The header, the list's border and its title come before its rows. */
export const LIST_Y = 3;

/** The lower border and the line of hints take the rest. */
export function listRows({ display }: EditorState): number {
  return Math.max(1, display.rows - LIST_Y - 2);
}

export function moveInList(state: EditorState, list: List, step: number): EditorState {
  const rows = listRows(state);
  if (list.selected === undefined)
    return { ...state, overlay: { ...list, top: clamp(list.top + step, 0, list.items.length - rows) } };
  const selected = clamp(list.selected + step, 0, list.items.length - 1);
  return { ...state, overlay: { ...list, selected, top: clamp(list.top, selected - rows + 1, selected) } };
}

function matching(items: readonly ListItem[], filter: string): readonly ListItem[] {
  const wanted = filter.toLowerCase();
  return wanted === '' ? items : items.filter(({ text }) => text.toLowerCase().includes(wanted));
}

export function filterList(state: EditorState, list: List, filter: string): EditorState {
  const { spec } = list;
  const items =
    spec.narrow?.(filter) ?? matching(filter.startsWith(list.filter) ? list.items : spec.items, filter);
  return { ...state, overlay: { ...list, items, filter, selected: list.selected && 0, top: 0 } };
}

/** How far each key moves: in rows, or for the keys that turn pages, in pages. */
const STEPS: Record<string, number> = {
  Up: -1,
  k: -1,
  Down: 1,
  j: 1,
  Home: -Infinity,
  g: -Infinity,
  End: Infinity,
  G: Infinity,
};
const PAGES: Record<string, number> = { PageUp: -1, 'Ctrl-B': -1, PageDown: 1, 'Ctrl-F': 1, ' ': 1 };
const CLOSING_KEYS = ['Esc', 'Ctrl-C', 'q', '?', 'F1'];

/** Whether a key moves in a list or picks from it, and so needs the rows to be there. */
export function needsRows(name: string, isFiltering: boolean): boolean {
  return !(isFiltering && isCharacter(name)) && (name === 'Enter' || name in STEPS || name in PAGES);
}

function filterKey(state: EditorState, list: List, name: string): EditorState | undefined {
  if (!list.isFiltering)
    return name === '/' && list.spec.filters
      ? filterList(state, { ...list, isFiltering: true }, '')
      : undefined;
  if (isCharacter(name)) return filterList(state, list, list.filter + name);
  if (name === 'Backspace') return filterList(state, list, clustersOf(list.filter).slice(0, -1).join(''));
  if (name === 'Ctrl-U') return filterList(state, list, '');
  if (list.spec.filters === 'typing') return undefined;
  if (name === 'Enter') return { ...state, overlay: { ...list, isFiltering: false } };
  return name === 'Esc' ? filterList(state, { ...list, isFiltering: false }, '') : undefined;
}

export function listKey(state: EditorState, list: List, name: string): Outcome {
  const filtered = filterKey(state, list, name);
  if (filtered) return filtered;
  if (name in STEPS) return moveInList(state, list, STEPS[name]);
  if (name in PAGES) return moveInList(state, list, PAGES[name] * listRows(state));
  const closed = closeOverlay(state);
  if (name === 'Enter') return list.items[list.selected ?? -1]?.action?.(closed) ?? closed;
  if (CLOSING_KEYS.includes(name)) return closed;
  return say(state, `${keyLabel(name)} does nothing in this list; Esc closes it.`, 'warning');
}

export interface ListFilling extends Omit<ListSpec, 'items'> {
  /** Such as `Searching`. */
  readonly label: string;
  /** Finds the items, and hands each to `add` in order. It may return a better title for the finished list. */
  fill(add: (item: ListItem) => void): Job<string | void>;
  /** What to say, in place of the list, if there are no items at all. */
  readonly ifEmpty: string;
}

/** Opens a list at once, so that it takes the keys, and fills it by a task. Closing the list ends the task. */
export function fillList({ label, fill, ifEmpty, ...spec }: ListFilling): Effect {
  return (session) => {
    session.perform((state) => showList(state, { ...spec, items: [] }));
    const { id } = session.state.overlay as List;
    let found: ListItem[] = [];
    const withFound = (state: EditorState, title: string | void): EditorState => {
      const list = state.overlay;
      if (list?.type !== 'list' || list.id !== id) return state;
      const grown = { ...list.spec, title: title ?? spec.title, items: list.spec.items.concat(found) };
      const items = list.items.concat(matching(found, list.filter));
      found = [];
      return { ...state, overlay: { ...list, spec: grown, items, selected: list.selected ?? 0 } };
    };
    session.start({
      label,
      kind: 'fills-list',
      job: publishing(
        fill((item) => found.push(item)),
        () => session.perform((state) => withFound(state)),
      ),
      onDone(state, title) {
        const filled = withFound(state, title);
        const list = filled.overlay as List;
        // A list that is being typed into stays, or the rest of the filter would run as commands.
        if (list.spec.items.length > 0) return filled;
        return say(
          list.isFiltering && session.hasShownProgress ? filled : closeOverlay(filled),
          ifEmpty,
          'warning',
        );
      },
    });
  };
}
