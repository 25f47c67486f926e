import { HexvError } from '../support/errors.js';
import { binarySearch } from '../support/units.js';
import { MemorySource, type ByteSource, type Range } from './source.js';

/** `size` bytes of `source`, from `start`. */
export interface Piece {
  readonly source: ByteSource;
  readonly start: number;
  readonly size: number;
}

/** A piece, and where in the tree it lies. */
export interface PlacedPiece extends Piece {
  readonly offset: number;
}

/** A source that is itself made of pieces, which `pieces` gives in its place. */
export interface CompositeSource extends ByteSource {
  piecesWithin(from: number, to: number): Iterable<PlacedPiece>;
}

function isComposite(source: ByteSource): source is CompositeSource {
  return 'piecesWithin' in source;
}

interface Leaf extends Piece {
  readonly height: 0;
}

interface Branch {
  readonly left: Node;
  readonly right: Node;
  readonly size: number;
  readonly height: number;
}

type Node = Leaf | Branch;

function isLeaf(node: Node): node is Leaf {
  return node.height === 0;
}

function branch(left: Node, right: Node): Branch {
  return { left, right, size: left.size + right.size, height: Math.max(left.height, right.height) + 1 };
}

/** Joins two trees whose heights differ by at most two. */
function balanced(left: Node, right: Node): Branch {
  if (left.height > right.height + 1) {
    const { left: outer, right: inner } = left as Branch;
    if (isLeaf(inner) || outer.height >= inner.height) return branch(outer, branch(inner, right));
    return branch(branch(outer, inner.left), branch(inner.right, right));
  }
  if (right.height > left.height + 1) {
    const { left: inner, right: outer } = right as Branch;
    if (isLeaf(inner) || outer.height >= inner.height) return branch(branch(left, inner), outer);
    return branch(branch(left, inner.left), branch(inner.right, outer));
  }
  return branch(left, right);
}

function join(left: Node, right: Node): Node {
  if (!isLeaf(left) && left.height > right.height + 1) return balanced(left.left, join(left.right, right));
  if (!isLeaf(right) && right.height > left.height + 1) return balanced(join(left, right.left), right.right);
  return branch(left, right);
}

function slice(node: Node, from: number, to: number): Node {
  if (from === 0 && to === node.size) return node;
  if (isLeaf(node)) return { source: node.source, start: node.start + from, size: to - from, height: 0 };
  const middle = node.left.size;
  if (to <= middle) return slice(node.left, from, to);
  if (from >= middle) return slice(node.right, from - middle, to - middle);
  return join(slice(node.left, from, middle), slice(node.right, 0, to - middle));
}

function read(node: Node, target: Uint8Array, position: number): void {
  if (isLeaf(node)) return node.source.read(target, node.start + position);
  const inLeft = node.left.size - position;
  if (inLeft >= target.length) return read(node.left, target, position);
  if (inLeft <= 0) return read(node.right, target, -inLeft);
  read(node.left, target.subarray(0, inLeft), position);
  read(node.right, target.subarray(inLeft), 0);
}

/** The offsets before which there is a gap, in order, in a tree of which this one starts at `origin`. */
interface Gaps {
  readonly offsets: readonly number[];
  readonly origin: number;
}

/**
 * An immutable byte sequence: a height-balanced tree of pieces of other sources. Slicing and
 * joining cost O(log pieces) whatever the byte count, and share structure with their inputs.
 */
export class PieceTree implements ByteSource {
  static readonly empty = new PieceTree(undefined);

  readonly size: number;

  private constructor(
    private readonly root: Node | undefined,
    private readonly gaps?: Gaps,
  ) {
    this.size = root?.size ?? 0;
    if (this.size > Number.MAX_SAFE_INTEGER) throw new HexvError('that would pass the size limit of 8 PiB');
  }

  /** A tree of one piece. */
  static of(source: ByteSource, start = 0, size = source.size - start): PieceTree {
    return size === 0 ? PieceTree.empty : new PieceTree({ source, start, size, height: 0 });
  }

  /** A tree over bytes in memory, which must not change afterwards. */
  static from(bytes: Uint8Array): PieceTree {
    return PieceTree.of(new MemorySource(bytes));
  }

  /** The parts, one after the other. */
  static concat(parts: readonly PieceTree[]): PieceTree {
    const roots = parts.map((part) => part.root).filter((root) => root !== undefined);
    const joinAll = (from: number, to: number): Node => {
      const middle = (from + to) >>> 1;
      return to - from === 1 ? roots[from] : join(joinAll(from, middle), joinAll(middle, to));
    };
    return roots.length === 0 ? PieceTree.empty : new PieceTree(joinAll(0, roots.length));
  }

  /** Levels of branches above the deepest piece. */
  get height(): number {
    return this.root?.height ?? 0;
  }

  /** The bytes from `from` up to `to`, both within the tree. */
  slice(from: number, to = this.size): PieceTree {
    if (from < 0 || to > this.size || from > to)
      throw new RangeError(`no range ${from}..${to} in ${this.size} bytes`);
    const gaps = this.gaps && { offsets: this.gaps.offsets, origin: this.gaps.origin + from };
    return this.root && from < to ? new PieceTree(slice(this.root, from, to), gaps) : PieceTree.empty;
  }

  /** The same bytes, with a gap in their addresses before each of these offsets. A slice keeps its gaps. */
  withGaps(offsets: readonly number[]): PieceTree {
    return offsets.length === 0 ? this : new PieceTree(this.root, { offsets, origin: 0 });
  }

  /** The same bytes, with the gaps of a tree of the same size. */
  withGapsOf({ gaps }: PieceTree): PieceTree {
    return gaps ? new PieceTree(this.root, gaps) : this;
  }

  /** The whole stretches between gaps that a range touches, and at least one. With no gaps, that is the tree. */
  stretchesIn({ from, to }: Range): Range[] {
    const { offsets = [], origin = 0 } = this.gaps ?? {};
    const first = origin + Math.max(0, Math.min(from, this.size - 1));
    let index = binarySearch(offsets.length, (i) => offsets[i] <= first);
    const stretches: Range[] = [];
    for (let start = Math.max(0, (offsets[index - 1] ?? 0) - origin); ; index++) {
      const end = Math.min(this.size, (offsets[index] ?? Infinity) - origin);
      stretches.push({ from: start, to: end });
      if (end >= Math.min(to, this.size)) return stretches;
      start = end;
    }
  }

  read(target: Uint8Array, position: number): void {
    if (!this.root || target.length === 0) return;
    read(this.root, target, position);
  }

  /** The pieces within a range, in order, cut to fit it. */
  *pieces(from = 0, to = this.size): Generator<PlacedPiece> {
    const pending = this.root && from < to ? [this.root] : [];
    let offset = 0;
    for (let node = pending.pop(); node && offset < to; node = pending.pop()) {
      const end = offset + node.size;
      if (end > from && !isLeaf(node)) {
        pending.push(node.right, node.left);
        continue;
      }
      if (end > from && isLeaf(node)) {
        const first = Math.max(from, offset);
        const { source } = node;
        const [start, size] = [node.start + (first - offset), Math.min(to, end) - first];
        if (!isComposite(source)) yield { source, start, size, offset: first };
        else
          for (const piece of source.piecesWithin(start, start + size))
            yield { ...piece, offset: piece.offset - start + first };
      }
      offset = end;
    }
  }
}
