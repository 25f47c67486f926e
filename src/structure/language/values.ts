import { asBuffer } from '../../bytes/source.js';
import { Fault } from '../reader/fault.js';
import type { List } from '../reader/list.js';
import type { Stream } from '../reader/stream.js';
import type { Struct } from '../reader/struct.js';
import type { Codec } from '../reader/text.js';
import { isInteger, type Integer } from './integers.js';

/** A float is boxed, since `3.0 / 2` and `3 / 2` differ. */
export class Float {
  readonly kind = 'float';
  constructor(readonly value: number) {}
}

export interface Enum {
  readonly name: string;
  readonly members: ReadonlyMap<Integer, EnumValue>;
  readonly named: ReadonlyMap<string, EnumValue>;
}

export class EnumValue {
  readonly kind = 'enum';
  constructor(
    readonly type: Enum,
    readonly value: Integer,
    readonly name?: string,
  ) {}
}

/** Bytes, or with a codec a long text, that stay in their stream until an expression needs them. */
export class Blob {
  readonly kind = 'blob';
  constructor(
    readonly stream: Stream,
    readonly codec?: Codec,
  ) {}

  /** The stream, if all of it is there. */
  whole(): Stream {
    const { stream } = this;
    const fault = stream.cut ?? (stream.size >= 0 && !stream.pages.isFile && stream.pages.content.fault);
    if (fault) throw fault;
    return stream;
  }

  bytes(): Buffer {
    return this.whole().copy(0, this.stream.size);
  }
}

/** The value of `_io`. */
export class Io {
  readonly kind = 'io';
  constructor(readonly owner: Struct) {}
}

/** `null` is a field whose `if` is false. */
export type Value =
  Integer | boolean | string | null | Uint8Array | Value[] | Float | EnumValue | Blob | Io | Struct | List;

const KIND_NAMES = {
  float: 'a float',
  enum: 'an enum',
  blob: 'bytes',
  io: 'a stream',
  struct: 'a type',
  list: 'an array',
};

/** The class of a value that has one of its own. */
function kindOf(value: Value): keyof typeof KIND_NAMES | undefined {
  return typeof value === 'object' ? (value as { kind?: keyof typeof KIND_NAMES } | null)?.kind : undefined;
}

export const isStruct = (value: Value): value is Struct => kindOf(value) === 'struct';
export const isList = (value: Value): value is List => kindOf(value) === 'list';
export const isBytes = (value: Value): value is Uint8Array | Blob =>
  value instanceof Uint8Array || value instanceof Blob;

export function describeKind(value: Value): string {
  if (value === null) return 'a field that is absent';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'a boolean';
  if (isInteger(value)) return 'an integer';
  if (value instanceof Uint8Array) return 'bytes';
  return Array.isArray(value) ? 'an array' : KIND_NAMES[value.kind];
}

export function mismatch(expected: string, value: Value): Fault {
  return new Fault(`expected ${expected}, not ${describeKind(value)}`);
}

export function integerOf(value: Value): Integer {
  if (isInteger(value)) return value;
  if (value instanceof EnumValue) return value.value;
  throw mismatch('an integer', value);
}

export function booleanOf(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  throw mismatch('a boolean', value);
}

export function bytesOf(value: Value): Buffer {
  if (value instanceof Blob) return value.bytes();
  if (value instanceof Uint8Array) return asBuffer(value);
  if (Array.isArray(value)) return Buffer.from(value.map((item) => Number(integerOf(item))));
  throw mismatch('bytes', value);
}

export function enumValueOf(type: Enum, value: Value): EnumValue {
  const number = typeof value === 'boolean' ? Number(value) : integerOf(value);
  return type.members.get(number) ?? new EnumValue(type, number);
}

/** A field's value as an expression sees it. */
export function forExpression(value: Value): Value {
  return value instanceof Blob && value.codec ? value.codec.decode(value.bytes()) : value;
}
