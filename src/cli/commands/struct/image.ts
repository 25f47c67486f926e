import { applyChange, overwritesSince } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { addressContext, bytesAt, shiftError } from '../../../images/addresses.js';
import { chosenRange, imageOf } from '../../io/image-input.js';
import type { PartFinder } from './part.js';

/** One stretch of an image. With -s alone, it reaches as far as the next gap. */
export const imagePart: PartFinder = (file, name, options) => {
  const image = imageOf(file, name, options);
  const range = chosenRange(image, options);
  const [gap] = options.skip !== undefined && options.length === undefined ? image.map.gapsIn(range) : [];
  const origin = range.from;
  const advice = 'say with -s where the structure starts';
  const bytes = PieceTree.of(bytesAt(image, { from: origin, to: gap?.from ?? range.to }, { advice }));
  return {
    bytes,
    origin,
    context: addressContext(image),
    fileWith(edited) {
      if (edited.size !== bytes.size) throw shiftError(origin);
      const writes = overwritesSince(bytes, edited).map(({ from, inserted }) => ({
        address: origin + from,
        bytes: inserted,
      }));
      return applyChange(file, image.changeFor(writes));
    },
  };
};
