// The changes that make a table straight: spaces beside its bars, and the length of its rules.
import type { Range } from '../../bytes/source.js';
import type { Ruler } from './counts.js';
import { startOf, type Cell, type Table } from './layout.js';
import { commonest } from './recognise.js';
import { endOf, ESCAPED, isBlank, isHorizontal, isVertical, trimmed, visibleOf } from './rows.js';

/** Text to put in place of some bytes of the file. */
export interface Edit extends Range {
  readonly text: string;
}

type Alignment = 'left' | 'right' | 'centre';

/** The indexes of the blanks on either side of a cell's content. An empty cell has only those after. */
interface Padding {
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly isEmpty: boolean;
}

/** The blanks that every cell of a column keeps, and where a cell that is full would put more. */
export interface ColumnStyle {
  readonly before: number;
  readonly after: number;
  readonly alignment: Alignment;
}

function paddingOf(cell: Cell): Padding {
  const content = trimmed(cell);
  const blanks = (from: number, to: number): number[] => {
    const indexes: number[] = [];
    for (let index = from; index < to; index++) if (isBlank(cell.row.outline[index])) indexes.push(index);
    return indexes;
  };
  return {
    before: blanks(cell.from, content.from),
    after: blanks(content.to, cell.to),
    isEmpty: content.from === content.to,
  };
}

/** If a cell is a piece of a rule, the indexes of the last run of its line; otherwise none. */
export function strokesOf(cell: Cell): number[] {
  const { row, from, to } = cell;
  if (!row.isRule && (isVertical(row.outline[to]) || !isHorizontal(visibleOf(cell).slice(-1)))) return [];
  let index = to - 1;
  while (index >= from && !isHorizontal(row.outline[index])) index--;
  const strokes: number[] = [];
  for (const stroke = row.outline[index]; index >= from; index--) {
    if (row.outline[index] === stroke) strokes.push(index);
    else if (row.outline[index] !== ESCAPED) break;
  }
  return strokes.reverse();
}

function alignmentOf(
  { before, after }: Padding,
  style: Omit<ColumnStyle, 'alignment'>,
): Alignment | undefined {
  const [left, right] = [before.length - style.before, after.length - style.after];
  if (left <= 0) return right > 0 ? 'left' : undefined;
  return right <= 0 ? 'right' : Math.abs(left - right) <= 1 ? 'centre' : 'left';
}

export function styleOf(cells: readonly Cell[]): ColumnStyle {
  const rules = cells.filter((cell) => strokesOf(cell).length > 0);
  const paddings = cells
    .filter((cell) => strokesOf(cell).length === 0)
    .map(paddingOf)
    .filter(({ isEmpty }) => !isEmpty);
  const keeps = (side: 'before' | 'after'): number =>
    Number(
      paddings.length > 0 &&
        paddings.filter((padding) => padding[side].length > 0).length * 2 > paddings.length,
    );
  const margins = { before: keeps('before'), after: keeps('after') };
  const rule = rules.length > 0 ? visibleOf(rules[0]).trim() : '';
  if (rule.endsWith(':')) return { ...margins, alignment: rule.startsWith(':') ? 'centre' : 'right' };
  const seen = paddings.map((padding) => alignmentOf(padding, margins)).filter((each) => each !== undefined);
  return { ...margins, alignment: commonest(seen).value ?? 'left' };
}

/** The nearest that a cell's bar can come by taking padding away. */
export function nearestEnd(
  cell: Cell,
  start: number,
  style: ColumnStyle,
  { tabSize, widthOf }: Ruler,
): number {
  const end = endOf(cell, start, tabSize, widthOf);
  const strokes = strokesOf(cell);
  if (strokes.length > 0) return end - (strokes.length - 1) * widthOf(cell.row.glyphs[strokes[0]]);
  const { before, after, isEmpty } = paddingOf(cell);
  if (isEmpty) return start;
  const contentEnd = endOf({ ...cell, to: trimmed(cell).to }, start, tabSize, widthOf);
  const spare = sideOf(cell, style) === 'left' ? 0 : Math.max(0, before.length - style.before);
  return contentEnd - spare + Math.min(style.after, after.length);
}

/** Where a cell's content sits. Spaces before a tab would not move it, so a cell with one counts as left. */
function sideOf(cell: Cell, style: ColumnStyle): Alignment {
  const padding = paddingOf(cell);
  if (padding.isEmpty || visibleOf(cell).includes('\t')) return 'left';
  return alignmentOf(padding, style) ?? style.alignment;
}

/** Makes a run of one character longer or shorter. Escape sequences among it stay. `place` is for a run of none. */
function resize(
  { row }: Cell,
  run: readonly number[],
  place: number,
  character: string,
  change: number,
): Edit[] {
  const { offsets } = row;
  if (change < 0)
    return run.slice(change).map((index) => ({ from: offsets[index], to: offsets[index + 1], text: '' }));
  const at = offsets[run.length > 0 ? run[run.length - 1] + 1 : place];
  return change > 0 ? [{ from: at, to: at, text: character.repeat(change) }] : [];
}

function editsFor(
  cell: Cell,
  start: number,
  edge: number,
  style: ColumnStyle,
  { tabSize, widthOf }: Ruler,
): Edit[] {
  const { row, from, to } = cell;
  const change = edge - endOf(cell, start, tabSize, widthOf);
  if (change === 0) return [];
  const strokes = strokesOf(cell);
  if (strokes.length > 0) {
    const stroke = row.glyphs[strokes[0]];
    return resize(cell, strokes, to, stroke.text, Math.trunc(change / widthOf(stroke)));
  }
  const { before, after } = paddingOf(cell);
  if (after.some((index) => row.outline[index] === '\t')) {
    const spaces = edge - endOf({ row, from, to: after[0] }, start, tabSize, widthOf);
    return [...resize(cell, after, to, ' ', -after.length), ...resize(cell, after, to, ' ', spaces)];
  }
  const side = sideOf(cell, style);
  const share =
    side === 'left'
      ? 0
      : side === 'right'
        ? change
        : Math.floor((before.length + after.length + change) / 2) - before.length;
  // Neither side gives up the blank that the column keeps.
  const [spareBefore, spareAfter] = [before.length - style.before, after.length - style.after].map((spare) =>
    Math.max(0, spare),
  );
  const left = side === 'left' ? 0 : Math.min(Math.max(share, -spareBefore), change + spareAfter);
  return [...resize(cell, before, from, ' ', left), ...resize(cell, after, to, ' ', change - left)];
}

/** The edits that line a table's bars up, in the order of the file. A column too narrow for a cell is widened. */
export function straighten({ edges, columns }: Table, ruler: Ruler): Edit[] {
  const fixed: number[] = [];
  const edits = columns.flatMap((cells, column) => {
    const style = styleOf(cells);
    const shift = column === 0 ? 0 : fixed[column - 1] - edges[column - 1];
    const edge = cells.reduce(
      (most, cell) => Math.max(most, nearestEnd(cell, startOf(cell, fixed, ruler), style, ruler)),
      edges[column] + shift,
    );
    fixed.push(edge);
    return cells.flatMap((cell) => editsFor(cell, startOf(cell, fixed, ruler), edge, style, ruler));
  });
  return edits.sort((a, b) => a.from - b.from || a.to - b.to);
}
