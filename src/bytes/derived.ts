import { PieceTree } from './piece-tree.js';
import type { ByteSource } from './source.js';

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

/** The bytes that a source works its own out from, if it is that kind of source. */
export function innerOf(source: ByteSource): PieceTree | undefined {
  const inner = 'inner' in source ? source.inner : source;
  return inner instanceof PieceTree ? inner : undefined;
}
