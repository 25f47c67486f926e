import { splice, type Change, type Splice } from '../bytes/change.js';
import { excerpt } from '../bytes/describe.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, FillSource, readRange } from '../bytes/source.js';
import { detectFormat } from '../images/detect.js';
import { parseBytes } from '../notation/bytes.js';
import { parseOffset } from '../notation/number.js';
import { parseRange } from '../notation/range.js';
import type { PatchScript } from '../storage/patch-script.js';
import { HexvError, Refusal } from '../support/errors.js';
import { plural, hexOffset } from '../support/units.js';
import type { Encoding } from '../text/encoding.js';

export interface EditOptions {
  readonly insert?: boolean;
  readonly delete?: readonly string[];
  readonly expect?: readonly string[];
  readonly extend?: boolean;
}

/** A checked change, and what it applies to: the file, with zeros after it if an edit starts past its end. */
export interface Plan {
  readonly base: PieceTree;
  readonly change: Change;
}

const BYTES_QUOTED = 16;

/** Refuses unless `original` holds `expected` at `offset`. The message adds `origin` to that. */
export function checkExpected(
  original: PieceTree,
  offset: number,
  expected: PieceTree,
  whose: string,
  origin = 0,
): void {
  for (const block of blocksOf(expected)) {
    const found =
      offset + block.offset > original.size
        ? undefined
        : readRange(original, offset + block.offset, offset + block.offset + block.bytes.length);
    if (found?.equals(block.bytes)) continue;
    // A short expectation is quoted whole; a long one from where it fails.
    const skip =
      expected.size <= BYTES_QUOTED
        ? 0
        : block.offset + block.bytes.findIndex((byte, i) => byte !== found?.[i]);
    const within = (position: number): number => Math.min(original.size, position);
    const actual = original.slice(within(offset + skip), within(offset + expected.size));
    throw new Refusal(
      `at ${hexOffset(origin + offset + skip)} ${whose} ${excerpt(expected.slice(skip), BYTES_QUOTED)}, ` +
        `but the file has ${excerpt(actual, BYTES_QUOTED)}; nothing was written`,
    );
  }
}

export function planScript(original: PieceTree, { sizes, splices }: PatchScript): Plan {
  if (sizes && sizes.before !== original.size) {
    throw new Refusal(
      `the script is for a file of ${plural(sizes.before, 'byte')}, but this one has ${original.size}; nothing was written`,
    );
  }
  for (const { from, removed } of splices) {
    checkExpected(original, from, removed, 'the script expects');
    if (from > original.size)
      throw new Refusal(
        `the script inserts at ${hexOffset(from)}, past the end of the file; nothing was written`,
      );
  }
  return { base: original, change: splices.filter(({ removed, inserted }) => removed !== inserted) };
}

/** The bytes of each `--expect`. */
export function parseExpected(options: EditOptions, editCount: number, encoding: Encoding): PieceTree[] {
  const expected = (options.expect ?? []).map((text) => PieceTree.from(parseBytes(text, encoding)));
  if (expected.length > 0 && expected.length !== editCount) {
    throw new HexvError(
      `give one --expect for each edit, in their order: there are ${editCount} edits and ${expected.length} --expect`,
    );
  }
  if (expected.some((bytes) => bytes.size === 0)) throw new HexvError('--expect needs at least one byte');
  return expected;
}

export function planEdits(
  original: PieceTree,
  pairs: readonly string[],
  options: EditOptions,
  encoding: Encoding,
): Plan {
  const { size } = original;
  const edits: { from: number; to: number; bytes: PieceTree }[] = [];
  for (let i = 0; i < pairs.length; i += 2) {
    const from = parseOffset(pairs[i], { size: () => size });
    const bytes = PieceTree.from(parseBytes(pairs[i + 1], encoding));
    if (bytes.size === 0)
      throw new HexvError(`no bytes are given for ${hexOffset(from)}; --delete RANGE removes bytes`);
    const to = options.insert ? from : from + bytes.size;
    if (to > size && !options.extend) {
      throw new HexvError(
        `writing ${plural(bytes.size, 'byte')} at ${hexOffset(from)} would pass the end of the file, ${hexOffset(size)}; --extend allows that`,
        { details: detectFormat(original) ? [`If ${hexOffset(from)} is an address, add --image.`] : [] },
      );
    }
    edits.push({ from, to, bytes });
  }
  for (const range of options.delete ?? [])
    edits.push({ ...parseRange(range, size), bytes: PieceTree.empty });

  const expected = parseExpected(options, edits.length, encoding);

  const furthest = edits.reduce((most, { from }) => Math.max(most, from), size);
  const base = PieceTree.concat([original, PieceTree.of(new FillSource(Uint8Array.of(0), furthest - size))]);
  const sorted = edits.toSorted((a, b) => a.from - b.from || a.to - b.to);
  const change = sorted.map(({ from, to, bytes }, index): Splice => {
    const previous = sorted[index - 1];
    if (previous?.to > from)
      throw new HexvError(`the edits at ${hexOffset(previous.from)} and ${hexOffset(from)} overlap`);
    return splice(base, from, Math.min(to, base.size), bytes);
  });
  expected.forEach((bytes, index) => checkExpected(original, edits[index].from, bytes, 'expected'));
  return { base, change };
}
