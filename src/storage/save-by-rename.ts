import { fchmodSync, fchownSync, fstatSync, fsyncSync, ftruncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, type Range } from '../bytes/source.js';
import { ignoreErrors, errorCode } from '../support/errors.js';
import { openSync, renameSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { copyAttributes } from '../support/platform/attributes.js';
import { syncFolder } from '../support/platform/files.js';
import { KiB } from '../support/units.js';
import { closeQuietly, randomTag, removeQuietly, writeFully } from './files.js';
import { identify, JournalWriter } from './journal.js';
import { SYNC_INTERVAL } from './replay.js';
import { assertUntouched, syncWarning, type SaveOutcome, type SavePlan } from './save-plan.js';
import { differingRuns, zeroBlock, isZeroFill } from './sectors.js';
import { prepareStateFolder } from './state-folder.js';

/** The folder is closed to us, the owner cannot be kept, or the file is a mount point. */
const RENAME_OBSTACLES = ['EACCES', 'EPERM', 'EROFS', 'EINVAL', 'EBUSY', 'EXDEV'];

/** Fewer zeros than this are written out, since a hole would save little. */
const SMALLEST_HOLE = 32 * KiB;

/** The ranges of a document between its long fills of zeros, which become holes without being read. */
function rangesWithData(document: PieceTree): Range[] {
  const ranges: Range[] = [];
  let from = 0;
  for (const { source, offset, size } of document.pieces()) {
    if (size < SMALLEST_HOLE || !isZeroFill(source)) continue;
    ranges.push({ from, to: offset });
    from = offset + size;
  }
  return [...ranges, { from, to: document.size }];
}

function* writeDocument(fd: number, { document, keepsHoles }: SavePlan): Job {
  const ranges = rangesWithData(document);
  if (keepsHoles || ranges.length > 1) ftruncateSync(fd, document.size);
  let unsynced = 0;
  for (const range of ranges) {
    for (const { bytes, offset } of blocksOf(document, range)) {
      const runs = keepsHoles
        ? differingRuns(bytes, zeroBlock(bytes.length))
        : [{ from: 0, to: bytes.length }];
      for (const { from, to } of runs) {
        writeFully(fd, bytes.subarray(from, to), offset + from);
        unsynced += to - from;
      }
      if (unsynced >= SYNC_INTERVAL) {
        fsyncSync(fd);
        unsynced = 0;
      }
      yield { done: offset + bytes.length, total: document.size };
    }
  }
}

function* writeAndRename(plan: SavePlan, temporary: string): Job {
  const { path, stamp } = plan;
  const fd = openSync(temporary, 'wx', stamp ? 0o600 : plan.modeIfNew);
  try {
    const made = fstatSync(fd, { bigint: true });
    if (stamp && (made.uid !== stamp.uid || made.gid !== stamp.gid))
      fchownSync(fd, Number(stamp.uid), Number(stamp.gid));
    yield* writeDocument(fd, plan);
    if (stamp) {
      copyAttributes(path, temporary);
      fchmodSync(fd, Number(stamp.mode & 0o7777n));
    }
    fsyncSync(fd);
    assertUntouched(plan);
    renameSync(temporary, path);
  } finally {
    closeQuietly(fd);
    removeQuietly(temporary);
  }
}

/**
 * Writes a new file beside the target and renames it into place. Returns undefined, with nothing
 * changed, where that would do harm or cannot work.
 */
export function* saveByRename(plan: SavePlan): Job<SaveOutcome | undefined> {
  const { path, stamp, oldSize, document } = plan;
  if (stamp && (!stamp.isFile() || stamp.nlink > 1n)) return undefined;

  const temporary = join(dirname(path), `.hexv-${randomTag()}.tmp`);
  // This journal holds no bytes. It tells the next hexv which temporary file to remove after a crash.
  const header = { ...identify(path, stamp), oldSize, newSize: document.size, temporary };
  const writer = ignoreErrors(() => prepareStateFolder('journals'))
    ? new JournalWriter(header, stamp)
    : undefined;
  try {
    writer?.commit();
    yield* writeAndRename(plan, temporary);
  } catch (error) {
    if (stamp && RENAME_OBSTACLES.includes(errorCode(error) ?? '')) return undefined;
    throw error;
  } finally {
    writer?.remove();
    writer?.close();
  }
  return { warning: syncWarning(() => syncFolder(dirname(path))) };
}
