// Sizes that the template alone settles, in bytes, of which a bit is 1/8.
import { HexvError } from '../../support/errors.js';
import type { Expression } from '../language/compile.js';
import type { DataType, Field, Type } from './model.js';
import { findType, numberTypeNamed } from './names.js';

const sizes = new WeakMap<Type, number | undefined>();

function constantOf(expression: Expression | undefined): number | undefined {
  const syntax = expression?.syntax;
  return syntax?.kind === 'integer' && syntax.value >= 0 ? Number(syntax.value) : undefined;
}

function sizeOfData(type: DataType | undefined): number | undefined {
  if (type?.kind === 'integer' || type?.kind === 'float') return type.size;
  if (type?.kind === 'bits') return type.count / 8;
  return type?.kind === 'struct' ? sizeOfType(type.type) : undefined;
}

/** One item, if the field repeats. */
export function sizeOfItem(field: Field): number | undefined {
  return field.isBounded ? constantOf(field.size) : sizeOfData(field.type);
}

export function sizeOfField(field: Field): number | undefined {
  const count = field.repeat ? field.repeat === 'expr' && constantOf(field.repeatBy) : 1;
  const size = field.condition ? undefined : sizeOfItem(field);
  return typeof count === 'number' && size !== undefined ? count * size : undefined;
}

/** Whether a field may start in the middle of a byte. */
export function takesBits(field: Field): boolean {
  const { type } = field;
  if (field.isBounded || field.isAligned) return false;
  return type?.kind === 'bits' || type?.kind === 'struct';
}

export function sizeOfType(type: Type): number | undefined {
  if (sizes.has(type)) return sizes.get(type);
  // A type that holds itself has no fixed size.
  sizes.set(type, undefined);
  let total = 0;
  for (const field of type.seq) {
    const size = sizeOfField(field);
    const isBits = takesBits(field);
    if (size === undefined) return undefined;
    // Where a type starts or ends within a byte, its size depends on what is around it.
    if (
      isBits &&
      field.type?.kind === 'struct' &&
      (total % 1 !== 0 || (field.repeat && sizeOfItem(field)! % 1 !== 0))
    )
      return undefined;
    total = (isBits ? total : Math.ceil(total)) + size;
  }
  sizes.set(type, total);
  return total;
}

/** For `sizeof<NAME>`. */
export function sizeOfNamedType(from: Type, name: string): number {
  const number = numberTypeNamed(name);
  const size = !number
    ? sizeOfType(findType(from, name))
    : number.kind === 'bits'
      ? number.count / 8
      : number.size;
  if (size === undefined) throw new HexvError(`the size of ${name} is not fixed`);
  return size;
}
