// Walks the trees from before and after a change side by side, as far as the change can matter.
import type { Job } from '../../support/job.js';
import { isList, isStruct } from '../language/values.js';
import type { List } from '../reader/list.js';
import { OPEN, type Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import { mayPause, spend } from '../reader/work.js';
import type { Structure } from '../structure.js';
import type { Field } from '../template/model.js';
import { containmentOf, type Containment } from './containment.js';
import type { Touched } from './touched.js';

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
  /** The items that were last visited. */
  last?: Pair;
}

const present = (node: Node | undefined): Node | undefined => (node?.isAbsent ? undefined : node);
const matters = ({ value, checks, rules }: Field): boolean => !value || checks.length > 0 || rules.length > 0;

/** The container of `old`, if it has the same fields as that of `now`. */
function twinContainer({ container }: Node, old: Node | undefined): Struct | List | undefined {
  const twin = old?.container;
  if (!container || !twin) return undefined;
  return (isStruct(twin) ? isStruct(container) && twin.type === container.type : isList(container))
    ? twin
    : undefined;
}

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
    this.containment = containmentOf(structure.template.root, touched.moves);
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
      const container = now && this.entered(now, old);
      if (now || old) this.visit(now, old);
      this.pending = undefined;
      if (container) frames.push({ now: container, old: twinContainer(now, old), next: 0 });
    }
  }

  private entered(node: Node, old: Node | undefined): Struct | List | undefined {
    const { container, offset, field } = node;
    if (!container || offset === undefined || field.process || this.structure.links.targetOf(node))
      return undefined;
    if (!node.parent || isList(container) || !this.containment.hasClosedInside(field)) return container;
    const isTouched = this.touched.meets(offset, node.end === OPEN ? Infinity : node.range!.to);
    return isTouched || !twinContainer(node, old) || this.isOutOfStep({ now: node, old })
      ? container
      : undefined;
  }

  private isOutOfStep({ now, old }: Pair): boolean {
    if (!now || !old || (!this.touched.moves && now.offset !== old.offset)) return true;
    return now.end !== OPEN && old.end !== OPEN && now.end - now.start !== old.end - old.start;
  }

  private advance(frame: Frame): void {
    const { now, old } = frame;
    let isOver: boolean;
    if (isList(now)) {
      const index = this.nextItem(now, frame);
      const pair =
        index < 0 ? undefined : { now: now.pass(index), old: (old as List | undefined)?.pass(index) };
      isOver = !pair?.now;
      this.pending = frame.last = pair;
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

  /** Of items that stand alone, those matter that were touched, and enough others to see that all are in step. */
  private nextItem(list: List, { next, last }: Frame): number {
    const { field, io } = list.node;
    const { containment } = this;
    if (
      !last ||
      !containment.hasClosedInside(field) ||
      !containment.hasPlainItems(field) ||
      this.isOutOfStep(last)
    )
      return next;
    const range = this.touched.firstFrom(last.now!.offset!);
    if (range) return Math.max(next, list.indexAt(range.from - io!.base - 1));
    if (field.repeat === 'eos') return -1;
    // The last item shows a count or a condition that has changed.
    list.finish();
    return Math.max(next, list.count - 1);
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
