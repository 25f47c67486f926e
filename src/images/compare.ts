import { diff } from '../analysis/diff/diff.js';
import { hunk, type Hunk } from '../analysis/diff/pair.js';
import type { Splice } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import type { Image } from './image.js';

/**
 * The differences between two images, in order, as splices whose `from` is an address. Where only one has
 * bytes, the other side is empty.
 */
export function* differencesByAddress(first: Image, second: Image): Generator<Splice> {
  const edges = [first, second].flatMap(({ map }) =>
    map.stretches.flatMap(({ address, size }) => [address, address + size]),
  );
  const sorted = [...new Set(edges)].sort((a, b) => a - b);
  for (let index = 1; index < sorted.length; index++) {
    const [from, size] = [sorted[index - 1], sorted[index] - sorted[index - 1]];
    const [removed, inserted] = [first, second].map(({ map, content }) => {
      const offset = map.offsetOf(from);
      return offset === undefined ? PieceTree.empty : content.slice(offset, offset + size);
    });
    if (removed.size !== inserted.size) yield { from, removed, inserted };
    if (removed.size === 0 || inserted.size === 0) continue;
    const found: Hunk[] = [];
    const job = diff(removed, inserted, (each) => found.push(each), hunk(0, size, 0, size), {
      aligned: true,
    });
    for (let isDone = false; !isDone;) {
      isDone = job.next().done ?? false;
      for (const { a } of found.splice(0))
        yield {
          from: from + a.from,
          removed: removed.slice(a.from, a.to),
          inserted: inserted.slice(a.from, a.to),
        };
    }
  }
}
