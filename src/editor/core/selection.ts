import type { Range } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import { clusterAt } from '../../text/text-window.js';
import { assertNoGap } from './content.js';
import { withView, type EditorState, type Tab } from './state.js';

/** What the cursor would stand on at `offset`: a byte, or in the text column a cluster. It is empty at the end. */
export function unitAt({ buffer: { document, segmenter }, view }: Tab, offset: number): Range {
  const cluster = view.column === 'text' ? clusterAt(document, segmenter, offset) : undefined;
  return cluster ?? { from: offset, to: Math.min(offset + 1, document.size) };
}

/** The selected bytes, with those under both ends. */
export function selectionOf(tab: Tab): Range | undefined {
  const { anchor, cursor } = tab.view;
  if (anchor === undefined) return undefined;
  return { from: unitAt(tab, Math.min(anchor, cursor)).from, to: unitAt(tab, Math.max(anchor, cursor)).to };
}

export function requireSelection(tab: Tab): Range {
  const range = selectionOf(tab);
  if (!range) throw new HexvError('Select some bytes first: v and move, or :select RANGE.');
  assertNoGap(tab, range);
  return range;
}

/** The selection, or else `count` bytes or clusters from the cursor, as far as there are any. */
export function selectionOrUnits(tab: Tab, count = 1): Range {
  const selection = selectionOf(tab);
  if (selection) return selection;
  const { size } = tab.buffer.document;
  const first = unitAt(tab, tab.view.cursor);
  if (tab.view.column === 'hex') return { from: first.from, to: Math.min(size, first.from + count) };
  let { to } = first;
  while (--count > 0 && to < size) to = unitAt(tab, to).to;
  return { from: first.from, to };
}

/** As `selectionOrUnits`, for a command that needs at least one byte. */
export function targetOf(tab: Tab, count = 1): Range {
  const range = selectionOrUnits(tab, count);
  if (range.from === range.to) throw new HexvError('There is no byte here.');
  assertNoGap(tab, range);
  return range;
}

/** Selects exactly these bytes, with the cursor on the first. */
export function select(state: EditorState, { from, to }: Range, isTransient = false): EditorState {
  const selected = withView(state, { cursor: from, drift: 0, anchor: to - 1, mode: 'view', isTransient });
  const taken = selectionOf(selected);
  // The text column would round the range to whole clusters.
  return taken?.from === from && taken.to === to ? selected : withView(selected, { column: 'hex' });
}

export function deselect(state: EditorState): EditorState {
  return withView(state, { anchor: undefined });
}
