import { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf } from '../../../bytes/source.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import {
  Blob,
  EnumValue,
  forExpression,
  isBytes,
  isList,
  isStruct,
  type Value,
} from '../../../structure/language/values.js';
import { LARGEST_VALUE } from '../../../structure/reader/stream.js';
import { spend } from '../../../structure/reader/work.js';
import type { Node, Structure } from '../../../structure/structure.js';
import { briefText, shownNode, valueText } from '../../../structure/tree/display.js';
import { problemOf } from '../../../structure/tree/problems.js';
import { Warnings } from '../../../structure/tree/warnings.js';
import { HexvError } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import { hexOffset, paddedOffset, plural } from '../../../support/units.js';
import { toJson } from '../../io/json.js';
import { isTerminal, TextOutput, wantsColour } from '../../io/output.js';
import { safe, warn } from '../../io/report.js';
import { writeDocument } from '../../io/streams.js';
import type { Options } from './command.js';
import type { Part } from './part.js';
import { jsonRow, jsonValue, TextRows } from './rows.js';

/** The tree leaves out a length that takes longer than this to find, so that its rows come at once. */
const MEASURING_STEPS = 200_000;

/** Lists may share their items, so a small template can stand for any number. */
function flattened(value: Value, items: Value[] = []): Value[] {
  spend(1);
  if (Array.isArray(value)) for (const item of value) flattened(item, items);
  else items.push(value);
  return items;
}

/** Prints what the options ask of a tree. */
export class Printer {
  private readonly output = new TextOutput();
  private readonly text: TextRows;
  private readonly warnings = new Warnings();

  constructor(
    private readonly structure: Structure,
    private readonly part: Part,
    private readonly options: Options,
  ) {
    this.text = new TextRows(structure.source.size, part.origin, wantsColour(options.color));
  }

  /** Returns the exit status. */
  print(expression: string | undefined): number {
    try {
      if (expression === undefined) return this.printNode(this.structure.root);
      const found = runToEnd(this.structure.nodeByPath(expression));
      const node = found && shownNode(found);
      if (found && (this.options.check || (this.options.raw && found.io))) return this.printNode(found);
      if (node?.fault && !node.container) throw new HexvError(`${node.path}: ${node.fault.message}`);
      const value = node ? node.value : runToEnd(this.structure.evaluate(expression));
      if (isStruct(value) || isList(value)) return this.printNode(value.node);
      if (value === null) throw new HexvError(`${expression} is not in this file`);
      if (this.options.raw || this.options.check)
        throw new HexvError(`${expression} is worked out, and not stored in the file`);
      if (found && (this.options.json || this.options.at !== undefined)) return this.printNode(found);
      this.printValue(value, expression, found);
      return 0;
    } finally {
      this.output.flush();
      for (const line of this.warnings.lines) warn(line);
    }
  }

  private printNode(node: Node): number {
    const { at, raw, check, depth } = this.options;
    const deepest = node.depth + (depth === undefined ? Infinity : parseCount(depth));
    if (at !== undefined) return this.printAt(node, parseOffset(at, this.part.context), deepest);
    if (raw) return this.printRaw(node);
    let problems = 0;
    const visit = (each: Node): boolean => {
      if (this.printRow(each, '  '.repeat(each.depth - node.depth) + each.name)) problems++;
      return each.depth < deepest;
    };
    // Problems are sought at any depth, so that --depth cannot make a damaged file pass.
    runToEnd(this.structure.walk(node, { visit: check ? (each) => visit(each) || true : visit }));
    return check && problems > 0 ? 1 : 0;
  }

  /** Returns whether the node has a problem. */
  private printRow(node: Node, name: string): boolean {
    const { check, json } = this.options;
    const problem = problemOf(node);
    if (check && problem === undefined) this.warnings.add(node);
    if (problem === undefined && (check || (json && !node.parent))) return false;
    const description = this.structure.descriptionOf(node, json ? Infinity : MEASURING_STEPS);
    if (json) this.output.line(jsonRow(node, description, this.part.origin, problem));
    else if (!check) this.output.line(this.text.row(name, description, problem));
    else
      this.output.line(
        `${paddedOffset(this.part.origin + node.nearestOffset)}  ${node.parent ? node.path : node.name}: ${safe(problem!)}`,
      );
    return problem !== undefined;
  }

  private printAt(within: Node, position: number, deepest: number): number {
    const { structure, options } = this;
    const { origin } = this.part;
    const offset = position - origin;
    if (origin > 0 && (offset < 0 || offset >= structure.source.size))
      throw new HexvError(
        `${hexOffset(position)} is outside ${hexOffset(origin)}..${hexOffset(origin + structure.source.size)}`,
      );
    if (offset >= structure.source.size)
      throw new HexvError(
        `${hexOffset(offset)} is past the end of a file of ${plural(structure.source.size, 'byte')}`,
      );
    const isWithin = (node: Node | undefined): boolean =>
      !!node && (node.path === within.path || isWithin(node.parent));
    const nodes = runToEnd(structure.nodesAt(offset)).filter(
      (node) => node.parent && node.depth <= deepest && isWithin(node),
    );
    if (options.raw) return nodes.length > 0 ? this.printRaw(nodes[nodes.length - 1]) : 1;
    const problems = nodes.filter((node) => runToEnd(structure.run(() => this.printRow(node, node.path))));
    return Number(options.check ? problems.length > 0 : nodes.length === 0);
  }

  private printRaw(node: Node): number {
    const stop = runToEnd(this.structure.run(() => node.finish()));
    if (stop) throw new HexvError(`${stop.shownAt ?? node.path}: ${stop.message}`);
    const from = Math.floor(node.start);
    writeDocument(
      1,
      PieceTree.of(node.io!.slice(from, Math.ceil(node.end) - from)),
      this.options.force ?? false,
    );
    return 0;
  }

  private printValue(value: Value, expression: string, node?: Node): void {
    const { output } = this;
    if (this.options.json) {
      const label = value instanceof EnumValue ? value.name : undefined;
      return output.line(
        toJson({
          path: expression,
          value: runToEnd(this.structure.run(() => jsonValue(value, LARGEST_VALUE))),
          label,
        }),
      );
    }
    if (Array.isArray(value)) {
      for (const item of runToEnd(this.structure.run(() => flattened(value))))
        this.printValue(item, expression);
      return;
    }
    if (isStruct(value) || isList(value)) return void this.printNode(value.node);
    const plain = forExpression(value);
    if (typeof plain === 'string')
      return output.line(isTerminal(1) ? plain.split('\n').map(safe).join('\n') : plain);
    if (!isBytes(plain))
      return output.line(
        (plain instanceof EnumValue && plain.name) || ((node ? valueText(node) : briefText(plain)) ?? ''),
      );
    if (plain instanceof Blob)
      for (const { bytes } of blocksOf(plain.whole())) output.add(bytes.toString('hex'));
    output.line(plain instanceof Blob ? '' : Buffer.from(plain).toString('hex'));
  }
}
