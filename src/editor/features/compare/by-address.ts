// Two images are compared by address. Their alignment has a place for each address at which either has a byte.
import { Alignment, type Difference } from '../../../analysis/diff/alignment.js';
import { hunk } from '../../../analysis/diff/pair.js';
import { AddressMap } from '../../../images/address-map.js';
import { detectFormat } from '../../../images/detect.js';
import type { Image } from '../../../images/image.js';
import { contentOf, type OpenFile } from '../../../storage/open-file.js';
import { HexvError } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import type { ShownImage } from '../../core/content.js';
import type { FileBuffer } from '../../core/state.js';
import { slotsOfMap, type Slots } from '../image/arrangement.js';

export interface ImagePair {
  readonly other: Image;
  /** The addresses of both. Its offsets are the alignment's places. */
  readonly map: AddressMap;
  readonly slotsFor: (columns: number) => Slots;
  /** With all that both have still to be compared. */
  readonly unread: Alignment;
}

/** Reads the other file as the one on screen was read, as far as that suits it. */
export function readOther({ file: own }: FileBuffer, shown: ShownImage, file: OpenFile): ShownImage {
  const format = detectFormat(file.source);
  if (!format && shown.format !== 'bin')
    throw new HexvError('it has no addresses; open it with --base ADDRESS, and :compare from there');
  const ownFormat = detectFormat(own.source);
  if (!format || format === ownFormat) return runToEnd(shown.reread(contentOf(file)));
  // What is in flash is compared with what an ELF file would put there.
  return runToEnd(shown.reread(contentOf(file), { asStored: true, base: undefined, family: undefined }));
}

export function pairOf(own: Image, other: Image): ImagePair {
  const edges = [own, other]
    .flatMap(({ map }) => map.stretches.flatMap(({ address, size }) => [address, address + size]))
    .sort((a, b) => a - b);
  const parts = edges
    .slice(1)
    .map((end, index) => ({ address: edges[index], size: end - edges[index] }))
    .filter(
      ({ address, size }) => size > 0 && [own, other].some(({ map }) => map.offsetOf(address) !== undefined),
    );
  const differences = parts.map(({ address, size }): Difference => {
    const [a, b] = [own, other].map(({ map }) => [map.offsetFrom(address), map.offsetFrom(address + size)]);
    return { ...hunk(a[0], a[1], b[0], b[1]), isPending: a[0] < a[1] && b[0] < b[1] };
  });
  const map = new AddressMap(parts);
  return { other, map, slotsFor: slotsOfMap(map), unread: new Alignment(differences) };
}
