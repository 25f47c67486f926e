// Takes a field with `-hexv-movable` to the end of its stream, where it can change size and move nothing.
import type { Job } from '../../support/job.js';
import { LARGEST_VALUE } from '../reader/stream.js';
import type { Node } from '../reader/node.js';
import type { Structure } from '../structure.js';
import { formulaOf, spanOf } from './formula.js';
import { planResize, type Plan } from './resize.js';
import { isLastInStream, slotAtEnd, type Write } from './slot.js';

/** The field, at or around a node, that may be moved and is not at the end already. */
function movableAround(node: Node | undefined): Node | undefined {
  if (!node || node.field.movable === undefined || node.index >= 0) return node && movableAround(node.parent);
  const hasPointer = formulaOf(node, node.field.pos!.syntax).unknown !== undefined;
  return hasPointer && !node.finish() && !isLastInStream(node) && node.end - node.start <= LARGEST_VALUE
    ? node
    : undefined;
}

/** Whether another field begins or ends in the same bytes, which must then stay as they are. */
function* isShared(structure: Structure, node: Node): Job<boolean> {
  const { from, to } = node.range!;
  const isWithin = (each: Node | undefined): boolean =>
    !!each && (each.path === node.path || isWithin(each.parent));
  const others = [...(yield* structure.nodesAt(from)), ...(yield* structure.nodesAt(to - 1))];
  return others.some((each) => !each.container && !isWithin(each));
}

/** Undefined if there is nothing around the node to move. */
export function* planRelocation(structure: Structure, node: Node): Job<Plan | undefined> {
  const movable = yield* structure.run(() => movableAround(node));
  if (!movable) return undefined;
  const io = movable.io!;
  const step = movable.field.movable!;
  const gap = (step - (io.size % step)) % step;
  const span = spanOf(movable);
  const copy = io.copy(movable.start, span.to - span.from);
  const slot = slotAtEnd(movable, node.path);
  const plan = yield* planResize(
    structure,
    { slot, bytes: Buffer.concat([Buffer.alloc(gap), copy]) },
    { span, by: slot.from + gap - span.from },
  );
  if (yield* isShared(structure, movable)) return plan;
  // The old value is wiped, since it may be what the user wants gone.
  const wipe: Write = { slot: { ...slot, from: span.from, to: span.to }, bytes: Buffer.alloc(copy.length) };
  return { ...plan, writes: [...plan.writes, wipe] };
}
