// Why the bars of a table are out of line.
import type { Glyph } from '../glyph.js';
import type { Judge } from '../terminals/judges.js';
import { countOf, isPlain, type Count, type Ruler } from './counts.js';
import { startOf, type Cell, type Table } from './layout.js';
import * as words from './messages.js';
import { nearestEnd, strokesOf, styleOf } from './padding.js';
import { endOf, ESCAPED, glyphsIn, spanOf, trimmed, wordsOf, type Row, type Stretch } from './rows.js';

/** One cause of a crooked column. Its fields are those of `--json`. */
export interface Cause {
  readonly line: number;
  /** In code points, from 1. */
  readonly column: number;
  readonly offset: number;
  readonly length: number;
  readonly text: string;
  readonly kind: 'padding' | 'disputed';
  /** The terminals in which it breaks the table. */
  readonly terminals: readonly string[];
  /** How the padding seems to have been counted. */
  readonly countedIn?: string;
  readonly message: string;
}

/** Who decides whether a table is straight. */
export interface Jury {
  /** Every terminal that hexv knows. */
  readonly all: readonly Judge[];
  /** The one whose answer alone counts, if any. */
  readonly only: Judge | undefined;
  /** How many terminals a message names for each width. */
  readonly mostNamed: number;
}

/** A cell whose bar is `excess` cells too far right. */
interface Misfit {
  readonly cell: Cell;
  readonly excess: number;
  /** The cells that its column has for it. */
  readonly room: number;
  /** How much wider the column must become to hold it. */
  readonly lack: number;
  readonly isDisputed: boolean;
}

const FEWEST_UNPADDED = 6;

const firstBarOf = (row: Row): Stretch => ({ row, from: row.bars[0], to: row.bars[0] + 1 });

function causeAt(stretch: Stretch, judges: readonly Judge[], kind: Cause['kind'], message: string): Cause {
  const { row, from, to } = stretch;
  let column = 1;
  for (let index = 0; index < from; index++)
    column += row.glyphs[index].text.length > 1 ? [...row.glyphs[index].text].length : 1;
  const [offset, end] = [row.offsets[from], row.offsets[to]];
  const terminals = judges.map(({ name }) => name);
  return {
    line: row.line,
    column,
    offset,
    length: end - offset,
    text: words.textOf(stretch),
    kind,
    terminals,
    message,
  };
}

const cellsIn = (stretch: Stretch, { widthOf }: Pick<Judge, 'widthOf'>): number =>
  glyphsIn(stretch).reduce((sum, glyph) => sum + widthOf(glyph), 0);

class Examiner {
  readonly causes: Cause[] = [];
  private readonly misfits: Misfit[] = [];
  /** For each count, how many cells it explains. */
  private readonly support = new Map<Count, number>();
  private readonly judges: readonly Judge[];
  private readonly disputes = new Map<Glyph, boolean>();

  constructor(
    private readonly table: Table,
    private readonly ruler: Ruler,
    private readonly jury: Jury,
  ) {
    this.judges = jury.only ? [jury.only] : jury.all;
  }

  examine(): void {
    const { table, judges } = this;
    table.columns.forEach((cells, column) => this.examineColumn(cells, table.edges[column]));
    const misfits = this.isUnpadded() ? [] : this.misfits;
    misfits.sort((a, b) => a.cell.row.offsets[a.cell.to] - b.cell.row.offsets[b.cell.to]);
    if (misfits !== this.misfits)
      this.causes.push(
        causeAt(firstBarOf(table.rows[0]), judges, 'padding', words.unpadded(table.rows.length)),
      );
    for (let index = 0; index < misfits.length; index++) {
      const [misfit, next] = [misfits[index], misfits[index + 1]];
      if (next && this.isDisplacedBar(misfit, next)) {
        const { row, to } = misfit.cell;
        this.causes.push(
          causeAt({ row, from: to, to: to + 1 }, judges, 'padding', words.displacedBar(misfit.excess)),
        );
        index++;
      } else this.causes.push(this.explain(misfit));
    }
    for (const row of table.unclear)
      this.causes.push(
        causeAt(firstBarOf(row), judges, 'padding', words.extraBars(row.bars.length, table.edges.length)),
      );
  }

  private readonly isDisputed = (glyph: Glyph): boolean => {
    const { all, only } = this.jury;
    const differs = ({ widthOf }: Judge): boolean => widthOf(glyph) !== all[0].widthOf(glyph);
    if (!this.disputes.has(glyph))
      this.disputes.set(glyph, all.some(differs) || (only !== undefined && differs(only)));
    return this.disputes.get(glyph) === true;
  };

  private examineColumn(cells: readonly Cell[], edge: number): void {
    const { table, ruler, jury } = this;
    // Most cells are plain and fit, and nothing more need be known of those.
    const fitsPlainly = (cell: Cell): boolean =>
      isPlain(cell) && startOf(cell, table.edges, ruler) + cell.to - cell.from === edge;
    const measured = cells
      .filter((cell) => !fitsPlainly(cell))
      .map((cell) => {
        const start = startOf(cell, table.edges, ruler);
        const end = endOf(cell, start, ruler.tabSize, ruler.widthOf);
        const isUnusual = !isPlain(cell);
        if (isUnusual)
          for (const count of this.countsFor(cell, edge - start))
            this.support.set(count, (this.support.get(count) ?? 0) + 1);
        const isDisputed = isUnusual && spanOf(cell, this.isDisputed) !== undefined;
        const shifts = isDisputed
          ? jury.all.map(({ widthOf }) => endOf(cell, start, ruler.tabSize, widthOf) - end)
          : undefined;
        return { cell, start, end, shifts };
      });
    // A terminal that moves this bar equally in every row leaves it straight.
    const isEven = jury.all.map(
      (_, judge) =>
        measured.length === table.rows.length &&
        measured.every(({ shifts }) => shifts && shifts[judge] === measured[0].shifts?.[judge]),
    );
    const style = measured.some(({ end }) => end > edge) ? styleOf(cells) : undefined;

    for (const { cell, start, end, shifts } of measured) {
      const missing = (goal: number): Judge[] =>
        jury.all.filter((_, judge) => end + (isEven[judge] ? 0 : (shifts?.[judge] ?? 0)) !== goal);
      const fitsSome = shifts !== undefined && missing(edge).length < jury.all.length;
      if (end !== edge && (jury.only || !fitsSome)) {
        const lack = style ? nearestEnd(cell, start, style, ruler) - edge : 0;
        this.misfits.push({ cell, excess: end - edge, room: edge - start, lack, isDisputed: fitsSome });
      }
      if (shifts && !jury.only)
        this.addDisputes(cell, missing(fitsSome ? edge : end), fitsSome ? end - edge : 0);
    }
  }

  /** A cause for each word of a cell whose width breaks the table in some of `breaking`. */
  private addDisputes(cell: Cell, breaking: readonly Judge[], excess: number): void {
    const { all, mostNamed } = this.jury;
    const paddedFor = (excess !== 0 && all.find((judge) => !breaking.includes(judge))) || this.ruler;
    for (const word of wordsOf(cell)) {
      const span = spanOf(word, this.isDisputed);
      const paddedAs = span ? cellsIn(span, paddedFor) : 0;
      const blamed = span ? breaking.filter((judge) => cellsIn(span, judge) !== paddedAs) : [];
      if (span && blamed.length > 0)
        this.causes.push(causeAt(span, blamed, 'disputed', words.disputed(span, paddedAs, all, mostNamed)));
    }
  }

  /** Markdown is often written with no padding at all. That is one cause, and not one for each cell. */
  private isUnpadded(): boolean {
    const unexplained = this.misfits.filter(({ cell, room }) => this.countsFor(cell, room).length === 0);
    const rows = new Set(unexplained.map(({ cell }) => cell.row));
    return unexplained.length >= FEWEST_UNPADDED && rows.size > this.table.rows.length / 2;
  }

  private countsFor(cell: Cell, room: number): Count[] {
    return cell.row.isRule ? [] : this.ruler.counts.filter((count) => countOf(cell, count) === room);
  }

  private isDisplacedBar(first: Misfit, second: Misfit): boolean {
    const isUnexplained = ({ cell, room, lack, isDisputed }: Misfit): boolean =>
      lack <= 0 && !isDisputed && this.countsFor(cell, room).length === 0;
    const areNeighbours = first.cell.row === second.cell.row && first.cell.to + 1 === second.cell.from;
    return areNeighbours && first.excess === -second.excess && isUnexplained(first) && isUnexplained(second);
  }

  private explain({ cell, excess, room, lack, isDisputed }: Misfit): Cause {
    const { judges, ruler, support } = this;
    const { row, to } = cell;
    const bar = { row, from: to, to: to + 1 };
    const isDrawn = strokesOf(cell).length > 0;
    if (isDrawn && this.countsFor(cell, room).length === 0)
      return causeAt(bar, judges, 'padding', words.wrongRule(excess));
    const content = trimmed(cell);
    const cure = words.cure(excess, lack, isDrawn);
    if (content.from === content.to)
      return causeAt(bar, judges, 'padding', words.wrongBlank(cell.firstColumn === 0, excess, cure));

    const kind = isDisputed ? 'disputed' : 'padding';
    const count = this.countsFor(cell, room)
      .sort((a, b) => (support.get(b) ?? 0) - (support.get(a) ?? 0))
      .at(0);
    const culprit =
      spanOf(cell, (glyph) =>
        count ? count.lengthOf(glyph) !== ruler.widthOf(glyph) : isDisputed && this.isDisputed(glyph),
      ) ?? content;
    const where = spanOf(culprit, this.isDisputed) ? this.jury.only?.title : undefined;
    const hasTab = row.outline.slice(cell.from, to).includes('\t');
    const hasEscapes = count?.countsEscapes && row.outline.slice(cell.from, to).includes(ESCAPED);
    const how = count && `by ${count.name}${hasEscapes ? ', escape sequences included' : ''}`;
    const cells = cellsIn(culprit, ruler);
    const message =
      hasTab && count
        ? words.tabCounted(ruler.tabSize, cure)
        : count || isDisputed
          ? words.miscounted(culprit, cells, cells - excess, where, how, cure)
          : words.misplaced(culprit, excess, lack, cure);
    return { ...causeAt(culprit, judges, kind, message), countedIn: count?.name };
  }
}

/** The causes of a table's crooked columns, in the order of the file. */
export function causesIn(table: Table, ruler: Ruler, jury: Jury): Cause[] {
  const examiner = new Examiner(table, ruler, jury);
  examiner.examine();
  return examiner.causes.sort((a, b) => a.offset - b.offset);
}
