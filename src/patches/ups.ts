// UPS: "UPS1", two sizes, then pairs of a count of bytes to skip and bytes to XOR, ended by a zero.
import { PieceTree } from '../bytes/piece-tree.js';
import { FillSource, readRange } from '../bytes/source.js';
import { HexvError } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import { checkOriginal, checkResult, openBody } from './crc-footer.js';
import { checkGrowth, type Applied, type ApplyOptions } from './patch-format.js';
import { DamagedPatch } from './patch-reader.js';
import { ResultBuilder } from './result-builder.js';

export function* applyUps(patch: PieceTree, original: PieceTree, options: ApplyOptions): Job<Applied> {
  const { before, after, body } = yield* openBody(patch);
  const [from, to] = options.reverse ? [after, before] : [before, after];
  const ifOther = options.reverse
    ? 'This file is not patched.'
    : 'This file is already patched; --reverse undoes that.';
  yield* checkOriginal(original, from, to, ifOther);
  checkGrowth(to.size, patch, original, options);

  // The shorter file counts as zeros past its end.
  const zeros = PieceTree.of(new FillSource(Uint8Array.of(0), Math.max(0, to.size - from.size)));
  const base = PieceTree.concat([original, zeros]);
  const builder = new ResultBuilder();
  const key = Buffer.alloc(64 * KiB);
  for (let count = 1, position = 0; body.remaining > 0;) {
    position += body.bpsNumber();
    for (let isEnded = false; !isEnded; count++) {
      let length = 0;
      while (length < key.length && !(isEnded = (key[length] = body.byte()) === 0)) length++;
      if (position + length > base.size) throw new DamagedPatch('it writes past the sizes that it states');
      builder.copy(base, builder.size, position - builder.size);
      const bytes = readRange(base, position, position + length);
      for (let i = 0; i < length; i++) bytes[i] ^= key[i];
      builder.add(bytes);
      position += length;
      if (count % 256 === 0) yield { done: position, total: base.size };
    }
    // The zero that ends the bytes stands for an unchanged one.
    position++;
  }
  builder.copy(base, builder.size);
  const result = builder.finish().slice(0, to.size);
  try {
    yield* checkResult(result, to);
  } catch (error) {
    if (!(error instanceof DamagedPatch && options.reverse && after.size < before.size)) throw error;
    throw new HexvError('this patch cannot be reversed: its writer left out the bytes that it cuts off');
  }
  return { result, isVerified: true };
}
