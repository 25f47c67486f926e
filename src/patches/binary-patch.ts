// The patch formats of other programs. docs/patches.md describes them.
import type { PieceTree } from '../bytes/piece-tree.js';
import { HexvError } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { applyBps } from './bps.js';
import type { PatchFormat } from './detect.js';
import { applyIps } from './ips.js';
import type { Applied, ApplyOptions } from './patch-format.js';
import { DamagedPatch } from './patch-reader.js';
import { applyUps } from './ups.js';
import { prepareVcdiff } from './vcdiff/vcdiff.js';

export interface BinaryPatch {
  readonly name: string;
  readonly format: PatchFormat;
  readonly bytes: PieceTree;
}

type Applier = (original: PieceTree) => Job<Applied>;

async function applierOf({ format, bytes }: BinaryPatch, options: ApplyOptions): Promise<Applier> {
  if (format === 'VCDIFF') return prepareVcdiff(bytes, options);
  if (format === 'IPS') return (original) => applyIps(bytes, original);
  return (original) => (format === 'BPS' ? applyBps : applyUps)(bytes, original, options);
}

/**
 * Makes a patch ready, and returns the job that applies it.
 * A `Refusal` from that means that the patch is for another file.
 */
export async function preparePatch(patch: BinaryPatch, options: ApplyOptions): Promise<Applier> {
  const { name, format } = patch;
  if (options.reverse && format !== 'UPS')
    throw new HexvError(`${name}: ${format} does not keep the old bytes, so it cannot be reversed`);
  const named = (error: unknown): unknown =>
    error instanceof DamagedPatch
      ? new HexvError(`${name}: the ${format} patch is damaged: ${error.message}`)
      : error;
  const apply = await applierOf(patch, options).catch((error: unknown) => Promise.reject(named(error)));
  return function* (original) {
    try {
      return yield* apply(original);
    } catch (error) {
      throw named(error);
    }
  };
}
