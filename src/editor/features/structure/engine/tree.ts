// A document's structure as rows, and the steps from one row to the next. Nothing is read until it is asked for.
import type { PieceTree } from '../../../../bytes/piece-tree.js';
import type { Range } from '../../../../bytes/source.js';
import { Structure, type Node, type Template } from '../../../../structure/structure.js';
import type { Job } from '../../../../support/job.js';
import { RecentCache } from '../../../../support/memo.js';
import { MiB } from '../../../../support/units.js';
import { isOpen, type Folds, type Row } from '../state.js';

const ROWS_KEPT = 1000;
/** Finding the gaps in a larger type may read all of it, so its rows are shown first. */
const GAPS_AT_ONCE = 4 * MiB;

export class Tree {
  readonly structure: Structure;
  /** The large types on screen whose gaps are not known yet, by path. */
  readonly awaitingGaps = new Map<string, Node>();
  private readonly rows = new RecentCache<string, Row>(ROWS_KEPT);
  private readonly gaps = new RecentCache<string, readonly Range[]>(ROWS_KEPT);
  private readonly targets = new WeakMap<Node, number | undefined>();

  constructor(
    template: Template,
    readonly document: PieceTree,
  ) {
    this.structure = new Structure(template, document);
  }

  *rowOf(node: Node): Job<Row> {
    const { path: key } = node;
    const row = this.rows.get(key) ?? { ...(yield* this.structure.describe(node)), key, node };
    this.rows.set(key, row);
    return row;
  }

  /** The narrowest field that holds a byte, or the gap that it is in. */
  *rowAt(offset: number): Job<Row | undefined> {
    const node = yield* this.structure.nodeAt(offset);
    const gaps = node.container ? yield* this.gapsOf(node) : [];
    const gap = gaps.findIndex(({ from, to }) => from <= offset && offset < to);
    if (gap >= 0) return gapRow(node, gaps, gap);
    return node.parent ? yield* this.rowOf(node) : yield* this.first();
  }

  *rowNamed(path: string): Job<Row | undefined> {
    const node = yield* this.structure.nodeByPath(path);
    return node?.parent && (yield* this.rowOf(node));
  }

  /** The offset that a row points to, if it is a pointer. */
  *targetOf({ node, value }: Row): Job<number | undefined> {
    if (value === undefined) return undefined;
    if (!this.targets.has(node)) this.targets.set(node, yield* this.structure.pointerTarget(node));
    return this.targets.get(node);
  }

  *parentOf({ node, gap }: Row): Job<Row | undefined> {
    const parent = gap === undefined ? node.parent : node;
    return parent?.parent && (yield* this.rowOf(parent));
  }

  first(): Job<Row | undefined> {
    return this.childRow(this.structure.root, 0);
  }

  *last(folds: Folds): Job<Row | undefined> {
    const { root } = this.structure;
    yield* this.gapsOf(root);
    return yield* this.lastWithin(root, folds);
  }

  *next(row: Row, folds: Folds): Job<Row | undefined> {
    let { node } = row;
    let found: Row | undefined;
    if (row.gap !== undefined) found = gapRow(node, yield* this.gapsOf(node), row.gap + 1);
    else if (isOpen(folds, row)) found = yield* this.childRow(node, 0);
    for (; !found && node.parent; node = node.parent)
      found = yield* this.childRow(node.parent, (yield* this.structure.indexOf(node)) + 1);
    return found;
  }

  *previous(row: Row, folds: Folds): Job<Row | undefined> {
    const { node, gap } = row;
    if (gap) return gapRow(node, yield* this.gapsOf(node), gap - 1);
    const parent = gap === 0 ? node : node.parent!;
    const index = yield* gap === 0 ? this.structure.childCount(node) : this.structure.indexOf(node);
    const before = index > 0 ? yield* this.childRow(parent, index - 1) : undefined;
    return yield* before ? this.lastFrom(before, folds) : this.parentOf(row);
  }

  *gapsOf(node: Node): Job<readonly Range[]> {
    const gaps = this.gaps.get(node.path) ?? (yield* this.structure.gaps(node));
    this.gaps.set(node.path, gaps);
    this.awaitingGaps.delete(node.path);
    return gaps;
  }

  private *gapsIfQuick(node: Node): Job<readonly Range[]> {
    const { range } = node;
    if (!range || range.to - range.from <= GAPS_AT_ONCE || this.gaps.get(node.path))
      return yield* this.gapsOf(node);
    this.awaitingGaps.set(node.path, node);
    return [];
  }

  /** A type's gaps come after its fields. */
  private *childRow(parent: Node, index: number): Job<Row | undefined> {
    const child = yield* this.structure.child(parent, index);
    return child ? yield* this.rowOf(child) : gapRow(parent, yield* this.gapsIfQuick(parent), 0);
  }

  private *lastFrom(row: Row, folds: Folds): Job<Row> {
    return (isOpen(folds, row) && (yield* this.lastWithin(row.node, folds))) || row;
  }

  private *lastWithin(node: Node, folds: Folds): Job<Row | undefined> {
    const gaps = yield* this.gapsIfQuick(node);
    if (gaps.length > 0) return gapRow(node, gaps, gaps.length - 1);
    const count = yield* this.structure.childCount(node);
    const last = count > 0 ? yield* this.childRow(node, count - 1) : undefined;
    return last && (yield* this.lastFrom(last, folds));
  }
}

function gapRow(node: Node, gaps: readonly Range[], gap: number): Row | undefined {
  const range = gaps[gap] as Range | undefined;
  return (
    range && {
      key: `${node.path} ${range.from}`,
      node,
      gap,
      range,
      length: range.to - range.from,
      hasChildren: false,
    }
  );
}
