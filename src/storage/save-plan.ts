import { PagedFile } from '../bytes/paged-file.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import type { ByteSource, Range } from '../bytes/source.js';
import { causeOf, HexvError } from '../support/errors.js';
import { assertFilesUnchanged } from './copies.js';
import type { OpenFile } from './open-file.js';
import { isZeroFill } from './sectors.js';
import { changeBetween, isSameFile, isSparse, stampOf, type Stamp } from './stamp.js';
import type { UserFile } from './user-file.js';

export interface SaveRequest {
  readonly document: PieceTree;
  /** Where to save it. */
  readonly path: string;
  /** The file that the document was made from. */
  readonly base?: OpenFile;
  /** Go ahead even if the target is another file, or `base` is no longer as it was. */
  readonly overwrite?: boolean;
  /** Keep `base.source` reading as before, for undo and the clipboard. */
  readonly keepsOldBytes?: boolean;
  /** The permissions of a file that is made, before the umask. By default those of `base`, as with cp. */
  readonly mode?: number;
}

/** The target is not what the caller believes it to be. Nothing was written. */
export class ConflictError extends HexvError {}

/** A request, set against the target as it is now. */
export interface SavePlan {
  readonly document: PieceTree;
  readonly name: string;
  /** With links resolved. */
  readonly path: string;
  readonly stamp: Stamp | undefined;
  readonly oldSize: number;
  /** `base`, if the target is that very file. */
  readonly origin: OpenFile | undefined;
  /** Whether the target still holds what `origin.source` reads. */
  readonly isOriginIntact: boolean;
  /** Outside these ranges the target already holds the right bytes. */
  readonly suspectRanges: readonly Range[];
  /** Whether few bytes move, so that writing in place is the cheap way. */
  readonly suitsInPlace: boolean;
  readonly keepsHoles: boolean;
  readonly modeIfNew: number;
  readonly keepsOldBytes: boolean;
}

export interface SaveOutcome {
  /** The save happened, but something about it needs saying. */
  readonly warning?: string;
  /** The source that the old content now reads through; the saved file must go on using it. */
  readonly successor?: UserFile;
}

function comparePieces(
  document: PieceTree,
  onDisk: ByteSource | undefined,
  oldSize: number,
): { suspect: Range[]; moved: boolean } {
  const suspect: Range[] = [];
  let moved = false;
  for (const { source, start, offset, size } of document.pieces()) {
    moved ||= source === onDisk && start !== offset;
    if (source === onDisk && start === offset && offset + size <= oldSize) continue;
    // A file grows by zeros, so those past its old end need neither reading nor writing.
    const to = isZeroFill(source) ? Math.min(offset + size, oldSize) : offset + size;
    if (to <= offset) continue;
    const from = suspect.at(-1)?.to === offset ? (suspect.pop() as Range).from : offset;
    suspect.push({ from, to });
  }
  return { suspect, moved };
}

/** The permissions that cp asks for when it makes a copy of a file. */
export function modeOfCopy(file: OpenFile | undefined): number {
  return file?.stamp ? Number(file.stamp.mode & 0o777n) : 0o666;
}

export function planSave(
  request: SaveRequest,
  path: string,
  stamp: Stamp | undefined,
  oldSize: number,
): SavePlan {
  const { document, base } = request;
  const origin = isSameFile(base?.stamp, stamp) ? base : undefined;
  // A paged file shows whatever is on disk now; a copy in memory does so only while the file is unchanged.
  const isOriginIntact = origin !== undefined && !changeBetween(origin.stamp, stamp);
  const readsDisk = origin?.source instanceof PagedFile ? !origin.source.formerContent : isOriginIntact;
  const { suspect, moved } = comparePieces(document, readsDisk ? origin?.source : undefined, oldSize);
  return {
    document,
    name: request.path,
    path,
    stamp,
    oldSize,
    origin,
    isOriginIntact,
    suspectRanges: suspect,
    suitsInPlace: origin !== undefined && (document.size === oldSize || (readsDisk && !moved)),
    keepsHoles: isSparse(base?.stamp),
    modeIfNew: request.mode ?? modeOfCopy(base),
    keepsOldBytes: request.keepsOldBytes ?? false,
  };
}

/** The last check before the target is touched: preparing a save can take minutes. */
export function assertUntouched({ name, path, stamp, document }: SavePlan): void {
  const change = changeBetween(stamp, stampOf(path));
  if (change) throw new ConflictError(`${name} ${change} during the save`);
  assertFilesUnchanged(document);
}

/** Runs a sync that comes after the point of no return, where a failure can only be reported. */
export function syncWarning(sync: () => void): string | undefined {
  try {
    sync();
    return undefined;
  } catch (error) {
    return `the disk did not confirm the save (${causeOf(error)}), so a power cut could still undo it`;
  }
}
