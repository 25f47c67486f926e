import { diff } from '../analysis/diff/diff.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, readRange, type Range } from '../bytes/source.js';
import { ByteStore } from '../storage/byte-store.js';
import type { Job } from '../support/job.js';
import { SOURCE_COPY, SOURCE_READ, TARGET_COPY, TARGET_READ } from './bps.js';
import { withFooter } from './crc-footer.js';
import { MatchIndex, SHORTEST_MATCH, sharedLength } from './match-index.js';

/** Writes instructions, and keeps the two positions that their offsets count from. */
class Instructions {
  readonly output = new ByteStore();
  /** How much of the new file they give so far. */
  size = 0;
  private readonly copiedTo = { [SOURCE_COPY]: 0, [TARGET_COPY]: 0 };

  number(value: number): void {
    const bytes: number[] = [];
    for (; value >= 128; value = Math.floor(value / 128) - 1) bytes.push(value % 128);
    this.output.add(Uint8Array.of(...bytes, value + 128));
  }

  literal(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.start(TARGET_READ, bytes.length);
    this.output.add(bytes);
  }

  copy(action: number, from: number, length: number): void {
    if (length === 0) return;
    if (action === SOURCE_COPY && from === this.size) return this.start(SOURCE_READ, length);
    this.start(action, length);
    const step = from - this.copiedTo[action];
    this.number(Math.abs(step) * 2 + (step < 0 ? 1 : 0));
    this.copiedTo[action] = from + length;
  }

  private start(action: number, length: number): void {
    this.number((length - 1) * 4 + action);
    this.size += length;
  }
}

/** The BPS patch that turns `first` into `second`. */
export function* writeBps(first: PieceTree, second: PieceTree): Job<PieceTree> {
  const instructions = new Instructions();
  instructions.output.add(Buffer.from('BPS1'));
  for (const number of [first.size, second.size, 0]) instructions.number(number);

  // The comparison finds what stayed in order. These find what moved, and what the new bytes repeat.
  let moved: MatchIndex | undefined;
  const repeated = new MatchIndex(second.size);
  const addNewBytes = (range: Range): void => {
    if (range.to - range.from < SHORTEST_MATCH)
      return instructions.literal(readRange(second, range.from, range.to));
    const places = [
      { action: SOURCE_COPY, source: first, index: (moved ??= MatchIndex.of(first)) },
      { action: TARGET_COPY, source: second, index: repeated },
    ];
    for (const { bytes, offset } of blocksOf(second, range)) {
      let written = 0;
      for (let i = 0; i + SHORTEST_MATCH <= bytes.length;) {
        let best = { action: 0, from: 0, length: 0 };
        for (const { action, source, index } of places) {
          const from = index.find(bytes, i);
          const length = from === undefined ? 0 : sharedLength(source, from, bytes.subarray(i));
          if (from !== undefined && length > best.length) best = { action, from, length };
        }
        repeated.add(bytes, i, offset + i);
        if (best.length < SHORTEST_MATCH) {
          i++;
          continue;
        }
        instructions.literal(bytes.subarray(written, i));
        instructions.copy(best.action, best.from, best.length);
        written = i += best.length;
      }
      instructions.literal(bytes.subarray(written));
    }
  };

  let kept = 0;
  yield* diff(first, second, ({ a, b }) => {
    instructions.copy(SOURCE_COPY, kept, a.from - kept);
    addNewBytes(b);
    kept = a.to;
  });
  instructions.copy(SOURCE_COPY, kept, first.size - kept);
  return yield* withFooter(instructions.output.since(0), first, second);
}
