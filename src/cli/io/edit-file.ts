import type { PieceTree } from '../../bytes/piece-tree.js';
import { isSameFile, stampOf } from '../../storage/stamp.js';
import { HexvError, ignoreErrors } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { finishInterruptibly, rewrite, writeOut } from './rewrite.js';
import { isStream, standardStreamOf } from './streams.js';
import { openWhole } from './whole-file.js';

/** `-o`, `-n` and `--force`. */
export interface WriteFlags {
  readonly output?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

/** Edits a file in place, or as the flags say. Returns the descriptor for a report: not the one with the bytes. */
export async function editFile(
  path: string,
  edit: (original: PieceTree) => Job<PieceTree>,
  { output, dryRun, force }: WriteFlags,
): Promise<number> {
  if (path === '-' && output === undefined && !dryRun)
    throw new HexvError('standard input cannot be changed in place; add -o OUT, or -o - for standard output');
  const target = output ?? path;
  const isInPlace =
    path !== '-' &&
    target !== '-' &&
    (target === path || ignoreErrors(() => isSameFile(stampOf(path), stampOf(target))));
  if (isInPlace && !dryRun) {
    await rewrite(path, edit);
    return 1;
  }
  const { content, file } = openWhole(path);
  const document = await finishInterruptibly(edit(content));
  if (dryRun) return 1;
  await writeOut(document, target, file, force);
  return isStream(target) && standardStreamOf(target) !== 2 ? 2 : 1;
}
