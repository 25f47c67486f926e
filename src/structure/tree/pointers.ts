// Which stored fields an expression rests on, and so where an integer points.
import { compile, locator, type Evaluator } from '../language/compile.js';
import { isInteger } from '../language/integers.js';
import { mentions, partsOf, type Syntax } from '../language/syntax.js';
import { booleanOf, integerOf, isList, isStruct } from '../language/values.js';
import { asFault } from '../reader/fault.js';
import { typeOf } from '../reader/item.js';
import type { Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import { spend } from '../reader/work.js';
import type { Field, Type } from '../template/model.js';
import { typesWithin, withImports } from '../template/names.js';
import { holding, isPlaced, structTypesOf } from '../template/reach.js';
import { shownNode } from './display.js';

/** How far below the types around a pointer its `pos` is sought. */
const DEEPEST = 2;

const compiled = new WeakMap<
  Syntax,
  { locate: (scope: Struct) => Node | undefined; condition?: Evaluator }
>();

/**
 * The stored fields whose values go into an expression, through `value` instances and parameters. Of `? :`
 * only the branch that is taken counts, and neither its condition nor an index does.
 */
function storedFieldsIn(syntax: Syntax, scope: Struct): Node[] {
  spend(1);
  let parts = compiled.get(syntax);
  if (!parts) {
    const condition = syntax.kind === 'choice' ? compile(syntax.condition, scope.type) : undefined;
    compiled.set(syntax, (parts = { locate: locator(syntax, scope.type), condition }));
  }
  if (syntax.kind === 'choice')
    return storedFieldsIn(booleanOf(parts.condition!(scope)) ? syntax.yes : syntax.no, scope);
  const node = parts.locate(scope);
  if (!node) return partsOf(syntax).flatMap((part) => storedFieldsIn(part, scope));
  const { field, owner } = node;
  if (field.value) return storedFieldsIn(field.value.syntax, owner);
  if (field.role !== 'param') return [node];
  const { node: holder } = owner;
  return holder.owner.withItem(null, holder.index, () => {
    const type = typeOf(holder.field, holder.owner);
    return type?.kind === 'struct' ? storedFieldsIn(type.args[field.slot].syntax, holder.owner) : [];
  });
}

/** The instances whose `pos` may rest on a field, as far as names tell. */
function placedBy(pointer: Field, root: Type): Set<Field> {
  const fields = [...withImports(root)].flatMap(typesWithin).flatMap((type) => [...type.fields.values()]);
  const names = new Set([pointer.name]);
  for (const name of names)
    for (const field of fields) {
      if (field.value && mentions(field.value.syntax, name)) names.add(field.name);
      for (const each of field.types)
        if (each.kind === 'struct')
          each.args.forEach(({ syntax }, i) => mentions(syntax, name) && names.add(each.type.params[i].name));
    }
  return new Set(fields.filter(({ pos }) => pos && mentions(pos.syntax, ...names)));
}

/** Finds the instance that an integer places, in the types around it and a little way into those. */
class TargetSearch {
  private readonly candidates: Set<Field>;
  private readonly holdsCandidate: (field: Field) => boolean;
  /** A table of offsets is followed by an array with an item for each. */
  private readonly index: number;

  constructor(
    private readonly pointer: Node,
    root: Type,
  ) {
    this.candidates = placedBy(pointer.field, root);
    this.holdsCandidate = holding((field) => this.candidates.has(field));
    let item = pointer;
    while (item.index < 0 && item.parent) item = item.parent;
    this.index = Math.max(0, item.index);
  }

  find(): Node | undefined {
    for (let depth = 0; depth <= DEEPEST && this.candidates.size > 0; depth++)
      for (let node = this.pointer; node.parent; node = node.owner.node) {
        const found = this.findIn(node.owner, depth);
        if (found) return found;
      }
    return undefined;
  }

  private findIn(scope: Struct, depth: number): Node | undefined {
    for (const field of depth === 0 ? scope.type.instances : scope.type.fields.values()) {
      const found = depth === 0 ? this.placedHere(scope, field) : this.findBelow(scope, field, depth - 1);
      if (found) return found;
    }
    return undefined;
  }

  private placedHere(scope: Struct, field: Field): Node | undefined {
    if (!isPlaced(field) || !this.candidates.has(field)) return undefined;
    const target = scope.nodeOf(field);
    if (!target?.io) return undefined;
    const { path } = this.pointer;
    const isPointer = (node: Node): boolean => node.path === path || node.parent?.path === path;
    return storedFieldsIn(field.pos!.syntax, scope).some(isPointer) ? target : undefined;
  }

  private findBelow(scope: Struct, field: Field, depth: number): Node | undefined {
    if (structTypesOf(field).length === 0 || !this.holdsCandidate(field)) return undefined;
    const value = scope.nodeOf(field)?.value ?? null;
    const inner = isList(value) ? (value.item(this.index)?.value ?? null) : value;
    return isStruct(inner) ? this.findIn(inner, depth) : undefined;
  }
}

/** The item that an integer leads to from its own, by `-hexv-next`. */
function nextItemOf(pointer: Node): Node | undefined {
  const { owner, path } = pointer;
  const { field, index, parent } = owner.node;
  if (!field.next || !storedFieldsIn(field.next.syntax, owner).some((node) => node.path === path))
    return undefined;
  const item = isList(parent!.value) ? parent!.value.item(index + 1) : undefined;
  return item?.container ? item : undefined;
}

/** The offset in the file that an integer points to, by `-hexv-pointer` or by the `pos` of an instance. */
export function pointerTargetOf(node: Node, root: Type): number | undefined {
  const { field, owner } = node;
  const { value } = shownNode(node);
  if (!isInteger(value)) return undefined;
  try {
    if (!field.pointer) return (nextItemOf(node) ?? new TargetSearch(node, root).find())?.offset;
    return Number(integerOf(owner.withItem(value, node.index, () => field.pointer!.run(owner))));
  } catch (error) {
    asFault(error);
    return undefined;
  }
}
