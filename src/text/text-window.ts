import type { PieceTree } from '../bytes/piece-tree.js';
import { salvage } from '../bytes/salvage.js';
import type { Range } from '../bytes/source.js';
import { KiB, roundDown } from '../support/units.js';
import { MISSING_GLYPH, type Glyph } from './glyph.js';
import { MAX_CLUSTER_BYTES, type Cells, type Segmenter } from './segmenter.js';

/** Decoded bytes. A window starts and ends on cluster boundaries. */
export interface TextWindow {
  /** The file offset of `bytes[0]`. */
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly cells: Cells;
}

/** A grapheme cluster at its place in the file. */
export interface Cluster extends Range {
  readonly glyph: Glyph;
}

const CHUNK = KiB;
const LOOK_BACKS = [32, 512, 16 * KiB];

/**
 * The first cluster boundary from `anchor` on. It depends on the bytes near the anchor alone, so every
 * view agrees on it, even in a run so long that no sure boundary lies within the look back.
 */
function chunkStart(document: PieceTree, segmenter: Segmenter, anchor: number): number {
  if (anchor === 0 || anchor >= document.size) return Math.min(anchor, document.size);
  const end = Math.min(document.size, anchor + MAX_CLUSTER_BYTES + 8);
  for (let round = 0; ; round++) {
    const from = Math.max(0, anchor - LOOK_BACKS[round]);
    const { bytes } = salvage(document, from, end);
    let index = anchor - from;
    let sure = from === 0 ? 0 : segmenter.firstSureBoundary(bytes, index, from);
    if (sure === undefined && round + 1 < LOOK_BACKS.length) continue;
    sure ??= segmenter.firstSureCharacter(bytes, index, from) ?? 0;
    const cells = emptyCells(bytes.length);
    segmenter.segment(bytes, sure, bytes.length, cells);
    while (cells[index] === null) index++;
    return from + index;
  }
}

export function emptyCells(length: number): Cells {
  return new Array<Glyph | null>(length).fill(null);
}

/** Decodes at least the given range. A cluster comes out the same whatever range is asked for, and ends at a gap. */
export function decodeWindow(document: PieceTree, segmenter: Segmenter, range: Range): TextWindow {
  const stretches = document.stretchesIn(range);
  if (stretches[0].from === 0 && stretches[0].to === document.size)
    return decodeStretch(document, segmenter, range);
  const windows = stretches.map(({ from, to }) =>
    decodeStretch(document.slice(from, to), segmenter, {
      from: Math.max(0, range.from - from),
      to: range.to - from,
    }),
  );
  return {
    start: stretches[0].from + windows[0].start,
    bytes: Buffer.concat(windows.map(({ bytes }) => bytes)),
    cells: windows.flatMap(({ cells }) => cells),
  };
}

function decodeStretch(document: PieceTree, segmenter: Segmenter, { from, to }: Range): TextWindow {
  let anchor = roundDown(from, CHUNK);
  let start = chunkStart(document, segmenter, anchor);
  if (start > from) start = chunkStart(document, segmenter, (anchor -= CHUNK));
  const edges = [start];
  while (edges[edges.length - 1] < Math.min(to, document.size)) {
    edges.push(chunkStart(document, segmenter, (anchor += CHUNK)));
  }

  const { bytes, missing } = salvage(document, start, edges[edges.length - 1]);
  const cells = emptyCells(bytes.length);
  for (let i = 1; i < edges.length; i++)
    segmenter.segment(bytes, edges[i - 1] - start, edges[i] - start, cells);
  for (const gap of missing) cells.fill(MISSING_GLYPH, gap.from - start, gap.to - start);
  return { start, bytes, cells };
}

/** The cluster that holds `offset`, or undefined outside the window. */
export function clusterIn({ start, bytes, cells }: TextWindow, offset: number): Cluster | undefined {
  let from = offset - start;
  if (from < 0 || from >= bytes.length) return undefined;
  let to = from + 1;
  while (cells[from] === null) from--;
  while (to < bytes.length && cells[to] === null) to++;
  return { from: start + from, to: start + to, glyph: cells[from] as Glyph };
}

let latest: { document: PieceTree; segmenter: Segmenter; window: TextWindow } | undefined;

/** As `decodeWindow`, but reusing the latest window: most keys move the cursor within it. */
export function windowOver(document: PieceTree, segmenter: Segmenter, range: Range): TextWindow {
  if (latest?.document === document && latest.segmenter === segmenter) {
    const { start, bytes } = latest.window;
    if (start <= range.from && start + bytes.length >= Math.min(range.to, document.size))
      return latest.window;
  }
  latest = { document, segmenter, window: decodeWindow(document, segmenter, range) };
  return latest.window;
}

/** The cluster that holds `offset`, or undefined at the end of the document. */
export function clusterAt(document: PieceTree, segmenter: Segmenter, offset: number): Cluster | undefined {
  if (offset < 0 || offset >= document.size) return undefined;
  return clusterIn(windowOver(document, segmenter, { from: offset, to: offset + 1 }), offset);
}

/** Visits each cluster of a window. `from` and `to` index its bytes. */
export function forEachCluster(
  { bytes, cells }: TextWindow,
  visit: (glyph: Glyph, from: number, to: number) => void,
): void {
  for (let from = 0, to = 1; from < bytes.length; from = to++) {
    while (to < bytes.length && cells[to] === null) to++;
    visit(cells[from] as Glyph, from, to);
  }
}

/** The distinct clusters that can safely be sent to a terminal, whole, to have it measure them. */
export function measurableIn(window: TextWindow, range: Range = { from: 0, to: Infinity }): Set<string> {
  const clusters = new Set<string>();
  forEachCluster(window, ({ text, drawn }, from, to) => {
    if (drawn !== '' && drawn === text && window.start + to > range.from && window.start + from < range.to)
      clusters.add(text);
  });
  return clusters;
}
