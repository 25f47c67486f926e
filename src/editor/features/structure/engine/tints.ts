import type { Range } from '../../../../bytes/source.js';
import type { Node, Structure } from '../../../../structure/structure.js';
import type { Job } from '../../../../support/job.js';
import type { TintedField } from '../state.js';
import type { Tree } from './tree.js';

/** A longer field may be a stretch that narrower ones point into, so the search decides what starts there. */
const LONGEST_TRUSTED = 64;
/** How many fields with no bytes are passed in looking for the next that has some. */
const MOST_PASSED = 32;

/** The innermost field that follows a node in the tree and starts at an offset, if it is near. */
function* following(structure: Structure, node: Node, offset: number): Job<Node | undefined> {
  let parent = node.parent;
  let index = (yield* structure.indexOf(node)) + 1;
  for (let passed = 0; parent && passed < MOST_PASSED; passed++) {
    const child: Node | undefined = yield* structure.child(parent, index++);
    if (!child) {
      index = parent.parent ? (yield* structure.indexOf(parent)) + 1 : 0;
      parent = parent.parent;
    } else if (child.offset === offset && (yield* structure.child(child, 0))?.offset === offset)
      [parent, index] = [child, 0];
    else if (child.offset === offset && child.range && child.range.to > offset)
      return child.range.to - offset <= LONGEST_TRUSTED ? child : undefined;
  }
  return undefined;
}

/** The innermost fields that lie in a range, in order. Gaps have none. */
export function* fieldsIn(tree: Tree, { from, to }: Range): Job<TintedField[]> {
  const { structure } = tree;
  const fields: TintedField[] = [];
  let last: Node | undefined;
  for (let offset = from; offset < to;) {
    const next: Node | undefined = last && (yield* following(structure, last, offset));
    const row = yield* next ? tree.rowOf(next) : tree.rowAt(offset);
    const range = row?.range;
    const holds = range !== undefined && range.from <= offset && offset < range.to;
    last = row && holds && row.gap === undefined ? row.node : undefined;
    const isWhole =
      holds && (!row?.hasChildren || (yield* structure.child(row.node, 0))?.offset === undefined);
    const end = isWhole ? range.to : offset + 1;
    if (last && isWhole) {
      const start = fields.length === 0 ? range.from : Math.max(range.from, fields.at(-1)!.to);
      fields.push({ from: start, to: end, path: last.path, tint: yield* structure.indexOf(last) });
    }
    offset = end;
    yield { done: offset - from, total: to - from };
  }
  return fields;
}
