import { applyChange, type Change, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, type Range } from '../../bytes/source.js';
import { ByteStore } from '../../storage/byte-store.js';
import type { Job } from '../../support/job.js';
import { MatchList } from './match-list.js';
import type { Matcher } from './matcher.js';
import { scan, type Visit } from './search.js';
import { StreamSearch } from './stream.js';

export interface Replacement {
  readonly matcher: Matcher;
  readonly bytes: Uint8Array;
  /** How many matches to replace at most. */
  readonly most: number;
}

/** The part of a document in which to replace. */
export interface Scope {
  /** This is searched as if it were all that there is, just as a stream of it would be. */
  readonly text: Range;
  /** Parts of the text, in order, to which the matches are limited. The default is all of it. */
  readonly ranges?: readonly Range[];
}

/** Visits the matches that a replacement takes, in order. */
export function* scanScope(
  document: PieceTree,
  matcher: Matcher,
  { text, ranges = [text] }: Scope,
  visit: Visit,
): Job {
  const origin = text.from;
  const source = document.slice(origin, text.to);
  let isStopped = false;
  for (const { from, to } of ranges) {
    const visitMoved: Visit = (match) =>
      (isStopped = Boolean(visit({ from: origin + match.from, to: origin + match.to })));
    yield* scan(source, matcher, { from: from - origin, to: to - origin }, visitMoved, to - origin);
    if (isStopped) return;
  }
}

/** The first `most` matches of a scope. */
export function* collectMatches(
  document: PieceTree,
  matcher: Matcher,
  scope: Scope,
  most: number,
): Job<MatchList> {
  const matches = new MatchList();
  if (most > 0) yield* scanScope(document, matcher, scope, (match) => matches.add(match) >= most);
  return matches;
}

interface Batch {
  readonly document: PieceTree;
  readonly matches: MatchList;
  readonly inserted: PieceTree;
}

/** A splice that keeps no tree of what it removes, and cuts one when asked. */
class MatchSplice implements Splice {
  constructor(
    private readonly batch: Batch,
    private readonly index: number,
  ) {}

  get from(): number {
    return this.batch.matches.startOf(this.index);
  }

  get removed(): PieceTree {
    return this.batch.document.slice(this.from, this.batch.matches.endOf(this.index));
  }

  get inserted(): PieceTree {
    return this.batch.inserted;
  }
}

/** The change that puts `inserted` in place of each match. */
export function changeReplacing(document: PieceTree, matches: MatchList, inserted: PieceTree): Change {
  const batch = { document, matches, inserted };
  return Array.from({ length: matches.count }, (_, index) => new MatchSplice(batch, index));
}

/** Beyond this many, the result so far is written to a temporary file instead of being kept as pieces. */
const MOST_PIECES = 20_000;

/** The document with any number of matches replaced, in constant memory and with no way to undo it. */
export function* replaceInDocument(
  original: PieceTree,
  { matcher, bytes, most }: Replacement,
  text: Range,
): Job<{ document: PieceTree; count: number }> {
  const inserted = PieceTree.from(bytes);
  const store = new ByteStore();
  // The matches count from `stored`, before which the result is in the store.
  let [matches, stored, count] = [new MatchList(), 0, 0];
  const replacedUpTo = (end: number): PieceTree => {
    const part = original.slice(stored, end);
    return applyChange(part, changeReplacing(part, matches, inserted));
  };
  const search = scanScope(original, matcher, { text }, ({ from, to }) => {
    matches.add({ from: from - stored, to: to - stored });
    return ++count >= most;
  });
  for (const progress of most > 0 ? search : []) {
    yield progress;
    if (matches.count < MOST_PIECES) continue;
    const end = stored + matches.endOf(matches.count - 1);
    for (const block of blocksOf(replacedUpTo(end))) {
      store.add(block.bytes);
      yield progress;
    }
    [matches, stored] = [new MatchList(), end];
  }
  return { document: PieceTree.concat([store.since(0), replacedUpTo(original.size)]), count };
}

/** Where the result of replacing in a stream goes. */
export interface ReplaceOutput {
  add(bytes: Buffer, from: number, to: number): void;
  /** This is called before each wait for input. */
  flush(): void;
}

/** Replaces in input that can be read only once. Feed the blocks to `search`. */
export class StreamReplacer {
  count = 0;
  readonly search: StreamSearch;

  constructor({ matcher, bytes, most }: Replacement, output: ReplaceOutput) {
    const replacement = Buffer.from(bytes);
    let passed = 0;
    this.search = new StreamSearch(
      matcher,
      { start: 0 },
      {
        onMatch: (block, from, to, origin) => {
          if (this.count >= most) return;
          output.add(block, passed - origin, from);
          output.add(replacement, 0, replacement.length);
          passed = origin + to;
          this.count++;
        },
        onSettled: (block, to, origin) => {
          output.add(block, passed - origin, to);
          output.flush();
          passed = origin + to;
        },
      },
    );
  }
}
