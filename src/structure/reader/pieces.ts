// The bytes that a checksum or a join is made of.
import { locator, type Expression } from '../language/compile.js';
import type { Integer } from '../language/integers.js';
import { Blob, booleanOf, bytesOf, integerOf, Io, isList, isStruct, mismatch } from '../language/values.js';
import type { IntegerType, Piece } from '../template/model.js';
import { Fault } from './fault.js';
import type { List } from './list.js';
import type { Node } from './node.js';
import type { Stream } from './stream.js';
import type { Struct } from './struct.js';
import { spend } from './work.js';

const locators = new WeakMap<Expression, (scope: Struct) => Node | undefined>();

/** The field that an expression names, through any `value` that only names another. */
export function nodeNamed(path: Expression, scope: Struct): Node | undefined {
  let locate = locators.get(path);
  if (!locate) locators.set(path, (locate = locator(path.syntax, scope.type)));
  const node = locate(scope);
  if (node?.fault && node.value === null) throw node.fault;
  return node?.field.value ? nodeNamed(node.field.value, node.owner) : node;
}

export function integerBytes(
  value: Integer,
  { size, isLittle }: Pick<IntegerType, 'size' | 'isLittle'>,
): Buffer {
  if (typeof value === 'number' && size <= 4) {
    const bytes = Buffer.allocUnsafe(size);
    for (let i = 0; i < size; i++) bytes[isLittle ? i : size - 1 - i] = value >> (8 * i);
    return bytes;
  }
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64BE(BigInt.asUintN(64, BigInt(value)));
  return isLittle ? bytes.subarray(8 - size).reverse() : bytes.subarray(8 - size);
}

/** The bytes of any piece but `each`. */
export function bytesOfPiece(
  piece: Piece & { kind: 'field' | 'content' | 'range' | 'number' },
  scope: Struct,
): Stream | Buffer {
  if (piece.kind === 'number') return integerBytes(integerOf(piece.value.run(scope)), piece.type);
  if (piece.kind === 'range') {
    const given = piece.io?.run(scope);
    if (given !== undefined && !(given instanceof Io)) throw mismatch('a stream', given);
    const io = given?.owner.io ?? scope.io;
    const from = Number(integerOf(piece.from.run(scope)));
    const size = Number(integerOf((piece.size ?? piece.to)!.run(scope))) - (piece.size ? 0 : from);
    if (from < 0 || size < 0) throw new Fault('the range that it covers is negative');
    if (from + size > io.size) throw io.shortage(from, size);
    return io.slice(from, size);
  }
  const node = nodeNamed(piece.path, scope);
  if (!node?.io) return bytesOf(piece.path.run(scope) ?? []);
  const stop = node.finish();
  if (stop) throw stop;
  const { value, field } = node;
  if (piece.kind === 'content' && value instanceof Blob) return value.whole();
  if (piece.kind === 'content' && isStruct(value) && field.isBounded) return new Blob(value.io).whole();
  return node.io.slice(Math.floor(node.start), Math.ceil(node.end) - Math.floor(node.start));
}

type ItemsFrame = { next: number; list: List; each: Piece & { kind: 'each' } };
type Frame = ItemsFrame | { next: number; pieces: readonly Piece[]; scope: Struct };

/** Goes through some pieces in small steps, any of which may be taken again after a pause. */
export class Pieces {
  private readonly frames: Frame[];

  constructor(pieces: readonly Piece[], scope: Struct) {
    this.frames = [{ pieces, scope, next: 0 }];
  }

  get isOver(): boolean {
    return this.frames.length === 0;
  }

  /** The next bytes, if this step reaches any. */
  step(): Stream | Buffer | undefined {
    spend(1);
    const frame = this.frames[this.frames.length - 1];
    let bytes: Stream | Buffer | undefined;
    if ('list' in frame) this.enterItem(frame);
    else if (frame.next === frame.pieces.length) this.frames.pop();
    else bytes = this.begin(frame.pieces[frame.next], frame.scope);
    frame.next++;
    return bytes;
  }

  private enterItem({ list, each, next }: ItemsFrame): void {
    const item = list.pass(next);
    if (!item && list.stop) throw list.stop;
    if (!item) return void this.frames.pop();
    if (!isStruct(item.value)) throw item.fault ?? mismatch('an array of types', item.value);
    if (each.until && booleanOf(each.until.run(item.value))) this.frames.pop();
    else this.frames.push({ pieces: each.over, scope: item.value, next: 0 });
  }

  private begin(piece: Piece, scope: Struct): Stream | Buffer | undefined {
    if (piece.condition && !booleanOf(piece.condition.run(scope))) return undefined;
    if (piece.kind !== 'each') return bytesOfPiece(piece, scope);
    const list = piece.path.run(scope);
    if (list === null) return undefined;
    if (!isList(list)) throw mismatch('an array', list);
    const before = piece.after && nodeNamed(piece.after, scope);
    if (piece.after && before?.parent?.path !== list.node.path)
      throw new Fault(`"after" must name an item of ${list.node.path}`);
    this.frames.push({ list, each: piece, next: before ? before.index + 1 : 0 });
    return undefined;
  }
}
