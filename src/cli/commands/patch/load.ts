import type { PieceTree } from '../../../bytes/piece-tree.js';
import { parseCount } from '../../../notation/number.js';
import { formatOf, MAGIC_LENGTH } from '../../../patches/detect.js';
import type { PatchFormat } from '../../../patches/detect.js';
import { ByteStore } from '../../../storage/byte-store.js';
import { parseScript, reversed, type PatchScript } from '../../../storage/patch-script.js';
import type { Job } from '../../../support/job.js';
import { GiB, plural, withCommas } from '../../../support/units.js';
import { linesOf } from '../../../text/saved-text.js';
import { Input } from '../../io/input.js';
import { warn } from '../../io/report.js';
import type { Options } from './command.js';

/** Applies another program's patch, and words the line that reports it. */
export type BinaryEdit = (original: PieceTree) => Job<{ result: PieceTree; report: string }>;

async function binaryEdit(
  name: string,
  format: PatchFormat,
  bytes: PieceTree,
  options: Options,
): Promise<BinaryEdit> {
  const { preparePatch } = await import('../../../patches/binary-patch.js');
  const maxGrowth = options.maxGrowth === undefined ? GiB : parseCount(options.maxGrowth);
  const apply = await preparePatch({ name, format, bytes }, { reverse: options.reverse, maxGrowth });
  return function* (original) {
    const { result, isVerified, warning } = yield* apply(original);
    if (warning) warn(`${name}: ${warning}`);
    const [oldLength, newLength] = [original.size, result.size];
    const check = isVerified
      ? 'its checksums match'
      : 'it has no checksum to show that the file is the right one';
    const report = options.json
      ? JSON.stringify({ format: format.toLowerCase(), oldLength, newLength, verified: isVerified })
      : `${format} patch, from ${withCommas(oldLength)} to ${plural(newLength, 'byte')}; ${check}`;
    return { result, report };
  };
}

/** Reads what --script names: a script of hexv's own, or a patch that its first bytes give away. */
export async function loadPatch(
  path: string,
  options: Options,
): Promise<{ script?: PatchScript; binary?: BinaryEdit }> {
  const input = new Input(path, {});
  try {
    const start = Buffer.alloc(MAGIC_LENGTH);
    let length = 0;
    for (let count; (count = input.read(start.subarray(length))) > 0;) length += count;
    const head = start.subarray(0, length);
    function* blocks(): Generator<Buffer> {
      yield head;
      if (length === MAGIC_LENGTH) yield* input.blocks();
    }

    const format = formatOf(input.name, head);
    if (!format) {
      const script = parseScript(input.name, linesOf(blocks()));
      return { script: options.reverse ? reversed(script) : script };
    }
    const store = new ByteStore();
    for (const block of blocks()) store.add(block);
    return { binary: await binaryEdit(input.name, format, store.since(0), options) };
  } finally {
    input.close();
  }
}
