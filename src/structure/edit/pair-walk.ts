// Walks the trees from before and after a change side by side, as far as the change can matter.
import { invertChange, type Change } from '../../bytes/change.js';
import type { Range } from '../../bytes/source.js';
import type { Job } from '../../support/job.js';
import { binarySearch } from '../../support/units.js';
import { isList, isStruct } from '../language/values.js';
import type { List } from '../reader/list.js';
import { OPEN, type Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import { mayPause, spend } from '../reader/work.js';
import type { Structure } from '../structure.js';
import type { Field } from '../template/model.js';
import { containmentOf, type Containment } from './containment.js';

/** The ranges that a change wrote, in order. Where it only deleted, the range is empty. */
export class Touched {
  constructor(private readonly ranges: readonly Range[]) {}

  /** The first that ends at or after a position. */
  firstFrom(position: number): Range | undefined {
    const { ranges } = this;
    return ranges[binarySearch(ranges.length, (i) => ranges[i].to < position)];
  }

  /** Whether any lies in a range or at its edge. */
  meets(from: number, to: number): boolean {
    return (this.firstFrom(from)?.from ?? Infinity) <= to;
  }

  overlaps({ from, to }: Range): boolean {
    return (this.firstFrom(from + 1)?.from ?? Infinity) < to;
  }
}

/** One of the two may be missing. It is called again after a pause, so it must act last. */
export type PairVisitor = (now: Node | undefined, old: Node | undefined) => void;

interface Pair {
  readonly now: Node | undefined;
  readonly old: Node | undefined;
}

interface Frame {
  readonly now: Struct | List;
  readonly old: Struct | List | undefined;
  next: number;
}

const present = (node: Node | undefined): Node | undefined => (node?.isAbsent ? undefined : node);
const matters = ({ value, checks, rules }: Field): boolean => !value || checks.length > 0 || rules.length > 0;

class PairWalk {
  private readonly frames: Frame[] = [];
  private readonly containment: Containment;
  private pending: Pair | undefined;

  constructor(
    private readonly structure: Structure,
    old: Structure,
    private readonly touched: Touched,
    private readonly visit: PairVisitor,
  ) {
    this.containment = containmentOf(structure.template.root);
    this.pending = { now: structure.root, old: old.root };
  }

  run(): void {
    const { frames } = this;
    for (; this.pending || frames.length > 0; mayPause()) {
      spend(1);
      if (!this.pending) {
        this.advance(frames[frames.length - 1]);
        continue;
      }
      const { now, old } = this.pending;
      const container = now && this.entered(now);
      if (now || old) this.visit(now, old);
      this.pending = undefined;
      if (!container) continue;
      const twin = old?.container;
      const isAlike =
        twin && (isStruct(twin) ? isStruct(container) && twin.type === container.type : isList(container));
      frames.push({ now: container, old: isAlike ? twin : undefined, next: 0 });
    }
  }

  private entered(node: Node): Struct | List | undefined {
    const { container, offset, field } = node;
    if (!container || offset === undefined || field.process || this.structure.links.targetOf(node))
      return undefined;
    if (
      !node.parent ||
      !this.containment.hasClosedInside(field) ||
      (isList(container) && !this.containment.hasPlainItems(field))
    )
      return container;
    return this.touched.meets(offset, node.end === OPEN ? Infinity : node.range!.to) ? container : undefined;
  }

  private advance(frame: Frame): void {
    const { now, old } = frame;
    let isOver: boolean;
    if (isList(now)) {
      const index = this.nextItem(now, frame.next);
      const pair =
        index < 0 ? undefined : { now: now.pass(index), old: (old as List | undefined)?.pass(index) };
      isOver = !pair?.now;
      this.pending = pair;
      frame.next = index + 1;
    } else {
      const { seq, instances } = now.type;
      const field = (seq[frame.next] ?? instances[frame.next - seq.length]) as Field | undefined;
      if (field && matters(field))
        this.pending = {
          now: present(now.nodeOf(field)),
          old: present((old as Struct | undefined)?.nodeOf(field)),
        };
      isOver = !field;
      frame.next++;
    }
    if (!isOver) return;
    now.release();
    old?.release();
    this.frames.pop();
  }

  /** Of items that stand alone, only those that were touched matter, and the one after, to see it in step. Else -1. */
  private nextItem(list: List, next: number): number {
    const { field, io, offset } = list.node;
    if (!this.containment.hasClosedInside(field) || !this.containment.hasPlainItems(field)) return next;
    const range = this.touched.firstFrom(next === 0 ? offset! : list.pass(next - 1)!.offset!);
    return range ? Math.max(next, list.indexAt(range.from - io!.base - 1)) : -1;
  }
}

/** `touched` counts in `now`. To walk one tree, give it twice. */
export function walkPairs(now: Structure, old: Structure, touched: Touched, visit: PairVisitor): Job {
  const walk = new PairWalk(now, old, touched, visit);
  return now.run(() => walk.run());
}

/** The node at the same path in another tree of the same template. */
export function twinIn(structure: Structure, node: Node): Node | undefined {
  if (!node.parent) return structure.root;
  const container = twinIn(structure, node.parent)?.container;
  if (!container) return undefined;
  if (isList(container)) return container.item(node.index);
  return container.type === node.field.owner ? present(container.nodeOf(node.field)) : undefined;
}

/** Where the bytes that a change wrote lie after it. */
export function touchedBy(change: Change): Touched {
  return new Touched(invertChange(change).map(({ from, removed }) => ({ from, to: from + removed.size })));
}
