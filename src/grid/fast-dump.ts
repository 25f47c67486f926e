import { workspace } from '../kernels/workspace.js';
import { KiB, MiB, roundDown } from '../support/units.js';
import { glyphOf, Kind, type Glyph } from '../text/glyph.js';
import { continues, joiningOf } from '../text/joining.js';
import { MAX_CLUSTER_BYTES, MAX_CLUSTER_CODE_POINTS } from '../text/segmenter.js';
import type { RowLayout } from './layout.js';
import { PLAIN, styleChange } from './style.js';
import { standInFor, type Symbols } from './symbols.js';
import type { Theme } from './theme.js';

const BLOCK = 64 * KiB;
const PLANE = BLOCK + 128;
const LINKS = 512 * KiB;
/** Rows are written this many bytes at a time, which about fills a pipe. One byte gives at most the other number. */
const [BATCH, MOST_OUTPUT] = [4 * KiB, 128];
const CLUSTER_SIZE = 8;
const NO_JOIN = 1;
const [FILLER, DRAWN] = [129, 133];
const STAND_INS = { hidden: 130, loneMark: 131, unfit: 132 };
const KIND = 3;
const PAIRS = Array.from({ length: 256 }, (_, byte) => `${byte.toString(16).padStart(2, '0')}  `).join('');

/**
 * The same lines as GridDump makes of unmarked UTF-8, from the kernels in assembly/grid.ts.
 * It lays out their tables, and teaches them each cluster.
 */
export class FastDump {
  private readonly space = workspace({
    text: 3 * PLANE,
    starts: 4 * BLOCK,
    out: BATCH * MOST_OUTPUT,
    gaps: 256,
    pairs: 4 * 256,
    symbols: 4 * 133,
    changes: 16 * 16 * 16,
    links: 12 * LINKS,
    clusters: 4 * MiB,
  });
  private readonly memory = Buffer.from(this.space.text.buffer);
  /** The text of each cluster, by its address. */
  private readonly texts = new Map<number, string>();
  private used = 0;
  private linked = 0;

  constructor(
    theme: Theme,
    private readonly symbols: Symbols,
    private readonly isColoured: boolean,
    private readonly ambiguousWide: boolean,
  ) {
    const { space } = this;
    const styles = [PLAIN, theme.muted, theme.bytes[Kind.Hidden], ...theme.bytes];
    for (const [from, before] of styles.entries()) {
      for (const [to, after] of styles.entries()) {
        const at = 16 * (16 * from + to);
        if (before !== after) space.changes[at + 15] = space.changes.write(styleChange(before, after), at);
      }
    }
    const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    for (const [index, symbol] of [
      ...ascii,
      symbols.border,
      symbols.filler,
      symbols.hidden,
      symbols.loneMark,
      symbols.unfit,
    ].entries())
      space.symbols[4 * index + 3] = space.symbols.write(symbol, 4 * index);
  }

  /**
   * Writes the rows of `bytes` from index `first` on, but for the last few, whose clusters may go on.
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
        starts.byteOffset + 4 * row,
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
    while (text[2 * PLANE + cluster] === FILLER) cluster--;
    return { row: last, cluster };
  }

  /** False if the block has more kinds of cluster than there is room left for. */
  private segment(length: number): boolean {
    const { text, starts, links, clusters, kernels } = this.space;
    const isFull = (share: number): boolean =>
      this.used > share * clusters.length || this.linked > (share * LINKS) / 2;
    if (isFull(0.8)) this.forget();
    const end = text.byteOffset + length;
    kernels.classifyBytes(text.byteOffset, end);
    for (let from = text.byteOffset; ;) {
      from = kernels.segmentUtf8(
        from,
        end,
        starts.byteOffset + 4 * (from - text.byteOffset),
        links.byteOffset,
        LINKS - 1,
      );
      if (from === end) return true;
      if (isFull(0.99)) return false;
      this.teach(kernels.lastMissedPrefix(), kernels.lastMissedCodePoint());
    }
  }

  private teach(prefix: number, codePoint: number): void {
    const { memory, space } = this;
    const before = this.texts.get(prefix) ?? '';
    const joins =
      prefix === 0 ||
      ([...before].length < MAX_CLUSTER_CODE_POINTS &&
        continues(before, memory.readUInt16LE(prefix), codePoint));
    const link = space.kernels.linkAt(space.links.byteOffset, LINKS - 1, prefix, codePoint);
    const cluster = joins
      ? this.store(
          glyphOf(before + String.fromCodePoint(codePoint), this.ambiguousWide),
          joiningOf(codePoint),
        )
      : NO_JOIN;
    [cluster, prefix, codePoint].forEach((value, index) => memory.writeUInt32LE(value, link + 4 * index));
    this.linked++;
  }

  /** Lays out a `Cluster`, and returns its address. */
  private store({ text, kind, ascii, drawn, width }: Glyph, joining: number): number {
    const { memory } = this;
    const at = this.space.clusters.byteOffset + this.used;
    const length = memory.write(drawn, at + CLUSTER_SIZE);
    memory.writeUInt16LE(joining, at);
    memory[at + 2] = KIND + kind;
    memory[at + 3] = ascii || (drawn !== '' && this.symbols.unicode ? DRAWN : STAND_INS[standInFor(kind)]);
    memory[at + 4] = width;
    memory[at + 5] = Number(drawn !== text);
    memory.writeUInt16LE(length, at + 6);
    this.used += CLUSTER_SIZE + 4 * Math.ceil(length / 4);
    this.texts.set(at, text);
    return at;
  }

  private forget(): void {
    this.space.links.fill(0);
    this.texts.clear();
    this.used = this.linked = 0;
  }
}
