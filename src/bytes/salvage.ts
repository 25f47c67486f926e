import { ignoreErrors } from '../support/errors.js';
import type { PieceTree } from './piece-tree.js';
import type { Range } from './source.js';

/** Bytes with gaps: the ranges in `missing` could not be read, and what `bytes` holds there means nothing. */
export interface Salvaged {
  readonly bytes: Uint8Array;
  readonly missing: readonly Range[];
}

/** Reads what can be read of a range, for showing a file that has shrunk or a disk with bad sectors. */
export function salvage(document: PieceTree, from: number, to: number): Salvaged {
  const bytes = new Uint8Array(to - from);
  const canRead = (start: number, end: number): boolean =>
    ignoreErrors(() => (document.read(bytes.subarray(start - from, end - from), start), true)) ?? false;

  const missing: Range[] = [];
  if (canRead(from, to)) return { bytes, missing };
  for (const { offset, size } of document.pieces(from, to)) {
    if (canRead(offset, offset + size)) continue;
    let [good, bad] = [offset, offset + size];
    while (bad - good > 1) {
      const middle = good + Math.floor((bad - good) / 2);
      if (canRead(good, middle)) good = middle;
      else bad = middle;
    }
    missing.push({ from: good, to: offset + size });
  }
  return { bytes, missing };
}
