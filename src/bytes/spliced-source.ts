import { binarySearch } from '../support/units.js';
import type { Change } from './change.js';
import type { CompositeSource, PieceTree, PlacedPiece } from './piece-tree.js';

/** A stretch of the result that comes from one tree. */
interface Stretch {
  readonly tree: PieceTree;
  readonly start: number;
  readonly size: number;
  readonly offset: number;
}

/** A document with a change applied as it is read. A million splices cost 8 MB here, and 200 MB as nodes of a tree. */
export class SplicedSource implements CompositeSource {
  readonly size: number;
  /** Where the bytes that each splice inserts begin in the result. */
  private readonly starts: Float64Array;

  constructor(
    private readonly document: PieceTree,
    private readonly change: Change,
  ) {
    let growth = 0;
    this.starts = new Float64Array(change.length);
    change.forEach(({ from, removed, inserted }, index) => {
      this.starts[index] = from + growth;
      growth += inserted.size - removed.size;
    });
    this.size = document.size + growth;
  }

  read(target: Uint8Array, position: number): void {
    for (const { tree, start, size, offset } of this.stretches(position, position + target.length))
      tree.read(target.subarray(offset - position, offset - position + size), start);
  }

  *piecesWithin(from: number, to: number): Generator<PlacedPiece> {
    for (const { tree, start, size, offset } of this.stretches(from, to))
      for (const piece of tree.pieces(start, start + size))
        yield { ...piece, offset: piece.offset - start + offset };
  }

  private *stretches(from: number, to: number): Generator<Stretch> {
    const { starts, change, document } = this;
    for (
      let index = binarySearch(starts.length, (i) => starts[i] <= from) - 1, offset = from;
      offset < to;
      index++
    ) {
      const inserted = index < 0 ? undefined : change[index].inserted;
      const insertedEnd = inserted ? Math.min(to, starts[index] + inserted.size) : 0;
      if (inserted && offset < insertedEnd) {
        yield { tree: inserted, start: offset - starts[index], size: insertedEnd - offset, offset };
        offset = insertedEnd;
      }
      // The kept bytes run up to the next splice, or to the end.
      const isLast = index + 1 === starts.length;
      const [newEnd, oldEnd] = isLast
        ? [this.size, document.size]
        : [starts[index + 1], change[index + 1].from];
      const size = Math.min(to, newEnd) - offset;
      if (size > 0) yield { tree: document, start: oldEnd - (newEnd - offset), size, offset };
      offset += Math.max(0, size);
    }
  }
}
