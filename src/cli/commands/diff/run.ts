import { diff, type DiffOptions } from '../../../analysis/diff/diff.js';
import { type Hunk } from '../../../analysis/diff/pair.js';
import { splice, type Splice } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { scriptText } from '../../../storage/patch-script.js';
import { HexvError } from '../../../support/errors.js';
import { usesAddresses } from '../../io/open-input.js';
import { TextOutput } from '../../io/output.js';
import { ProgressLine } from '../../io/progress.js';
import { openWhole } from '../../io/whole-file.js';
import type { Options } from './command.js';
import { differenceLine } from './line.js';

/** The hunks as they are found. `onPause` is called whenever none is ready. */
function* hunksOf(
  first: PieceTree,
  second: PieceTree,
  options: DiffOptions,
  onPause: () => void,
): Generator<Hunk> {
  const progress = new ProgressLine(true);
  const found: Hunk[] = [];
  for (const { done, total } of diff(first, second, (hunk) => found.push(hunk), undefined, options)) {
    yield* found.splice(0);
    onPause();
    progress.update(done, total);
  }
  progress.clear();
  yield* found;
}

export async function run([firstPath, secondPath]: string[], options: Options): Promise<number> {
  const { json, patch, aligned, format } = options;
  if (options.output !== undefined && !format) throw new HexvError('-o needs --format');
  if (json && patch) throw new HexvError('--json does not go with --patch');
  if (firstPath === '-' && secondPath === '-')
    throw new HexvError('only one of the files can be standard input');
  if (usesAddresses(options))
    return (await import('./images.js')).diffImages([firstPath, secondPath], options);
  const [first, second] = [firstPath, secondPath].map((path) => openWhole(path).content);
  if (format)
    return (await import('./binary-patch.js')).writeBinaryPatch(
      [firstPath, secondPath],
      [first, second],
      options,
    );
  const output = new TextOutput();
  let differs = false;
  const spliceOf = ({ a, b }: Hunk): Splice => {
    differs = true;
    return splice(first, a.from, a.to, second.slice(b.from, b.to));
  };
  const hunks = hunksOf(first, second, { aligned }, () => output.flush());
  function* splices(): Generator<Splice> {
    for (const hunk of hunks) yield spliceOf(hunk);
  }

  if (patch) for (const text of scriptText(first, second.size, splices())) output.add(text);
  else for (const hunk of hunks) output.line(differenceLine(spliceOf(hunk), hunk.b.from, json));
  output.flush();
  return differs ? 1 : 0;
}
