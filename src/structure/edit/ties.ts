// What a template says must stay true of a node when bytes move: its size, its place, or what it counts.
import { isInteger } from '../language/integers.js';
import { booleanOf, isList } from '../language/values.js';
import { asFault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';
import type { Piece } from '../template/model.js';
import { nodeNamed } from '../reader/pieces.js';
import {
  combined,
  formulaOf,
  positionIn,
  sizeOfSpan,
  spanOf,
  startOf,
  storedIn,
  type Formula,
} from './formula.js';
import { UNCHANGED } from './layout.js';
import type { Touched } from './touched.js';
import { asWhenRead, slotOf, whyNotStored, type Slot } from './slot.js';

/** `stated` must change by as much as `actual` does. */
export interface Tie {
  readonly path: string;
  readonly kind: 'size' | 'place' | 'value';
  readonly stated: Formula;
  readonly actual: Formula;
  /** For a pointer, the offset in the file that it leads to. */
  readonly target?: number;
}

/** A field whose size is to follow its formula. */
export interface Padding {
  readonly slot: Slot;
  readonly byte: number;
  readonly size: Formula;
}

function lengthOf(node: Node, piece: Piece): Formula | undefined {
  if (piece.condition && !booleanOf(piece.condition.run(node.owner))) return undefined;
  if (piece.kind === 'range')
    return piece.size
      ? formulaOf(node, piece.size.syntax)
      : combined('-', formulaOf(node, piece.to!.syntax), formulaOf(node, piece.from.syntax));
  const counted = piece.kind === 'field' ? nodeNamed(piece.path, node.owner) : undefined;
  if (counted?.offset === undefined) return undefined;
  counted.finish();
  return sizeOfSpan(spanOf(counted));
}

/** The ties of an integer that points, counts or repeats another. */
function valueTies(node: Node): Tie[] {
  const { field, owner, path } = node;
  const ties: Tie[] = [];
  if (field.pointer) {
    const stated = formulaOf(node, field.pointer.syntax);
    const { node: top, io } = rootOf(node).owner;
    const target = Number(stated.valueIn(UNCHANGED));
    const actual = positionIn(io, top, target);
    ties.push({
      path,
      kind: 'value',
      stated: { ...stated, unknown: storedIn(node).unknown },
      actual,
      target,
    });
  }
  const length = field.length && lengthOf(node, field.length);
  if (length) ties.push({ path, kind: 'value', stated: storedIn(node), actual: length });
  // Sums and copies wait for the new bytes. A measure cannot, since the file may be unreadable without it.
  const check = field.checks.find(({ condition }) => !condition || booleanOf(condition.run(owner)));
  if (check && !check.algorithm) {
    const actual = formulaOf(node, check.value!.syntax);
    if (actual.isMeasured && actual.valueIn(UNCHANGED) === node.value)
      ties.push({ path, kind: 'value', stated: storedIn(node), actual });
  }
  return ties;
}

const rootOf = (node: Node): Node => (node.parent ? rootOf(node.parent) : node);

export function tiesOf(node: Node, touched: Touched): (Tie | Padding)[] {
  const { field, value } = node;
  if (node.offset === undefined) return [];
  const found: (Tie | Padding)[] = [];
  try {
    if (field.pos && node.index < 0)
      found.push({
        path: node.path,
        kind: 'place',
        stated: formulaOf(node, field.pos.syntax),
        actual: startOf(node),
        target: node.offset,
      });
    if (
      field.size &&
      !isList(value) &&
      value !== null &&
      (field.padding !== undefined || touched.meets(node.offset, node.range!.to))
    ) {
      const size = formulaOf(node, field.size.syntax);
      if (field.padding !== undefined && !whyNotStored(node))
        found.push({ slot: slotOf(node), byte: field.padding, size });
      else found.push({ path: node.path, kind: 'size', stated: size, actual: sizeOfSpan(spanOf(node)) });
    }
    if ((field.pointer || field.length || field.checks.length > 0) && isInteger(value) && !whyNotStored(node))
      found.push(...asWhenRead(node, () => valueTies(node)));
  } catch (error) {
    // A tie that cannot be read cannot be kept. If that matters, reading the result back shows it.
    asFault(error);
  }
  return found;
}
