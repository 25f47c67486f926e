import * as table from '../kernels/constants.js';
import { workspace } from '../kernels/workspace.js';
import { KiB, roundDown } from '../support/units.js';
import { CLUSTER_TABLE_SIZES, ClusterTable, LINK_MASK } from '../text/cluster-table.js';
import { Kind, type Glyph } from '../text/glyph.js';
import { MAX_CLUSTER_BYTES } from '../text/segmenter.js';
import type { RowLayout } from './layout.js';
import { PLAIN, styleChange } from './style.js';
import { standInFor, type Symbols } from './symbols.js';
import type { Theme } from './theme.js';

/** Rows are written for this many bytes at a time, which fill half a pipe, so neither of its ends has to wait. */
const BATCH = 1.5 * KiB;
const MAX_OUTPUT_PER_BYTE = 128;
const STAND_INS = {
  hidden: table.SYMBOL_HIDDEN,
  loneMark: table.SYMBOL_LONE_MARK,
  unfit: table.SYMBOL_UNFIT,
};

const styleOf = (kind: Kind): number => table.FIRST_KIND_STYLE + kind;

const PAIRS = Array.from({ length: 256 }, (_, byte) => `${byte.toString(16).padStart(2, '0')}  `).join('');

/**
 * Makes the same lines as GridDump, for UTF-8 with no highlights, through the kernels in assembly/grid.ts.
 * It fills their tables, and adds each cluster when they first meet it.
 */
export class FastDump {
  private readonly space = workspace({
    text: table.SYMBOL_PLANE + table.GRID_BLOCK,
    leads: table.GRID_BLOCK / 8,
    starts: table.START_SIZE * table.GRID_BLOCK,
    out: BATCH * MAX_OUTPUT_PER_BYTE,
    gaps: 256,
    pairs: table.HEX_PAIR_SIZE * 256,
    symbols: table.SYMBOL_SIZE * table.SYMBOL_DRAWN,
    changes: table.STYLE_CHANGE_SIZE * table.MAX_STYLES ** 2,
    ...CLUSTER_TABLE_SIZES,
  });
  private readonly clusters: ClusterTable;

  constructor(
    theme: Theme,
    private readonly symbols: Symbols,
    private readonly isColoured: boolean,
    ambiguousWide: boolean,
  ) {
    const { space } = this;
    this.clusters = new ClusterTable(space, ambiguousWide, (glyph, memory, at) =>
      this.describe(glyph, memory, at),
    );
    const styles = new Map([
      [table.STYLE_PLAIN, PLAIN],
      [table.STYLE_MUTED, theme.muted],
      [table.STYLE_HIDDEN, theme.bytes[Kind.Hidden]],
      ...theme.bytes.map((style, kind) => [styleOf(kind), style] as const),
    ]);
    for (const [from, before] of styles) {
      for (const [to, after] of styles) {
        const at = table.STYLE_CHANGE_SIZE * (table.MAX_STYLES * from + to);
        if (before !== after)
          space.changes[at + table.STYLE_CHANGE_SIZE - 1] = space.changes.write(
            styleChange(before, after),
            at,
          );
      }
    }
    const putSymbol = (index: number, text: string): void => {
      const at = table.SYMBOL_SIZE * index;
      space.symbols[at + table.SYMBOL_SIZE - 1] = space.symbols.write(text, at);
    };
    for (let code = 0; code < 128; code++) putSymbol(code, String.fromCharCode(code));
    putSymbol(table.SYMBOL_BORDER, symbols.border);
    putSymbol(table.SYMBOL_FILLER, symbols.filler);
    putSymbol(table.SYMBOL_HIDDEN, symbols.hidden);
    putSymbol(table.SYMBOL_LONE_MARK, symbols.loneMark);
    putSymbol(table.SYMBOL_UNFIT, symbols.unfit);
  }

  /**
   * Writes the rows of `bytes` from index `first` on, except the last few, whose clusters may continue.
   * `bytes` starts with a cluster. Returns the index of the first row left, and of the cluster that it starts in.
   */
  rows(
    bytes: Uint8Array,
    first: number,
    label: number,
    layout: RowLayout,
    write: (lines: Buffer) => void,
  ): { row: number; cluster: number } {
    const { text, starts, out, gaps, pairs, symbols, changes, kernels } = this.space;
    const { columns, byteX, textX, upper, offsetDigits } = layout;
    const last = first + roundDown(Math.max(0, bytes.length - first - MAX_CLUSTER_BYTES - 8), columns);
    text.set(bytes);
    if (!this.segment(bytes.length)) return { row: first, cluster: 0 };

    byteX.forEach((x, column) => (gaps[column] = (byteX[column + 1] ?? textX - 1) - x));
    pairs.write(upper ? PAIRS.toUpperCase() : PAIRS);
    for (let row = first, step = roundDown(BATCH, columns); row < last; row += step) {
      const count = Math.min(step, last - row) / columns;
      const end = kernels.formatGrid(
        text.byteOffset + row,
        starts.byteOffset + table.START_SIZE * row,
        count,
        columns,
        out.byteOffset,
        label + row - first,
        offsetDigits,
        gaps.byteOffset,
        pairs.byteOffset,
        symbols.byteOffset,
        this.isColoured ? changes.byteOffset : 0,
      );
      write(out.subarray(0, end - out.byteOffset));
    }
    let cluster = last;
    while (text[table.SYMBOL_PLANE + cluster] === table.SYMBOL_FILLER) cluster--;
    return { row: last, cluster };
  }

  /** False if the block has more kinds of cluster than there is room left for. */
  private segment(length: number): boolean {
    const { text, starts, links, kernels } = this.space;
    this.clusters.makeRoom();
    const end = text.byteOffset + length;
    const leads = this.space.leads.byteOffset - text.byteOffset / 8;
    kernels.classifyBytes(
      text.byteOffset,
      end,
      leads,
      styleOf(Kind.Nul),
      styleOf(Kind.Space),
      styleOf(Kind.Ascii),
      styleOf(Kind.Control),
      styleOf(Kind.Invalid),
    );
    for (let from = text.byteOffset; ;) {
      from = kernels.segmentUtf8(
        from,
        end,
        leads,
        starts.byteOffset + table.START_SIZE * (from - text.byteOffset),
        links.byteOffset,
        LINK_MASK,
      );
      if (from === end) return true;
      if (!this.clusters.addMissed()) return false;
    }
  }

  /** Fills in how a cluster is drawn, and returns the length of its text. */
  private describe({ text, kind, ascii, drawn, width }: Glyph, memory: Buffer, at: number): number {
    const length = memory.write(drawn, at + table.CLUSTER_TEXT);
    memory[at + table.CLUSTER_STYLE] = styleOf(kind);
    memory[at + table.CLUSTER_SYMBOL] =
      ascii || (drawn !== '' && this.symbols.unicode ? table.SYMBOL_DRAWN : STAND_INS[standInFor(kind)]);
    memory[at + table.CLUSTER_WIDTH] = width;
    memory[at + table.CLUSTER_HAS_HIDDEN_PART] = Number(drawn !== text);
    memory.writeUInt16LE(length, at + table.CLUSTER_TEXT_LENGTH);
    return length;
  }
}
