// Which checksums and copies are wrong, which of those an edit made so, and the bytes that mend them.
import type { Range } from '../../bytes/source.js';
import { areEqual } from '../language/operators.js';
import {
  booleanOf,
  bytesOf,
  forExpression,
  integerOf,
  isBytes,
  isList,
  type Value,
} from '../language/values.js';
import { asFault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';
import { bytesOfPiece, nodeNamed } from '../reader/pieces.js';
import type { Struct } from '../reader/struct.js';
import type { Check, Piece } from '../template/model.js';
import { expectedOf } from '../tree/summing.js';
import { contentOf, storedForms } from './content.js';
import { encodeInteger } from './encode-integer.js';
import type { Footprint } from './touched.js';
import { slotOf, whyNotStored, type Slot, type Write } from './slot.js';
import { RefusedEdit } from './refusal.js';

/** Sums that cover each other settle in a round for each level. Ones that cover each other both ways never do. */
export const MOST_ROUNDS = 32;

export const endless = (path: string): RefusedEdit =>
  new RefusedEdit(`${path} and other checksums cover each other, so they cannot all be right`);

/** Undefined if the file is too damaged for `action`. */
export function unlessFaulty<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    asFault(error);
    return undefined;
  }
}

export function checkOf(node: Node): Check | undefined {
  const { owner, value, index, field } = node;
  return owner.withItem(value, index, () =>
    field.checks.find(({ condition }) => !condition || booleanOf(condition.run(owner))),
  );
}

/** The field that a node must equal, if it is a plain copy of one. */
export function originalOf(node: Node): Node | undefined {
  return unlessFaulty(() => {
    const check = checkOf(node);
    const original = check && !check.algorithm ? nodeNamed(check.value!, node.owner) : undefined;
    return original && !whyNotStored(original) ? original : undefined;
  });
}

/** Where in the file a piece comes from, or its bytes if it is a number. Undefined if that is not simple. */
function sourceOf(piece: Piece, scope: Struct): Range | Buffer | undefined {
  if (piece.condition && !booleanOf(piece.condition.run(scope))) return Buffer.alloc(0);
  if (piece.kind === 'each') return undefined;
  if (piece.kind === 'number' || piece.kind === 'range') {
    const bytes = bytesOfPiece(piece, scope);
    if (bytes instanceof Uint8Array) return bytes;
    return bytes.pages.isFile ? { from: bytes.base, to: bytes.base + bytes.size } : undefined;
  }
  const node = nodeNamed(piece.path, scope);
  node?.finish();
  return node?.range;
}

/** Tells, without summing anything, that a sum covers the same bytes as before. */
export function isUntouched(now: Node, old: Node, footprint: Footprint): boolean {
  const isSame = (piece: Piece): boolean => {
    const [is, was] = [sourceOf(piece, now.owner), sourceOf(piece, old.owner)];
    if (is instanceof Uint8Array) return was instanceof Uint8Array && is.equals(was);
    return !!is && !!was && !(was instanceof Uint8Array) && footprint.keeps(is, was);
  };
  const judge = (): boolean => {
    const check = checkOf(now);
    return (
      check?.algorithm !== undefined && !check.value && check === checkOf(old) && check.over.every(isSame)
    );
  };
  return unlessFaulty(judge) ?? false;
}

/** What a node should hold, if that is not what it does hold. */
export function rightValueOf(node: Node): Value | undefined {
  if (node.field.checks.length === 0 || node.value === null || isList(node.value)) return undefined;
  return unlessFaulty(() => {
    const expected = expectedOf(node);
    return expected && !areEqual(forExpression(node.value), expected.value) ? expected.value : undefined;
  });
}

/** The same, but only if the edit has changed what it should hold. */
export function newValueOf(now: Node, old: Node, footprint: Footprint): Value | undefined {
  if (isUntouched(now, old, footprint)) return undefined;
  const value = rightValueOf(now);
  const isAsBefore = (): boolean => {
    const before = expectedOf(old);
    return before !== undefined && areEqual(before.value, value!);
  };
  return value === undefined || unlessFaulty(isAsBefore) ? undefined : value;
}

function contentFor(node: Node, slot: Slot, value: Value): Buffer {
  if (typeof value !== 'string' || slot.type.kind !== 'text') return bytesOf(value);
  // Decoded text has lost any bytes that were not characters, so a copy takes them from its original.
  const original = originalOf(node);
  const source = original && slotOf(original);
  const isAlike = source?.type.kind === 'text' && source.type.codec.name === slot.type.codec.name;
  return (isAlike && contentOf(original!, source)) || slot.type.codec.encode(value);
}

/** Each write that would give a node the value that its check asks for, the best first. */
export function writesFor(node: Node, value: Value): Write[] {
  const slot = slotOf(node);
  if (typeof value === 'string' || isBytes(value))
    return storedForms(node, slot, contentFor(node, slot, value)).map((bytes) => ({ slot, bytes }));
  const number = typeof value === 'boolean' ? Number(value) : integerOf(value);
  return [{ slot, bytes: encodeInteger(slot, BigInt(number)) }];
}
