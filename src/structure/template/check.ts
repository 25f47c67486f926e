// Finds the mistakes in a template's expressions before any file is read, so that each has its line.
import type { Expression } from '../language/compile.js';
import {
  ANY,
  BOOLEAN,
  BYTES,
  demand,
  demandComparable,
  INTEGER,
  kindOfData,
  Kinds,
  STREAM,
  STRUCT,
  TEXT,
  type Kind,
} from '../language/kinds.js';
import { PROCESSES } from '../reader/process.js';
import type { Field, Piece, Switch, Type } from './model.js';
import { structTypesOf } from './reach.js';
import { origins } from './read-parts.js';

function parentsAmong(types: readonly Type[]): Map<Type, Set<Type | null>> {
  const parents = new Map(types.map((type) => [type, new Set<Type | null>()]));
  for (const type of types)
    for (const field of type.fields.values())
      if (field.parent !== false)
        for (const inner of structTypesOf(field)) parents.get(inner)!.add(field.parent ? null : type);
  return parents;
}

class Checker {
  constructor(private readonly kinds: Kinds) {}

  /** `item` is the kind of `_`. */
  private expect(expression: Expression | undefined, wanted: Kind, item = ANY, subject?: string): Kind {
    const entry = expression && origins.get(expression);
    if (!entry || !expression.type) return ANY;
    return entry.within(() => {
      const found = this.kinds.of(expression.syntax, expression.type!, item);
      demand(found, wanted, subject ?? entry.key);
      return found;
    });
  }

  checkType(type: Type): void {
    if (typeof type.endian === 'object') this.checkSwitch(type.endian);
    for (const field of type.fields.values()) this.checkField(field);
    for (const { that } of type.rules) this.expect(that, BOOLEAN);
    this.expect(type.summary, TEXT);
  }

  private checkSwitch({ on, cases }: Switch<unknown>): void {
    const kind = this.expect(on, ANY);
    for (const { key } of cases)
      origins.get(key)!.within(() => demandComparable(kind, this.expect(key, ANY)));
  }

  private checkField(field: Field): void {
    const item = this.kinds.ofItem(field);
    this.expect(field.condition, BOOLEAN);
    this.expect(field.io, STREAM);
    this.expect(field.pos, INTEGER);
    this.expect(field.next, INTEGER);
    this.expect(field.size, INTEGER);
    this.expect(field.parent || undefined, STRUCT);
    this.expect(field.repeatBy, field.repeat === 'until' ? BOOLEAN : INTEGER, item);
    if (field.choice) this.checkSwitch(field.choice);
    if (field.enum) this.checkEnum(field);
    if (field.process) this.checkProcess(field.process);
    for (const each of field.types)
      if (each.kind === 'struct')
        each.args.forEach((argument, i) => {
          const param = each.type.params[i];
          this.expect(argument, this.kinds.ofItem(param), ANY, `the parameter ${param.name}`);
        });
    for (const { that, parts = [that] } of field.rules)
      for (const part of parts) this.expect(part, BOOLEAN, item);
    this.expect(field.summary, TEXT, item);
    this.expect(field.pointer, INTEGER);
    for (const piece of field.join ?? []) this.checkPiece(piece);
    if (field.length) this.checkPiece(field.length);
    for (const { condition } of field.warnings) this.expect(condition, BOOLEAN);
    for (const { condition, over, zero, value } of field.checks) {
      this.expect(condition, BOOLEAN);
      for (const each of [value, ...zero]) this.expect(each, ANY);
      for (const piece of over) this.checkPiece(piece);
    }
  }

  private checkEnum(field: Field): void {
    for (const kind of field.value ? [this.expect(field.value, ANY)] : field.types.map(kindOfData))
      if (kind !== BOOLEAN)
        field.entry.need('enum').within(() => demand(kind, INTEGER, 'a field with an enum'));
  }

  private checkProcess({ name, argument }: NonNullable<Field['process']>): void {
    const { is } = this.expect(argument, ANY);
    if (!Object.hasOwn(PROCESSES, name)) return;
    const isKey = name === 'xor' && (is === 'bytes' || is === 'array');
    this.expect(argument, isKey ? BYTES : INTEGER, ANY, `the argument of ${name}`);
  }

  private checkPiece(piece: Piece): void {
    this.expect(piece.condition, BOOLEAN);
    if (piece.kind === 'each') this.expect(piece.after, STRUCT);
    if (piece.kind === 'number') this.expect(piece.value, INTEGER);
    else if (piece.kind !== 'range') this.expect(piece.path, ANY);
    else {
      for (const bound of [piece.from, piece.to, piece.size]) this.expect(bound, INTEGER);
      this.expect(piece.io, STREAM);
    }
  }
}

/** Checks `checked`, which are among `all` the types of a template and its imports. */
export function checkTypes(checked: readonly Type[], all: readonly Type[]): void {
  const checker = new Checker(new Kinds(parentsAmong(all)));
  for (const type of checked) checker.checkType(type);
}
