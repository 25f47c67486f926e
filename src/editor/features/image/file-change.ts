import { applyChange, overwritesSince, splice, type Change, type Splice } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf, readRange } from '../../../bytes/source.js';
import { contentOf } from '../../../storage/open-file.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { fileViewOf, savedDocument, type ShownImage } from '../../core/content.js';
import type { FileBuffer } from '../../core/state.js';

function* rereadIfSound(image: ShownImage, content: PieceTree): Job<ShownImage | undefined> {
  try {
    return yield* image.reread(content);
  } catch (error) {
    if (error instanceof HexvError) return undefined;
    throw error;
  }
}

/**
 * The change to a buffer's saved image that gives the file this content. Undefined if there is none, because
 * the content differs in more than the image's bytes.
 */
export function* imageChangeFor(buffer: FileBuffer, content: PieceTree): Job<Change | undefined> {
  const { image, file } = buffer;
  if (!image || content.size !== file.source.size) return undefined;
  const edited = yield* rereadIfSound(image, content);
  if (edited?.map.size !== image.map.size) return undefined;
  const saved = savedDocument(buffer);
  const inFile = overwritesSince(contentOf(file), content);
  const ranges = inFile
    .map(({ from, removed }) => ({
      from: image.offsetNear(from),
      to: Math.min(saved.size, image.offsetNear(from + removed.size - 1) + 1),
    }))
    .sort((a, b) => a.from - b.from);
  const change: Splice[] = [];
  let reached = 0;
  for (const range of ranges) {
    const [from, to] = [Math.max(reached, range.from), range.to];
    if (from < to) change.push(splice(saved, from, (reached = to), edited.content.slice(from, to)));
  }

  const result = fileViewOf({ buffer: { ...buffer, document: applyChange(saved, change) } }).document;
  for (const { from, removed } of [...inFile, ...overwritesSince(contentOf(file), result)]) {
    for (const { bytes, offset } of blocksOf(content, { from, to: from + removed.size })) {
      if (!bytes.equals(readRange(result, offset, offset + bytes.length))) return undefined;
      yield { done: offset, total: content.size };
    }
  }
  return change;
}
