// Goes through a document for its tables, holding one at a time.
import { PieceTree } from '../../bytes/piece-tree.js';
import { readRange, type Range } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { KiB, MiB, roughSize, withCommas } from '../../support/units.js';
import { ClusterStream } from '../cluster-stream.js';
import { encodeText } from '../encodings.js';
import { Kind, type Glyph } from '../glyph.js';
import type { Segmenter } from '../segmenter.js';
import { forEachCluster, type TextWindow } from '../text-window.js';
import type { Ruler } from './counts.js';
import { layOut, type Table } from './layout.js';
import { straighten } from './padding.js';
import { tablesAmong } from './recognise.js';
import { ANY_BAR, looksLikeRule, parseRow, type Row } from './rows.js';

const BLOCK = 16 * KiB;
/** In clusters. */
const LONGEST_ROW = 20_000;
const LARGEST_TABLE = 8 * MiB;
/** A table of tiny cells takes more memory than its size says, so each bar counts as this many bytes at least. */
const BYTES_PER_BAR = 8;

/** A part of a document, and how to read it. */
export interface TableText {
  readonly document: PieceTree;
  readonly range: Range;
  readonly segmenter: Segmenter;
  readonly ruler: Ruler;
  /** In bytes. A larger table is an error. */
  readonly largest?: number;
}

/** Gathers the lines that have bars, and hands over each run of them. */
class RowGatherer {
  private rows: Row[] = [];
  private readonly glyphs: Glyph[] = [];
  private readonly offsets: number[] = [];
  private size = 0;
  private line = 1;
  private hasBar = false;
  private followsReturn = false;

  constructor(
    private readonly largest: number,
    private readonly onRun: (rows: Row[]) => void,
  ) {}

  add(glyph: Glyph, offset: number): void {
    const { text } = glyph;
    if (text === '\n' || text === '\r\n' || text === '\r') this.endLine(offset, text === '\r');
    else if (text !== '\ufeff' || offset > 0) {
      this.hasBar ||=
        text.length === 1 && (text === '|' || text === '+' || (text > '\u2500' && ANY_BAR.test(text)));
      if (this.glyphs.length > LONGEST_ROW) return;
      this.glyphs.push(glyph);
      this.offsets.push(offset);
    }
  }

  end(offset: number): void {
    this.endLine(offset, false);
    this.endRun();
  }

  /** A lone CR ends a row, as in old Mac files. After other text, it only starts the line afresh. */
  private endLine(offset: number, isReturn: boolean): void {
    const { glyphs, offsets, rows, line } = this;
    offsets.push(offset);
    const isTooLong = glyphs.length > LONGEST_ROW;
    if (isTooLong && this.hasBar && rows.length > 0)
      throw new HexvError(
        `line ${line} is too long for a row of a table; the limit is ${withCommas(LONGEST_ROW)} characters`,
      );
    const row = this.hasBar && !isTooLong ? parseRow(line, glyphs.slice(), offsets.slice()) : undefined;
    const isLeftOver = this.followsReturn && glyphs.length === 0 && !isReturn;
    if (row) this.addRow(row);
    else if (!isLeftOver && rows.length > 0 && !looksLikeRule(glyphs.map(({ text }) => text).join('')))
      this.endRun();
    if (isReturn ? row : !isLeftOver) this.line++;
    this.followsReturn = isReturn && row !== undefined;
    glyphs.length = offsets.length = 0;
    this.hasBar = false;
  }

  private addRow(row: Row): void {
    const { offsets, bars } = row;
    this.rows.push(row);
    this.size += Math.max(offsets[offsets.length - 1] - offsets[0], BYTES_PER_BAR * bars.length);
    if (this.size <= this.largest) return;
    const limit = `${roughSize(this.largest)} or ${withCommas(this.largest / BYTES_PER_BAR)} cells`;
    throw new HexvError(`the table at line ${this.rows[0].line} is too large; the limit is ${limit}`);
  }

  private endRun(): void {
    if (this.rows.length > 1) this.onRun(this.rows);
    this.rows = [];
    this.size = 0;
  }
}

/** Shows `visit` a part of a document as clusters, a block at a time. */
export function* eachWindow(
  { document, range, segmenter }: Omit<TableText, 'ruler'>,
  visit: (window: TextWindow) => void,
): Job {
  const stream = new ClusterStream(segmenter, range.from);
  for (let at = range.from, count = 1; count > 0; at += count) {
    count = Math.min(BLOCK, range.to - at);
    document.read(stream.space.subarray(0, count), at);
    stream.add(count);
    visit(stream.window);
    stream.discard();
    yield { done: at - range.from, total: range.to - range.from };
  }
}

/** Read in the wrong encoding, a table would be padded wrongly. */
function assertReadable(rows: readonly Row[], { encoding }: Segmenter): void {
  const row = rows.find(
    ({ glyphs, isPlain }) =>
      !isPlain && glyphs.some(({ kind }) => kind === Kind.Invalid || kind === Kind.Nul),
  );
  if (row)
    throw new HexvError(
      `line ${row.line} is not ${encoding.name} text, so its width is not known; name the right encoding`,
    );
}

/** Shows `visit` each table in turn, and returns how many there were. */
export function* eachTable(text: TableText, visit: (table: Table) => void): Job<number> {
  let count = 0;
  const gatherer = new RowGatherer(text.largest ?? LARGEST_TABLE, (lines) => {
    for (const rows of tablesAmong(lines, text.ruler)) {
      assertReadable(rows, text.segmenter);
      count++;
      visit(layOut(rows, text.ruler));
    }
  });
  yield* eachWindow(text, (window) =>
    forEachCluster(window, (glyph, from) => gatherer.add(glyph, window.start + from)),
  );
  gatherer.end(text.range.to);
  return count;
}

/** The same text with its tables straight; the very same object if they all are. */
export function* withStraightTables(text: TableText): Job<TableText> {
  const { document, range, segmenter, ruler } = text;
  const parts: PieceTree[] = [];
  let done = 0;
  yield* eachTable(text, (table) => {
    const edits = straighten(table, ruler);
    if (edits.length === 0) return;
    const start = edits[0].from;
    const old = readRange(document, start, edits[edits.length - 1].to);
    const bytes = edits.flatMap(({ from, text }, index) => [
      old.subarray((edits[index - 1]?.to ?? start) - start, from - start),
      encodeText(text, segmenter.encoding),
    ]);
    parts.push(document.slice(done, start), PieceTree.from(Buffer.concat(bytes)));
    done = start + old.length;
  });
  if (parts.length === 0) return text;
  const fixed = PieceTree.concat([...parts, document.slice(done)]);
  return { ...text, document: fixed, range: { from: range.from, to: range.to + fixed.size - document.size } };
}
