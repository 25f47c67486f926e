// Works out the lengths, pointers and padding that go with a write of another size.
import type { Job } from '../../support/job.js';
import { MiB } from '../../support/units.js';
import { INTEGER_OPERATIONS } from '../language/integers.js';
import type { Structure } from '../structure.js';
import { unlessFaulty } from './checks.js';
import { encodeInteger } from './encode-integer.js';
import type { Formula } from './formula.js';
import { keyOf, Layout, UNCHANGED, type Move } from './layout.js';
import { walkPairs } from './pair-walk.js';
import { growthOf, type Slot, type Write } from './slot.js';
import { tiesOf, type Padding, type Tie } from './ties.js';
import { Touched } from './touched.js';
import { RefusedEdit } from './refusal.js';

/** A length that grows a byte lengthens those around it, so each round settles at least one level. */
const MOST_ROUNDS = 64;
/** A step that any likely unit divides, for finding how a formula follows its unknown. */
const PROBE = 2 ** 12 * 3 * 5 * 7;
const TIES_PER_STEP = 2048;
const LONGEST_PADDING = 16 * MiB;

const { '+': plus, '-': minus } = INTEGER_OPERATIONS;

const changeOf = ({ valueIn }: Formula, layout: Layout): number =>
  Number(minus(valueIn(layout), valueIn(UNCHANGED)));

function whyBroken({ path, kind, stated: { unknown } }: Tie): string {
  if (unknown) return `${unknown.slot.path} cannot state the new ${kind} of ${path}`;
  if (kind === 'place')
    return `that would move ${path}, whose position is not in a field that can be rewritten`;
  return `the size of ${path} is not in a field that can be rewritten`;
}

class Solver {
  readonly layout: Layout;
  private readonly paddings = new Map<string, Write>();
  /** By `keyOf`, each number that was changed, and the last tie that asked for it. */
  private readonly changed = new Map<number, { slot: Slot; tie: Tie }>();
  private conflict: string | undefined;

  constructor(
    private readonly write: Write,
    move?: Move,
  ) {
    this.layout = new Layout(move);
    this.layout.place(write);
  }

  refusal(reason: string): RefusedEdit {
    return new RefusedEdit(`${this.write.slot.path} cannot change size: ${reason}`);
  }

  /** Returns why a tie seems broken, if one does. Only reading the result can tell, since a formula may be incomplete. */
  *solve(ties: readonly (Tie | Padding)[]): Job<string | undefined> {
    const { from, to } = this.write.slot;
    const inside = ties.find(
      (tie): tie is Tie => 'kind' in tie && tie.target !== undefined && tie.target > from && tie.target < to,
    );
    if (inside)
      throw this.refusal(`${inside.stated.unknown?.slot.path ?? inside.path} points into the middle of it`);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let isSettled = true;
      let broken: Tie | undefined;
      for (const [index, tie] of ties.entries()) {
        if (index % TIES_PER_STEP === TIES_PER_STEP - 1) yield { done: index, total: ties.length };
        if ('byte' in tie) isSettled = !this.pad(tie) && isSettled;
        else if (this.missOf(tie) === 0) continue;
        else if (this.keep(tie)) isSettled = false;
        else broken ??= tie;
      }
      if (isSettled) return broken && whyBroken(broken);
    }
    throw this.refusal(this.conflict ?? 'the lengths around it never settle');
  }

  /** The write that was asked for comes first. */
  writes(): Write[] {
    const numbers = [...this.changed.values()].map(({ slot }) => this.writeFor(slot));
    return [
      this.write,
      ...numbers.filter(({ slot, bytes }) => !bytes.equals(slot.stored)),
      ...[...this.paddings.values()].filter(growthOf),
    ];
  }

  private writeFor(slot: Slot): Write {
    try {
      return { slot, bytes: encodeInteger(slot, BigInt(this.layout.numbers.get(keyOf(slot))!)) };
    } catch (error) {
      throw error instanceof RefusedEdit ? this.refusal(error.message) : error;
    }
  }

  private missOf({ stated, actual }: Tie): number {
    return changeOf(actual, this.layout) - changeOf(stated, this.layout);
  }

  /** Changes the tie's unknown so that the tie holds. Returns whether it could. */
  private keep(tie: Tie): boolean {
    const { unknown } = tie.stated;
    if (!unknown || unknown.slot.path === this.write.slot.path) return false;
    const { numbers } = this.layout;
    const key = keyOf(unknown.slot);
    const [value, miss] = [numbers.get(key) ?? unknown.value, this.missOf(tie)];
    numbers.set(key, plus(value, PROBE));
    const step = Math.round((miss * PROBE) / (miss - (unlessFaulty(() => this.missOf(tie)) ?? miss)));
    numbers.set(key, Number.isSafeInteger(step) ? plus(value, step) : value);
    if (unlessFaulty(() => this.missOf(tie)) !== 0) {
      numbers.set(key, value);
      return false;
    }
    const other = this.changed.get(key)?.tie;
    if (other && other !== tie)
      this.conflict = `${unknown.slot.path} stands for both ${other.path} and ${tie.path}`;
    this.changed.set(key, { slot: unknown.slot, tie });
    if (unknown.slot.type.kind === 'varying') this.layout.place(this.writeFor(unknown.slot));
    return true;
  }

  /** Returns whether the padding changed. */
  private pad({ slot, byte, size }: Padding): boolean {
    if (slot.path === this.write.slot.path) return false;
    const old = slot.to - slot.from;
    const wanted = changeOf(size, this.layout) === 0 ? old : Number(size.valueIn(this.layout));
    if (wanted === (this.paddings.get(slot.path)?.bytes.length ?? old)) return false;
    if (wanted < 0 || wanted > LONGEST_PADDING)
      throw this.refusal(`${slot.path} cannot make up the difference`);
    const write = { slot, bytes: Buffer.alloc(wanted, byte) };
    this.paddings.set(slot.path, write);
    this.layout.place(write);
    return true;
  }
}

function* tiesAround(structure: Structure, slots: readonly Slot[]): Job<(Tie | Padding)[]> {
  const ties: (Tie | Padding)[] = [];
  const touched = new Touched(
    [...slots].sort((a, b) => a.from - b.from),
    true,
  );
  yield* walkPairs(structure, structure, touched, (node) => void ties.push(...tiesOf(node!, touched)));
  return ties;
}

export interface Plan {
  readonly writes: readonly Write[];
  readonly layout: Layout;
  /** The likely cause, if the result turns out to be out of step. */
  readonly doubt?: string;
}

/** All the writes that one of another size needs, itself first, and where they leave everything. */
export function* planResize(structure: Structure, write: Write, move?: Move): Job<Plan> {
  const resized = new Map([[write.slot.path, write.slot]]);
  for (;;) {
    const solver = new Solver(write, move);
    const fixed = [...resized.values()].find((slot) => slot.fixed !== undefined)?.fixed;
    if (fixed !== undefined) throw solver.refusal(fixed);
    const doubt = yield* solver.solve(yield* tiesAround(structure, [...resized.values()]));
    // A length that takes another byte may lie within sizes that have not been looked at.
    const { size } = resized;
    for (const [path, { slot }] of solver.layout.resizes) resized.set(path, slot);
    if (resized.size === size) return { writes: solver.writes(), layout: solver.layout, doubt };
  }
}
