// `-hexv-join`: parts of the file that are read as one stream, as the pixels in a PNG's chunks are.
import type { Range } from '../../bytes/source.js';
import { binarySearch } from '../../support/units.js';
import type { Piece } from '../template/model.js';
import { Fault } from './fault.js';
import { Pieces } from './pieces.js';
import { SHORT, Stream, type Content, type Pages } from './stream.js';
import type { Struct } from './struct.js';
import { mayPause } from './work.js';

/** Parts of one size at even steps. Writers mostly cut data so, and then a gigabyte takes two of these. */
interface Run {
  /** Where it starts in the joined bytes. */
  readonly start: number;
  /** Where it starts in the content that it is taken from. */
  readonly from: number;
  readonly size: number;
  step: number;
  count: number;
}

export class Joined implements Content {
  size = 0;
  private readonly runs: Run[] = [];
  private pages: Pages | undefined;
  private readonly pieces: Pieces;

  constructor(over: readonly Piece[], scope: Struct) {
    this.pieces = new Pieces(over, scope);
  }

  /** Finds every part, and after a pause goes on from where it was. Undefined if there is none. */
  gather(): Stream | undefined {
    while (!this.pieces.isOver) {
      const part = this.pieces.step();
      if (part) this.add(part);
      mayPause();
    }
    return this.pages && Stream.of(this);
  }

  read(target: Uint8Array, position: number): void {
    const pages = this.pages!;
    let done = 0;
    for (const { from, to } of this.partsOf(position, position + target.length)) {
      const part = target.subarray(done, (done += to - from));
      if (part.length > SHORT) pages.content.read(part, from);
      else {
        const at = pages.load(from, part.length);
        part.set(pages.bytes.subarray(at, at + part.length));
      }
    }
  }

  /** Where some of its bytes lie in the file. None, if it is joined from inflated bytes. */
  rangesInFile(from: number, to: number): Range[] {
    return this.pages?.isFile ? [...this.partsOf(from, Math.min(to, this.size))] : [];
  }

  private *partsOf(position: number, end: number): Generator<Range> {
    const { runs } = this;
    while (position < end) {
      const run = runs[binarySearch(runs.length, (i) => runs[i].start <= position) - 1];
      const within = (position - run.start) % run.size;
      const from = run.from + Math.floor((position - run.start) / run.size) * run.step + within;
      const size = Math.min(run.size - within, end - position);
      yield { from, to: from + size };
      position += size;
    }
  }

  private add(part: Stream | Buffer): void {
    if (part instanceof Uint8Array || part.pages !== (this.pages ??= part.pages))
      throw new Fault('the pieces of a join must all be stored in one stream');
    const { base: from, size } = part;
    if (size === 0) return;
    const last = this.runs.at(-1);
    if (last?.size === size && last.count === 1) last.step = from - last.from;
    if (last?.size === size && from === last.from + last.count * last.step) last.count++;
    else this.runs.push({ start: this.size, from, size, step: 0, count: 1 });
    this.size += size;
  }
}
