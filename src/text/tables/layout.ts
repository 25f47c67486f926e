// Where the columns of a table were meant to be, and which bar of each row belongs to which.
import { binarySearch, clamp } from '../../support/units.js';
import { possibleEnds, type Ruler } from './counts.js';
import { commonest } from './recognise.js';
import {
  closesWithBar,
  isBlank,
  isVertical,
  opensWithBar,
  stretchesOf,
  type Row,
  type Stretch,
} from './rows.js';

/** What lies before a bar, back to the bar before it. A merged cell covers several columns. */
export interface Cell extends Stretch {
  readonly firstColumn: number;
  readonly lastColumn: number;
}

export interface Table {
  readonly rows: readonly Row[];
  /** Where the bar that ends each column belongs. The first column of a framed table is its indentation. */
  readonly edges: readonly number[];
  /** For each column, the cells that end with it. */
  readonly columns: readonly (readonly Cell[])[];
  /** The rows whose bars cannot be told from their content. */
  readonly unclear: readonly Row[];
}

/** How many bars in a row may be the content of one cell. */
const MOST_BARS_IN_A_CELL = 16;

/** Where a cell starts, if the bars before it are at `edges`. */
export function startOf({ row, from, firstColumn }: Cell, edges: readonly number[], ruler: Ruler): number {
  return firstColumn === 0 ? 0 : edges[firstColumn - 1] + ruler.widthOf(row.glyphs[from - 1]);
}

function positionsOf(row: Row, ruler: Ruler): number[] {
  let start = 0;
  return stretchesOf(row).map((stretch) => {
    const [end] = possibleEnds(stretch, start, ruler);
    start = end + ruler.widthOf(row.glyphs[stretch.to]);
    return end;
  });
}

/** The edge that most cells were padded to; of equals, the one that most reach, and then the first. */
function likeliestEdge(rows: readonly Row[], column: number, edges: readonly number[], ruler: Ruler): number {
  const votes = new Map<number, { meant: number; reached: number }>();
  for (const row of rows) {
    const cell = cellOf(row, row.bars, column);
    possibleEnds(cell, startOf(cell, edges, ruler), ruler).forEach((end, index) => {
      const vote = votes.get(end) ?? { meant: 0, reached: 0 };
      if (vote.meant++ === 0) votes.set(end, vote);
      if (index === 0) vote.reached++;
    });
  }
  return [...votes].sort(([, a], [, b]) => b.meant - a.meant || b.reached - a.reached)[0][0];
}

/** With merged cells, no one row need have every bar. Then the rules together say where the bars are. */
function edgesOfRules(rows: readonly Row[], ruler: Ruler): number[] {
  const rules = rows.filter(({ isRule }) => isRule).map((row) => positionsOf(row, ruler));
  if (rules.length < 2 || rules.some((rule) => rule.at(-1) !== rules[0].at(-1))) return [];
  const uses = new Map<number, number>();
  for (const row of rows)
    for (const position of positionsOf(row, ruler)) uses.set(position, (uses.get(position) ?? 0) + 1);
  return [...new Set(rules.flat())].filter((position) => (uses.get(position) ?? 0) > 1).sort((a, b) => a - b);
}

function columnCountOf(rows: readonly Row[]): number {
  const ruled = rows.reduce((most, row) => Math.max(most, row.isRule ? row.bars.length : 0), 0);
  const counts = rows.filter(({ isRule }) => !isRule).map(({ bars }) => bars.length);
  const usual = commonest(counts.sort((a, b) => b - a));
  // A plain border says nothing of the columns inside it.
  const isPlainBorder =
    ruled === 2 &&
    rows.some((row) => row.isRule && opensWithBar(row) && !isVertical(row.outline[row.bars[0]]));
  const hasColumns = usual.count > 1 && usual.count > counts.length / 2 && usual.value > 2;
  return ruled === 0 || (isPlainBorder && hasColumns) ? usual.value : ruled;
}

/** The cell before one of some bars, which have a column each. */
function cellOf(row: Row, bars: readonly number[], column: number): Cell {
  const from = column === 0 ? 0 : bars[column - 1] + 1;
  return { row, from, to: bars[column], firstColumn: column, lastColumn: column };
}

const cellsBetween = (row: Row, bars = row.bars): Cell[] =>
  bars.map((_, column) => cellOf(row, bars, column));

function edgesOf(rows: readonly Row[], ruler: Ruler): number[] {
  const count = columnCountOf(rows);
  const ofRules = edgesOfRules(rows, ruler);
  if (ofRules.length > count) return ofRules;
  const full = rows.filter(({ bars }) => bars.length === count);
  const edges: number[] = [];
  for (let column = 0; column < count; column++) edges.push(likeliestEdge(full, column, edges, ruler));
  return edges;
}

/** The cells of a row with too few bars. Each bar goes to the edge that it was padded to, or else the nearest. */
function mergedCells(row: Row, edges: readonly number[], ruler: Ruler): Cell[] {
  let firstColumn = 0;
  return stretchesOf(row).map((stretch, bar) => {
    const furthest = edges.length - (row.bars.length - bar);
    const nearest = (end: number): number => {
      const after = binarySearch(edges.length - 1, (index) => edges[index] < end);
      const best = after > 0 && end - edges[after - 1] <= edges[after] - end ? after - 1 : after;
      return clamp(best, firstColumn, furthest);
    };
    const cell = { ...stretch, firstColumn, lastColumn: firstColumn };
    const ends = possibleEnds(cell, startOf(cell, edges, ruler), ruler);
    const lastColumn = nearest(ends.find((end) => edges[nearest(end)] === end) ?? ends[0]);
    firstColumn = lastColumn + 1;
    return { ...cell, lastColumn };
  });
}

/** Whether a cell was padded to its edge, by some count. */
function fits(cell: Cell, edges: readonly number[], ruler: Ruler): boolean {
  return possibleEnds(cell, startOf(cell, edges, ruler), ruler).includes(edges[cell.lastColumn]);
}

/**
 * The cells of a row with too many bars. Padding beside a bar that is content would change the content, so this
 * is undefined unless the spaces or the padding tell which those are.
 */
function cellsHoldingBars(row: Row, edges: readonly number[], ruler: Ruler): Cell[] | undefined {
  const { bars, outline } = row;
  const spaced = bars.filter((bar) => isBlank(outline[bar - 1]) || isBlank(outline[bar + 1]));
  if (spaced.length === edges.length) return cellsBetween(row, spaced);
  const cells: Cell[] = [];
  for (let column = 0, next = 0; column < edges.length; column++) {
    const from = next === 0 ? 0 : bars[next - 1] + 1;
    const isClosing = column === edges.length - 1 && closesWithBar(row);
    const choices =
      isClosing && next < bars.length ? bars.slice(-1) : bars.slice(next, next + MOST_BARS_IN_A_CELL);
    const cell = choices
      .map((to) => ({ row, from, to, firstColumn: column, lastColumn: column }))
      .find((choice) => fits(choice, edges, ruler));
    if (!cell) return undefined;
    cells.push(cell);
    next = bars.indexOf(cell.to, next) + 1;
  }
  return cells;
}

export function layOut(rows: readonly Row[], ruler: Ruler): Table {
  const edges = edgesOf(rows, ruler);
  const columns = edges.map((): Cell[] => []);
  const unclear: Row[] = [];
  const [first, second] = rows;
  // Markdown has no merged cells: a short row lacks its last ones.
  const isMarkdown =
    second.isRule && !first.isRule && second.bars.every((bar) => second.outline[bar] === '|');
  const hasFrame = rows.filter(closesWithBar).length > rows.length / 2;
  const cellsOf = (row: Row): Cell[] | undefined => {
    if (row.bars.length > edges.length) return cellsHoldingBars(row, edges, ruler);
    return row.bars.length === edges.length || isMarkdown
      ? cellsBetween(row)
      : mergedCells(row, edges, ruler);
  };
  rows.forEach((row, index) => {
    const cells = cellsOf(row);
    // With no frame to tell by, an odd line at either end that fits nowhere is prose.
    const isOdd = row.bars.length !== edges.length && (index === 0 || index === rows.length - 1);
    if (!hasFrame && isOdd && !cells?.some((cell) => fits(cell, edges, ruler))) return;
    if (cells) for (const cell of cells) columns[cell.lastColumn].push(cell);
    else unclear.push(row);
  });
  return { rows, edges, columns, unclear };
}
