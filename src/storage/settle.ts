import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, HexvError, isExpected } from '../support/errors.js';
import { openSync, renameSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { closeQuietly, removeQuietly } from './files.js';
import { readJournal, storedBytes, type Journal } from './journal.js';
import { withLock } from './lock.js';
import { sizeOf } from './open-file.js';
import { paddedRead, rollBack, rollForward } from './replay.js';
import { stampOf, type Stamp } from './stamp.js';
import { fileKey, namesFor, stateFolderPath } from './state-folder.js';

type Condition = 'old' | 'new' | 'mixed' | 'foreign';

/** What the file holds, compared with the two sides of its journal. */
function* conditionOf(fd: number, journal: Journal): Job<Condition> {
  const { oldSize, newSize } = journal.header;
  const size = sizeOf(fd, fstatSync(fd, { bigint: true }));
  if (size !== oldSize && size !== newSize) return 'foreign';
  let [isOld, isNew] = [size === oldSize, size === newSize];
  for (const [done, extent] of journal.extents.entries()) {
    const after = storedBytes(journal, extent.new);
    const before = Buffer.concat([storedBytes(journal, extent.old)], after.length);
    const now = paddedRead(fd, extent.offset, after.length);
    const [matchesOld, matchesNew] = [now.equals(before), now.equals(after)];
    if (!matchesOld && !matchesNew && now.some((byte, i) => byte !== before[i] && byte !== after[i]))
      return 'foreign';
    isOld &&= matchesOld;
    isNew &&= matchesNew;
    yield { done, total: journal.extents.length };
  }
  if (isOld || isNew) return isNew ? 'new' : 'old';
  // A save grows a file before it writes and cuts it after, so it is never half written at the smaller size.
  return size < Math.max(oldSize, newSize) ? 'foreign' : 'mixed';
}

const KEPT_OLD = 'a save was interrupted before it changed anything; the file is as it was';
const KEPT_NEW = 'a save was interrupted just as it ended; the file has all of it';

function* repair(path: string, journal: Journal): Job<string> {
  const fd = openSync(path, 'r+');
  try {
    // Finishing a cut would drop bytes that the journal cannot vouch for.
    if (journal.header.newSize >= journal.header.oldSize) {
      try {
        yield* rollForward(fd, journal);
        return 'finished an interrupted save; the file now has all of it';
      } catch (error) {
        if (!isExpected(error)) throw error;
      }
    }
    rollBack(fd, journal);
    return 'took back an interrupted save; the file is as it was before it';
  } finally {
    closeQuietly(fd);
  }
}

function* settleJournal(path: string, stamp: Stamp | undefined, journal: Journal): Job<string> {
  const { temporary, inode } = journal.header;
  const isSameInode = String(stamp?.ino ?? '') === inode;
  if (temporary !== undefined) {
    removeQuietly(temporary);
    return isSameInode ? KEPT_OLD : KEPT_NEW;
  }

  let condition: Condition = 'foreign';
  if (stamp && (isSameInode || stamp.isBlockDevice())) {
    const fd = openSync(path, 'r');
    try {
      condition = yield* conditionOf(fd, journal);
    } finally {
      closeQuietly(fd);
    }
  }
  if (condition === 'mixed') return yield* repair(path, journal);
  if (condition !== 'foreign') return condition === 'old' ? KEPT_OLD : KEPT_NEW;
  const kept = journal.path.replace(/journal$/, `${Date.now()}.conflict`);
  renameSync(journal.path, kept);
  return `a save was interrupted and another program has changed the file since, so hexv left it alone; the journal is kept as ${kept}`;
}

/** What saves of this file have left in the state folder, finished or not. */
function leftovers(realPath: string, stamp: Stamp | undefined): string[] {
  const names = namesFor('journals', fileKey(realPath, stamp)).filter((name) =>
    /\.(journal|draft|lock)$/.test(name),
  );
  return names.map((name) => join(stateFolderPath('journals'), name));
}

/** Makes a file wholly old or wholly new after a save that died. Returns what it found and did. */
export function* settle(realPath: string, name = 'it'): Job<string[]> {
  if (leftovers(realPath, stampOf(realPath)).length === 0) return [];
  return yield* withLock(realPath, function* () {
    const stamp = stampOf(realPath);
    const notices: string[] = [];
    for (const path of leftovers(realPath, stamp).filter((name) => !name.endsWith('.lock'))) {
      try {
        const journal = path.endsWith('.journal') ? readJournal(path) : undefined;
        // The same inode number on another device is another file.
        if (journal && journal.header.path !== realPath && journal.header.device !== String(stamp?.dev))
          continue;
        notices.push(journal ? yield* settleJournal(realPath, stamp, journal) : KEPT_OLD);
      } catch (error) {
        if (!isExpected(error)) throw error;
        throw new HexvError(`an interrupted save of ${name} cannot be repaired: ${causeOf(error)}`);
      }
      removeQuietly(path);
    }
    return notices;
  });
}
