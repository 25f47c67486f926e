import { closeSync } from 'node:fs';
import { join } from 'node:path';
import { withContext, ignoreErrors, HexvError } from '../support/errors.js';
import { openSync, statSync } from '../support/fs.js';
import { pause, type Job } from '../support/job.js';
import { removeQuietly } from './files.js';
import { isRunning, ownTag } from './owner.js';
import { stampOf } from './stamp.js';
import { fileKey, namesFor, prepareStateFolder, stateFolderPath } from './state-folder.js';

const PATIENCE_MS = 10_000;
/** A lock from another host counts for this long, since its process cannot be checked. */
const FOREIGN_LOCK_MS = 3_600_000;

const held = new Set<string>();

function locksOfOthers(key: string): { path: string; isLive: boolean }[] {
  const names = namesFor('journals', key).filter(
    (name) => name.endsWith('.lock') && !name.includes(`.${ownTag()}.`),
  );
  return names.map((name) => {
    const path = join(stateFolderPath('journals'), name);
    const isRecent = (): boolean =>
      Date.now() - (ignoreErrors(() => statSync(path).mtimeMs) ?? 0) < FOREIGN_LOCK_MS;
    return { path, isLive: isRunning(name.split('.')[1]) ?? isRecent() };
  });
}

/** Whether another hexv is in the middle of saving the file with this key. */
export function isBeingSaved(key: string): boolean {
  return locksOfOthers(key).some((lock) => lock.isLive);
}

/**
 * Runs `body` while no other hexv saves the file. Node has no flock, so each contender first makes
 * its own lock file and then looks for others: of two that race, at least one sees the other.
 * Where the state folder cannot be written there is no lock, and only the file's stamp guards it.
 */
export function* withLock<Result>(realPath: string, body: () => Job<Result>): Job<Result> {
  const folder = held.has(realPath) ? undefined : ignoreErrors(() => prepareStateFolder('journals'));
  if (folder === undefined) return yield* body();

  const key = fileKey(realPath, stampOf(realPath));
  const own = join(folder, `${key}.${ownTag()}.lock`);
  try {
    for (const started = Date.now(); ;) {
      withContext(`cannot write to ${folder}`, () => closeSync(openSync(own, 'w', 0o600)));
      const others = locksOfOthers(key);
      for (const lock of others) if (!lock.isLive) removeQuietly(lock.path);
      const live = others.find((lock) => lock.isLive);
      if (!live) break;
      removeQuietly(own);
      if (Date.now() - started > PATIENCE_MS)
        throw new HexvError(`another hexv is saving it (its lock is ${live.path})`);
      pause(1 + Math.random() * 15);
      yield { done: 0, total: 0 };
    }
    held.add(realPath);
    return yield* body();
  } finally {
    held.delete(realPath);
    removeQuietly(own);
  }
}
