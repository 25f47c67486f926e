import { Fault } from '../reader/fault.js';
import { LARGEST_VALUE } from '../reader/stream.js';
import { spend } from '../reader/work.js';
import { INTEGER_OPERATIONS, isInteger, type Integer } from './integers.js';
import { Blob, bytesOf, describeKind, EnumValue, Float, isBytes, isList, type Value } from './values.js';

function numberOf(value: Value): Integer | undefined {
  if (isInteger(value)) return value;
  return value instanceof Float || value instanceof EnumValue ? value.value : undefined;
}

/** Negative, zero or positive; NaN if a float is. */
export function compare(a: Value, b: Value): number {
  const x = numberOf(a);
  const y = numberOf(b);
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN;
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a > b ? 1 : 0;
  if (isBytes(a) || isBytes(b)) return Buffer.compare(bytesOf(a), bytesOf(b));
  throw new Fault(`cannot compare ${describeKind(a)} with ${describeKind(b)}`);
}

export function areEqual(a: Value, b: Value): boolean {
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  if (a instanceof Blob && b instanceof Uint8Array && a.whole().size !== b.length) return false;
  if (Array.isArray(b) && isList(a))
    return a.size() === b.length && b.every((item, i) => areEqual(a.at(i), item));
  if (Array.isArray(a) && Array.isArray(b)) {
    spend(a.length);
    return a.length === b.length && a.every((item, i) => areEqual(item, b[i]));
  }
  if (b instanceof Uint8Array && isList(a)) return areEqual(a, Array.from(b));
  return compare(a, b) === 0;
}

export function joinText(a: string, b: string): string {
  if (a.length + b.length > LARGEST_VALUE) throw new Fault('a text grows too long');
  spend((a.length + b.length) >> 6);
  return a + b;
}

const FLOAT_OPERATIONS: Record<string, ((a: number, b: number) => number) | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a - b * Math.floor(a / b),
};

const COMPARISONS: Record<string, ((a: Value, b: Value) => boolean) | undefined> = {
  '==': areEqual,
  '!=': (a, b) => !areEqual(a, b),
  '<': (a, b) => compare(a, b) < 0,
  '<=': (a, b) => compare(a, b) <= 0,
  '>': (a, b) => compare(a, b) > 0,
  '>=': (a, b) => compare(a, b) >= 0,
};

export const isComparison = (operator: string): boolean => operator in COMPARISONS;

/** Any operator but `and` and `or`. */
export function binaryOperator(operator: string): (a: Value, b: Value) => Value {
  const onIntegers = INTEGER_OPERATIONS[operator];
  const onFloats = FLOAT_OPERATIONS[operator];
  return (
    COMPARISONS[operator] ??
    ((a, b) => {
      if (isInteger(a) && isInteger(b)) return onIntegers(a, b);
      if (operator === '+' && typeof a === 'string' && typeof b === 'string') return joinText(a, b);
      const [x, y] = [numberOf(a), numberOf(b)];
      if (onFloats && x !== undefined && y !== undefined && (a instanceof Float || b instanceof Float))
        return new Float(onFloats(Number(x), Number(y)));
      throw new Fault(`cannot use ${operator} on ${describeKind(a)} and ${describeKind(b)}`);
    })
  );
}
