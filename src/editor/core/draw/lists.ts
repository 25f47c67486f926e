// Lists on screen: the one that an overlay shows, and those of the panels. Ink draws their rows.
import type { Box, Canvas, Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD, INVERSE } from '../../../grid/style.js';
import { withCommas } from '../../../support/units.js';
import { wrapped } from '../../../text/fit.js';
import { textWidth } from '../../../text/printable.js';
import { layoutOf } from '../layout.js';
import { LIST_Y, listRows } from '../list.js';
import type { List } from '../overlay.js';
import { isListPanel, type ListContent, type ListRow } from '../panel.js';
import type { EditorState } from '../state.js';
import { fitSpans, lookOf, safeText, spansWidth } from './look.js';

/** A list at its place on screen. */
export interface PlacedList {
  /** The name of its panel; absent for an overlay. */
  readonly name?: string;
  readonly content: ListContent;
  /** Where its rows go. The title is on the line above. */
  readonly box: Box;
  readonly hasFocus: boolean;
}

/** One row as plain data for Ink, with every part cut to fit. */
export interface RowModel {
  readonly width: number;
  /** 0 for a row with no label. */
  readonly labelWidth: number;
  readonly label: readonly Span[];
  readonly text: readonly Span[];
  readonly note: readonly Span[];
}

const LABEL_GAP = 2;

export function rowModel(row: ListRow, { content, box }: PlacedList, { symbols }: GridLook): RowModel {
  const { width } = box;
  const labelWidth = row.label
    ? Math.min(width, Math.max(content.labelWidth, spansWidth(row.label)) + LABEL_GAP)
    : 0;
  const note = row.note && spansWidth(row.note) < (width - labelWidth) / 2 ? row.note : [];
  const room = width - labelWidth - (note.length > 0 ? spansWidth(note) + 1 : 0);
  const label = fitSpans(row.label ?? [], labelWidth, symbols.unfit);
  return {
    width,
    labelWidth,
    label,
    text: fitSpans(row.text, room, symbols.unfit, row.isProse ?? false),
    note,
  };
}

/** The whole text of a selected row that is cut short, if the rows leave room for it. */
function inFull(state: EditorState, { items, selected }: List, labelWidth: number, room: number): ListRow[] {
  if (selected === undefined || room < 2) return [];
  const text = safeText(state, items[selected]?.text ?? '');
  const width = state.display.columns - 4;
  if (textWidth(text) <= width - labelWidth - LABEL_GAP) return [];
  const lines = ['', ...wrapped(text, Math.max(1, width))];
  return lines.length <= room ? lines.map((line) => ({ text: [[line]] })) : [];
}

function overlayContent(state: EditorState, list: List, { theme }: GridLook): ListContent {
  const { spec, items, top, selected, filter, isFiltering } = list;
  const visible = items.slice(top, top + listRows(state));
  const range = selected === undefined ? `${top + 1}-${top + visible.length}` : withCommas(selected + 1);
  const { progress } = state;
  const count = items.length === 0 ? 'none' : `${range} of ${withCommas(items.length)}`;
  // A list that is only read keeps its columns still as it scrolls.
  const measured = (selected === undefined ? items : visible).filter(({ text }) => text !== '');
  const showsFilter = filter !== '' || (isFiltering && spec.filters === 'slash');
  const labelWidth = Math.min(
    state.display.columns >> 1,
    Math.max(0, ...measured.map(({ label = '' }) => textWidth(safeText(state, label)))),
  );
  const rows = visible.map(({ label, labelStyle = theme.accent, text }, index): ListRow => {
    if (label === undefined) return { text: [[safeText(state, text), theme.warning | BOLD]] };
    const isSelected = top + index === selected;
    return {
      label: [[safeText(state, label), labelStyle]],
      text: [[safeText(state, text)]],
      isSelected,
      isProse: spec.isProse,
    };
  });
  return {
    title: safeText(state, showsFilter ? `${spec.title}: ${filter}` : spec.title),
    position: progress ? `${count} so far (${progress.percent ?? 0}%)` : count,
    labelWidth,
    rows: [...rows, ...inFull(state, list, labelWidth, listRows(state) - rows.length)],
  };
}

/** The lists on screen. Their rows stop above the line `bottom`. A panel with no focus may be `kept` as it was. */
export function listsOf(
  state: EditorState,
  bottom: number,
  kept: (name: string, box: Box) => PlacedList | undefined,
): PlacedList[] {
  const { overlay, display, focus } = state;
  const look = lookOf(state);
  if (overlay?.type === 'list') {
    const box = { x: 2, y: LIST_Y, width: display.columns - 4, height: Math.max(0, bottom - LIST_Y - 1) };
    return [{ content: overlayContent(state, overlay, look), box, hasFocus: true }];
  }
  return layoutOf(state).panels.flatMap(({ panel, box }) => {
    if (!isListPanel(panel) || box.y >= bottom) return [];
    const rows = { ...box, y: box.y + 1, height: Math.min(box.height, bottom - box.y) - 1 };
    const old = panel.name === focus ? undefined : kept(panel.name, rows);
    if (old) return [old];
    const content = panel.content(state, look, { width: box.width, rows: box.height - 1 });
    return [{ name: panel.name, content, box: rows, hasFocus: panel.name === focus }];
  });
}

function paintBorder(canvas: Canvas, { box }: PlacedList, { theme, symbols }: GridLook): void {
  const [topLeft, topRight, bottomLeft, bottomRight] = symbols.boxes ? '╭╮╰╯' : '++++';
  const rule = symbols.rule.repeat(canvas.width - 2);
  canvas.write(0, box.y - 2, topLeft + rule + topRight, theme.muted);
  for (let y = box.y - 1; y < box.y + box.height; y++)
    for (const x of [0, canvas.width - 1]) canvas.write(x, y, symbols.border, theme.muted);
  canvas.write(0, box.y + box.height, bottomLeft + rule + bottomRight, theme.muted);
}

/** Draws a list, given its rows as Ink drew them. The selection is laid on here, so that moving it needs no Ink. */
export function paintList(
  canvas: Canvas,
  list: PlacedList,
  lines: readonly (readonly Span[])[],
  look: GridLook,
): void {
  const { content, box, hasFocus, name } = list;
  const { theme, symbols } = look;
  const [end, titleY] = [box.x + box.width, box.y - 1];
  const [pad, inset] = name === undefined ? ['', 0] : [' ', 2];
  if (name === undefined) paintBorder(canvas, list, look);
  else canvas.write(box.x, titleY, symbols.rule.repeat(box.width), hasFocus ? theme.accent : theme.muted);
  const position =
    content.position && content.position.length < box.width / 2 ? pad + content.position + pad : '';
  const titleStyle = name !== undefined && hasFocus ? theme.accent | INVERSE | BOLD : BOLD;
  const title = fitSpans(
    [[pad + content.title + pad, titleStyle]],
    box.width - position.length - 2 * inset - 1,
    symbols.unfit,
  );
  canvas.writeSpans(box.x + inset, titleY, title, end);
  canvas.write(end - inset - position.length, titleY, position, theme.muted);

  lines.slice(0, box.height).forEach((spans, index) => {
    const y = box.y + index;
    if (!content.rows[index]?.isSelected) return void canvas.writeSpans(box.x, y, spans, end);
    const style = hasFocus ? INVERSE : theme.secondaryCursor;
    canvas.write(box.x, y, ' '.repeat(box.width), style);
    canvas.writeSpans(
      box.x,
      y,
      spans.map(([text]) => [text, style]),
      end,
    );
  });
}
