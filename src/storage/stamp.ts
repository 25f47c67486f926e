import { fstatSync, type BigIntStats } from 'node:fs';
import { ignoreErrors, errorCode } from '../support/errors.js';
import { statSync } from '../support/fs.js';
import { isSameInode } from '../support/platform/files.js';

/** A file's status at one moment; any write to the file gives another. */
export type Stamp = BigIntStats;

/** What became of a file, worded to follow its name. */
export type DiskChange =
  'has changed' | 'has grown' | 'has shrunk' | 'was replaced' | 'was deleted' | 'was created';

/** The status of what `path` leads to, or undefined if nothing is there. */
export function stampOf(path: string): Stamp | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function isSameFile(a: Stamp | undefined, b: Stamp | undefined): boolean {
  return a !== undefined && b !== undefined && isSameInode(a, b);
}

export function isStandardOutput(stamp: Stamp | undefined): boolean {
  const output = ignoreErrors(() => fstatSync(1, { bigint: true }));
  return isSameFile(stamp, output);
}

export function isSparse(stamp: Stamp | undefined): boolean {
  return stamp !== undefined && stamp.blocks * 512n < stamp.size;
}

export function changeBetween(before: Stamp | undefined, now: Stamp | undefined): DiskChange | undefined {
  if (!before) return now && 'was created';
  if (!now) return 'was deleted';
  if (!isSameFile(before, now)) return 'was replaced';
  if (now.size !== before.size) return now.size > before.size ? 'has grown' : 'has shrunk';
  // A program can set the modification time back, but not the change time.
  return now.mtimeNs === before.mtimeNs && now.ctimeNs === before.ctimeNs ? undefined : 'has changed';
}

/** Whether the mode, the owner or the number of links changed, which explains a new change time, and nothing else did. */
export function onlyStatusChanged(before: Stamp, now: Stamp): boolean {
  const hasNewStatus = (['mode', 'nlink', 'uid', 'gid'] as const).some(
    (field) => before[field] !== now[field],
  );
  return (
    hasNewStatus && isSameFile(before, now) && before.size === now.size && before.mtimeNs === now.mtimeNs
  );
}
