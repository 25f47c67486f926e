import type { PieceTree } from '../bytes/piece-tree.js';
import { HexvError } from '../support/errors.js';
import { roughSize } from '../support/units.js';

export interface ApplyOptions {
  readonly reverse?: boolean;
  /** How much longer than the file and the patch together the result may be. */
  readonly maxGrowth: number;
}

export interface Applied {
  readonly result: PieceTree;
  /** Whether checksums in the patch vouch for all of the result. */
  readonly isVerified: boolean;
  readonly warning?: string;
}

/** A few bytes of patch can ask for terabytes, so the size is checked before anything is made. */
export function checkGrowth(
  size: number,
  patch: PieceTree,
  original: PieceTree,
  options: ApplyOptions,
): void {
  if (size - original.size - patch.size <= options.maxGrowth) return;
  throw new HexvError(
    `the patch asks for ${roughSize(size)}, which is more than ${roughSize(options.maxGrowth)} of growth; --max-growth allows more`,
  );
}
