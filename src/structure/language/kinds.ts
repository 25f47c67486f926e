// What kind of value an expression gives, as far as the template alone tells. A mistake throws.
import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { DataType, Field, Type } from '../template/model.js';
import { findEnumMember, findType, numberTypeNamed } from '../template/names.js';
import { sizeOfNamedType } from '../template/sizes.js';
import { literalBytes } from './compile.js';
import { PEEK } from './methods.js';
import { isComparison } from './operators.js';
import type { Syntax } from './syntax.js';
import type { Enum } from './values.js';

/** `any` is a value that only the file decides, and passes every test. */
export type Kind =
  | { readonly is: 'any' | 'integer' | 'float' | 'boolean' | 'text' | 'bytes' | 'stream' }
  | { readonly is: 'enum'; readonly type: Enum }
  | { readonly is: 'array'; readonly item: Kind }
  /** One of `types`; with none, of any type. A field that is asked for must be in all of them, if `isStrict`. */
  | { readonly is: 'struct'; readonly types: readonly Type[]; readonly isStrict?: boolean };

export const ANY: Kind = { is: 'any' };
export const INTEGER: Kind = { is: 'integer' };
export const BOOLEAN: Kind = { is: 'boolean' };
export const TEXT: Kind = { is: 'text' };
export const BYTES: Kind = { is: 'bytes' };
export const STREAM: Kind = { is: 'stream' };
export const STRUCT: Kind = { is: 'struct', types: [] };
const FLOAT: Kind = { is: 'float' };

const NAMES = {
  any: 'a value',
  integer: 'an integer',
  float: 'a float',
  boolean: 'a boolean',
  text: 'text',
  bytes: 'bytes',
  stream: 'a stream',
  array: 'an array',
  struct: 'a type',
};

const NAMED = new Map<string, Kind>(
  Object.entries({
    any: ANY,
    bool: BOOLEAN,
    str: TEXT,
    strz: TEXT,
    bytes: BYTES,
    io: STREAM,
    struct: STRUCT,
  }),
);

/** The result of each method, then its arguments; those that may be left out follow `optional`. */
type Signature = { readonly gives: Kind; readonly takes?: Kind[]; readonly optional?: Kind[] };
const sequence = (item: Kind): Record<string, Signature> => ({
  ...{ size: { gives: INTEGER }, length: { gives: INTEGER } },
  ...{ first: { gives: item }, last: { gives: item }, min: { gives: item }, max: { gives: item } },
  to_s: { gives: TEXT, takes: [TEXT] },
});
const SEARCH: Signature = { gives: INTEGER, takes: [BYTES], optional: [INTEGER] };
const NUMBER_METHODS = { to_i: { gives: INTEGER }, to_s: { gives: TEXT } };
const METHODS: Partial<Record<Kind['is'], Record<string, Signature>>> = {
  integer: NUMBER_METHODS,
  float: NUMBER_METHODS,
  boolean: { to_i: { gives: INTEGER } },
  enum: { to_i: { gives: INTEGER } },
  bytes: sequence(INTEGER),
  text: {
    ...{ length: { gives: INTEGER }, reverse: { gives: TEXT }, to_s: { gives: TEXT } },
    substring: { gives: TEXT, takes: [INTEGER, INTEGER] },
    to_i: { gives: INTEGER, optional: [INTEGER] },
  },
  stream: {
    ...{ size: { gives: INTEGER }, pos: { gives: INTEGER }, eof: { gives: BOOLEAN } },
    ...{ index_of: SEARCH, last_index_of: SEARCH },
  },
};

const nameOfKind = (kind: Kind): string =>
  kind.is === 'enum' ? `the enum ${kind.type.name}` : NAMES[kind.is];
const isNumber = ({ is }: Kind): boolean => is === 'integer' || is === 'float';

function fits(found: Kind, wanted: Kind): boolean {
  if (found.is === 'any' || wanted.is === 'any' || found.is === wanted.is) return true;
  if (wanted.is === 'float') return found.is === 'integer';
  if (wanted.is === 'integer') return found.is === 'enum';
  if (wanted.is === 'enum') return found.is === 'integer';
  // A list of numbers may be written for either.
  if (wanted.is === 'array') return found.is === 'bytes';
  return wanted.is === 'bytes' && found.is === 'array' && fits(found.item, INTEGER);
}

export function demand(found: Kind, wanted: Kind, subject: string): void {
  if (!fits(found, wanted))
    throw new HexvError(`${subject} must be ${nameOfKind(wanted)}, not ${nameOfKind(found)}`);
}

export function demandComparable(a: Kind, b: Kind): void {
  const areOtherEnums = a.is === 'enum' && b.is === 'enum' && a.type !== b.type;
  if (areOtherEnums || (!fits(a, b) && !fits(b, a)))
    throw new HexvError(`cannot compare ${nameOfKind(a)} with ${nameOfKind(b)}`);
}

/** The kind of a value that is any one of several. */
function either(kinds: readonly Kind[]): Kind {
  const [first = ANY] = kinds;
  if (kinds.length === 1 || kinds.every((kind) => kind === first)) return first;
  if (kinds.every(isNumber)) return FLOAT;
  if (first.is === 'enum' && kinds.every((kind) => kind.is === 'enum' && kind.type === first.type))
    return first;
  const types = kinds.map((kind) => (kind.is === 'struct' ? kind.types : []));
  return types.every(({ length }) => length > 0) ? { is: 'struct', types: [...new Set(types.flat())] } : ANY;
}

/** A type as a parameter or a cast names it. */
function kindNamed(name: string, from: Type): Kind {
  if (name.endsWith('[]')) return { is: 'array', item: kindNamed(name.slice(0, -2), from) };
  const number = numberTypeNamed(name);
  if (number) return kindOfData(number.kind === 'bits' ? { ...number, isLittle: false } : number);
  return NAMED.get(name) ?? { is: 'struct', types: [findType(from, name)] };
}

export function kindOfData(type: DataType): Kind {
  if (type.kind === 'struct') return { is: 'struct', types: [type.type] };
  if (type.kind === 'bits' && type.count === 1) return BOOLEAN;
  return type.kind === 'float'
    ? FLOAT
    : type.kind === 'text'
      ? TEXT
      : type.kind === 'bytes'
        ? BYTES
        : INTEGER;
}

/** Works out kinds among a template's types. */
export class Kinds {
  private readonly ofValues = new Map<Field, Kind>();

  /** `parents` has the types that hold each type; `null` among them is one that an expression chooses. */
  constructor(private readonly parents: ReadonlyMap<Type, ReadonlySet<Type | null>>) {}

  /** One item, if the field repeats. */
  ofItem(field: Field): Kind {
    if (field.enum) return { is: 'enum', type: field.enum };
    if (field.role === 'param') {
      const named = field.entry.get('type');
      return named?.within(() => kindNamed(named.text().trim(), field.owner)) ?? BYTES;
    }
    if (field.value) return this.ofValue(field);
    const mayBeBytes = field.choice && !field.choice.otherwise && field.isBounded;
    return mayBeBytes ? ANY : either(field.types.map(kindOfData));
  }

  private ofValue(field: Field): Kind {
    if (!this.ofValues.has(field)) {
      this.ofValues.set(field, ANY);
      this.ofValues.set(
        field,
        field.entry.need('value').within(() => this.of(field.value!.syntax, field.owner)),
      );
    }
    return this.ofValues.get(field)!;
  }

  /** `item` is the kind of `_`. */
  of(syntax: Syntax, type: Type, item = ANY): Kind {
    const of = (part: Syntax): Kind => this.of(part, type, item);
    switch (syntax.kind) {
      case 'integer':
        return INTEGER;
      case 'float':
        return FLOAT;
      case 'text':
        return TEXT;
      case 'boolean':
        return BOOLEAN;
      case 'enum':
        return { is: 'enum', type: findEnumMember(type, syntax.path, syntax.name).type };
      case 'sizeof':
        sizeOfNamedType(type, syntax.type);
        return INTEGER;
      case 'list':
        return literalBytes(syntax.items) ? BYTES : { is: 'array', item: either(syntax.items.map(of)) };
      case 'format':
        syntax.items.forEach(of);
        return TEXT;
      case 'formatted':
        return of(syntax.target);
      case 'name':
        if (syntax.name === '_' || syntax.name === '_index') return syntax.name === '_' ? item : INTEGER;
        return this.ofMember({ is: 'struct', types: [type] }, syntax.name, []);
      case 'cast':
        of(syntax.target);
        return kindNamed(syntax.type, type);
      case 'member':
        return this.ofMember(of(syntax.target), syntax.name, syntax.args.map(of));
      case 'index': {
        const target = of(syntax.target);
        demand(of(syntax.index), INTEGER, 'an index');
        demand(target, { is: 'array', item: ANY }, 'what stands before [ ]');
        return target.is === 'array' ? target.item : target.is === 'bytes' ? INTEGER : ANY;
      }
      case 'choice':
        demand(of(syntax.condition), BOOLEAN, 'what stands before ?');
        return either([of(syntax.yes), of(syntax.no)]);
      case 'unary': {
        const [operand, wanted] = [of(syntax.operand), syntax.operator === 'not' ? BOOLEAN : INTEGER];
        if (syntax.operator === '-' && (operand.is === 'float' || operand.is === 'any')) return operand;
        demand(operand, wanted, `what follows ${syntax.operator}`);
        return wanted;
      }
      case 'binary':
        return kindOfOperation(syntax.operator, of(syntax.left), of(syntax.right));
    }
  }

  private ofMember(target: Kind, name: string, args: Kind[]): Kind {
    if (name === '_sizeof' || name === '_offset') return INTEGER;
    if (target.is === 'any') return ANY;
    if (target.is !== 'struct') return kindOfCall(target, name, args);
    const { types, isStrict } = target;
    if (name === '_io') return STREAM;
    if (name === '_root') return { is: 'struct', types: [...new Set(types.map(({ top }) => top))] };
    if (name === '_parent') return this.parentOf(types);
    const fields = types.flatMap((type) => type.fields.get(name) ?? []);
    const lacking = types.find((type) => !type.fields.has(name));
    if (lacking && fields.length === 0)
      throw new HexvError(
        `${lacking.name} has no field "${name}"${didYouMean(name, [...lacking.fields.keys()])}`,
      );
    if (lacking && isStrict)
      throw new HexvError(`_parent may be ${lacking.name}, which has no field "${name}"`);
    return either(
      fields.map((field) => (field.repeat ? { is: 'array', item: this.ofItem(field) } : this.ofItem(field))),
    );
  }

  private parentOf(types: readonly Type[]): Kind {
    const parents = [...new Set(types.flatMap((type) => [...(this.parents.get(type) ?? [])]))];
    if (parents.length === 0 && types.length === 1 && types[0].outer)
      throw new HexvError(`no field has the type ${types[0].name}, so it has no _parent`);
    return parents.every((parent) => parent !== null)
      ? { is: 'struct', types: parents, isStrict: true }
      : STRUCT;
  }
}

function kindOfCall(target: Kind, name: string, args: Kind[]): Kind {
  const methods = target.is === 'array' ? sequence(target.item) : METHODS[target.is]!;
  const isPeek = target.is === 'stream' && PEEK.test(name);
  if (!isPeek && !Object.hasOwn(methods, name))
    throw new HexvError(`${nameOfKind(target)} has no "${name}"${didYouMean(name, Object.keys(methods))}`);
  const {
    gives,
    takes = [],
    optional = [],
  }: Signature = isPeek ? { gives: INTEGER, takes: [INTEGER] } : methods[name];
  const all = [...takes, ...optional];
  if (args.length < takes.length || args.length > all.length)
    throw new HexvError(`${name} takes ${all.map(nameOfKind).join(' and ') || 'no arguments'}`);
  args.forEach((argument, i) => demand(argument, all[i], `the argument of ${name}`));
  return gives;
}

function kindOfOperation(operator: string, left: Kind, right: Kind): Kind {
  if (isComparison(operator)) {
    demandComparable(left, right);
    return BOOLEAN;
  }
  const sides = [left, right].filter(({ is }) => is !== 'any');
  if (operator === 'and' || operator === 'or') {
    for (const side of sides) demand(side, BOOLEAN, `each side of "${operator}"`);
    return BOOLEAN;
  }
  if (operator === '+' && sides.length > 0 && sides.every(({ is }) => is === 'text')) return TEXT;
  const takesFloats = '+-*/%'.includes(operator);
  if (!sides.every((side) => (takesFloats ? isNumber(side) : side.is === 'integer')))
    throw new HexvError(`cannot use ${operator} on ${nameOfKind(left)} and ${nameOfKind(right)}`);
  return sides.includes(FLOAT) ? FLOAT : sides.length < 2 && takesFloats ? ANY : INTEGER;
}
