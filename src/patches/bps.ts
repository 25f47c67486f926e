// BPS: "BPS1", two sizes, metadata, and instructions that build the new file from start to end.
import type { PieceTree } from '../bytes/piece-tree.js';
import type { Job } from '../support/job.js';
import { hexOffset, plural } from '../support/units.js';
import { checkOriginal, checkResult, openBody } from './crc-footer.js';
import { checkGrowth, type Applied, type ApplyOptions } from './patch-format.js';
import { DamagedPatch } from './patch-reader.js';
import { ResultBuilder } from './result-builder.js';

/** The low two bits of an instruction. */
export const [SOURCE_READ, TARGET_READ, SOURCE_COPY, TARGET_COPY] = [0, 1, 2, 3];

export function* applyBps(patch: PieceTree, original: PieceTree, options: ApplyOptions): Job<Applied> {
  const { before, after, body } = yield* openBody(patch);
  body.take(body.bpsNumber());
  yield* checkOriginal(original, before, after, 'This file is already patched.');
  checkGrowth(after.size, patch, original, options);

  const builder = new ResultBuilder();
  const fault = (what: string): Error =>
    new DamagedPatch(`at ${hexOffset(builder.size)} of the result it ${what}`);
  const copyOriginal = (from: number, length: number): void => {
    if (from < 0 || from + length > original.size) throw fault('copies from outside the file');
    builder.copy(original, from, length);
  };
  const step = (): number => {
    const number = body.bpsNumber();
    return number % 2 ? -(number - 1) / 2 : number / 2;
  };
  for (let count = 1, sourceAt = 0, targetAt = 0; body.remaining > 0; count++) {
    const instruction = body.bpsNumber();
    const [action, length] = [instruction % 4, Math.floor(instruction / 4) + 1];
    if (builder.size + length > after.size) throw fault('writes past the size that it states');
    if (action === SOURCE_READ) {
      copyOriginal(builder.size, length);
    } else if (action === TARGET_READ) {
      builder.copy(body.take(length));
    } else if (action === SOURCE_COPY) {
      copyOriginal((sourceAt += step()), length);
      sourceAt += length;
    } else {
      targetAt += step();
      if (targetAt < 0 || targetAt >= builder.size) throw fault('copies bytes that are not yet written');
      builder.repeat(targetAt, length);
      targetAt += length;
    }
    if (count % 256 === 0) yield { done: builder.size, total: after.size };
  }
  if (builder.size < after.size)
    throw new DamagedPatch(`it gives ${plural(builder.size, 'byte')}, but states ${after.size}`);
  const result = builder.finish();
  yield* checkResult(result, after);
  return { result, isVerified: true };
}
