// Bytes that were taken from a file must never silently turn into whatever the file holds later.
import { changeSince, invertChange, applyChange } from '../bytes/change.js';
import { innerOf } from '../bytes/derived.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, readRange, type ByteSource } from '../bytes/source.js';
import { ignoreErrors } from '../support/errors.js';
import { MiB } from '../support/units.js';
import { ByteStore } from './byte-store.js';
import { contentOf, type OpenFile } from './open-file.js';
import { UserFile } from './user-file.js';

/** Up to this many bytes are copied. More are referred to, and checked whenever they are read. */
const LARGEST_COPY = 32 * MiB;
const MOST_SPLICES_COPIED = 100_000;

/** The user's files that some bytes are read from, directly or through an XOR or the like. */
function filesUnder(tree: PieceTree): Set<UserFile> {
  const files = new Set<UserFile>();
  const seen = new Set<ByteSource>();
  const pending = [tree];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const { source } of next.pieces()) {
      if (source instanceof UserFile) files.add(source);
      const inner = innerOf(source);
      if (inner && !seen.has(source)) pending.push(inner);
      if (inner) seen.add(source);
    }
  }
  return files;
}

/** Throws if another program has changed a file that these bytes are read from. */
export function assertFilesUnchanged(tree: PieceTree): void {
  for (const file of filesUnder(tree)) file.assertUnchanged();
}

/** Bytes that fail to read once a file under them has changed. */
class CheckedSource implements ByteSource {
  readonly size: number;
  private readonly revisions: (readonly [UserFile, number])[];

  constructor(readonly inner: PieceTree) {
    this.size = inner.size;
    this.revisions = Array.from(filesUnder(inner), (file) => [file, file.revision]);
  }

  read(target: Uint8Array, position: number): void {
    this.inner.read(target, position);
    for (const [file, revision] of this.revisions) file.assertUnchanged(revision);
  }
}

/** A copy for the clipboard or a document. It is a source of its own, so it counts as an edit wherever it goes. */
export function copyOf(bytes: PieceTree): PieceTree {
  const checked = new CheckedSource(bytes);
  if (bytes.size <= LARGEST_COPY) return PieceTree.from(readRange(checked, 0, bytes.size));
  for (const file of filesUnder(bytes)) file.isShared = true;
  return PieceTree.of(checked);
}

/** Lets go of a file that is no longer shown. */
export function closeFile({ source, spool }: OpenFile): void {
  spool?.stop();
  if (spool?.file.size === 0) spool.file.close();
  if (!(source instanceof UserFile)) return;
  if (source.isShared) source.isStrict = true;
  else source.close();
}

let sharedStore: ByteStore | undefined;

/** Somewhere to keep this many bytes. Small amounts share one temporary file, and so one descriptor. */
export function storeFor(size: number): ByteStore {
  return size > LARGEST_COPY ? new ByteStore() : (sharedStore ??= new ByteStore());
}

function stored(bytes: PieceTree): PieceTree {
  const store = storeFor(bytes.size);
  const start = store.size;
  for (const block of blocksOf(bytes)) store.add(block.bytes);
  return store.since(start);
}

/**
 * Frees the file that `document` was made from, now that `saved` holds the document. Undo still reads the old
 * content: from `saved`, and from a copy of the bytes that the save replaced.
 */
export function retireFile(old: OpenFile, document: PieceTree, saved: OpenFile): void {
  const file = old.source;
  if (!(file instanceof UserFile) || file === saved.source) return;
  file.isStrict = true;
  const undoing = invertChange(changeSince(contentOf(old), document));
  const replaced = undoing.reduce((sum, { inserted }) => sum + inserted.size, 0);
  const copied =
    replaced <= LARGEST_COPY && undoing.length <= MOST_SPLICES_COPIED
      ? ignoreErrors(() => undoing.map((splice) => ({ ...splice, inserted: stored(splice.inserted) })))
      : undefined;
  if (saved.source instanceof UserFile) saved.source.isShared ||= file.isShared;
  if (copied) {
    file.formerContent = applyChange(PieceTree.of(new CheckedSource(contentOf(saved))), copied);
    file.close();
  } else if (file.formerContent instanceof PieceTree) {
    file.formerContent = new CheckedSource(file.formerContent);
  }
}
