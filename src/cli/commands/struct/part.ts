import { applyChange, splice } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { parseCount, parseOffset, type NumberContext } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { usesAddresses } from '../../io/open-input.js';
import type { Options } from './command.js';

/** The bytes that a template is laid over. */
export interface Part {
  readonly bytes: PieceTree;
  /** The offset in the file, or the address, of the first of them. */
  readonly origin: number;
  readonly context: NumberContext;
  /** The whole file, with other bytes in their place. */
  fileWith(bytes: PieceTree): PieceTree;
}

export type PartFinder = (file: PieceTree, name: string, options: Options) => Part;

const plainPart: PartFinder = (file, name, { skip, length }) => {
  const context = { size: () => file.size };
  if (skip === undefined && length === undefined)
    return { bytes: file, origin: 0, context, fileWith: (bytes) => bytes };
  const from = skip === undefined ? 0 : parseOffset(skip, context);
  if (from > file.size)
    throw new HexvError(`${name}: ${hexOffset(from)} is past the end, ${hexOffset(file.size)}`);
  const to = Math.min(file.size, length === undefined ? Infinity : from + parseCount(length, context));
  return {
    bytes: file.slice(from, to),
    origin: from,
    context,
    fileWith: (bytes) => applyChange(file, [splice(file, from, to, bytes)]),
  };
};

export async function partFinder(options: Options): Promise<PartFinder> {
  return usesAddresses(options) ? (await import('./image.js')).imagePart : plainPart;
}
