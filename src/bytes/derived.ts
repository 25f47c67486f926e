import { MiB } from '../support/units.js';
import { PieceTree } from './piece-tree.js';
import { readRange, type ByteSource } from './source.js';

/** Other bytes, each XORed with a repeating key as it is read. */
export class XorSource implements ByteSource {
  readonly size: number;

  constructor(
    readonly inner: PieceTree,
    readonly key: Uint8Array,
  ) {
    this.size = inner.size;
  }

  read(target: Uint8Array, position: number): void {
    const { key } = this;
    this.inner.read(target, position);
    for (let i = 0, k = position % key.length; i < target.length; i++) {
      target[i] ^= key[k];
      if (++k === key.length) k = 0;
    }
  }
}

/** Other bytes, last first. */
export class ReversedSource implements ByteSource {
  readonly size: number;

  constructor(readonly inner: PieceTree) {
    this.size = inner.size;
  }

  read(target: Uint8Array, position: number): void {
    this.inner.read(target, this.size - position - target.length);
    target.reverse();
  }
}

/**
 * A copy to be put into a document. A small one is read now, and so outlives changes to its file; either
 * way it is a source of its own, so it counts as an edit and not as the file's bytes.
 */
export function copyOf(bytes: PieceTree): PieceTree {
  return bytes.size <= MiB ? PieceTree.from(readRange(bytes, 0, bytes.size)) : PieceTree.of(bytes);
}
