// What may follow a dot or stand in brackets, on anything but a type.
import { plural } from '../../support/units.js';
import { Fault } from '../reader/fault.js';
import { needleOf } from '../reader/stream.js';
import type { Struct } from '../reader/struct.js';
import { codecFor } from '../reader/text.js';
import { spend } from '../reader/work.js';
import type { Evaluator } from './compile.js';
import { isInteger, narrow, parseInteger } from './integers.js';
import { compare } from './operators.js';
import {
  Blob,
  bytesOf,
  describeKind,
  EnumValue,
  Float,
  integerOf,
  isBytes,
  isList,
  mismatch,
  type Value,
} from './values.js';

export const PEEK = /^([us])(?:1|([248])([lb]e))$/;

function sizeOf(items: Value, scope?: Struct): number {
  if (isList(items)) return items.size(scope);
  if (items instanceof Blob) return items.whole().size;
  if (items instanceof Uint8Array || Array.isArray(items)) return items.length;
  throw mismatch('an array', items);
}

export function noSuchItem(index: number, size: number): Fault {
  return new Fault(`there is no item ${index} in an array of ${plural(size, 'item')}`);
}

export function itemOf(items: Value, index: number): Value {
  if (isList(items)) return items.at(index);
  const size = sizeOf(items);
  if (index < 0 || index >= size) throw noSuchItem(index, size);
  return items instanceof Blob ? items.stream.integer(index, 1, false, false) : (items as Value[])[index];
}

function extreme(items: Value, sign: number): Value {
  const choose = (best: Value, item: Value): Value => (sign * compare(item, best) > 0 ? item : best);
  if (isList(items)) return items.reduce(String(sign), choose);
  const all = isBytes(items) ? bytesOf(items) : (items as Value[]);
  let best = itemOf(all, 0);
  for (const item of all) best = choose(best, item);
  spend(all.length >> 4);
  return best;
}

function ofArray(items: Value, name: string, [argument]: Value[], scope: Struct): Value | undefined {
  if (name === 'size' || name === 'length') return sizeOf(items, scope);
  if (name === 'first') return itemOf(items, 0);
  if (name === 'last') return itemOf(items, Math.max(0, sizeOf(items, scope) - 1));
  if (name === 'min' || name === 'max') return extreme(items, name === 'min' ? -1 : 1);
  if (name === 'to_s' && typeof argument === 'string') return codecFor(argument).decode(bytesOf(items));
  return undefined;
}

function ofText(text: string, name: string, args: Value[]): Value | undefined {
  spend(text.length >> 4);
  if (name === 'length') return text.length;
  if (name === 'reverse') return Array.from(text).reverse().join('');
  if (name === 'to_s') return text;
  if (name !== 'to_i' && (name !== 'substring' || args.length !== 2)) return undefined;
  const [first, second] = args.map((argument) => Number(integerOf(argument)));
  if (name === 'substring') return text.slice(Math.max(0, first), Math.max(0, second));
  const value = parseInteger(text.trim(), first ?? 10);
  if (value === undefined) throw new Fault(`"${text.slice(0, 40)}" is not a number in base ${first ?? 10}`);
  return value;
}

/** A method of the stream that `owner` lies in. These are the commonest, so they are looked up only once. */
export function streamMethod(
  name: string,
  args: Evaluator[],
): ((owner: Struct, scope: Struct) => Value) | undefined {
  const [first = () => null, second] = args;
  if (name === 'size') return ({ io }) => io.size;
  if (name === 'pos') return (owner, scope) => Math.ceil(scope.positionIn(owner));
  if (name === 'eof') return (owner, scope) => scope.positionIn(owner) >= owner.io.size;
  if (name === 'index_of' || name === 'last_index_of') {
    const isBackwards = name === 'last_index_of';
    return ({ io }, scope) => {
      const given = second ? Number(integerOf(second(scope))) : isBackwards ? io.size : 0;
      const from = Math.max(0, isBackwards ? io.size - given : given);
      return io.find(needleOf(bytesOf(first(scope)), 1, isBackwards), from, isBackwards);
    };
  }
  const [isPeek, sign, digit = 1, order] = PEEK.exec(name) ?? [];
  if (!isPeek) return undefined;
  const [size, isSigned, isLittle] = [Number(digit), sign === 's', order === 'le'];
  return ({ io }, scope) => {
    const at = Number(integerOf(first(scope)));
    return at < 0 || at + size > io.size ? -1 : io.integer(at, size, isSigned, isLittle);
  };
}

function ofScalar(value: Value, name: string): Value | undefined {
  if (name === 'to_s') return isInteger(value) || value instanceof Float ? plainText(value) : undefined;
  if (name !== 'to_i') return undefined;
  if (typeof value === 'boolean') return Number(value);
  if (!(value instanceof Float)) return integerOf(value);
  if (!Number.isFinite(value.value)) throw new Fault(`${value.value} is not a whole number`);
  return narrow(BigInt(Math.trunc(value.value)));
}

export function callMethod(target: Value, name: string, args: Value[], scope: Struct): Value {
  let result: Value | undefined;
  if (typeof target === 'string') result = ofText(target, name, args);
  else if (isBytes(target) || isList(target) || Array.isArray(target))
    result = ofArray(target, name, args, scope);
  else result = ofScalar(target, name);
  if (result === undefined) throw new Fault(`${describeKind(target)} has no "${name}"`);
  return result;
}

/** A value within an `f"…"` string. */
export function plainText(value: Value): string {
  if (value instanceof EnumValue) return value.name ?? String(value.value);
  if (value instanceof Float) return String(value.value);
  if (typeof value !== 'object') return String(value);
  throw mismatch('a number or text', value);
}
