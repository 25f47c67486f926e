import type { Change, Splice } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { addressContext, bytesAt, gapError, shiftError } from '../images/addresses.js';
import type { Image } from '../images/image.js';
import { parseBytes } from '../notation/bytes.js';
import { parseOffset } from '../notation/number.js';
import type { PatchScript } from '../storage/patch-script.js';
import { HexvError } from '../support/errors.js';
import { hexOffset } from '../support/units.js';
import type { Encoding } from '../text/encoding.js';
import { checkExpected, parseExpected, type EditOptions } from './plan.js';

/** Checked edits to an image, with an address as each `from`, and the change to its file that makes them. */
export interface ImagePlan {
  readonly edits: readonly Splice[];
  readonly change: Change;
}

function expectAt(image: Image, address: number, expected: PieceTree, whose: string): void {
  checkExpected(bytesAt(image, { from: address, to: address + expected.size }), 0, expected, whose, address);
}

function planOf(image: Image, edits: readonly Splice[]): ImagePlan {
  return {
    edits,
    change: image.changeFor(edits.map(({ from, inserted }) => ({ address: from, bytes: inserted }))),
  };
}

/** An edit that adds bytes is reported in parts: those that it overwrites, and those in a gap. */
function splitAtGaps({ map, content }: Image, from: number, bytes: PieceTree): Splice[] {
  const range = { from, to: from + bytes.size };
  const parts = [
    ...map
      .within(range)
      .map(({ address, offset, size }) => ({ address, size, removed: content.slice(offset, offset + size) })),
    ...map
      .gapsIn(range)
      .map((gap) => ({ address: gap.from, size: gap.to - gap.from, removed: PieceTree.empty })),
  ];
  return parts
    .sort((a, b) => a.address - b.address)
    .map(({ address, size, removed }) => ({
      from: address,
      removed,
      inserted: bytes.slice(address - from, address - from + size),
    }));
}

export function planImageEdits(
  image: Image,
  pairs: readonly string[],
  options: EditOptions,
  encoding: Encoding,
): ImagePlan {
  if (options.insert || options.delete)
    throw new HexvError(
      `--${options.insert ? 'insert' : 'delete'} would shift addresses; an image can only be overwritten`,
    );
  const writes: { from: number; bytes: PieceTree }[] = [];
  for (let i = 0; i < pairs.length; i += 2) {
    const from = parseOffset(pairs[i], addressContext(image));
    const bytes = PieceTree.from(parseBytes(pairs[i + 1], encoding));
    if (bytes.size === 0) throw new HexvError(`no bytes are given for ${hexOffset(from)}`);
    const [gap] = image.map.gapsIn({ from, to: from + bytes.size });
    if (gap && !options.extend) {
      const advice = image.sections
        ? ''
        : image.format !== 'bin'
          ? '--extend adds a record'
          : gap.from === image.map.end
            ? '--extend allows that'
            : '';
      throw gapError(image, gap.from, advice);
    }
    writes.push({ from, bytes });
  }
  const expected = parseExpected(options, writes.length, encoding);
  const sorted = writes.toSorted((a, b) => a.from - b.from);
  sorted.forEach(({ from }, index) => {
    const previous = sorted[index - 1];
    if (previous && previous.from + previous.bytes.size > from)
      throw new HexvError(`the edits at ${hexOffset(previous.from)} and ${hexOffset(from)} overlap`);
  });
  expected.forEach((bytes, index) => expectAt(image, writes[index].from, bytes, 'expected'));
  return planOf(
    image,
    sorted.flatMap(({ from, bytes }) => splitAtGaps(image, from, bytes)),
  );
}

/** Applies a script whose offsets are addresses, as `diff --image --patch` writes it. */
export function planImageScript(image: Image, { sizes, splices }: PatchScript): ImagePlan {
  if (sizes)
    throw new HexvError('the script has a size line, so its offsets are those of a file, not addresses');
  for (const { from, removed, inserted } of splices) {
    if (removed.size !== inserted.size) throw shiftError(from);
    expectAt(image, from, removed, 'the script expects');
  }
  return planOf(
    image,
    splices.filter(({ removed, inserted }) => removed !== inserted),
  );
}
