// Finds what lies at an offset, and what lies nowhere.
import type { Range } from '../../bytes/source.js';
import type { Job } from '../../support/job.js';
import { isList, isStruct } from '../language/values.js';
import type { List } from '../reader/list.js';
import { OPEN, type Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import type { Work } from '../reader/work.js';
import { isPlaced, leadsOut } from '../template/reach.js';
import { childFor, Walk, type Links } from './walk.js';

/** Searches from the root, and follows more pointers from outside the offset in each round. */
export class Search {
  /** Each node that holds the offset, by path, outer ones first. */
  readonly found = new Map<string, Node>();
  private hasLeaf = false;
  private hasSkipped = false;

  /** `spare` is how many more nodes to look at for a narrower field, once there is one. */
  constructor(
    private readonly work: Work,
    private readonly links: Links,
    private readonly offset: number,
    private spare: number,
  ) {}

  *run(root: Node): Job {
    for (const hops of this.spare === Infinity ? [Infinity] : [0, 1, 2, 4, Infinity]) {
      this.hasSkipped = false;
      yield* this.search(root, hops);
      if (!this.hasSkipped || this.spare <= 0) return;
    }
  }

  /** Returns whether the node holds the offset. */
  private *search(node: Node, hops: number): Job<boolean> {
    const { offset, found } = this;
    const { container, field, io } = node;
    if (!io?.pages.isFile || (container && this.links.targetOf(node))) return false;
    const holds = (): boolean => node.offset! <= offset && (node.end === OPEN || offset < node.range!.to);
    const mayHold = holds();
    const isLeaf = !container || (isStruct(container) && (field.isInline || !container.io.pages.isFile));
    if (mayHold) found.set(node.path, node);
    let isInside = false;
    if (!isLeaf && (mayHold || leadsOut(field))) {
      const left = !mayHold && isPlaced(field) && node.index < 0 ? hops - 1 : hops;
      if (left < 0) this.hasSkipped = true;
      else if (isList(container)) isInside = yield* this.searchItems(container, left);
      else isInside = yield* this.searchFields(container, mayHold, left);
    }
    if (mayHold && !isInside) yield* this.work.run(() => node.finish());
    if (!holds()) found.delete(node.path);
    else if (isLeaf) this.hasLeaf = true;
    return holds();
  }

  private get isSpent(): boolean {
    return this.hasLeaf && this.spare-- <= 0;
  }

  private *searchFields(struct: Struct, mayHold: boolean, hops: number): Job<boolean> {
    let [isInside, isPast] = [false, !mayHold];
    for (const field of struct.type.shown) {
      const isNext = field.role === 'seq' && !isPast;
      if (!isNext && ((!isPlaced(field) && !leadsOut(field)) || this.isSpent)) continue;
      const child = yield* this.work.run(() => childFor(struct, field));
      const holds = child && (yield* this.search(child, hops));
      if (!child || field.role !== 'seq') continue;
      if (holds) isInside = true;
      // Several fields of bits may share the byte.
      if (child.offset! > this.offset || (holds && child.end % 1 === 0)) isPast = true;
    }
    return isInside;
  }

  private *searchItems(list: List, hops: number): Job<boolean> {
    const { node } = list;
    const position = this.offset - node.io!.base;
    let isInside = false;
    if (!node.field.next && position >= Math.floor(node.start) && (node.end === OPEN || position < node.end))
      for (let i = Math.max(0, yield* this.work.run(() => list.indexAt(position))); ; i++) {
        const item = yield* this.work.run(() => list.item(i));
        if (!item || item.start >= position + 1) break;
        if (!(yield* this.search(item, hops))) continue;
        isInside = true;
        if (item.end % 1 === 0) break;
      }
    for (let i = 0; leadsOut(node.field) && !this.isSpent; i++) {
      const item = yield* this.work.run(() => list.pass(i));
      if (!item) break;
      if (!this.found.has(item.path)) yield* this.search(item, hops);
    }
    return isInside;
  }
}

/** The ranges within the root, or a type that has a size, that neither its `seq` nor any instance covers. */
export function* gapsIn(node: Node, work: Work, links: Links): Job<Range[]> {
  const { container: struct, range } = node;
  if (
    !struct ||
    !isStruct(struct) ||
    !range ||
    !struct.io.pages.isFile ||
    (node.parent && !node.field.isBounded)
  )
    return [];
  const { base, size } = struct.io;
  const covered: Range[] = [{ from: base, to: base + Math.ceil(yield* work.run(() => struct.finish())) }];
  const walk = new Walk(node, links, {
    wants: (field) => !field.isHidden && (isPlaced(field) || leadsOut(field)),
    visit(each) {
      if (each === node) return true;
      if (isPlaced(each.field) && (each.index < 0 || each.field.next)) {
        each.finish();
        if (each.range) covered.push(each.range);
      }
      return leadsOut(each.field);
    },
  });
  yield* work.run(() => walk.run());
  const gaps: Range[] = [];
  let end = base;
  for (const { from, to } of covered.sort((a, b) => a.from - b.from)) {
    if (from === to || from >= base + size) continue;
    if (from > end) gaps.push({ from: end, to: from });
    end = Math.max(end, to);
  }
  return end < base + size ? [...gaps, { from: end, to: base + size }] : gaps;
}
