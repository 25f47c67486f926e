import { runToEnd } from '../../support/job.js';
import { MiB } from '../../support/units.js';
import { compareLevel } from './level.js';
import { hunk, lengthOf, type Hunk, type Pair } from './pair.js';

/** A hunk that shifts the files counts as this many bytes more than its two sides have. */
const SHIFT_COST = 8;
/** How far apart two shifts may be and still be weighed together. */
const REACH = MiB;
/** A shift is weighed with only so many later ones, which keeps the time linear. */
const MOST_TRIES = 8;

const shiftOf = ({ a, b }: Hunk): number => lengthOf(b) - lengthOf(a);

/** How much a reader has to take in. Of two explanations, the cheaper is the plainer. */
export function costOf(hunks: readonly Hunk[]): number {
  return hunks.reduce(
    (sum, found) => sum + lengthOf(found.a) + lengthOf(found.b) + (shiftOf(found) && SHIFT_COST),
    0,
  );
}

/** Adds a hunk to a list, joining it to the last if they touch. */
function append(hunks: Hunk[], found: Hunk): void {
  const last = hunks.at(-1);
  if (last?.a.to !== found.a.from || last.b.to !== found.b.from) hunks.push(found);
  else hunks[hunks.length - 1] = hunk(last.a.from, found.a.to, last.b.from, found.b.to);
}

/**
 * Where to put the one shift between two sides so that the fewest other bytes differ. It gives up as
 * soon as more than `most` must.
 */
function bestSplit(first: Buffer, second: Buffer, most: number): number | undefined {
  const length = Math.min(first.length, second.length);
  const [x, y] = [first.length - length, second.length - length];
  let [low, high] = [length, 0];
  for (let count = 0; high < length && count <= most; high++) count += Number(first[high] !== second[high]);
  for (let count = 0; low > 0 && count <= most; low--)
    count += Number(first[x + low - 1] !== second[y + low - 1]);
  if (low > high) return undefined;
  let [best, lowest, balance] = [low, 0, 0];
  for (let i = low; i < high; i++) {
    balance += Number(first[i] !== second[i]) - Number(first[x + i] !== second[y + i]);
    if (balance <= lowest) [best, lowest] = [i + 1, balance];
  }
  return best;
}

/**
 * Passes hunks on, joining those that touch. Where the files shift one way and then back, it tries
 * the same stretch with no more than one shift, and keeps whichever costs less.
 */
export class Simplifier {
  private held: Hunk[] = [];
  /** The held hunks that shift and may yet be undone, oldest first. */
  private shifts: { index: number; tries: number }[] = [];

  constructor(
    private readonly pair: Pair,
    private readonly emit: (found: Hunk) => void,
  ) {}

  /** The first hunk that has not been passed on. */
  get firstHeld(): Hunk | undefined {
    return this.held[0];
  }

  add(found: Hunk): void {
    this.advanceTo(found.a.from, found.b.from);
    append(this.held, found);
    if (shiftOf(found) === 0) return;
    const index = this.held.length - 1;
    if (this.shifts.at(-1)?.index !== index) this.shifts.push({ index, tries: 0 });
    for (let i = this.shifts.length - 1; i >= 0; i--) {
      this.shifts[i].tries++;
      this.simplifyFrom(i);
    }
  }

  /** Passes on what no hunk from these offsets on can change. */
  advanceTo(aOffset: number, bOffset: number): void {
    const { held } = this;
    this.shifts = this.shifts.filter(
      ({ index, tries }) => tries <= MOST_TRIES && aOffset - held[index].a.from <= REACH,
    );
    const last = held.at(-1);
    const mayJoin = last?.a.to === aOffset && last.b.to === bOffset;
    const count = this.shifts[0]?.index ?? held.length - Number(mayJoin);
    if (count === 0) return;
    for (const found of held.splice(0, count)) this.emit(found);
    for (const shift of this.shifts) shift.index -= count;
  }

  end(): void {
    this.advanceTo(Infinity, Infinity);
  }

  private simplifyFrom(position: number): void {
    const { index, tries } = this.shifts[position];
    const run = this.held.slice(index);
    const [{ a, b }, last] = [run[0], run[run.length - 1]];
    const whole = hunk(a.from, last.a.to, b.from, last.b.to);
    const turnsBack = run.some((found) => shiftOf(found) > 0) && run.some((found) => shiftOf(found) < 0);
    if (!turnsBack || Math.max(lengthOf(whole.a), lengthOf(whole.b)) > 2 * REACH) return;
    const plain = this.withOneShift(whole, costOf(run));
    if (!plain) return;
    this.held = [...this.held.slice(0, index), ...plain];
    const left = plain.findIndex((found) => shiftOf(found) !== 0);
    this.shifts.length = position;
    if (left >= 0) this.shifts.push({ index: index + left, tries });
  }

  /** A stretch as overwrites and at most one shift, if that costs no more than `most`. */
  private withOneShift(whole: Hunk, most: number): Hunk[] | undefined {
    const { a, b } = whole;
    const shift = shiftOf(whole);
    const split = bestSplit(...this.pair.load(whole, Infinity), (most - Math.abs(shift)) / 2);
    if (split === undefined) return undefined;
    const [x, y] = [a.from + split, b.from + split];
    const gap = hunk(x, x + Math.max(0, -shift), y, y + Math.max(0, shift));
    const hunks: Hunk[] = [];
    const compare = (part: Hunk): void =>
      runToEnd(compareLevel(this.pair, part, (found) => append(hunks, found)));
    if (shift === 0) compare(whole);
    else {
      compare(hunk(a.from, x, b.from, y));
      append(hunks, gap);
      compare(hunk(gap.a.to, a.to, gap.b.to, b.to));
    }
    return costOf(hunks) <= most ? hunks : undefined;
  }
}
