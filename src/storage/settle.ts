import { basename, dirname, join } from 'node:path';
import { causeOf, HexvError, isExpected } from '../support/errors.js';
import { existsSync, renameSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { removeQuietly, withDescriptor } from './files.js';
import { conditionOf, copyWarning, leftoversFor, type Leftover } from './journal-match.js';
import { readJournal, type Journal } from './journal.js';
import { withLock } from './lock.js';
import { rollBack, rollForward } from './replay.js';
import { stampOf } from './stamp.js';
import { fileKey, namesFor, namesIn } from './state-folder.js';

const KEPT_OLD = 'a save was interrupted before it changed anything; the file is as it was';
const KEPT_NEW = 'a save was interrupted just as it ended; the file has all of it';
const REPLACED = 'a save was interrupted, and the file has been moved or replaced since';

function* repair(fd: number, journal: Journal): Job<string> {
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
}

function* settleJournal(realPath: string, { relation }: Leftover, journal: Journal): Job<string> {
  const { temporary, inode, birth, newSize } = journal.header;
  const stamp = stampOf(realPath);
  if (temporary !== undefined) {
    // The whole folder may have been moved.
    const strays = [temporary, join(dirname(realPath), basename(temporary))].filter((path) =>
      existsSync(path),
    );
    strays.forEach(removeQuietly);
    if (String(stamp?.ino ?? '') === inode) return KEPT_OLD;
    return strays.length === 0 && Number(stamp?.size) === newSize ? KEPT_NEW : REPLACED;
  }
  // The half-written file may have been moved out of the way, and turn up yet.
  if (relation === 'replaced' && birth !== undefined) {
    const kept = join(dirname(journal.path), `${inode}-moved.${Date.now()}.journal`);
    renameSync(journal.path, kept);
    return `${REPLACED}, so hexv left it alone; the journal is kept as ${kept}`;
  }

  const condition =
    relation === 'own' && stamp
      ? yield* withDescriptor(realPath, 'r', (fd) => conditionOf(fd, journal))
      : 'foreign';
  if (condition === 'mixed') return yield* withDescriptor(realPath, 'r+', (fd) => repair(fd, journal));
  if (condition !== 'foreign') return condition === 'old' ? KEPT_OLD : KEPT_NEW;
  const kept = journal.path.replace(/journal$/, `${Date.now()}.conflict`);
  renameSync(journal.path, kept);
  return `a save was interrupted and another program has changed the file since, so hexv left it alone; the journal is kept as ${kept}`;
}

function* settleLeftover(realPath: string, leftover: Leftover): Job<string> {
  if (leftover.relation === 'copied') return copyWarning(leftover);
  const journal = leftover.path.endsWith('.journal') ? readJournal(leftover.path) : undefined;
  try {
    const notice = journal ? yield* settleJournal(realPath, leftover, journal) : KEPT_OLD;
    removeQuietly(leftover.path);
    return notice;
  } finally {
    journal?.file.close();
  }
}

/** Makes a file wholly old or wholly new after a save that died. Returns what it found and did. */
export function* settle(realPath: string, name = 'it'): Job<string[]> {
  // Taking the lock also clears away the lock of a save that died.
  const mayHaveWork =
    namesIn('journals').some((found) => found.endsWith('.journal')) ||
    namesFor('journals', fileKey(realPath, stampOf(realPath))).some((found) => /\.(draft|lock)$/.test(found));
  if (!mayHaveWork) return [];
  return yield* withLock(realPath, function* () {
    const notices: string[] = [];
    try {
      for (const leftover of yield* leftoversFor(realPath))
        notices.push(yield* settleLeftover(realPath, leftover));
    } catch (error) {
      if (!isExpected(error)) throw error;
      throw new HexvError(`an interrupted save of ${name} cannot be repaired: ${causeOf(error)}`);
    }
    return notices;
  });
}
