import { diff, type DiffOptions } from '../../../analysis/diff/diff.js';
import { lengthOf, type Hunk } from '../../../analysis/diff/pair.js';
import { splice, type Splice } from '../../../bytes/change.js';
import { describeSplice } from '../../../bytes/describe.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { scriptText } from '../../../storage/patch-script.js';
import { HexvError } from '../../../support/errors.js';
import { paddedOffset } from '../../../support/units.js';
import { TextOutput } from '../../io/output.js';
import { ProgressLine } from '../../io/progress.js';
import { openWhole } from '../../io/whole-file.js';
import type { Options } from './command.js';

const BYTES_PRINTED = 6;
const BYTES_IN_JSON = 64;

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
  const lineFor = (hunk: Hunk): string => {
    const { a, b } = hunk;
    const change = spliceOf(hunk);
    if (!json)
      return `${paddedOffset(a.from)}:${lengthOf(a)} ${paddedOffset(b.from)}:${lengthOf(b)}  ${describeSplice(change, BYTES_PRINTED)}`;
    const side = (offset: number, bytes: PieceTree): object => ({
      offset,
      length: bytes.size,
      hex: readRange(bytes, 0, BYTES_IN_JSON).toString('hex'),
    });
    const kind = lengthOf(a) === 0 ? 'insert' : lengthOf(b) === 0 ? 'delete' : 'replace';
    return JSON.stringify({ kind, a: side(a.from, change.removed), b: side(b.from, change.inserted) });
  };

  if (patch) for (const text of scriptText(first, second.size, splices())) output.add(text);
  else for (const hunk of hunks) output.line(lineFor(hunk));
  output.flush();
  return differs ? 1 : 0;
}
