// --set and --repair.
import { applyChange } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import {
  repairChecksums,
  setField,
  type Edit,
  type FieldChange,
  type FieldProblem,
} from '../../../structure/edit/index.js';
import { asFault } from '../../../structure/reader/fault.js';
import { Structure } from '../../../structure/structure.js';
import { warningOn } from '../../../structure/tree/warnings.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { paddedOffset } from '../../../support/units.js';
import { editFile } from '../../io/edit-file.js';
import { toJson } from '../../io/json.js';
import { TextOutput } from '../../io/output.js';
import { safe, warn } from '../../io/report.js';
import type { Options } from './command.js';
import type { Part } from './part.js';

function parseAssignment(text: string): { path: string; value: string } {
  // An index may hold a comparison, whose signs are not the one that is meant.
  const at = /^(?:[^=[]|\[[^\]]*\])*(?==)/.exec(text)?.[0].length ?? 0;
  if (at === 0)
    throw new HexvError(`--set takes PATH=VALUE, such as chunks[0].body.width=640, not "${text}"`);
  return { path: text.slice(0, at).trim(), value: text.slice(at + 1) };
}

function reportLine(field: FieldChange, isJson = false): string {
  const { path, offset, from, to } = field;
  return isJson
    ? toJson({ path, offset, old: from, new: to })
    : safe(`${paddedOffset(offset)}  ${path}: ${from} -> ${to}`);
}

/** Makes one edit after another, each to the result of the last. */
class Editing {
  readonly fields: FieldChange[][] = [];
  problems: FieldProblem[] = [];
  warnings: readonly string[] = [];

  constructor(
    private structure: Structure,
    public document: PieceTree,
  ) {}

  *set(path: string, value: string): Job {
    const node = yield* this.structure.nodeByPath(path);
    if (!node) throw new HexvError(`${path} is not a field of this file`);
    const edit = yield* setField(this.structure, node, value);
    this.apply(edit);
    this.problems = [...(yield* this.remaining(this.problems)), ...edit.problems];
  }

  *repair(): Job {
    const repair = yield* repairChecksums(this.structure);
    if (repair.checked === 0)
      warn(`the template ${this.structure.template.name} finds no checksum in this file`);
    this.warnings = repair.warnings;
    this.apply(repair);
    this.problems = yield* this.remaining(repair.problems);
  }

  private apply({ change, fields }: Edit): void {
    if (change.length === 0) return;
    this.document = applyChange(this.document, change);
    this.structure = new Structure(this.structure.template, this.document);
    this.fields.push([...fields]);
  }

  /** A later edit may have put right what an earlier one left wrong. */
  private *remaining(problems: readonly FieldProblem[]): Job<FieldProblem[]> {
    const left: FieldProblem[] = [];
    for (const { path } of problems) {
      const problem = yield* this.problemAt(path);
      if (problem !== undefined) left.push({ path, problem });
    }
    return left;
  }

  private *problemAt(path: string): Job<string | undefined> {
    const { root, template } = this.structure;
    try {
      // A problem of the whole file goes by the template's name, which a field may have too.
      const whole = path === root.name ? yield* this.structure.problem(root) : undefined;
      if (whole !== undefined || (path === root.name && !template.root.fields.has(path))) return whole;
      const node = yield* this.structure.nodeByPath(path);
      return (
        node && ((yield* this.structure.problem(node)) ?? (yield* this.structure.run(() => warningOn(node))))
      );
    } catch (error) {
      return asFault(error).message;
    }
  }
}

export async function edit(
  [path, expression]: [string, string | undefined],
  partOf: (file: PieceTree) => Part,
  structureOf: (source: PieceTree) => Job<Structure>,
  options: Options,
): Promise<number> {
  if (expression !== undefined)
    throw new HexvError(
      `"${expression}" stands alone; each change needs its own --set, and a value with spaces needs quotes`,
    );
  if (options.check || options.raw || options.at !== undefined || options.depth !== undefined)
    throw new HexvError('--set and --repair cannot go with --check, --raw, --at or --depth');
  const assignments = (options.set ?? []).map(parseAssignment);
  let editing!: Editing;
  let part!: Part;
  function* edited(original: PieceTree): Job<PieceTree> {
    part = partOf(original);
    editing = new Editing(yield* structureOf(part.bytes), part.bytes);
    for (const { path: field, value } of assignments) yield* editing.set(field, value);
    if (options.repair) yield* editing.repair();
    return editing.document === part.bytes ? original : part.fileWith(editing.document);
  }
  const output = new TextOutput(await editFile(path, edited, options));
  for (const field of editing.fields.flat())
    output.line(reportLine({ ...field, offset: part.origin + field.offset }, options.json));
  if (editing.fields.length === 0 && editing.problems.length === 0 && !options.json)
    output.line('nothing to change');
  output.flush();
  for (const [field, problem] of new Map(editing.problems.map((each) => [each.path, each.problem])))
    warn(`${field}: ${problem}`);
  for (const line of editing.warnings) warn(line);
  return options.repair && editing.problems.length > 0 ? 1 : 0;
}
