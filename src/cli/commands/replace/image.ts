import { collectMatches, type Replacement } from '../../../analysis/search/replace.js';
import { applyChange } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import type { Write } from '../../../images/image.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { hexOffset, plural } from '../../../support/units.js';
import { chosenRange, imageOf } from '../../io/image-input.js';
import type { Options } from './command.js';

/** The file with the matches in its image overwritten. No match spans a gap. */
export function* replaceInImage(
  file: PieceTree,
  name: string,
  options: Options,
  replacementFor: (file: { head(): Uint8Array }) => Replacement,
): Job<{ document: PieceTree; count: number }> {
  const image = imageOf(file, name, options);
  const { matcher, bytes, most } = replacementFor({ head: () => readRange(image.content, 0, 4) });
  const inserted = PieceTree.from(bytes);
  const writes: Write[] = [];
  for (const { address, offset, size } of image.map.within(chosenRange(image, options))) {
    const text = { from: offset, to: offset + size };
    const matches = yield* collectMatches(image.content, matcher, { text }, most - writes.length);
    for (let index = 0; index < matches.count; index++) {
      const [from, length] = [
        address + (matches.startOf(index) - offset),
        matches.endOf(index) - matches.startOf(index),
      ];
      if (length !== bytes.length) {
        throw new HexvError(
          `the match at ${hexOffset(from)} has ${plural(length, 'byte')}, and its replacement ${bytes.length}; that would shift addresses, and an image can only be overwritten`,
        );
      }
      writes.push({ address: from, bytes: inserted });
    }
  }
  return { document: applyChange(file, image.changeFor(writes)), count: writes.length };
}
