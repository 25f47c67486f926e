import { Pair, hunk } from '../../../analysis/diff/pair.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { writeBps } from '../../../patches/bps-writer.js';
import { writeIps } from '../../../patches/ips.js';
import { isSameFile, stampOf } from '../../../storage/stamp.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import { finishInterruptibly, writeOut } from '../../io/rewrite.js';
import type { Options } from './command.js';

/** Writes an IPS or BPS patch, and returns diff's exit status. */
export async function writeBinaryPatch(
  paths: readonly string[],
  [first, second]: readonly PieceTree[],
  { format, output = '-', force }: Options,
): Promise<number> {
  const isOutput = (path: string): boolean =>
    path !== '-' && output !== '-' && !!ignoreErrors(() => isSameFile(stampOf(path), stampOf(output)));
  if (paths.some(isOutput)) throw new HexvError(`${output}: it is one of the files being compared`);
  const patch = await finishInterruptibly((format === 'ips' ? writeIps : writeBps)(first, second));
  await writeOut(patch, output, undefined, force);
  if (first.size !== second.size) return 1;
  return runToEnd(new Pair(first, second).sharedLength(hunk(0, first.size, 0, second.size))) < first.size
    ? 1
    : 0;
}
