// A file's times say only that it may have changed. Its fingerprint says whether it did.
import { blocksOf, readRange, type ByteSource } from '../bytes/source.js';
import { runToEnd, type Job } from '../support/job.js';
import { loadBuiltin } from '../support/packages.js';
import { KiB, MiB } from '../support/units.js';
import { closeFile } from './copies.js';
import { openFile, type OpenFile } from './open-file.js';
import { changeBetween, onlyStatusChanged, stampOf, type DiskChange, type Stamp } from './stamp.js';
import { UserFile } from './user-file.js';

/** A larger file is known by samples, since reading it all would hold up the editor and the disk. */
export const LARGEST_HASHED = 256 * MiB;
const SAMPLES = 256;
const SAMPLE_SIZE = 4 * KiB;
/** Hashing this much takes about as long as drawing a frame. */
const HASHED_AT_ONCE = 8 * MiB;

/** The SHA-256 of the content, or of samples at even steps from its first byte to its last. */
function* fingerprintOf(source: ByteSource): Job<string> {
  const hash = loadBuiltin('node:crypto').createHash('sha256');
  if (source.size <= LARGEST_HASHED) {
    for (const { bytes, offset } of blocksOf(source, undefined, 256 * KiB)) {
      hash.update(bytes);
      yield { done: offset, total: source.size };
    }
    return hash.digest('hex');
  }
  for (let index = 0; index < SAMPLES; index++) {
    const from = Math.floor((source.size - SAMPLE_SIZE) * (index / (SAMPLES - 1)));
    hash.update(readRange(source, from, from + SAMPLE_SIZE));
    yield { done: index, total: SAMPLES };
  }
  return hash.digest('hex');
}

const fingerprints = new WeakMap<OpenFile, string>();

/** The fingerprint of a file as it was opened. Undefined if the file changed before one was taken. */
export function* takeFingerprint(file: OpenFile): Job<string | undefined> {
  const { source } = file;
  const isAsOpened = (): boolean =>
    !(source instanceof UserFile) || (source.revision === 0 && source.isUnchanged);
  if (!fingerprints.has(file) && isAsOpened()) {
    const fingerprint = yield* fingerprintOf(source);
    if (isAsOpened()) fingerprints.set(file, fingerprint);
  }
  return fingerprints.get(file);
}

/** Takes the fingerprint now if that is quick, so that no other program can get in first. */
export function takeQuickFingerprint(file: OpenFile): void {
  if (file.source.size <= HASHED_AT_ONCE) runToEnd(takeFingerprint(file));
}

/** How a file on disk compares with what was opened. */
export interface DiskState {
  readonly stamp: Stamp | undefined;
  /** Absent if the file is the same one, with the same content. */
  readonly change?: DiskChange;
  /** Set if the content seems the same in spite of the change: wholly, or as far as samples tell. */
  readonly sameContent?: 'whole' | 'samples';
}

/** Looks at what is at a file's path now. If only its times or status differ, the open file takes them on. */
export function* compareWithDisk(file: OpenFile, path: string): Job<DiskState> {
  const { source, stamp: before } = file;
  const stamp = stampOf(path);
  const change = changeBetween(before, stamp);
  if (!change || !before || !stamp || stamp.size !== before.size || !stamp.isFile()) return { stamp, change };

  const isUntouched = change === 'has changed' && onlyStatusChanged(before, stamp);
  if (!isUntouched) {
    const known = fingerprints.get(file) ?? (yield* takeFingerprint(file));
    if (known === undefined) return { stamp, change };
    const fresh = openFile(path);
    try {
      if ((yield* takeFingerprint(fresh)) !== known || changeBetween(stamp, fresh.stamp))
        return { stamp, change };
    } finally {
      closeFile(fresh);
    }
    const sameContent = source.size <= LARGEST_HASHED ? 'whole' : 'samples';
    if (sameContent === 'samples' || change === 'was replaced') return { stamp, change, sameContent };
  }
  file.stamp = stamp;
  if (source instanceof UserFile) source.renewStamp();
  return { stamp };
}
