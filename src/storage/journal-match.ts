// Which journals are about a file, and how far their saves had got. Nothing here writes.
import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { ignoreErrors, isExpected } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { withDescriptor } from './files.js';
import { readJournal, readJournalHeader, storedBytes, type Journal, type JournalHeader } from './journal.js';
import { isBeingSaved } from './lock.js';
import { sizeOf } from './open-file.js';
import { HEARTBEAT_MS, paddedRead } from './replay.js';
import { sampleOf } from './sample.js';
import { stampOf, type Stamp } from './stamp.js';
import { fileKey, namesIn, stateFolderPath } from './state-folder.js';

export type Condition = 'old' | 'new' | 'mixed' | 'foreign';

/** A journal or a draft that a save left behind, and what it has to do with a file. */
export interface Leftover {
  readonly path: string;
  /**
   * - `own`: it is about this file, wherever that was at the time.
   * - `replaced`: it is about a file that had this path before.
   * - `copied`: this file has the half-written bytes of another, but cannot be shown to be that file.
   */
  readonly relation: 'own' | 'replaced' | 'copied';
  /** The path that was being saved. */
  readonly savedAs?: string;
}

/** How far a file's time may be from its journal's. FAT keeps times to two seconds. */
const TIME_TOLERANCE_MS = HEARTBEAT_MS + 4000;

/** What the file holds, compared with the two sides of its journal. */
export function* conditionOf(fd: number, journal: Journal): Job<Condition> {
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

/** Whether the file is, as far as a sample shows, what the journal's save would have left halfway. */
function* isHalfWrittenBy(realPath: string, journalPath: string): Job<boolean> {
  let journal: Journal | undefined;
  try {
    const read = (journal = readJournal(journalPath));
    return yield* withDescriptor(realPath, 'r', function* (fd) {
      const isSampleSame = sampleOf(fd, read.header.oldSize, read) === read.header.sample;
      return isSampleSame && (yield* conditionOf(fd, read)) === 'mixed';
    });
  } catch (error) {
    if (!isExpected(error)) throw error;
    return false;
  } finally {
    journal?.file.close();
  }
}

/** Whether the file is the one that was being saved, by its number. A deleted file's number is given out again. */
function hasSavedInode(header: JournalHeader, stamp: Stamp | undefined): boolean {
  const { device, inode, birth, sample } = header;
  if (!stamp || stamp.ino === 0n || String(stamp.ino) !== inode || String(stamp.dev) !== device) return false;
  // Where the file system keeps no time of birth, the sample has to decide.
  return (
    birth === undefined || (birth === String(stamp.birthtimeNs) && (birth !== '0' || sample === undefined))
  );
}

/** A move across file systems makes a new inode, but removes the old one and keeps the time of the last write. */
function wasMovedHere(header: JournalHeader, stamp: Stamp, journalPath: string, realPath: string): boolean {
  const original = header.path === realPath ? undefined : ignoreErrors(() => stampOf(header.path));
  const lastWrite = ignoreErrors(() => stampOf(journalPath))?.mtimeMs;
  const isStillThere =
    String(original?.ino) === header.inode && String(original?.birthtimeNs) === header.birth;
  return (
    !isStillThere &&
    lastWrite !== undefined &&
    Math.abs(Number(stamp.mtimeMs - lastWrite)) <= TIME_TOLERANCE_MS
  );
}

function* examine(
  name: string,
  realPath: string,
  stamp: Stamp | undefined,
  key: string,
): Job<Leftover | undefined> {
  const path = join(stateFolderPath('journals'), name);
  const [inode, pathHash] = name.split(/[-.]/);
  const [hasInode, hasPath] = [key.startsWith(`${inode}-`), key.endsWith(`-${pathHash}`)];
  const header = name.endsWith('.journal') ? readJournalHeader(path) : undefined;
  const found = (relation: Leftover['relation']): Leftover => ({ path, relation, savedAs: header?.path });
  // A draft changed nothing. A journal that cannot be read is reported to whatever it may be about.
  if (!header) return hasPath || (stamp && hasInode && name.endsWith('.journal')) ? found('own') : undefined;
  // With the path the same, the device need not be: its number can change when it is plugged in again.
  const isAsBorn = header.birth === undefined || header.birth === String(stamp?.birthtimeNs);
  if (hasPath && ((hasInode && isAsBorn) || header.temporary !== undefined || stamp?.isBlockDevice()))
    return found('own');
  if (hasSavedInode(header, stamp)) return found('own');

  const mayBeHalfWritten =
    stamp?.isFile() &&
    header.sample !== undefined &&
    Number(stamp.size) === Math.max(header.oldSize, header.newSize) &&
    (hasInode || hasPath || !isBeingSaved(`${inode}-${pathHash}`));
  if (stamp && mayBeHalfWritten && (yield* isHalfWrittenBy(realPath, path)))
    return found(wasMovedHere(header, stamp, path, realPath) ? 'own' : 'copied');
  return hasPath ? found('replaced') : undefined;
}

/** What unfinished saves have left in the state folder that concerns this file. */
export function* leftoversFor(realPath: string): Job<Leftover[]> {
  const names = namesIn('journals').filter((name) => /\.(journal|draft)$/.test(name));
  if (names.length === 0) return [];
  const stamp = stampOf(realPath);
  const key = fileKey(realPath, stamp);
  const leftovers: Leftover[] = [];
  for (const name of names) {
    const leftover = yield* examine(name, realPath, stamp, key);
    if (leftover) leftovers.push(leftover);
  }
  return leftovers;
}

export function copyWarning({ path, savedAs }: Leftover): string {
  return `it looks like a copy of ${savedAs} made while that was half written, and hexv left it alone; the journal is ${path}`;
}
