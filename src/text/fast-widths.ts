import { CLUSTER_WIDTH, GRID_BLOCK, UNMEASURED, WIDTH_SIZE } from '../kernels/constants.js';
import { workspace } from '../kernels/workspace.js';
import { CLUSTER_TABLE_SIZES, ClusterTable, LINK_MASK } from './cluster-table.js';
import { Kind } from './glyph.js';
import type { LineWidth } from './line-width.js';
import type { Segmenter } from './segmenter.js';
import { emptyCells } from './text-window.js';

const LINE_FEED = 10;

/**
 * Measures lines of UTF-8 through the kernel in assembly/width.ts. From a control or an invalid byte to the end
 * of its line, the text goes through the LineWidth instead.
 */
export class FastWidths {
  private readonly space = workspace({
    text: GRID_BLOCK,
    widths: WIDTH_SIZE * GRID_BLOCK,
    ...CLUSTER_TABLE_SIZES,
  });
  private readonly widths = new Float64Array(
    this.space.widths.buffer,
    this.space.widths.byteOffset,
    GRID_BLOCK,
  );
  private readonly cells = emptyCells(GRID_BLOCK);
  private readonly clusters: ClusterTable;

  constructor(
    private readonly segmenter: Segmenter,
    private readonly line: LineWidth,
  ) {
    this.clusters = new ClusterTable(this.space, segmenter.ambiguousWide, (glyph, memory, at) => {
      const isControl = glyph.kind === Kind.Control;
      memory[at + CLUSTER_WIDTH] = isControl ? UNMEASURED : line.widthOf(glyph);
      return 0;
    });
  }

  /** Reads whole clusters from the start of `bytes`, never all of them, and returns their length. */
  read(bytes: Uint8Array, onLine: (width: number) => void): number {
    this.space.text.set(bytes);
    this.clusters.makeRoom();
    for (let at = 0; ;) {
      if (this.line.isAtEnd) at = this.readPlain(at, bytes.length, onLine);
      const end = bytes.indexOf(LINE_FEED, at) + 1;
      if (end === 0 || end === bytes.length) return at;
      this.segmenter.segment(bytes, at, end, this.cells);
      for (; at < end; at++) {
        const glyph = this.cells[at];
        const width = glyph ? this.line.add(glyph) : undefined;
        if (width !== undefined) onLine(width);
      }
    }
  }

  private readPlain(from: number, to: number, onLine: (width: number) => void): number {
    const { line, widths } = this;
    const { kernels, links, text } = this.space;
    const base = text.byteOffset;
    let at = base + from;
    do {
      at = kernels.measureLines(
        at,
        base + to,
        widths.byteOffset,
        line.column,
        line.tabSize,
        links.byteOffset,
        LINK_MASK,
      );
      for (let index = 0, count = kernels.lastLineCount(); index < count; index++) onLine(widths[index]);
      line.startAt(kernels.lastColumn());
    } while (kernels.lastStopWasMiss() && this.clusters.addMissed());
    if (at > base + from) line.isStarted = text[at - base - 1] !== LINE_FEED;
    return at - base;
  }
}
