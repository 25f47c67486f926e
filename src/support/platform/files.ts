import { closeSync, fsyncSync, type BigIntStats } from 'node:fs';
import { errorCode, ignoreErrors } from '../errors.js';
import { openSync, renameSync, unlinkSync } from '../fs.js';
import { isWindows } from './system.js';

/** Makes a file's creation, renaming or removal in `folder` survive a power cut. */
export function syncFolder(folder: string): void {
  // Windows refuses to sync a folder that is open for reading, and NTFS logs such changes by itself.
  if (isWindows) return;
  const fd = openSync(folder, 'r');
  try {
    fsyncSync(fd);
  } catch (error) {
    // Some file systems cannot sync a folder at all.
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  } finally {
    ignoreErrors(() => closeSync(fd));
  }
}

let removals = 0;

/** Removes a file that may still be open. Its bytes stay readable through the descriptor. */
export function removeFile(path: string): void {
  if (!isWindows) return unlinkSync(path);
  // Windows may keep the name taken until the last handle is closed, so the file is moved aside first.
  const aside = `${path}.${process.pid}-${removals++}.removed`;
  unlinkSync(ignoreErrors(() => (renameSync(path, aside), aside)) ?? path);
}

type Identity = Pick<BigIntStats, 'dev' | 'ino' | 'birthtimeNs'>;

/** Whether two statuses are of one file. */
export function isSameInode(a: Identity, b: Identity): boolean {
  if (!isWindows) return a.dev === b.dev && a.ino === b.ino;
  // Some releases of Node give a volume's number as 0, or as 64 bits, by path, and as 32 bits by descriptor.
  const isSameVolume = a.dev === 0n || b.dev === 0n || BigInt.asUintN(32, a.dev ^ b.dev) === 0n;
  // Some network drives number every file 0.
  return isSameVolume && a.ino === b.ino && (a.ino !== 0n || a.birthtimeNs === b.birthtimeNs);
}
