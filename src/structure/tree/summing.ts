// Works out what a field with `-hexv-check` or `-hexv-equals` should hold.
import type { Checksum } from '../../analysis/checksums/algorithm.js';
import type { Range } from '../../bytes/source.js';
import { KiB } from '../../support/units.js';
import { locator, type Expression } from '../language/compile.js';
import { isInteger, narrow, type Integer } from '../language/integers.js';
import {
  Blob,
  booleanOf,
  bytesOf,
  integerOf,
  Io,
  isList,
  isStruct,
  mismatch,
  type Value,
} from '../language/values.js';
import { Fault } from '../reader/fault.js';
import type { List } from '../reader/list.js';
import type { Node } from '../reader/node.js';
import { SHORT, type Stream } from '../reader/stream.js';
import type { Struct } from '../reader/struct.js';
import { mayPause, spend } from '../reader/work.js';
import type { Check, IntegerType, Piece } from '../template/model.js';

const BLOCK = 128 * KiB;
let block: Buffer | undefined;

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

type Frame = { next: number } & (
  { pieces: readonly Piece[]; scope: Struct } | { list: List; over: readonly Piece[] }
);

/** A checksum under way. It goes on from where it was after a pause. */
export class Summing {
  private readonly sum: Checksum | undefined;
  private length = 0;
  private readonly frames: Frame[];
  private stream: Stream | undefined;
  private done = 0;
  private readonly masks: (Range & { stream: Stream; byte: number })[] = [];
  private result: Buffer | number | undefined;

  constructor(node: Node, check: Check) {
    const mask = (masked: Node | undefined, byte: number): void => {
      if (!masked?.io) return;
      masked.finish();
      const { io: stream, start, end } = masked;
      this.masks.push({
        stream,
        byte,
        from: stream.base + Math.floor(start),
        to: stream.base + Math.ceil(end),
      });
    };
    mask(node, check.own);
    for (const path of check.zero) mask(nodeNamed(path, node.owner), 0);
    this.sum = typeof check.algorithm === 'object' ? check.algorithm.create() : undefined;
    this.frames = [{ pieces: check.over, scope: node.owner, next: 0 }];
  }

  /** The digest, or with no algorithm the length. */
  finish(): Buffer | number {
    while (this.stream || this.frames.length > 0) {
      if (this.stream) this.addBlock(this.stream);
      else this.takePiece(this.frames[this.frames.length - 1]);
      mayPause(this.stream && this.stream.base + this.done);
    }
    return (this.result ??= this.sum?.digest() ?? this.length);
  }

  private takePiece(frame: Frame): void {
    spend(1);
    if ('list' in frame) {
      const item = frame.list.pass(frame.next);
      if (!item && frame.list.stop) throw frame.list.stop;
      if (!item) return void this.frames.pop();
      if (!isStruct(item.value)) throw item.fault ?? mismatch('an array of types', item.value);
      this.frames.push({ pieces: frame.over, scope: item.value, next: 0 });
    } else if (frame.next === frame.pieces.length) this.frames.pop();
    else {
      const piece = frame.pieces[frame.next];
      if (!piece.condition || booleanOf(piece.condition.run(frame.scope))) this.begin(piece, frame.scope);
    }
    frame.next++;
  }

  private begin(piece: Piece, scope: Struct): void {
    if (piece.kind === 'each') {
      const list = piece.path.run(scope);
      if (list !== null && !isList(list)) throw mismatch('an array', list);
      if (list) this.frames.push({ list, over: piece.over, next: 0 });
      return;
    }
    const bytes = bytesOfPiece(piece, scope);
    this.length += bytes instanceof Uint8Array ? bytes.length : bytes.size;
    if (bytes instanceof Uint8Array) this.sum?.update(bytes);
    else if (this.sum && bytes.size > 0) [this.stream, this.done] = [bytes, 0];
  }

  private addBlock(stream: Stream): void {
    const bytes = (block ??= Buffer.allocUnsafe(BLOCK)).subarray(0, Math.min(BLOCK, stream.size - this.done));
    if (bytes.length <= SHORT) bytes.set(stream.view(this.done, bytes.length));
    else stream.read(bytes, this.done);
    const at = stream.base + this.done;
    for (const { stream: masked, from, to, byte } of this.masks)
      if (masked.pages === stream.pages && from < at + bytes.length && to > at)
        bytes.fill(byte, Math.max(0, from - at), Math.min(bytes.length, to - at));
    this.sum!.update(bytes);
    this.done += bytes.length;
    if (this.done === stream.size) this.stream = undefined;
    spend(bytes.length >> 6);
  }
}

function numberFrom(digest: Buffer): Integer {
  return digest.length <= 6
    ? digest.readUIntBE(0, digest.length)
    : narrow(BigInt(`0x${digest.toString('hex')}`));
}

/** A sum as the field stores it: the low bits in a number, the first bytes in bytes. */
function fitted(node: Node, check: Check, sum: Buffer | number): Value {
  const { value, field, owner } = node;
  if (typeof sum !== 'number' && !check.value) {
    if (typeof value === 'string') return sum.toString('hex').slice(0, value.length);
    if (value instanceof Blob) return sum.subarray(0, value.stream.size);
  }
  const raw = typeof sum === 'number' ? sum : numberFrom(sum);
  const result = check.value ? owner.withItem(raw, node.index, () => check.value!.run(owner)) : raw;
  if (!isInteger(result) || !node.io || (field.type && 'form' in field.type)) return result;
  const bits = (node.end - node.start) * 8;
  if (result >= 0 && result < 2 ** (bits - 1)) return result;
  const isSigned = field.type?.kind === 'integer' && field.type.isSigned;
  return narrow((isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(result)));
}

/** The check that applies to a node, and the value that it asks for. */
export function expectedOf(node: Node): { check: Check; value: Value } | undefined {
  const { owner, index } = node;
  if (node.fault || isList(node.value)) return undefined;
  return owner.withItem(node.value, index, () => {
    const check = node.field.checks.find(({ condition }) => !condition || booleanOf(condition.run(owner)));
    if (!check) return undefined;
    if (!check.algorithm) return { check, value: check.value!.run(owner) };
    return { check, value: fitted(node, check, (node.summing ??= new Summing(node, check)).finish()) };
  });
}
