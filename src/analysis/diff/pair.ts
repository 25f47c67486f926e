import type { ByteSource, Range } from '../../bytes/source.js';
import { workspace } from '../../kernels/workspace.js';
import type { Job } from '../../support/job.js';
import { clamp, KiB, MiB } from '../../support/units.js';

/** How far, in each file, the search for the next common bytes goes. */
export const LOOK_AHEAD = 8 * MiB;
/** Bytes loaded past a window, so that a match at its edge can be judged. */
export const MARGIN = 512;
const BLOCK = 256 * KiB;

/** A range of the first file, and the range of the second that stands in its place. One may be empty. */
export interface Hunk {
  readonly a: Range;
  readonly b: Range;
}

export const lengthOf = ({ from, to }: Range): number => to - from;

export function hunk(aFrom: number, aTo: number, bFrom: number, bTo: number): Hunk {
  return { a: { from: aFrom, to: aTo }, b: { from: bFrom, to: bTo } };
}

let spare: Pair['space'] | undefined;

/** Two files, and the memory in which parts of them are compared. */
export class Pair {
  readonly space: ReturnType<typeof workspace<'a' | 'b'>>;
  private integers = new Int32Array(0);

  constructor(
    readonly a: ByteSource,
    readonly b: ByteSource,
  ) {
    this.space = spare ?? workspace({ a: LOOK_AHEAD + MARGIN, b: LOOK_AHEAD + MARGIN });
    spare = undefined;
  }

  /** Leaves the memory to the next pair. */
  release(): void {
    spare = this.space;
  }

  /** A table of zeros, valid until the next call. Making one for each difference would cost more than finding it. */
  emptyTable(length: number): Int32Array {
    if (this.integers.length < length) this.integers = new Int32Array(length);
    return this.integers.fill(0, 0, length);
  }

  /** Reads up to `length` bytes from the start of each side. */
  load({ a, b }: Hunk, length: number): [Buffer, Buffer] {
    const first = this.space.a.subarray(0, Math.min(length, lengthOf(a)));
    const second = this.space.b.subarray(0, Math.min(length, lengthOf(b)));
    this.a.read(first, a.from);
    this.b.read(second, b.from);
    return [first, second];
  }

  /** How many loaded bytes, up to `most`, are the same from index `x` of one side and `y` of the other. */
  common(x: number, y: number, most: number): number {
    const { a, b, kernels } = this.space;
    return kernels.commonLength(a.byteOffset + x, b.byteOffset + y, most);
  }

  /** How many bytes the two sides start, or end, with in common. Progress is the count so far. */
  *sharedLength({ a, b }: Hunk, end: 'start' | 'end' = 'start'): Job<number> {
    const total = Math.min(lengthOf(a), lengthOf(b));
    for (let done = 0; done < total;) {
      // Small at first, since differences come in crowds.
      const length = Math.min(clamp(8 * done, 256, BLOCK), total - done);
      const [aFrom, bFrom] =
        end === 'start' ? [a.from + done, b.from + done] : [a.to - done - length, b.to - done - length];
      const [first, second] = this.load(hunk(aFrom, a.to, bFrom, b.to), length);
      const common = this.common(0, 0, length);
      if (common < length)
        return (
          done +
          (end === 'start' ? common : length - 1 - first.findLastIndex((byte, i) => byte !== second[i]))
        );
      done += length;
      if (length === BLOCK) yield { done, total };
    }
    return total;
  }
}
