// A file in the course of an edit. Each step writes some fields and reads the tree again, to see what must follow.
import { applyChange } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import type { Job } from '../../support/job.js';
import { OPEN, type Node } from '../reader/node.js';
import { Structure } from '../structure.js';
import { endless, MOST_ROUNDS, newValueOf, rightValueOf, writesFor } from './checks.js';
import { spanOf } from './formula.js';
import { UNCHANGED, type Layout } from './layout.js';
import { twinIn, walkPairs } from './pair-walk.js';
import { planResize, type Plan } from './resize.js';
import { growthOf, whyNotStored, type Write } from './slot.js';
import { changeOf } from './splices.js';
import { Footprint } from './touched.js';
import { RefusedEdit } from './refusal.js';

/** What a step leaves to be done. */
interface Sequel {
  readonly overwrites: Write[];
  /** Copies that need another size. */
  readonly resizes: Node[];
}

const overwriting = (writes: readonly Write[]): Plan => ({ writes, layout: UNCHANGED });

function isInPlace(now: Node | undefined, old: Node, layout: Layout): boolean {
  const span = spanOf(old);
  const isEmpty = old.end !== OPEN && layout.sizeOf(span) === 0;
  if (now?.offset === undefined) return isEmpty;
  if (isEmpty && now.end === now.start) return true;
  if (now.offset !== layout.startOf(span) || now.start % 1 !== old.start % 1) return false;
  return now.end === OPEN || old.end === OPEN || now.range!.to === layout.endOf(span);
}

export class Draft {
  /** The source as one piece, so that whatever else is in `document` was written here. */
  readonly base: PieceTree;
  document: PieceTree;
  structure: Structure;
  /** The paths of the fields that were written, in order. */
  readonly written = new Set<string>();
  /** The first field that an overwrite put out of step, such as the one after a length that was set by hand. */
  displaced: string | undefined;

  /** The `pinned` path keeps what is written to it, even if it is a checksum. */
  constructor(
    readonly original: Structure,
    private readonly pinned?: string,
  ) {
    const { source } = original;
    this.base = PieceTree.of({
      size: source.size,
      read: (target, position) => source.read(target, position),
    });
    this.document = this.base;
    this.structure = original;
  }

  /** Makes the first of these writes that can be made, and all that must follow it. */
  *set(choices: readonly Write[], depth = 0): Job {
    let first: RefusedEdit | undefined;
    for (const write of choices) {
      let sequel: Sequel;
      try {
        sequel = yield* this.step(
          growthOf(write) === 0 ? overwriting([write]) : yield* planResize(this.structure, write),
        );
      } catch (error) {
        if (!(error instanceof RefusedEdit)) throw error;
        first ??= error;
        continue;
      }
      return yield* this.settle(sequel, depth);
    }
    throw first!;
  }

  /** Carries out a plan, and all that must follow it. */
  *follow(plan: Plan): Job {
    yield* this.settle(yield* this.step(plan), 0);
  }

  /** Makes writes that change no size, and those like them that must follow. Returns the copies that need more. */
  private *overwrite(writes: readonly Write[]): Job<Node[]> {
    const resizes: Node[][] = [];
    for (let round = 0; writes.length > 0; round++) {
      if (round === MOST_ROUNDS) throw endless(writes[0].slot.path);
      const sequel = yield* this.step(overwriting(writes));
      writes = sequel.overwrites;
      resizes.push(sequel.resizes);
    }
    return resizes.flat();
  }

  private *settle(sequel: Sequel, depth: number): Job {
    const resizes = [...sequel.resizes, ...(yield* this.overwrite(sequel.overwrites))];
    for (const stale of this.displaced ? [] : resizes) {
      if (depth === MOST_ROUNDS) throw endless(stale.path);
      const { structure } = this;
      const choices = yield* structure.run(() => {
        const node = twinIn(structure, stale);
        const value = node && rightValueOf(node);
        return value === undefined ? undefined : writesFor(node!, value);
      });
      if (choices) yield* this.set(choices, depth + 1);
    }
  }

  /** Nothing is kept of a step that is refused. */
  private *step({ writes, layout, doubt }: Plan): Job<Sequel> {
    const change = changeOf(
      this.document,
      writes.map(({ slot: { path, from, to }, bytes }) => ({ path, from, to, bytes })),
    );
    const document = applyChange(this.document, change);
    const structure = new Structure(this.structure.template, document);
    const footprint = new Footprint(change);
    const sequel: Sequel = { overwrites: [], resizes: [] };
    let { displaced } = this;
    yield* walkPairs(structure, this.structure, footprint, (now, old) => {
      if (old?.offset === undefined) return;
      if (!isInPlace(now, old, layout)) {
        if (layout !== UNCHANGED)
          throw new RefusedEdit(
            `${writes[0].slot.path} cannot change size: ${doubt ?? `${old.path} would no longer be read from its own bytes`}`,
          );
        if (now) displaced ??= old.path;
        return;
      }
      if (!now || now.field.checks.length === 0 || whyNotStored(now) || now.path === this.pinned) return;
      // A sum that an earlier step put out of place lies on bytes that are something else.
      if (this.displaced && twinIn(this.original, now)?.offset !== now.offset) return;
      const value = newValueOf(now, old, footprint);
      if (value === undefined) return;
      const [write] = writesFor(now, value);
      if (growthOf(write) === 0) sequel.overwrites.push(write);
      else sequel.resizes.push(now);
    });
    [this.document, this.structure, this.displaced] = [document, structure, displaced];
    for (const { slot } of writes) this.written.add(slot.path);
    return sequel;
  }
}
