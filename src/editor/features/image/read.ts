import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readImage } from '../../../images/read-image.js';
import { rawImage } from '../../../images/segments.js';
import type { Job } from '../../../support/job.js';
import type { ShownImage, ShownImageOptions } from '../../core/content.js';

/** Reads a file as an image, or with `base`, as raw bytes that start there. */
export function* readShownImage(file: PieceTree, options: ShownImageOptions): Job<ShownImage> {
  const image = options.base === undefined ? yield* readImage(file, options) : rawImage(file, options.base);
  return { ...image, reread: (other, changes) => readShownImage(other, { ...options, ...changes }) };
}
