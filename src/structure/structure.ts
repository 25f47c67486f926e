// The way into this folder, with detect.ts and edit/. Whatever may take long is a job: it yields every few
// milliseconds, and may be dropped at any yield. Jobs on one tree may run by turns. A job throws a
// HexvError only if the source fails, the template runs away, or a path is wrong; damage is a node's problem.
import type { ByteSource, Range } from '../bytes/source.js';
import { HexvError } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { candidatesFor } from './detect.js';
import { compile, locator } from './language/compile.js';
import { parseSyntax } from './language/syntax.js';
import { isList, isStruct, type Value } from './language/values.js';
import { asFault } from './reader/fault.js';
import { Node, OPEN } from './reader/node.js';
import { Stream } from './reader/stream.js';
import { Struct } from './reader/struct.js';
import { trySteps, Work } from './reader/work.js';
import { findTemplate } from './template/library.js';
import { loadTemplate, type Template } from './template/load.js';
import { Field } from './template/model.js';
import { readExpression } from './template/read-parts.js';
import { labelOf, valueText } from './tree/display.js';
import { gapsIn, Search } from './tree/locate.js';
import { pointerTargetOf } from './tree/pointers.js';
import { problemOf } from './tree/problems.js';
import { childFor, Links, Walk, type Visitor } from './tree/walk.js';

export type { Node, Template };

/** How many more nodes `nodeAt` looks at for a narrower field, once it has one. */
const SPARE_NODES = 2000;
/** A type or an array with more bytes than this ahead of it is not read to its end merely to describe it. */
const COUNTED_BYTES = 1 << 20;
/** How much of one `describe` reads, in the hope that it is short. */
const GLANCE_STEPS = 4000;

/** What a row of the tree shows. The texts hold the file's own characters: pass them through `printable`. */
export interface Description {
  /** In the file; none for a value that is worked out or inflated. With no `length`, as far as it may reach. */
  readonly range: Range | undefined;
  /** In bytes, in the file or in what was inflated. None too while its end lies far beyond what has been read. */
  readonly length: number | undefined;
  /** A number in decimal, quoted text or the first bytes. None for a type or an array. */
  readonly value: string | undefined;
  /** An enum's name, flags, a date, a summary or a count. */
  readonly label: string | undefined;
  /** The path of the node that this one stands for. A link has no children. */
  readonly link: string | undefined;
  readonly hasChildren: boolean;
}

/** By a name that `--list` shows, or the path of a .ksy file. */
export function templateNamed(name: string): Template {
  return loadTemplate(findTemplate(name));
}

/** The template for a file, if one knows it. */
export function* detectTemplate(
  source: ByteSource,
  onBroken?: (message: string) => void,
): Job<Template | undefined> {
  for (const candidate of candidatesFor(source, onBroken)) {
    const template = loadTemplate(candidate);
    if (!candidate.condition) return template;
    const condition = readExpression(candidate.condition, template.root);
    const structure = new Structure(template, source);
    try {
      if ((yield* structure.run(() => condition.run(structure.root.owner))) === true) return template;
    } catch (error) {
      asFault(error);
    }
  }
  return undefined;
}

/** A template laid over some bytes, which must not change. Making one reads nothing. */
export class Structure {
  readonly root: Node;
  readonly links = new Links();

  constructor(
    readonly template: Template,
    readonly source: ByteSource,
  ) {
    const type = template.root;
    if (type.params.length > 0)
      throw new HexvError(`${template.name} takes parameters, so it can only be imported`);
    const io = Stream.of(source, true);
    const field = new Field(template.name, type, type.entry);
    field.type = { kind: 'struct', type, args: [] };
    field.isToEnd = true;
    this.root = new Node(undefined, field, -1, io, 0);
    this.root.value = this.root.container = new Struct(type, this.root, io, 0, undefined);
    this.root.end = source.size;
  }

  /** Runs reading code as a job. It is called again after each pause. */
  run<Result>(action: () => Result): Job<Result> {
    return new Work(this.source.size).run(action);
  }

  /** Undefined past the last. It reads no further than it must, so the first of millions comes at once. */
  child(node: Node, index: number): Job<Node | undefined> {
    return this.run(() => {
      const container = this.hasChildren(node) ? node.container : undefined;
      if (!container || isList(container)) return container?.item(index);
      let count = 0;
      for (const field of container.type.shown) {
        const child = childFor(container, field);
        if (child && count++ === index) return child;
      }
      return undefined;
    });
  }

  /** For an array, this reads every item. */
  childCount(node: Node): Job<number> {
    return this.run(() => {
      const container = this.hasChildren(node) ? node.container : undefined;
      if (!container) return 0;
      if (isStruct(container))
        return container.type.shown.filter((field) => childFor(container, field)).length;
      container.finish();
      return container.count;
    });
  }

  /** The index that `child` gives this node at, within `node.parent`. */
  indexOf(node: Node): Job<number> {
    return this.run(() => {
      const { owner, field, index } = node;
      if (index >= 0) return index;
      return owner.type.shown.filter((each) => each.slot < field.slot && childFor(owner, each)).length;
    });
  }

  /** Quick: it does not seek the end of a long array. */
  describe(node: Node): Job<Description> {
    return this.run(() => this.descriptionOf(node, GLANCE_STEPS));
  }

  /** This may read all that a checksum covers. */
  problem(node: Node): Job<string | undefined> {
    return this.run(() => problemOf(node));
  }

  /** Walks the whole tree, and tells of each problem as it is found. */
  problems(onProblem: (node: Node, problem: string) => void, from = this.root): Job {
    return this.walk(from, {
      visit(node) {
        const problem = problemOf(node);
        if (problem !== undefined) onProblem(node, problem);
        return true;
      },
    });
  }

  /** The narrowest node that holds a byte; the root if it is in a gap. */
  *nodeAt(offset: number): Job<Node> {
    const width = ({ start, end }: Node): number => (end === OPEN ? Infinity : end - start);
    let best = this.root;
    for (const node of yield* this.nodesAt(offset, SPARE_NODES))
      if (
        width(node) < width(best) ||
        (width(node) === width(best) && node.path.startsWith(best.parent ? best.path : ''))
      )
        best = node;
    return best;
  }

  /** Every node that holds a byte, outer ones first. */
  *nodesAt(offset: number, spare = Infinity): Job<Node[]> {
    const search = new Search(new Work(this.source.size), this.links, offset, spare);
    yield* search.run(this.root);
    return [...search.found.values()];
  }

  /** Undefined if the path is sound but names no field that is there. It throws if the path is wrong. */
  nodeByPath(path: string): Job<Node | undefined> {
    const locate = locator(parseSyntax(path), this.template.root);
    return this.run(() => locate(this.root.owner));
  }

  /** The value of an expression from the root. */
  evaluate(expression: string): Job<Value> {
    const evaluate = compile(parseSyntax(expression), this.template.root);
    return this.run(() => evaluate(this.root.owner));
  }

  /** The offset in the file that an integer points to, if it is a pointer and that lies in the file. */
  *pointerTarget(node: Node): Job<number | undefined> {
    const target = yield* this.run(() => pointerTargetOf(node, this.template.root));
    return target !== undefined && target >= 0 && target < this.source.size ? target : undefined;
  }

  /** The ranges that no field covers, within the root or a type that has a size. */
  gaps(node = this.root): Job<Range[]> {
    return gapsIn(node, new Work(this.source.size), this.links);
  }

  /** Visits a node and all within it. The visitor may call `descriptionOf` and `problemOf`. */
  walk(from: Node, visitor: Visitor): Job {
    const walk = new Walk(from, this.links, visitor);
    return this.run(() => walk.run());
  }

  /** `describe`, for use within `run` or `walk`. It seeks the end of a long node for `steps` at most. */
  descriptionOf(node: Node, steps = Infinity): Description {
    const { io, start, field, offset: from } = node;
    const isLong = node.end === OPEN && io!.size - start > COUNTED_BYTES;
    const runsToEnd = node.index < 0 && field.repeat === 'eos';
    if (!isLong || (!runsToEnd && steps === Infinity)) node.finish();
    else if (!runsToEnd) trySteps(steps, () => node.finish());
    const end = node.end === OPEN ? io!.size : node.end;
    const length = io && (end === start ? 0 : Math.ceil(end) - Math.floor(start));
    const link = this.links.targetOf(node);
    return {
      range: from === undefined ? undefined : { from, to: from + length! },
      length: node.end === OPEN && !runsToEnd ? undefined : length,
      value: valueText(node),
      label: labelOf(node) ?? (node.parent ? undefined : this.template.title),
      link,
      hasChildren: link === undefined && this.hasChildren(node),
    };
  }

  private hasChildren(node: Node): boolean {
    const { container } = node;
    if (!container || this.links.targetOf(node)) return false;
    return isList(container) ? !container.isComplete || container.count > 0 : !node.field.isInline;
  }
}
