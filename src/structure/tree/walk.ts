import { isList, isStruct } from '../language/values.js';
import type { Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import { mayPause, spend } from '../reader/work.js';
import type { Field } from '../template/model.js';
import { isPlaced, isRecursive } from '../template/reach.js';

const MOST_REMEMBERED = 200_000;

/** A field's node, unless it is absent or fails only because another does. */
export function childFor(struct: Struct, field: Field): Node | undefined {
  const node = struct.nodeOf(field);
  if (node?.value !== null) return node;
  return node.fault?.shownAt === node.path ? node : undefined;
}

/** Knows which nodes repeat another, so that pointers that form a circle or a diamond are followed once. */
export class Links {
  private readonly firstAt = new Map<string, string>();
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  /** The path of the node that this one stands for. */
  targetOf(node: Node): string | undefined {
    const { value, field, io } = node;
    if (field.role === 'seq' || (!isStruct(value) && !isList(value))) return undefined;
    if (value.node !== node) return value.node.path;
    if (!io || node.index >= 0 || !isPlaced(field) || !isRecursive(field)) return undefined;
    // A type that reads nothing is a function of its parameters.
    if (isStruct(value) && value.type.seq.length === 0 && value.type.params.length > 0) return undefined;
    const kind = this.numberOf(isStruct(value) ? value.type : field);
    const key = `${kind} ${this.numberOf(io.pages)} ${io.base} ${node.start}`;
    const first = this.firstAt.get(key);
    if (first === undefined && this.firstAt.size < MOST_REMEMBERED) this.firstAt.set(key, node.path);
    return first === node.path ? undefined : first;
  }

  private numberOf(thing: object): number {
    return this.numbers.get(thing) ?? this.numbers.set(thing, this.count++).get(thing)!;
  }
}

export interface Visitor {
  /** Returns whether to go into the node. It is called again after a pause, so it must act last. */
  visit(node: Node): boolean;
  /** Which fields to read at all. With this, hidden ones are offered too. */
  wants?(field: Field): boolean;
}

/** Visits a node and all within it, holding on to little. `run` goes on from where it was after a pause. */
export class Walk {
  private readonly frames: { node: Node; next: number }[] = [];

  constructor(
    private pending: Node | undefined,
    private readonly links: Links,
    private readonly visitor: Visitor,
  ) {}

  run(): void {
    const { frames, visitor } = this;
    for (; this.pending || frames.length > 0; mayPause()) {
      const node = this.pending;
      if (!node) {
        this.advance(frames[frames.length - 1]);
        continue;
      }
      const isFolded = node.field.isInline && !visitor.wants && isStruct(node.value);
      if (visitor.visit(node) && node.container && !isFolded && !this.links.targetOf(node))
        frames.push({ node, next: 0 });
      this.pending = undefined;
      spend(1);
    }
  }

  private advance(frame: { node: Node; next: number }): void {
    const container = frame.node.container!;
    const { wants } = this.visitor;
    let isOver: boolean;
    if (isList(container)) isOver = !(this.pending = container.pass(frame.next));
    else {
      const { shown, seq, instances } = container.type;
      const field = (wants ? (seq[frame.next] ?? instances[frame.next - seq.length]) : shown[frame.next]) as
        Field | undefined;
      if (field && (!wants || wants(field))) this.pending = childFor(container, field);
      isOver = !field;
    }
    frame.next++;
    if (!isOver) return;
    container.release();
    this.frames.pop();
  }
}
