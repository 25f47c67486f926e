// An expression of a template, cut loose from its tree, so that it can be worked out for another layout.
import { compile, locator, type Evaluator } from '../language/compile.js';
import { INTEGER_OPERATIONS, isInteger, type Integer } from '../language/integers.js';
import type { Syntax } from '../language/syntax.js';
import { booleanOf, integerOf, Io, isStruct } from '../language/values.js';
import { typeOf } from '../reader/item.js';
import type { Node } from '../reader/node.js';
import type { Stream } from '../reader/stream.js';
import type { Struct } from '../reader/struct.js';
import { spend } from '../reader/work.js';
import { shownNode } from '../tree/display.js';
import { keyOf, UNCHANGED, type Layout } from './layout.js';
import { asWhenRead, slotOf, streamHolder, whyNotStored, type Slot, type Span } from './slot.js';

export interface Formula {
  readonly valueIn: (layout: Layout) => Integer;
  /** The first stored integer in it, which is the one to change. */
  readonly unknown?: { readonly slot: Slot; readonly value: Integer };
  /** Whether it uses a position or a size. */
  readonly isMeasured?: boolean;
}

const constant = (value: Integer): Formula => ({ valueIn: () => value });
const measured = (valueIn: Formula['valueIn']): Formula => ({ valueIn, isMeasured: true });

export function spanOf(node: Node): Span {
  const from = node.offset!;
  return { path: node.path, from, to: node.range?.to ?? from };
}

function spanOfStream(io: Stream, node: Node): Span {
  return { path: streamHolder(io, node).path, from: io.base, to: io.base + io.size };
}

export const sizeOfSpan = (span: Span): Formula => measured((layout) => layout.sizeOf(span));

function distance(stream: Span, span: Span): Formula {
  return measured((layout) => layout.startOf(span) - layout.startOf(stream));
}

/** Where a node starts in its stream. */
export const startOf = (node: Node): Formula =>
  distance(spanOfStream(node.io!, node.parent ?? node), spanOf(node));

/** Where the byte goes that is now at a position in a stream. */
export function positionIn(io: Stream, node: Node, position: number): Formula {
  return distance(spanOfStream(io, node), { path: '', from: io.base + position, to: io.base + position });
}

export function storedIn(node: Node): Formula {
  const [slot, value] = [slotOf(node), integerOf(node.value)];
  return { valueIn: ({ numbers }) => numbers.get(keyOf(slot)) ?? value, unknown: { slot, value } };
}

export function combined(operator: string, left: Formula, right: Formula): Formula {
  const apply = INTEGER_OPERATIONS[operator];
  return {
    valueIn: (layout) => apply(left.valueIn(layout), right.valueIn(layout)),
    unknown: left.unknown ?? right.unknown,
    isMeasured: left.isMeasured || right.isMeasured,
  };
}

const compiled = new WeakMap<Syntax, { evaluate: Evaluator; locate: (scope: Struct) => Node | undefined }>();

function partsFor(syntax: Syntax, { type }: Struct): NonNullable<ReturnType<typeof compiled.get>> {
  let parts = compiled.get(syntax);
  if (!parts)
    compiled.set(syntax, (parts = { evaluate: compile(syntax, type), locate: locator(syntax, type) }));
  return parts;
}

/** Builds the formulas of the expressions of one node. Each `? :` keeps the branch that it takes now. */
class Builder {
  constructor(private readonly subject: Node) {}

  build(syntax: Syntax, scope: Struct): Formula {
    spend(1);
    return this.followed(syntax, scope) ?? constant(integerOf(partsFor(syntax, scope).evaluate(scope)));
  }

  /** Undefined for what cannot be followed, and so counts as a constant. */
  private followed(syntax: Syntax, scope: Struct): Formula | undefined {
    switch (syntax.kind) {
      case 'cast':
        return this.build(syntax.target, scope);
      case 'choice':
        return this.build(this.takesFirst(syntax.condition, scope) ? syntax.yes : syntax.no, scope);
      case 'unary':
        return syntax.operator === '-'
          ? combined('-', constant(0), this.build(syntax.operand, scope))
          : undefined;
      case 'binary':
        return Object.hasOwn(INTEGER_OPERATIONS, syntax.operator)
          ? this.arithmetic(syntax, scope)
          : undefined;
      case 'name':
        if (syntax.name === '_') return this.ofNode(this.subject);
        if (syntax.name === '_offset' || syntax.name === '_sizeof')
          return this.measure(scope.node, syntax.name);
        return this.ofNode(partsFor(syntax, scope).locate(scope));
      case 'member':
        return this.member(syntax, scope);
      default:
        return this.ofNode(partsFor(syntax, scope).locate(scope));
    }
  }

  /** Padding that a file may leave out at its end is written all the same. */
  private takesFirst(condition: Syntax, scope: Struct): boolean {
    if (this.subject.field.padding !== undefined && condition.kind === 'member' && condition.name === 'eof')
      return false;
    return booleanOf(partsFor(condition, scope).evaluate(scope));
  }

  private arithmetic(syntax: Syntax & { kind: 'binary' }, scope: Struct): Formula {
    const [left, right] = [this.build(syntax.left, scope), this.build(syntax.right, scope)];
    // A value that is the gap between where something is and where it is said to be, as before a ZIP, must stay.
    const isCorrection = left.unknown && right.unknown && right.isMeasured && syntax.right.kind !== 'binary';
    return combined(syntax.operator, left, isCorrection ? constant(right.valueIn(UNCHANGED)) : right);
  }

  private member(syntax: Syntax & { kind: 'member' }, scope: Struct): Formula | undefined {
    const { name } = syntax;
    const [whole, target] = [partsFor(syntax, scope), partsFor(syntax.target, scope)];
    if (name === '_offset' || name === '_sizeof') return this.measure(target.locate(scope), name);
    const holder = target.evaluate(scope);
    if (!(holder instanceof Io)) return this.ofNode(whole.locate(scope));
    const { io, node } = holder.owner;
    if (name === 'size') return sizeOfSpan(spanOfStream(io, node));
    if (name !== 'pos' && !name.endsWith('index_of')) return undefined;
    const position = Number(integerOf(whole.evaluate(scope)));
    const { subject } = this;
    if (name === 'pos' && subject.io === io && subject.start === position) return startOf(subject);
    return position < 0 ? undefined : positionIn(io, node, position);
  }

  private measure(found: Node | undefined, name: string): Formula | undefined {
    const node = found?.field.value && isStruct(found.value) ? found.value.node : found;
    if (node?.offset === undefined) return undefined;
    if (name === '_offset') return startOf(node);
    node.finish();
    return sizeOfSpan(spanOf(node));
  }

  private ofNode(found: Node | undefined): Formula | undefined {
    const node = found && shownNode(found);
    if (!node || !isInteger(node.value)) return undefined;
    const { field, owner } = node;
    if (field.value) return this.build(field.value.syntax, owner);
    if (field.role !== 'param') return whyNotStored(node) ? undefined : storedIn(node);
    const { node: holder } = owner;
    return asWhenRead(holder, () => {
      const type = typeOf(holder.field, holder.owner);
      return type?.kind === 'struct' ? this.build(type.args[field.slot].syntax, holder.owner) : undefined;
    });
  }
}

/** The formula of one of the expressions of a node's field. */
export function formulaOf(node: Node, syntax: Syntax): Formula {
  return asWhenRead(node, () => new Builder(node).build(syntax, node.owner));
}
