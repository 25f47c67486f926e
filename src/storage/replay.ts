import { fsyncSync, ftruncateSync, futimesSync } from 'node:fs';
import { readFully } from '../bytes/paged-file.js';
import { ignoreErrors } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { MiB } from '../support/units.js';
import { writeFully } from './files.js';
import { storedBytes, type Journal } from './journal.js';
import { differingRuns } from './sectors.js';

/** Syncing this often keeps progress honest and the last wait short. */
export const SYNC_INTERVAL = 64 * MiB;

export const HEARTBEAT_MS = 1000;

/**
 * Returns a function to call before each write. It keeps the journal's time close to that of the file's
 * last write, by which the file is known again after a move to another file system.
 */
function heartbeat(journal: Journal): () => void {
  let due = 0;
  return () => {
    if (Date.now() < due) return;
    due = Date.now() + HEARTBEAT_MS;
    ignoreErrors(() => futimesSync(journal.file.fd, new Date(), new Date()));
  };
}

/** The file's bytes at `offset`, with zeros past its end: a file grows by zeros before it is written. */
export function paddedRead(fd: number, offset: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readFully(fd, bytes, offset);
  return bytes;
}

/** Writes a journal's new bytes and syncs them. It grows the file, but leaves any cut to the caller. */
export function* rollForward(fd: number, journal: Journal): Job {
  const { oldSize, newSize } = journal.header;
  const total = journal.extents.reduce((sum, extent) => sum + extent.new.length, 0);
  const beat = heartbeat(journal);
  beat();
  if (newSize > oldSize) ftruncateSync(fd, newSize);
  let [done, synced] = [0, 0];
  for (const extent of journal.extents) {
    beat();
    writeFully(fd, storedBytes(journal, extent.new), extent.offset);
    done += extent.new.length;
    if (done - synced >= SYNC_INTERVAL) {
      fsyncSync(fd);
      synced = done;
    }
    yield { done, total };
  }
  fsyncSync(fd);
}

/** Puts the old bytes back. It writes only where they differ, since a full disk has no room to fill a hole. */
export function rollBack(fd: number, journal: Journal): void {
  const { oldSize, newSize } = journal.header;
  const beat = heartbeat(journal);
  beat();
  if (newSize > oldSize) ftruncateSync(fd, oldSize);
  for (const { offset, old, new: written } of journal.extents) {
    const bytes = storedBytes(journal, { at: old.at, length: Math.min(old.length, written.length) });
    for (const { from, to } of differingRuns(bytes, paddedRead(fd, offset, bytes.length))) {
      beat();
      writeFully(fd, bytes.subarray(from, to), offset + from);
    }
  }
  fsyncSync(fd);
}
