import type { Range } from '../../bytes/source.js';

/** Ranges in typed arrays, at 12 bytes each. No match is longer than 32 bits can count. */
export class MatchList {
  count = 0;
  private starts = new Float64Array(64);
  private lengths = new Uint32Array(64);

  /** Returns the new count. */
  add({ from, to }: Range): number {
    if (this.count === this.starts.length) {
      const { starts, lengths } = this;
      (this.starts = new Float64Array(2 * this.count)).set(starts);
      (this.lengths = new Uint32Array(2 * this.count)).set(lengths);
    }
    this.starts[this.count] = from;
    this.lengths[this.count] = to - from;
    return ++this.count;
  }

  startOf(index: number): number {
    return this.starts[index];
  }

  endOf(index: number): number {
    return this.starts[index] + this.lengths[index];
  }
}
