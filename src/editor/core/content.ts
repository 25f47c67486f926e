// How a buffer's document stands to its file. It is the file's own bytes, unless the file is shown as an image.
import { applyChange, changeSince, overwritesSince, type Change } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import type { ByteSource, Range } from '../../bytes/source.js';
import { gapError, writesOf } from '../../images/addresses.js';
import type { Image, ImageOptions } from '../../images/image.js';
import { contentOf } from '../../storage/open-file.js';
import type { Job } from '../../support/job.js';
import type { FileBuffer, Tab } from './state.js';

/** With `base`, the file is raw bytes that start there. */
export type ShownImageOptions = ImageOptions & { readonly base?: number };

/** The image of a file as it is on disk. Edits only overwrite, so its addresses hold for the document too. */
export interface ShownImage extends Image {
  /** Reads other content of the file in the same way, but for any `changes`. */
  reread(file: PieceTree, changes?: ShownImageOptions): Job<ShownImage>;
}

type Origin = Pick<FileBuffer, 'file' | 'image'>;

/** What the unedited pieces of the document come from. */
export function savedSource({ file, image }: Origin): ByteSource {
  return image?.content ?? file.source;
}

/** The document with no edits. */
export function savedDocument(origin: Origin): PieceTree {
  const gaps = origin.image?.map.stretches.slice(1).map(({ offset }) => offset) ?? [];
  return PieceTree.of(savedSource(origin)).withGaps(gaps);
}

/** All the unsaved edits, as one change to the saved document. */
export function unsavedChange({ buffer }: Pick<Tab, 'buffer'>): Change {
  return (buffer.image ? overwritesSince : changeSince)(savedDocument(buffer), buffer.document);
}

/** The file's own bytes and offsets, whatever is shown. */
export interface FileView {
  /** What a save would write. It stays the same object until the document changes. */
  readonly document: PieceTree;
  /** Where in the file a byte of the shown document is kept. */
  fileOffsetOf(offset: number): number;
  /** The byte of the shown document that is kept at a place in the file, or one near it. */
  offsetNear(fileOffset: number): number;
}

const fileDocuments = new WeakMap<PieceTree, PieceTree>();

export function fileViewOf({ buffer }: Pick<Tab, 'buffer'>): FileView {
  const { image, document, file } = buffer;
  if (!image) return { document, fileOffsetOf: (offset) => offset, offsetNear: (offset) => offset };
  return {
    get document() {
      const bytes =
        fileDocuments.get(document) ??
        applyChange(contentOf(file), image.changeFor(writesOf(image, unsavedChange({ buffer }))));
      fileDocuments.set(document, bytes);
      return bytes;
    },
    fileOffsetOf: image.fileOffsetOf,
    offsetNear: image.offsetNear,
  };
}

/** Refuses a range with a gap in it, for a command that would take its bytes to lie side by side. */
export function assertNoGap({ buffer: { image } }: Tab, range: Range): void {
  const [first, second] = image?.map.covering(range) ?? [];
  if (image && second) throw gapError(image, first.address + first.size);
}
