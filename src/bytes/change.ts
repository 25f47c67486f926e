import { PieceTree } from './piece-tree.js';
import { SplicedSource } from './spliced-source.js';

/** A change of more splices than this is applied as it is read, and not built into the tree. */
const MOST_SPLICES_BUILT = 20_000;

/** One range replaced by other bytes. `from` counts in the document as it was. */
export interface Splice {
  readonly from: number;
  readonly removed: PieceTree;
  readonly inserted: PieceTree;
}

/** Splices made at once: in order of position, and not overlapping. */
export type Change = readonly Splice[];

/** The splice that puts `inserted` in place of a range of `document`. */
export function splice(document: PieceTree, from: number, to: number, inserted: PieceTree): Splice {
  return { from, removed: document.slice(from, to), inserted };
}

export function applyChange(document: PieceTree, change: Change): PieceTree {
  if (change.length > MOST_SPLICES_BUILT) return PieceTree.of(new SplicedSource(document, change));
  const parts: PieceTree[] = [];
  let kept = 0;
  for (const { from, removed, inserted } of change) {
    parts.push(document.slice(kept, from), inserted);
    kept = from + removed.size;
  }
  parts.push(document.slice(kept));
  return PieceTree.concat(parts);
}

/** By how many bytes a change lengthens its document. */
export function growthOf(change: Change): number {
  return change.reduce((sum, { removed, inserted }) => sum + inserted.size - removed.size, 0);
}

/** The change that takes the result of `change` back to where it began. */
export function invertChange(change: Change): Change {
  let growth = 0;
  return change.map(({ from, removed, inserted }) => {
    const inverse = { from: from + growth, removed: inserted, inserted: removed };
    growth += inserted.size - removed.size;
    return inverse;
  });
}

/**
 * Turns a document built on `original` back into one change to it. Pieces of the original that are
 * still in their order count as kept; everything else is an edit.
 */
export function changeSince(original: PieceTree, document: PieceTree): Change {
  const [base] = original.pieces();
  const change: Splice[] = [];
  let [oldEnd, newEnd] = [0, 0];
  const keep = (start: number, offset: number, size: number): void => {
    if (start > oldEnd || offset > newEnd)
      change.push(splice(original, oldEnd, start, document.slice(newEnd, offset)));
    [oldEnd, newEnd] = [start + size, offset + size];
  };
  for (const { source, start, offset, size } of document.pieces()) {
    if (source === base?.source && start >= oldEnd) keep(start, offset, size);
  }
  keep(original.size, document.size, 0);
  return change;
}

/** As `changeSince`, for a document that was only overwritten: all that is not in its old place is an edit. */
export function overwritesSince(original: PieceTree, document: PieceTree): Change {
  const [base] = original.pieces();
  const ranges: { from: number; to: number }[] = [];
  for (const { source, start, offset, size } of document.pieces()) {
    if (source === base?.source && start === offset) continue;
    if (ranges.at(-1)?.to === offset) ranges[ranges.length - 1].to += size;
    else ranges.push({ from: offset, to: offset + size });
  }
  return ranges.map(({ from, to }) => splice(original, from, to, document.slice(from, to)));
}
