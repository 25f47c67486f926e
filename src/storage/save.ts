import { constants } from 'node:fs';
import { ignoreErrors, causeOf, errorCode, HexvError, isExpected } from '../support/errors.js';
import { accessSync, openSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { capabilitiesOf, resistsReplacing, restoreCapabilities } from '../support/platform/attributes.js';
import { closeQuietly, realTarget, withDescriptor } from './files.js';
import { withLock } from './lock.js';
import { openFile, sizeOf, type OpenFile } from './open-file.js';
import { saveByRename } from './save-by-rename.js';
import { saveInPlace } from './save-in-place.js';
import { ConflictError, planSave, type SaveOutcome, type SavePlan, type SaveRequest } from './save-plan.js';
import { settle } from './settle.js';
import { changeBetween, isSameFile, stampOf, type Stamp } from './stamp.js';
import { prepareStateFolder } from './state-folder.js';

export interface Saved {
  /** Opens the result. A document built on it is the saved one. */
  reopen(): OpenFile;
  readonly notices: readonly string[];
}

/** Whether saving to `path` means saving `file` itself, under this name or through a link. */
export function isOwnTarget(file: OpenFile | undefined, path: string): boolean {
  const own = file?.path;
  if (own === undefined) return false;
  return (
    own === path ||
    (ignoreErrors(() => realTarget(own) === realTarget(path) || isSameFile(file?.stamp, stampOf(path))) ??
      false)
  );
}

function checkTarget({ path, base, overwrite }: SaveRequest, stamp: Stamp | undefined): void {
  if (stamp?.isDirectory()) throw new HexvError('is a directory');
  if (stamp && !stamp.isFile() && !stamp.isBlockDevice())
    throw new HexvError('it is not a regular file or a block device');
  // A rename would get past a read-only mode, which is there to stop just that.
  if (stamp) accessSync(path, constants.W_OK);
  if (overwrite) return;
  const change = isOwnTarget(base, path) ? changeBetween(base?.stamp, stamp) : stamp && 'already exists';
  if (change) throw new ConflictError(`${path} ${change}${change === 'already exists' ? '' : ' on disk'}`);
}

function currentSize(path: string, stamp: Stamp | undefined): number {
  if (!stamp?.isBlockDevice()) return Number(stamp?.size ?? 0);
  const fd = openSync(path, 'r');
  try {
    return sizeOf(fd, stamp);
  } finally {
    closeQuietly(fd);
  }
}

function throughJournal(plan: SavePlan): Job<SaveOutcome> {
  return withDescriptor(plan.path, 'r+', (fd) => saveInPlace(plan, fd));
}

function* write(plan: SavePlan): Job<SaveOutcome> {
  if (plan.stamp?.isBlockDevice() && plan.document.size !== plan.oldSize) {
    throw new HexvError(
      `a block device cannot change size (from ${plan.oldSize} to ${plan.document.size} bytes)`,
    );
  }
  const prefersInPlace = plan.suitsInPlace || (plan.stamp !== undefined && resistsReplacing(plan.path));
  if (prefersInPlace && ignoreErrors(() => prepareStateFolder('journals'))) {
    try {
      return yield* throughJournal(plan);
    } catch (error) {
      // A running program cannot be written, but it can be replaced.
      if (errorCode(error) !== 'ETXTBSY') throw error;
    }
  }
  return (yield* saveByRename(plan)) ?? (yield* throughJournal(plan));
}

/** Linux drops a file's capabilities at any write, even one that is then taken back. */
function* writeKeepingCapabilities(plan: SavePlan, notices: string[]): Job<SaveOutcome> {
  const capabilities = plan.stamp?.isFile() ? capabilitiesOf(plan.path) : undefined;
  try {
    return yield* write(plan);
  } finally {
    if (capabilities && !restoreCapabilities(plan.path, capabilities))
      notices.push(`it lost its capabilities (${capabilities}); root can put them back with setcap`);
  }
}

function* saveLocked(request: SaveRequest, path: string): Job<Saved> {
  const notices = yield* settle(path);
  const stamp = stampOf(path);
  checkTarget(request, stamp);
  const plan = planSave(request, path, stamp, currentSize(path, stamp));
  const isUnchanged = stamp && plan.suspectRanges.length === 0 && plan.document.size === plan.oldSize;
  const { warning, successor }: SaveOutcome = isUnchanged
    ? {}
    : yield* writeKeepingCapabilities(plan, notices);
  successor?.renewStamp();
  const reopen = (): OpenFile => {
    if (isUnchanged && plan.origin && plan.isOriginIntact) return plan.origin;
    if (!successor) return openFile(request.path === '-' ? './-' : request.path);
    return { name: request.path, path: request.path, source: successor, stamp: stampOf(path) };
  };
  return { reopen, notices: warning ? [...notices, warning] : notices };
}

/** The one way in which hexv writes a user's file. docs/saving.md states what it guarantees. */
export function* save(request: SaveRequest): Job<Saved> {
  try {
    const path = realTarget(request.path);
    return yield* withLock(path, () => saveLocked(request, path));
  } catch (error) {
    if (error instanceof ConflictError || !isExpected(error)) throw error;
    throw new HexvError(`cannot save ${request.path}: ${causeOf(error)}`, { cause: error });
  }
}
