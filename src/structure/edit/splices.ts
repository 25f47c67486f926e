import { splice, type Change } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Span } from './slot.js';
import { RefusedEdit } from './refusal.js';

export interface Replacement extends Span {
  readonly bytes: Buffer;
}

export const documentOf = (source: ByteSource): PieceTree =>
  source instanceof PieceTree ? source : PieceTree.of(source);

/** Insertions at one point keep their order. Two fields may share bytes only if they want the same in them. */
export function changeOf(document: PieceTree, replacements: readonly Replacement[]): Change {
  const kept: Replacement[] = [];
  for (const next of replacements.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    const last = kept.at(-1);
    if (!last || last.to <= next.from) kept.push(next);
    else if (last.from !== next.from || last.to !== next.to || !last.bytes.equals(next.bytes))
      throw new RefusedEdit(`${last.path} and ${next.path} share bytes, and both would have to change`);
  }
  // One source for all the new bytes takes far less memory than one for each.
  const added = PieceTree.from(Buffer.concat(kept.map(({ bytes }) => bytes)));
  let used = 0;
  return kept.map(({ from, to, bytes }) =>
    splice(document, from, to, added.slice(used, (used += bytes.length))),
  );
}
