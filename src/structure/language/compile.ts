// Turns an expression into closures. No text of a template is ever run as code.
import { didYouMean } from '../../support/suggest.js';
import { Fault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import type { Field, Type } from '../template/model.js';
import { findEnumMember } from '../template/names.js';
import { sizeOfField, sizeOfNamedType, sizeOfType } from '../template/sizes.js';
import { INTEGER_OPERATIONS } from './integers.js';
import { callMethod, itemOf, noSuchItem, plainText, streamMethod } from './methods.js';
import { binaryOperator, joinText } from './operators.js';
import type { Syntax } from './syntax.js';
import { booleanOf, bytesOf, Float, integerOf, Io, isList, isStruct, type Value } from './values.js';

export type Evaluator = (scope: Struct) => Value;

export class Expression {
  /** Compiled at its first use, when every type is known. */
  run: Evaluator = (scope) => (this.run = compile(this.syntax, this.type ?? scope.type))(scope);

  /** With no `type`, names are looked up in whatever the expression is run on. */
  constructor(
    readonly syntax: Syntax,
    readonly type?: Type,
  ) {}
}

function parentOf(struct: Struct): Struct {
  if (!struct.parent) throw new Fault(`${struct.type.name} has no _parent here`);
  return struct.parent;
}

const SPECIAL = new Map<string, Evaluator>([
  ['_root', (struct) => struct.root],
  ['_parent', parentOf],
  ['_io', (struct) => new Io(struct)],
  ['_offset', (struct) => Math.floor(struct.node.start)],
  ['_sizeof', (struct) => Math.ceil(sizeOfType(struct.type) ?? struct.finish() - struct.start)],
]);

function fieldOf(type: Type, name: string): Field {
  const field = type.fields.get(name);
  if (!field)
    throw new Fault(`${type.name} has no field "${name}"${didYouMean(name, [...type.fields.keys()])}`);
  return field;
}

/** Reads a name from a type, and remembers where it was in the last one. */
function getter(name: string): Evaluator {
  let field: Field | undefined;
  return (
    SPECIAL.get(name) ??
    ((struct) => struct.get(field?.owner === struct.type ? field : (field = fieldOf(struct.type, name))))
  );
}

/** Finds the node that an expression names, or nothing if it names none or an absent one. */
export function locator(syntax: Syntax, type: Type): (scope: Struct) => Node | undefined {
  if (syntax.kind === 'cast') return locator(syntax.target, type);
  if (syntax.kind === 'choice') {
    const [condition, yes, no] = [
      compile(syntax.condition, type),
      locator(syntax.yes, type),
      locator(syntax.no, type),
    ];
    return (scope) => (booleanOf(condition(scope)) ? yes : no)(scope);
  }
  if (syntax.kind !== 'name' && syntax.kind !== 'member' && syntax.kind !== 'index') return () => undefined;
  const target = syntax.kind === 'name' ? (scope: Struct) => scope : compile(syntax.target, type);
  const name = syntax.kind === 'index' ? '' : syntax.name;
  const index = syntax.kind === 'index' ? compile(syntax.index, type) : undefined;
  return (scope) => {
    const holder = target(scope);
    if (isList(holder)) {
      if (!index && name !== 'first' && name !== 'last') return undefined;
      const at = index
        ? Number(integerOf(index(scope)))
        : name === 'last'
          ? Math.max(0, holder.size(scope) - 1)
          : 0;
      const item = holder.item(at);
      if (!item) throw holder.stop ?? noSuchItem(at, holder.size());
      return item;
    }
    if (!isStruct(holder) || index) return undefined;
    if (name === '_root' || name === '_parent')
      return (name === '_root' ? holder.root : parentOf(holder)).node;
    if (name.startsWith('_') && !holder.type.fields.has(name)) return undefined;
    const node = holder.nodeOf(fieldOf(holder.type, name));
    if (!node) throw holder.stop!;
    return node.isAbsent ? undefined : node;
  };
}

/** `x._sizeof` and `x._offset`. */
function compileMeasure(target: Syntax, name: string, type: Type): Evaluator {
  const locate = locator(target, type);
  const known = target.kind === 'name' && name === '_sizeof' && type.fields.get(target.name);
  const size = known && !known.value ? sizeOfField(known) : undefined;
  if (size !== undefined) return () => Math.ceil(size);
  return (scope) => {
    const found = locate(scope);
    const node = found?.field.value && isStruct(found.value) ? found.value.node : found;
    if (!node && name === '_sizeof') return 0;
    if (!node?.io) throw new Fault(`only a field that is stored has ${name}`);
    if (name === '_offset') return Math.floor(node.start);
    const stop = node.finish();
    if (stop) throw stop;
    return Math.ceil(node.end - node.start);
  };
}

function compileMember(syntax: Syntax & { kind: 'member' }, type: Type): Evaluator {
  const { name } = syntax;
  if (name === '_sizeof' || name === '_offset') return compileMeasure(syntax.target, name, type);
  const target = compile(syntax.target, type);
  const args = syntax.args.map((argument) => compile(argument, type));
  const get = getter(name);
  const ofStream = streamMethod(name, args);
  if (ofStream && syntax.target.kind === 'name' && syntax.target.name === '_io')
    return (scope) => ofStream(scope, scope);
  return (scope) => {
    const value = target(scope);
    if (isStruct(value)) return get(value);
    if (ofStream && value instanceof Io) return ofStream(value.owner, scope);
    return callMethod(
      value,
      name,
      args.map((argument) => argument(scope)),
      scope,
    );
  };
}

function compileOperator(syntax: Syntax & { kind: 'unary' | 'binary' }, type: Type): Evaluator {
  const { operator } = syntax;
  if (syntax.kind === 'unary') {
    const operand = compile(syntax.operand, type);
    if (operator === 'not') return (scope) => !booleanOf(operand(scope));
    return (scope) => {
      const value = operand(scope);
      if (operator === '-' && value instanceof Float) return new Float(-value.value);
      return INTEGER_OPERATIONS['-'](operator === '~' ? -1 : 0, integerOf(value));
    };
  }
  const [left, right] = [compile(syntax.left, type), compile(syntax.right, type)];
  if (operator === 'and') return (scope) => booleanOf(left(scope)) && booleanOf(right(scope));
  if (operator === 'or') return (scope) => booleanOf(left(scope)) || booleanOf(right(scope));
  const apply = binaryOperator(operator);
  if (syntax.right.kind === 'integer') {
    const { value } = syntax.right;
    return (scope) => apply(left(scope), value);
  }
  return (scope) => apply(left(scope), right(scope));
}

/** A list of literal bytes is bytes, not an array. */
export function literalBytes(items: readonly Syntax[]): Buffer | undefined {
  const values = items.map((item) => (item.kind === 'integer' ? Number(item.value) : -1));
  return values.every((value) => value >= 0 && value <= 0xff) ? Buffer.from(values) : undefined;
}

export function compile(syntax: Syntax, type: Type): Evaluator {
  const constant =
    (value: Value): Evaluator =>
    () =>
      value;
  switch (syntax.kind) {
    case 'float':
      return constant(new Float(syntax.value));
    case 'integer':
    case 'text':
    case 'boolean':
      return constant(syntax.value);
    case 'enum':
      return constant(findEnumMember(type, syntax.path, syntax.name));
    case 'sizeof': {
      const size = sizeOfNamedType(type, syntax.type);
      return constant(syntax.inBits ? size * 8 : Math.ceil(size));
    }
    case 'list': {
      const bytes = literalBytes(syntax.items);
      const items = syntax.items.map((item) => compile(item, type));
      return bytes ? constant(bytes) : (scope) => items.map((item) => item(scope));
    }
    case 'format': {
      const items = syntax.items.map((item) => compile(item, type));
      return (scope) => items.reduce((text, item) => joinText(text, plainText(item(scope))), '');
    }
    case 'name':
      if (syntax.name === '_') return (scope) => scope.item;
      return syntax.name === '_index' ? (scope) => scope.index : getter(syntax.name);
    case 'cast': {
      const target = compile(syntax.target, type);
      if (syntax.type === 'bytes') return (scope) => bytesOf(target(scope));
      if (!/^f[48]$/.test(syntax.type)) return target;
      return (scope) => binaryOperator('*')(target(scope), new Float(1));
    }
    case 'formatted':
      return compile(syntax.target, type);
    case 'member':
      return compileMember(syntax, type);
    case 'index': {
      const [target, index] = [compile(syntax.target, type), compile(syntax.index, type)];
      return (scope) => itemOf(target(scope), Number(integerOf(index(scope))));
    }
    case 'choice': {
      const [condition, yes, no] = [syntax.condition, syntax.yes, syntax.no].map((part) =>
        compile(part, type),
      );
      return (scope) => (booleanOf(condition(scope)) ? yes(scope) : no(scope));
    }
    default:
      return compileOperator(syntax, type);
  }
}
