// Finds the unsaved edits that an editor left behind, and works out what can still be done with them.
import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { applyChange, changeSince, splice, type Change } from '../bytes/change.js';
import { PagedFile } from '../bytes/paged-file.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, FillSource, readRange, type ByteSource } from '../bytes/source.js';
import { ignoreErrors } from '../support/errors.js';
import { existsSync, openSync, readFileSync, statSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { loadBuiltin } from '../support/packages.js';
import { realTarget, removeQuietly } from './files.js';
import { LARGEST_HASHED, takeFingerprint } from './fingerprint.js';
import { contentOf, type OpenFile } from './open-file.js';
import { isRunning } from './owner.js';
import {
  baseOf,
  baseSizeOf,
  DamagedRecovery,
  parseRecovery,
  RecoveredPieces,
  type RecoveryContent,
} from './recovery-format.js';
import { fileKey, namesFor, stateFolderPath } from './state-folder.js';

export interface RecoveryFile {
  readonly path: string;
  readonly time: Date;
  /** Whether it was made under another name, for a file with the same inode number. */
  readonly isForOtherName: boolean;
}

/** The recovery files for a file that no running hexv owns, newest first. */
export function recoveriesFor({ path, stamp }: OpenFile): RecoveryFile[] {
  const folder = stateFolderPath('recovery');
  const key =
    path !== undefined && existsSync(folder) && ignoreErrors(() => fileKey(realTarget(path), stamp));
  if (!key) return [];
  return namesFor('recovery', key)
    .filter((name) => name.endsWith('.json') && !isRunning(name.split('.')[1]))
    .flatMap((name) => {
      const time = ignoreErrors(() => statSync(join(folder, name)).mtime);
      const isForOtherName = !name.includes(key.replace(/^\w+/, ''));
      return time ? { path: join(folder, name), time, isForOtherName } : [];
    })
    .sort((a, b) => b.time.getTime() - a.time.getTime());
}

export interface RecoveredEdits {
  /** Whether the open file is the one that the edits were made to: surely, as far as samples tell, or not. */
  readonly fit: 'same' | 'probably' | 'changed';
  /** The content that the edits were made to. If that has changed, it is right at and around the edits. */
  readonly original: PieceTree;
  /** Whether the recovery file has the old bytes of every edit. If not, `original` has the file's present ones. */
  readonly hasOldBytes: boolean;
  readonly change: Change;
  /** The name that the file had then. */
  readonly editedPath: string;
  readonly cursor: number;
}

function* openData(path: string, { data }: RecoveryContent): Job<ByteSource | undefined> {
  const fd = ignoreErrors(() => openSync(path.replace(/json$/, 'data'), 'r'));
  if (fd === undefined) return undefined;
  const file = new PagedFile(fd, fstatSync(fd).size, 'the recovery file');
  if (!data) return file;
  const [size, digest] = data;
  const hash = loadBuiltin('node:crypto').createHash('sha256');
  for (const { bytes, offset } of blocksOf(file, { from: 0, to: Math.min(size, file.size) })) {
    hash.update(bytes);
    yield { done: offset, total: size };
  }
  if (hash.digest('hex') === digest) return file;
  file.close();
  throw new DamagedRecovery('the checksum of its data file is wrong');
}

function* fitOf(content: RecoveryContent, file: OpenFile, oldBytes: Change): Job<RecoveredEdits['fit']> {
  const hasSameTime = content.base === baseOf(file.stamp);
  if (content.fingerprint === undefined) return hasSameTime ? 'same' : 'changed';
  if (baseSizeOf(content) !== file.source.size || (yield* takeFingerprint(file)) !== content.fingerprint)
    return 'changed';
  const differs = oldBytes.some(
    ({ removed, inserted }) => !readRange(removed, 0, Infinity).equals(readRange(inserted, 0, Infinity)),
  );
  return differs ? 'changed' : hasSameTime || file.source.size <= LARGEST_HASHED ? 'same' : 'probably';
}

/** Reads and checks a recovery file. It throws `DamagedRecovery` if any part cannot be trusted. */
export function* readRecovery(path: string, file: OpenFile): Job<RecoveredEdits> {
  const content = parseRecovery(readFileSync(path, 'utf8'));
  const data = yield* openData(path, content);
  const size = baseSizeOf(content);
  const padding = PieceTree.of(new FillSource(Uint8Array.of(0), size));
  const present = PieceTree.concat([contentOf(file), padding]).slice(0, size);
  const stored = new RecoveredPieces(present, data, []);
  const oldBytes = (content.original ?? []).map(([from, entry]) => {
    const bytes = stored.treeOf([entry]);
    return splice(present, from, from + bytes.size, bytes);
  });
  const fit = yield* fitOf(content, file, oldBytes);
  const source = fit === 'changed' ? applyChange(present, oldBytes) : file.source;
  const original = PieceTree.of(source);
  const document = new RecoveredPieces(source, data, content.sources).treeOf(content.document);
  const hasOldBytes = content.original !== undefined;
  return {
    fit,
    original,
    hasOldBytes,
    change: changeSince(original, document),
    cursor: content.cursor,
    editedPath: String(content.path),
  };
}

export function discardRecovery(path: string): void {
  for (const extension of ['json', 'data', 'draft']) removeQuietly(path.replace(/json$/, extension));
}
