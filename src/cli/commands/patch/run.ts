import { applyChange, type Splice } from '../../../bytes/change.js';
import { describeSplice } from '../../../bytes/describe.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { KiB, paddedOffset } from '../../../support/units.js';
import { usesAddresses } from '../../io/open-input.js';
import { TextOutput } from '../../io/output.js';
import { planEdits, planScript } from '../../../patches/plan.js';
import { warn } from '../../io/report.js';
import { editFile } from '../../io/edit-file.js';
import { encodingFor } from '../../options/text.js';
import type { Options } from './command.js';
import { loadPatch } from './load.js';

const BYTES_PRINTED = 32;
const BYTES_IN_JSON = 4 * KiB;

const patchesCode = ({ nop, invert, always }: Options): boolean => Boolean(nop ?? invert ?? always);

function checkUsage(path: string, pairs: string[], options: Options): void {
  const hasEdits = pairs.length > 0 || options.delete !== undefined || patchesCode(options);
  if (options.arch !== undefined && !patchesCode(options))
    throw new HexvError('--arch needs --nop, --invert or --always');
  if (pairs.length % 2 === 1) {
    throw new HexvError(
      `each OFFSET needs its BYTES, but "${pairs.at(-1)}" stands alone; put bytes with spaces in quotes`,
    );
  }
  // In `0x1000 90 90 90` the middle 90 would be taken for an offset.
  if (
    pairs.length > 2 &&
    /^0x/i.test(pairs[0]) &&
    pairs.slice(1).every((word) => /^[\da-f]{2}$/i.test(word))
  ) {
    throw new HexvError(
      `"${pairs[2]}" could be a byte or an offset; put bytes with spaces in quotes, or write each offset with 0x`,
    );
  }
  if (options.script === undefined && !hasEdits)
    throw new HexvError('nothing to do; give OFFSET BYTES, --delete RANGE or --script FILE');
  if (options.script !== undefined && (hasEdits || options.insert || options.expect || options.extend)) {
    throw new HexvError('--script cannot be combined with other edits');
  }
  if (options.reverse && options.script === undefined) throw new HexvError('--reverse needs --script FILE');
  if (path === '-' && options.script === '-')
    throw new HexvError('the file and the script cannot both be standard input');
  if (path === '-' && options.output === undefined && !options.dryRun) {
    throw new HexvError('standard input cannot be patched in place; add -o OUT, or -o - for standard output');
  }
}

/** `16 90 90 90` is two edits, but may well have been meant as three bytes. */
function noteBytesTakenForOffsets([offset, ...words]: readonly string[]): void {
  if (words.length < 3 || !words.every((word) => /^[\da-f]{2}$/i.test(word))) return;
  warn(`these are ${(words.length + 1) / 2} edits, since "${words[1]}" is taken for an offset`, [
    `To write ${words.length} bytes at ${offset}, put them in quotes: ${offset} '${words.join(' ')}'`,
  ]);
}

function reportLine(splice: Splice, isJson = false): string {
  const { from, removed, inserted } = splice;
  if (!isJson) return `${paddedOffset(from)}: ${describeSplice(splice, BYTES_PRINTED)}`;
  const hex = (bytes: PieceTree): string => readRange(bytes, 0, BYTES_IN_JSON).toString('hex');
  return JSON.stringify({
    offset: from,
    oldLength: removed.size,
    newLength: inserted.size,
    old: hex(removed),
    new: hex(inserted),
  });
}

export async function run([path, ...pairs]: string[], options: Options): Promise<number> {
  checkUsage(path, pairs, options);
  const { script, binary } = options.script === undefined ? {} : await loadPatch(options.script, options);

  const images = usesAddresses(options) ? await import('./image.js') : undefined;
  if (images && binary)
    throw new HexvError(
      'such a patch has the offsets of a file, not addresses; leave out --image and --base',
    );
  const planCode = patchesCode(options)
    ? await (await import('./instructions.js')).instructionPlanner([path, ...pairs], options)
    : undefined;
  let report: string[] = [];
  let notes: string[] = [];
  function* patched(original: PieceTree): Job<PieceTree> {
    if (binary) {
      const applied = yield* binary(original);
      report = [applied.report];
      return applied.result;
    }
    if (planCode) {
      const plan = planCode(original);
      ({ report, notes } = plan);
      return applyChange(original, plan.change);
    }
    if (images) {
      const { edits, change } = images.planImage(original, [path, ...pairs], options, script);
      report = edits.map((edit) => reportLine(edit, options.json));
      return applyChange(original, change);
    }
    const encoding = encodingFor(options, { head: () => readRange(original, 0, 4) });
    const { base, change } = script
      ? planScript(original, script)
      : planEdits(original, pairs, options, encoding);
    // Put into words now, while the old bytes are still in the file.
    report = change.map((splice) => reportLine(splice, options.json));
    return applyChange(base, change);
  }

  const lines = new TextOutput(await editFile(path, patched, options));
  for (const line of report) lines.line(line);
  lines.flush();
  for (const note of notes) warn(note);
  noteBytesTakenForOffsets(pairs);
  return 0;
}
