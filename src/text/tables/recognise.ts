// Which of some consecutive lines with bars are tables, and which are prose or code.
import { countOf, type Ruler } from './counts.js';
import {
  closesWithBar,
  endOf,
  isVertical,
  looksLikeRule,
  opensWithBar,
  stretchesOf,
  visibleOf,
  wholeOf,
  type Row,
} from './rows.js';

/** A first or last line with no frame is a row only if its bars are this near to the others. */
const NEAR = 4;
const TOP_CORNERS = /[┌┍┎┏╒╓╔╭]/;

/** The value that most items have; of equals, the one that comes first. */
export function commonest<Value>(values: readonly Value[]): { value: Value; count: number } {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best = { value: values[0], count: 0 };
  for (const [value, count] of counts) if (count > best.count) best = { value, count };
  return best;
}

const isFramed = (row: Row): boolean => row.bars.length > 1 && opensWithBar(row) && closesWithBar(row);
const firstBarOf = (row: Row): string => row.outline[row.bars[0]];

/** Cuts a list before each item for which `isStart` holds. */
function split(rows: readonly Row[], isStart: (row: Row, previous: Row) => boolean): Row[][] {
  const groups: Row[][] = [];
  rows.forEach((row, index) => {
    if (index === 0 || isStart(row, rows[index - 1])) groups.push([]);
    groups[groups.length - 1].push(row);
  });
  return groups;
}

/** Whether one table lies directly under another. */
function startsTable(row: Row, previous: Row): boolean {
  const isBorder = (rule: Row): boolean => rule.isRule && !isVertical(firstBarOf(rule));
  return TOP_CORNERS.test(firstBarOf(row)) || (isBorder(row) && isBorder(previous));
}

/** Markdown's second line is a rule even with spaces around its dashes. */
function withDelimiter(rows: Row[]): Row[] {
  const [first, second] = rows;
  const isDelimiter = (row: Row): boolean =>
    firstBarOf(row) === '|' &&
    looksLikeRule(visibleOf(wholeOf(row))) &&
    !/\|\s*\||[=+]/.test(visibleOf(wholeOf(row)));
  return second && !first.isRule && isDelimiter(second) ? rows.with(1, { ...second, isRule: true }) : rows;
}

/** With no frame and no rule, lines are a table only if most were padded to the same columns. */
function paddedRows(lines: readonly Row[], ruler: Ruler): Row[] {
  const bars = commonest(lines.map((row) => row.bars.length)).value;
  const rows = lines.filter((row) => row.bars.length === bars && !row.outline.includes('||'));
  if (rows.length < 2) return [];
  const measures = [
    (row: Row) => row.bars.map((to) => endOf({ row, from: 0, to }, 0, ruler.tabSize, ruler.widthOf)),
    ...ruler.counts.map((count) => (row: Row) => stretchesOf(row).map((stretch) => countOf(stretch, count))),
  ];
  const [best] = measures
    .map((measure) => {
      const shapes = rows.map((row) => measure(row).join());
      return { shapes, ...commonest(shapes) };
    })
    .sort((a, b) => b.count - a.count);
  if (best.count === lines.length) return rows;

  const isPadded = rows.some((row) => /\S(?: {2,}|\t+)[|│]/.test(visibleOf(wholeOf(row))));
  if (!isPadded || best.count < 2 || best.count <= rows.length / 2) return [];
  const lengths = best.value.split(',').map(Number);
  const isNear = (shape: string): boolean =>
    shape.split(',').every((length, index) => Math.abs(Number(length) - lengths[index]) <= NEAR);
  const near = best.shapes.map(isNear);
  return rows.slice(near.indexOf(true), near.lastIndexOf(true) + 1);
}

function asTable(lines: Row[], ruler: Ruler): Row[] {
  const rows = withDelimiter(lines);
  const content = rows.filter(({ isRule }) => !isRule);
  if (!content.some((row) => /[^\s|│]/.test(visibleOf(wholeOf(row))))) return [];
  const hasFrame = rows.filter(isFramed).length > Math.max(1, rows.length / 2);
  return hasFrame || content.length < rows.length ? rows : paddedRows(rows, ruler);
}

/** The tables among consecutive lines that have bars. */
export function tablesAmong(lines: readonly Row[], ruler: Ruler): Row[][] {
  return split(lines, startsTable)
    .flatMap((group) => {
      const hasFrame = group.some((row) => row.isRule && isFramed(row)) || group.filter(isFramed).length > 1;
      const isOutside = (row: Row): boolean => !opensWithBar(row) && !closesWithBar(row);
      return hasFrame ? split(group, (row, previous) => isOutside(row) !== isOutside(previous)) : [group];
    })
    .map((group) => asTable(group, ruler))
    .filter((rows) => rows.length > 1);
}
