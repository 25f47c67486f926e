import { binarySearch } from '../../support/units.js';
import type { Expression } from '../language/compile.js';
import { noSuchItem } from '../language/methods.js';
import { mentions } from '../language/syntax.js';
import { booleanOf, forExpression, integerOf, isStruct, type Value } from '../language/values.js';
import type { Field } from '../template/model.js';
import { sizeOfItem, takesBits } from '../template/sizes.js';
import { asFault, Fault } from './fault.js';
import { readItem } from './item.js';
import { Node } from './node.js';
import type { Stream } from './stream.js';
import type { Struct } from './struct.js';
import { mayPause, reach, spend } from './work.js';

/** The start of each of the first items is remembered; after them, that of one in every `SPACING`. */
const DENSE = 65_536;
const SPACING = 1024;
/** The first items are kept while they hold fewer nodes than this. */
const KEPT_WEIGHT = 2000;
const RECENT = 128;
const MOST_EMPTY = 65_536;

const markOf = (index: number): number =>
  index < DENSE ? index : DENSE + Math.floor((index - DENSE) / SPACING);
const indexOfMark = (mark: number): number => (mark < DENSE ? mark : DENSE + (mark - DENSE) * SPACING);

/** The expressions that are run for each item. */
function itemExpressions({ size, choice, types }: Field): Expression[] {
  const all = [size, choice?.on, ...types.flatMap((type) => ('args' in type ? type.args : []))];
  return all.filter((each) => each !== undefined);
}

/** A field that repeats. It holds few items, and reads the others again from the nearest known start. */
export class List {
  readonly kind = 'list';
  /** Why it ended early. */
  stop: Fault | undefined;
  weight = 1;
  /** How many items have been begun, and the last of them. */
  count = 0;
  last: Node | undefined;
  isComplete = false;
  private isOpen = false;
  private isBusy = false;
  private end: number;
  private empty = 0;
  private knownChained: boolean | undefined;
  /** The index of the item whose size or type is being worked out, or -1. */
  private reading = -1;
  private readonly field: Field;
  private readonly io: Stream;
  private readonly wanted: number = Infinity;
  /** The size of every item, if that is known beforehand; else 0. */
  private readonly stride: number;
  private marks: number[] = [];
  /** With `-hexv-next`, the marks again. Items that form a circle come back to one of them. */
  private visited: Set<number> | undefined;
  private kept: Node[] = [];
  private recent: Map<number, Node> | undefined;
  /** The item that was last read again, from which the next is one step. */
  private reread: Node | undefined;
  private reductions: Map<string, { done: number; result: Value }> | undefined;

  constructor(
    readonly node: Node,
    private readonly owner: Struct,
  ) {
    const field = (this.field = node.field);
    this.io = node.io!;
    if (field.repeat === 'expr') this.wanted = Math.max(0, Number(integerOf(field.repeatBy!.run(owner))));
    if (!takesBits(field) && !field.choice && this.wanted > 0) node.start = Math.ceil(node.start);
    this.end = node.start;
    this.stride = this.findStride();
    if (this.stride === 0) return;
    this.count = Math.min(this.wanted, Math.floor((this.io.size - this.end) / this.stride));
    this.end += this.count * this.stride;
  }

  private findStride(): number {
    const { field } = this;
    if (field.repeat === 'until' || field.next || this.wanted === 0 || this.end >= this.io.size) return 0;
    const size =
      field.size && !field.choice && !mentions(field.size.syntax, '_index', '_io', field.name)
        ? Number(integerOf(field.size.run(this.owner)))
        : (sizeOfItem(field) ?? 0);
    return size > 0 && (field.type?.kind === 'bits' || (size % 1 === 0 && this.end % 1 === 0)) ? size : 0;
  }

  /** `.size`. To an item that is being read, which `scope` may lie in, it is the count of those before it. */
  size(scope?: Struct): number {
    if (this.reading >= 0) return this.reading;
    for (let node = scope?.node; node; node = node.parent)
      if (node.parent === this.node && isStruct(node.value) && node.value.isBusy) return node.index;
    if (this.isBusy) return this.count;
    this.finish();
    if (this.stop) throw this.stop;
    return this.count;
  }

  /** An item's value, for an expression. */
  at(index: number): Value {
    const node = this.item(index);
    if (!node) throw this.stop ?? noSuchItem(index, this.size());
    if (node.value === null && node.fault) throw node.fault;
    return forExpression(node.value);
  }

  /** An item, which is remembered for a while. */
  item(index: number): Node | undefined {
    const node = this.recent?.get(index) ?? this.pass(index);
    if (!node || index < this.kept.length) return node;
    const recent = (this.recent ??= new Map()).set(index, node);
    if (recent.size > RECENT) recent.delete(recent.keys().next().value!);
    return node;
  }

  /** An item, for a walk, which will not come back to it. */
  pass(index: number): Node | undefined {
    if (index < 0) return undefined;
    if (index < this.kept.length) return this.kept[index];
    if (index >= this.count && this.isBusy)
      throw new Fault(`${this.field.name}[${index}] is used before it is read`);
    if (index >= this.count) this.readUpTo(index);
    if (index >= this.count) return undefined;
    const node = this.last?.index === index ? this.last : this.readAgain(index);
    if (this.io.pages.isFile) reach(this.io.base + node.start);
    return node;
  }

  /** The index of the last item that starts at or before a position in the stream. */
  indexAt(position: number): number {
    while (!this.isComplete && this.end <= position) this.readUpTo(this.count);
    if (this.stride > 0)
      return Math.min(this.count - 1, Math.floor((position - this.node.start) / this.stride));
    const { marks } = this;
    let index = indexOfMark(binarySearch(marks.length, (i) => marks[i] <= position) - 1);
    if (index < DENSE) return index;
    if (this.reread && this.reread.index > index && this.reread.start <= position) index = this.reread.index;
    while (index + 1 < this.count && this.pass(index + 1)!.start <= position) index++;
    return index;
  }

  /** Reads every item, and returns the position after the last. Scattered items take no room of the array's. */
  finish(): number {
    if (this.isBusy) throw new Fault(`the end of ${this.field.name} is used before it is read`);
    this.readUpTo(Infinity);
    return this.field.next ? this.node.start : this.end;
  }

  /** Folds the items into one value, and after a pause goes on from where it was. */
  reduce(name: string, combine: (result: Value, item: Value) => Value): Value {
    const state = (this.reductions ??= new Map()).get(name) ?? { done: 1, result: this.at(0) };
    this.reductions.set(name, state);
    for (const size = this.size(); state.done < size; mayPause()) {
      state.result = combine(state.result, this.at(state.done));
      state.done++;
    }
    return state.result;
  }

  release(): void {
    this.kept = [];
    this.recent = this.reread = undefined;
    this.weight = KEPT_WEIGHT;
  }

  private readAgain(index: number): Node {
    if (this.stride > 0) {
      if (this.reread?.index !== index) this.reread = this.read(index, this.node.start + index * this.stride);
      return this.reread;
    }
    // An item that rests on the one before would otherwise recurse all the way back.
    const mark = this.isChained ? 0 : markOf(index);
    let node = this.reread;
    if (!node || node.index > index || node.index < indexOfMark(mark))
      node = this.reread = this.read(indexOfMark(mark), this.marks[mark]);
    while (node.index < index) {
      node.finish();
      node = this.reread = this.read(node.index + 1, this.positionAfter(node));
      if (this.isChained && this.reading < 0) mayPause();
    }
    return node;
  }

  private readUpTo(index: number): void {
    this.isBusy = true;
    try {
      while (this.count <= index && !this.isComplete) {
        if (this.isOpen) this.close(this.last!);
        else if (this.count >= this.wanted || (this.field.repeat === 'eos' && this.end >= this.io.size))
          this.isComplete = true;
        else this.begin();
      }
    } finally {
      this.isBusy = false;
    }
  }

  private begin(): void {
    const { count, end } = this;
    const node = (this.last = this.read(count, end));
    if (this.stride === 0 && markOf(count) === this.marks.length) {
      this.marks.push(end);
      if (this.field.next) (this.visited ??= new Set()).add(end);
    }
    if (count === this.kept.length && this.weight < KEPT_WEIGHT) this.kept.push(node);
    this.count++;
    this.isOpen = true;
  }

  private close(node: Node): void {
    this.stop = node.finish();
    const isLast = !this.stop && this.field.repeat === 'until' && this.meetsCondition(node);
    const end = this.stop || isLast ? node.end : this.stepFrom(node);
    this.isComplete = isLast || this.stop !== undefined;
    this.isOpen = false;
    this.end = end;
    if (node.index < this.kept.length) this.weight += node.container?.weight ?? 1;
    mayPause(this.io.pages.isFile ? this.io.base + this.end : undefined);
  }

  private positionAfter({ value, end }: Node): number {
    const { next } = this.field;
    return next && isStruct(value) ? Number(integerOf(next.run(value))) : end;
  }

  /** Where the item after a node starts. If there can be none, this ends the array. */
  private stepFrom(node: Node): number {
    const { io } = this;
    if (!this.field.next) {
      if (node.end === this.end && this.isStuck())
        this.stopAfter(node, new Fault('the items take no bytes, so the array would never end'));
      return node.end;
    }
    if (this.count === this.wanted) return node.end;
    try {
      const position = io.checkedPosition(this.positionAfter(node));
      if (this.visited!.has(position))
        throw new Fault(`its position, ${position}, is that of an earlier item`);
      return position;
    } catch (error) {
      this.stopAfter(node, asFault(error));
      return node.end;
    }
  }

  /** A walk may have passed the last item already, so the fault is shown as one more. */
  private stopAfter(node: Node, fault: Fault): void {
    this.stop = fault;
    if (fault.shownAt === undefined)
      this.last = new Node(this.node, this.field, this.count++, this.io, node.end).fail(fault);
  }

  private get isChained(): boolean {
    return (this.knownChained ??= itemExpressions(this.field).some(({ syntax }) =>
      mentions(syntax, this.field.name),
    ));
  }

  private isStuck(): boolean {
    const { field } = this;
    const varies =
      field.repeat !== 'eos' || itemExpressions(field).some(({ syntax }) => mentions(syntax, '_index'));
    return ++this.empty > (varies ? MOST_EMPTY : 0);
  }

  private meetsCondition(node: Node): boolean {
    const { owner } = this;
    const { cursor, item, index } = owner;
    try {
      if (this.io === owner.io) owner.cursor = node.end;
      owner.item = forExpression(node.value);
      owner.index = node.index;
      return booleanOf(this.field.repeatBy!.run(owner));
    } catch (error) {
      this.stopAfter(node, asFault(error));
      return true;
    } finally {
      owner.cursor = cursor;
      owner.item = item;
      owner.index = index;
    }
  }

  private read(index: number, position: number): Node {
    const { owner, reading } = this;
    const { cursor, index: outerIndex } = owner;
    const node = new Node(this.node, this.field, index, this.io, position);
    if (this.io === owner.io) owner.cursor = position;
    owner.index = this.reading = index;
    try {
      spend(1);
      readItem(node, owner);
    } catch (error) {
      node.fail(asFault(error));
    } finally {
      owner.cursor = cursor;
      owner.index = outerIndex;
      this.reading = reading;
    }
    return node;
  }
}
