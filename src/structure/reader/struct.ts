import {
  booleanOf,
  enumValueOf,
  forExpression,
  integerOf,
  Io,
  isList,
  isStruct,
  mismatch,
  type Value,
} from '../language/values.js';
import type { Field, Piece, Type } from '../template/model.js';
import { asFault, Fault } from './fault.js';
import type { Inflated } from './inflate.js';
import { choose, readItem } from './item.js';
import { Joined } from './joined.js';
import { List } from './list.js';
import { Node, OPEN } from './node.js';
import type { Stream } from './stream.js';
import { mayPause, spend } from './work.js';

/** No expression is being run for a field of this type's own stream. */
const IDLE = -1;

/** A type at a place in a stream. Its fields are read when they are asked for. */
export class Struct {
  readonly kind = 'struct';
  readonly root: Struct;
  /** By slot. `null` marks an instance that is being worked out. */
  readonly nodes: (Node | null | undefined)[];
  /** Why `seq` ended early. */
  stop: Fault | undefined;
  /** `_`, `_index` and `_io.pos`, for the expression that is being run. */
  item: Value = null;
  index = 0;
  cursor = IDLE;
  /** About how many nodes it holds on to. */
  weight = 1;
  /** The deflate stream whose end is being sought, by its start. */
  inflating: Map<number, Inflated> | undefined;
  /** The joins whose parts are being sought. */
  private joining: Map<Field, Joined> | undefined;
  /** Whether `seq` is being read at this moment. */
  isBusy = false;
  private begun = 0;
  /** The last field begun, until its end has been taken. */
  private open: Node | undefined;
  private end: number;
  private knownOrder: boolean | undefined;

  constructor(
    readonly type: Type,
    readonly node: Node,
    readonly io: Stream,
    readonly start: number,
    readonly parent: Struct | undefined,
  ) {
    const outer = node.parent && node.owner;
    this.root = !outer || (type === type.top && outer.type.top !== type) ? this : outer.root;
    this.nodes = new Array(type.fields.size);
    this.end = start;
  }

  get isLittle(): boolean {
    const { endian } = this.type;
    if (typeof endian === 'boolean') return endian;
    this.knownOrder ??=
      typeof endian === 'object' ? choose(endian, this) : this.node.parent && this.node.owner.isLittle;
    if (this.knownOrder === undefined)
      throw new Fault('the byte order is none of those that the template lists');
    return this.knownOrder;
  }

  /** A field's value, for an expression. */
  get(field: Field): Value {
    const node = this.nodes[field.slot] ?? this.nodeOf(field);
    if (!node) throw this.stop!;
    if (node.value === null && node.fault) throw node.fault;
    return typeof node.value === 'object' ? forExpression(node.value) : node.value;
  }

  /** Undefined if `seq` stopped before the field. */
  nodeOf(field: Field): Node | undefined {
    const known = this.nodes[field.slot];
    if (known) return known;
    if (field.role === 'instance') return this.readInstance(field);
    if (this.isBusy) throw new Fault(`${field.name} is used before it is read`);
    this.readUpTo(field.slot - this.type.params.length);
    return this.nodes[field.slot] ?? undefined;
  }

  /** Reads all of `seq`, and returns the position after it. */
  finish(): number {
    if (this.isBusy) throw new Fault(`the end of ${this.type.name} is used before it is read`);
    this.readUpTo(this.type.seq.length);
    return this.end;
  }

  /** Runs `action` with `_` and `_index` set. */
  withItem<Result>(item: Value, index: number, action: () => Result): Result {
    const { item: outerItem, index: outerIndex } = this;
    this.item = item;
    this.index = index;
    try {
      return action();
    } finally {
      this.item = outerItem;
      this.index = outerIndex;
    }
  }

  /** Forgets the types that instances point to, so that a walk of any size holds little. */
  release(): void {
    if (this.type.usesPosition) return;
    for (const { slot } of this.type.instances) if (this.nodes[slot]?.container) this.nodes[slot] = undefined;
  }

  /** `_io.pos` of `owner`, as an expression of this type sees it. */
  positionIn(owner: Struct): number {
    if (this.io === owner.io) return this.positionNow() ?? this.finish();
    for (let node: Node | undefined = this.node; node; node = node.parent)
      if (node.io === owner.io && node.end !== OPEN) return node.end;
    return owner.positionNow() ?? owner.finish();
  }

  /** The position, if this type or one within it is in the middle of a field. */
  private positionNow(): number | undefined {
    if (this.cursor !== IDLE) return this.cursor;
    const value = this.open?.value ?? null;
    const inner = isList(value) ? (value.last?.value ?? null) : value;
    return isStruct(inner) && inner.io === this.io ? inner.positionNow() : undefined;
  }

  /** Begins each field up to that of `index`, and finishes those before it. */
  private readUpTo(index: number): void {
    const { seq } = this.type;
    this.isBusy = true;
    try {
      while (this.begun <= index && !this.stop) {
        const { open } = this;
        if (open) {
          this.stop = open.finish();
          this.end = open.end;
          this.weight += open.container?.weight ?? 1;
          this.open = undefined;
          mayPause();
        } else if (this.begun < seq.length) {
          const field = seq[this.begun];
          this.open = this.nodes[field.slot] = this.read(field, this.end);
          this.begun++;
        } else break;
      }
    } finally {
      this.isBusy = false;
    }
  }

  private readInstance(field: Field): Node {
    const { nodes } = this;
    if (nodes[field.slot] === null) throw new Fault(`${field.name} depends on itself`);
    const isWaiting = this.type.usesPosition || (!field.pos && !field.value && !field.join);
    const position = isWaiting
      ? (this.positionNow() ?? (this.isBusy ? this.end : this.finish()))
      : this.cursor;
    let node = nodes[field.slot];
    if (node) return node;
    nodes[field.slot] = null;
    try {
      node = this.read(field, position);
    } finally {
      nodes[field.slot] = node;
    }
    mayPause();
    return node;
  }

  private read(field: Field, position: number): Node {
    const node = new Node(
      this.node,
      field,
      -1,
      field.role === 'seq' ? this.io : undefined,
      Math.max(0, position),
    );
    const { cursor } = this;
    this.cursor = position;
    try {
      spend(1);
      if (field.condition && !booleanOf(field.condition.run(this))) node.end = node.start;
      else if (field.value) {
        const value = field.value.run(this);
        node.value = field.enum ? enumValueOf(field.enum, value) : value;
        node.end = node.start;
      } else if (field.join) this.readJoined(node, field.join);
      else {
        if (field.role === 'instance') this.place(node);
        if (field.repeat) node.value = node.container = new List(node, this);
        else readItem(node, this);
      }
    } catch (error) {
      node.fail(asFault(error));
    } finally {
      this.cursor = cursor;
    }
    return node;
  }

  /** With no pieces, the field is absent. */
  private readJoined(node: Node, over: readonly Piece[]): void {
    const joined = (this.joining ??= new Map<Field, Joined>()).get(node.field) ?? new Joined(over, this);
    this.joining.set(node.field, joined);
    node.start = 0;
    node.io = joined.gather();
    if (node.io) readItem(node, this);
    else node.end = 0;
    this.joining.delete(node.field);
  }

  private place(node: Node): void {
    const { field } = node;
    const given = field.io?.run(this);
    if (given !== undefined && !(given instanceof Io)) throw mismatch('a stream', given);
    const io = given?.owner.io ?? this.io;
    const pos = field.pos ? integerOf(field.pos.run(this)) : this.positionIn(given?.owner ?? this);
    node.start = io.checkedPosition(pos);
    node.io = io;
    if (io === this.io) this.cursor = node.start;
  }
}
