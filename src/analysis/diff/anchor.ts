import { withProgress, type Job } from '../../support/job.js';
import { KiB, MiB } from '../../support/units.js';
import { hunk, lengthOf, LOOK_AHEAD, MARGIN, type Hunk, type Pair } from './pair.js';

/** Where two files are back in step: after `x` more bytes of the first, and `y` of the second. */
export interface Anchor {
  readonly x: number;
  readonly y: number;
}

/** This many equal bytes in a row count as being in step. The hash below forgets a byte after as many. */
const ANCHOR = 32;
/** Runs of one byte are everywhere, so one has to be this long to count. */
const RUN_ANCHOR = 256;
const MOST_INDEXED = 32 * KiB;
const NO_PROGRESS = { done: 0, total: 0 };

/** A fixed scatter of the byte values, for a hash that rolls by shifting. */
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => {
  const mixed = Math.imul(byte + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
});

const roll = (hash: number, byte: number): number => ((hash << 1) + GEAR[byte]) | 0;

/** The two sides, loaded as far as one attempt looks. */
class Window {
  private readonly a: Buffer;
  private readonly b: Buffer;
  private readonly shift: number;
  /** For each slot: a hash, and one more than the first index of `a` that has it. */
  private readonly table: Int32Array;
  private hash = 0;
  best: Anchor | undefined;

  constructor(
    private readonly pair: Pair,
    private readonly rest: Hunk,
    private readonly size: number,
  ) {
    const [a] = ([this.a, this.b] = pair.load(rest, size + MARGIN));
    const stride = Math.ceil(size / MOST_INDEXED);
    this.shift = Math.clz32((4 * size) / stride - 1);
    const table = (this.table = pair.emptyTable(2 << (32 - this.shift)));
    for (let x = 0, hash = 0, rolled = 0; x < size && x + ANCHOR <= a.length; x += stride) {
      for (rolled = Math.max(rolled, x); rolled < x + ANCHOR; rolled++) hash = roll(hash, a[rolled]);
      const slot = this.slotOf(hash);
      if (table[slot + 1] !== 0) continue;
      table[slot] = hash;
      table[slot + 1] = x + 1;
    }
    for (let y = 0; y < Math.min(ANCHOR - 1, this.b.length); y++) this.hash = roll(this.hash, this.b[y]);
  }

  /** Tries each index of the second side from `from` up to `to`. Returns whether a later one could be better. */
  search(from: number, to: number): boolean {
    const { b, table } = this;
    let { hash } = this;
    let end = Math.min(this.size, b.length - ANCHOR + 1, this.best ? this.best.x + this.best.y : Infinity);
    for (let y = from; y < to && y < end; y++) {
      hash = roll(hash, b[y + ANCHOR - 1]);
      const slot = this.slotOf(hash);
      if (table[slot] !== hash || table[slot + 1] === 0) continue;
      const x = table[slot + 1] - 1;
      if ((this.best && x + y >= this.best.x + this.best.y) || !this.isInStep({ x, y })) continue;
      this.best = { x, y };
      end = Math.min(end, x + y);
    }
    this.hash = hash;
    return to < end;
  }

  /** The further a match would shift the files, the longer it has to be. */
  isInStep({ x, y }: Anchor): boolean {
    const { a, b, rest } = this;
    if (x < 0 || y < 0 || x >= a.length || y >= b.length) return false;
    const length = this.pair.common(x, y, Math.min(MARGIN, a.length - x, b.length - y));
    if (x + length === lengthOf(rest.a) && y + length === lengthOf(rest.b)) return true;
    if (length < Math.min(MARGIN, ANCHOR + Math.abs(x - y) / 2)) return false;
    if (length >= RUN_ANCHOR) return true;
    for (let i = 1; i < ANCHOR; i++) if (a[x + i] !== a[x]) return true;
    return false;
  }

  /** The true start of a match that was found by a sample of it. */
  widened({ x, y }: Anchor): Anchor {
    while (x > 0 && y > 0 && this.a[x - 1] === this.b[y - 1]) [x, y] = [x - 1, y - 1];
    return { x, y };
  }

  private slotOf(hash: number): number {
    return 2 * (Math.imul(hash, 0x9e3779b1) >>> this.shift);
  }
}

/**
 * Within a run of one byte, a change can be read as an insertion as well as an overwrite. The reading
 * that stays in step longest wins, and after that the one that leaves the sizes closest to equal.
 */
function* bestReading(pair: Pair, { a, b }: Hunk, readings: readonly Anchor[]): Job<Anchor> {
  const scored = [];
  for (const { x, y } of readings) {
    const ahead = hunk(a.from + x, Math.min(a.to, a.from + x + MiB), b.from + y, b.to);
    const length = yield* withProgress(pair.sharedLength(ahead), NO_PROGRESS);
    const imbalance = Math.abs(lengthOf(a) - x - (lengthOf(b) - y));
    const isToEnd = length === MiB || x + length === lengthOf(a) || y + length === lengthOf(b);
    scored.push({ x, y, reach: isToEnd ? Number.MAX_SAFE_INTEGER : x + y + 2 * length, imbalance });
  }
  return scored.sort((p, q) => q.reach - p.reach || p.imbalance - q.imbalance)[0];
}

/** The nearest place at which two sides that start differently are in step again, within LOOK_AHEAD. */
export function* findAnchor(pair: Pair, rest: Hunk): Job<Anchor | undefined> {
  const growth = lengthOf(rest.b) - lengthOf(rest.a);
  for (let size = 256; size <= LOOK_AHEAD; size *= 8) {
    const window = new Window(pair, rest, size);
    for (let y = 0; window.search(y, y + 256 * KiB); y += 256 * KiB) yield NO_PROGRESS;
    if (window.best) {
      const nearest = window.widened(window.best);
      const far = Math.max(nearest.x, nearest.y);
      const others = [0, growth]
        .filter((shift, index) => shift !== nearest.y - nearest.x && (index === 0 || shift !== 0))
        .map((shift) => ({ x: far - Math.max(0, shift), y: far + Math.min(0, shift) }))
        .filter((other) => window.isInStep(other))
        .map((other) => window.widened(other));
      return others.length === 0 ? nearest : yield* bestReading(pair, rest, [nearest, ...others]);
    }
    if (size >= Math.max(lengthOf(rest.a), lengthOf(rest.b))) break;
  }
  return undefined;
}
