import { fchmodSync, fstatSync, fsyncSync, ftruncateSync } from 'node:fs';
import { readFully, type PagedFile } from '../bytes/paged-file.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { FillSource, type Range, MemorySource, readRange, type ByteSource } from '../bytes/source.js';
import { ignoreErrors, causeOf, HexvError } from '../support/errors.js';
import { openSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { clamp, MiB } from '../support/units.js';
import { identify, JournalWriter, type Journal } from './journal.js';
import { readersOf, UserFile } from './user-file.js';
import { rollBack, rollForward, SYNC_INTERVAL } from './replay.js';
import { sampleOf } from './sample.js';
import { assertUntouched, syncWarning, type SavePlan, type SaveOutcome } from './save-plan.js';
import { differingRuns } from './sectors.js';

const LARGEST_IN_MEMORY = MiB;

/** Journals the bytes that really differ within `ranges`. Past either end counts as zeros, so holes stay holes. */
function* journalDifferences(
  writer: JournalWriter,
  fd: number,
  plan: SavePlan,
  ranges: readonly Range[],
): Job {
  const { document, oldSize } = plan;
  const total = ranges.reduce((sum, { from, to }) => sum + to - from, 0);
  const [oldBlock, newBlock] = [
    Buffer.allocUnsafe(Math.min(MiB, total)),
    Buffer.allocUnsafe(Math.min(MiB, total)),
  ];
  let [done, unsynced] = [0, 0];
  for (const range of ranges) {
    for (let offset = range.from; offset < range.to; offset += MiB) {
      const length = Math.min(MiB, range.to - offset);
      const [oldLength, newLength] = [
        clamp(oldSize - offset, 0, length),
        clamp(document.size - offset, 0, length),
      ];
      const before = oldBlock.subarray(0, length).fill(0, oldLength);
      const after = newBlock.subarray(0, length).fill(0, newLength);
      if (readFully(fd, before.subarray(0, oldLength), offset) < oldLength)
        throw new HexvError('it shrank during the save');
      document.read(after.subarray(0, newLength), offset);
      for (const { from, to } of differingRuns(before, after)) {
        writer.add(
          offset + from,
          before.subarray(from, Math.min(to, oldLength)),
          after.subarray(from, Math.min(to, newLength)),
        );
        unsynced += to - from;
      }
      if (unsynced >= SYNC_INTERVAL) {
        writer.sync();
        unsynced = 0;
      }
      yield { done: (done += length), total: 2 * total };
    }
  }
}

/** The file's old content: the journal's old bytes, over the file itself wherever the save left it alone. */
function formerContent(journal: Journal, stored: ByteSource, successor: PagedFile): PieceTree {
  const { oldSize, newSize } = journal.header;
  const untouched = PieceTree.concat([
    PieceTree.of(successor, 0, Math.min(oldSize, newSize)),
    PieceTree.of(new FillSource(Uint8Array.of(0), Math.max(0, oldSize - newSize))),
  ]);
  const parts: PieceTree[] = [];
  let kept = 0;
  for (const { offset, old } of journal.extents) {
    if (old.length === 0) continue;
    parts.push(untouched.slice(kept, offset), PieceTree.of(stored, old.at, old.length));
    kept = offset + old.length;
  }
  return PieceTree.concat([...parts, untouched.slice(kept)]);
}

/**
 * Writes the changed bytes into the file itself, behind a journal of old and new. On failure or
 * cancellation the old bytes go back; after a crash, `settle` finishes the job.
 */
export function* saveInPlace(plan: SavePlan, fd: number): Job<SaveOutcome> {
  const { document, path, stamp, oldSize, keepsOldBytes } = plan;
  const readers = keepsOldBytes ? readersOf(stamp) : [];
  const cutOff = readers.length > 0 && document.size < oldSize ? [{ from: document.size, to: oldSize }] : [];
  const sample = stamp?.isFile() ? ignoreErrors(() => sampleOf(fd, oldSize)) : undefined;
  const writer = new JournalWriter(
    { ...identify(path, stamp), sample, oldSize, newSize: document.size },
    stamp,
  );
  let unfinished: Journal | undefined;
  let successor: UserFile | undefined;
  let [isSaved, readsJournal] = [false, false];
  try {
    yield* journalDifferences(writer, fd, plan, [...plan.suspectRanges, ...cutOff]);
    const journal = writer.commit();
    assertUntouched(plan);
    if (stamp && readers.length > 0) {
      successor = new UserFile(openSync(path, 'r'), stamp, document.size, plan.name);
      // A small journal is kept in memory, so that undo does not cost a descriptor for each save.
      readsJournal = journal.file.size > LARGEST_IN_MEMORY;
      const stored = readsJournal ? journal.file : new MemorySource(readRange(journal.file, 0, Infinity));
      const former = formerContent(journal, stored, successor);
      for (const reader of readers) reader.formerContent = former;
    }

    unfinished = journal;
    for (const { done, total } of rollForward(fd, journal)) yield { done: total + done, total: 2 * total };
    // The cut comes last: its bytes may not be in the journal, so there is no way back from it.
    if (document.size < oldSize) ftruncateSync(fd, document.size);
    [unfinished, isSaved] = [undefined, true];
    // A frame that was drawn during the save read through it, and may have left old pages in its cache.
    successor?.forget();
    return { warning: document.size < oldSize ? syncWarning(() => fsyncSync(fd)) : undefined, successor };
  } finally {
    if (unfinished) undoWrites(plan, fd, unfinished, readers);
    // Writing clears the set-user-ID and set-group-ID bits.
    if (stamp && stamp.mode & 0o6000n) ignoreErrors(() => fchmodSync(fd, Number(stamp.mode & 0o7777n)));
    writer.remove();
    if (!isSaved || !readsJournal) writer.close();
    if (isSaved) for (const reader of readers) reader.close();
    else successor?.close();
    if (isSaved && readsJournal && readers.length === 1) readers[0].journal = writer.file;
  }
}

function undoWrites(plan: SavePlan, fd: number, journal: Journal, readers: UserFile[]): void {
  try {
    rollBack(fd, journal);
  } catch (error) {
    throw new HexvError(
      `it is half written (${causeOf(error)}); the next hexv to open it will repair it from ${journal.path}`,
    );
  }
  for (const reader of readers) {
    reader.formerContent = undefined;
    reader.renewStamp();
  }
  if (plan.origin && plan.isOriginIntact) {
    plan.origin.stamp = ignoreErrors(() => fstatSync(fd, { bigint: true })) ?? plan.origin.stamp;
  }
}
