// Reads one value of a field.
import { KiB, spacedHex } from '../../support/units.js';
import { ZlibDecoder } from '../decoders/zlib.js';
import { areEqual } from '../language/operators.js';
import { Blob, enumValueOf, Float, integerOf, isStruct, mismatch, type Value } from '../language/values.js';
import type { DataType, Field, Switch } from '../template/model.js';
import { Fault } from './fault.js';
import { Inflated } from './inflate.js';
import { Node } from './node.js';
import { readTextNumber, readVarying } from './numbers.js';
import { processed } from './process.js';
import { needleOf, SHORT, Stream } from './stream.js';
import { Struct } from './struct.js';
import { spend } from './work.js';

const BYTES: DataType = { kind: 'bytes' };
const DEEPEST = 600;
const LONG_TEXT = 4 * KiB;

export function choose<Result>({ on, cases, otherwise }: Switch<Result>, scope: Struct): Result | undefined {
  const value = on.run(scope);
  if (value === null) return otherwise;
  for (const { key, result } of cases) {
    const wanted = key.run(scope);
    if (wanted === value || areEqual(value, wanted)) return result;
  }
  return otherwise;
}

/** What a field holds, which for a switch depends on the file. */
export function typeOf(field: Field, scope: Struct): DataType | undefined {
  return field.choice ? (choose(field.choice, scope) ?? (field.isBounded ? BYTES : undefined)) : field.type;
}

export function terminatorOf(field: Field, type: DataType): Buffer | undefined {
  return (
    field.terminator ??
    (type.kind === 'text' && type.isTerminated ? Buffer.alloc(type.codec.unit) : undefined)
  );
}

function withoutPadding(bytes: Stream, padding: number): Stream {
  let { size } = bytes;
  for (let kept = 0; size > 0 && kept === 0;) {
    const block = bytes.view(Math.max(0, size - SHORT), Math.min(size, SHORT));
    kept = block.findLastIndex((byte) => byte !== padding) + 1;
    size -= block.length - kept;
    spend(block.length >> 6);
  }
  return bytes.slice(0, size, bytes.cut);
}

/** Finds the end of a field that has a size or a terminator, and returns its bytes after any process. */
function readBounded(node: Node, scope: Struct, terminator: Buffer | undefined): Stream {
  const { field, start } = node;
  const io = node.io!;
  const left = Math.max(0, io.size - start);
  const needle = terminator && needleOf(terminator, terminator.length);
  const included = field.includes ? (terminator?.length ?? 0) : 0;
  let bytes: Stream;
  if (field.until === 'end-of-deflate') {
    const inflated =
      (scope.inflating ??= new Map()).get(start) ??
      new Inflated(io.slice(start, left, io.cut), (input) => new ZlibDecoder(input, true));
    scope.inflating.set(start, inflated);
    node.end = start + inflated.consumed;
    scope.inflating.delete(start);
    if (inflated.fault) node.fail(inflated.fault);
    return field.process ? Stream.of(inflated) : io.slice(start, inflated.consumed, inflated.fault);
  } else if (field.size || field.isToEnd || field.until) {
    const found = field.until ? io.find(field.until, start) : -1;
    const size = field.size ? integerOf(field.size.run(scope)) : found < 0 ? left : found - start;
    if (size < 0) throw io.cut ?? new Fault(`its size, ${size}, is negative`);
    const cut = size > left ? io.shortage(start, size) : undefined;
    bytes = io.slice(
      start,
      cut ? left : Number(size),
      cut ?? (field.size || found >= 0 ? undefined : io.cut),
    );
    const end = start + bytes.size;
    const stop = needle ? bytes.find(needle, 0) : -1;
    if (stop >= 0) bytes = bytes.slice(0, stop + included);
    else if (field.padRight !== undefined) bytes = withoutPadding(bytes, field.padRight);
    node.end = end;
    if (cut) node.fail(cut);
  } else {
    const found = io.find(needle!, start);
    if (found < 0 && field.mustTerminate)
      throw io.cut ?? new Fault(`cut short: there is no ${spacedHex(terminator!)} to end it`);
    bytes = io.slice(start, found < 0 ? left : found - start + included);
    node.end = found < 0 ? start + left : found + (field.consumes ? needle!.length : 0);
  }
  if (!field.process) return bytes;
  if (io === scope.io) scope.cursor = node.end;
  return processed(bytes, field.process.name, field.process.argument?.run(scope) ?? null);
}

function readStruct(node: Node, scope: Struct, { type, args }: DataType & { kind: 'struct' }): Struct {
  const { field } = node;
  if (node.depth > DEEPEST) throw new Fault(`types are nested more than ${DEEPEST} deep`);
  const io = field.isBounded ? readBounded(node, scope, field.terminator) : node.io!;
  if (field.isBounded && node.io === scope.io) scope.cursor = node.end;
  const parent = field.parent === undefined ? scope : field.parent ? field.parent.run(scope) : undefined;
  if (parent !== undefined && !isStruct(parent)) throw mismatch('a type as the parent', parent);
  const struct = new Struct(type, node, io, field.isBounded ? 0 : node.start, parent);
  for (let i = 0; i < args.length; i++) {
    const param = (struct.nodes[i] = new Node(node, type.params[i], -1, undefined, 0));
    param.value = args[i].run(scope);
    param.end = 0;
    if (param.field.enum) param.value = enumValueOf(param.field.enum, param.value);
  }
  return struct;
}

function isInArray(node: Node | undefined): boolean {
  return node !== undefined && (node.index >= 0 || isInArray(node.parent));
}

export function wrongContents(found: Uint8Array, expected: Uint8Array): string {
  return `expected ${spacedHex(expected)}, not ${spacedHex(found)}`;
}

function readValue(node: Node, scope: Struct, type: DataType): Value {
  const { field, start } = node;
  const io = node.io!;
  switch (type.kind) {
    case 'integer':
    case 'float': {
      const isLittle = type.isLittle ?? (type.size > 1 && scope.isLittle);
      const value =
        type.kind === 'integer'
          ? io.integer(start, type.size, type.isSigned, isLittle)
          : new Float(io.float(start, type.size, isLittle));
      node.end = start + type.size;
      return value;
    }
    case 'bits': {
      const value = io.bits(start, type.count, type.isLittle);
      node.end = start + type.count / 8;
      return type.count === 1 ? value === 1 : value;
    }
    case 'varying': {
      const { value, size } = readVarying(io, start, type.form);
      node.end = start + size;
      return value;
    }
    case 'struct':
      return readStruct(node, scope, type);
    case 'text-number':
      return readTextNumber(new Blob(readBounded(node, scope, undefined)).bytes(), type.form);
    case 'text': {
      const bytes = readBounded(node, scope, terminatorOf(field, type));
      if (bytes.cut || bytes.size > LONG_TEXT || field.process) return new Blob(bytes, type.codec);
      return type.codec.decode(bytes.view(0, bytes.size));
    }
    case 'bytes': {
      const blob = new Blob(readBounded(node, scope, field.terminator));
      // Within an array, wrong contents mean that the items are out of step, and the rest would be noise.
      if (field.contents && !node.fault && isInArray(node) && !field.contents.equals(blob.bytes()))
        node.fail(new Fault(wrongContents(blob.bytes(), field.contents)));
      return blob;
    }
  }
}

/** Fills in a node that has its stream and its start. */
export function readItem(node: Node, scope: Struct): void {
  const { field } = node;
  const type = typeOf(field, scope);
  if (!type) {
    node.end = node.start;
    return;
  }
  if (field.isBounded || field.isAligned || (type.kind !== 'bits' && type.kind !== 'struct'))
    node.start = Math.ceil(node.start);
  const value = readValue(node, scope, type);
  // In a switch with a size, a number still takes up all of that size.
  if (field.choice && field.size && 'isLittle' in type) readBounded(node, scope, undefined);
  node.value = field.enum ? enumValueOf(field.enum, value) : value;
  if (type.kind === 'struct') node.container = value as Struct;
}
