import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyChange } from '../../src/bytes/change.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { editableText, repairChecksums, setField, type Edit } from '../../src/structure/edit/index.js';
import { detectTemplate, Structure, templateNamed } from '../../src/structure/structure.js';
import { runToEnd } from '../../src/support/job.js';
import { itNeeds } from './needs.js';
import { file, hex, ROOT } from './sandbox.js';

export const SAMPLES = join(ROOT, '../shared/samples');
export const itWithSamples = itNeeds('the files in ../shared/samples', existsSync(SAMPLES));

/** A file's bytes and their tree. Each edit gives another. */
export class Subject {
  readonly structure: Structure;

  constructor(
    readonly bytes: Buffer,
    template = runToEnd(detectTemplate(PieceTree.from(bytes)))!,
    readonly edit?: Edit,
  ) {
    this.structure = new Structure(template, PieceTree.from(bytes));
  }

  get hex() {
    return this.bytes.toString('hex').replace(/..(?!$)/g, '$& ');
  }

  /** The paths that the last edit changed. */
  get changed() {
    return this.edit!.fields.map(({ path }) => path);
  }

  node(path: string) {
    return runToEnd(this.structure.nodeByPath(path));
  }

  typed(path: string) {
    return runToEnd(editableText(this.structure, this.node(path)!));
  }

  set(path: string, text: string) {
    return this.after(runToEnd(setField(this.structure, this.node(path)!, text)));
  }

  repair() {
    return this.after(runToEnd(repairChecksums(this.structure)));
  }

  problems() {
    const found = new Map<string, string>();
    runToEnd(this.structure.problems((node, problem) => found.set(node.path, problem)));
    return found;
  }

  private after(edit: Edit) {
    const document = applyChange(PieceTree.from(this.bytes), edit.change);
    return new Subject(readRange(document, 0, document.size), this.structure.template, edit);
  }
}

export const subjectAt = (path: string) => new Subject(readFileSync(path));

let count = 0;

/** Some bytes under a big-endian template with these fields in its `seq`, and `rest` after that. */
export function subjectOf(fields: string[], bytes: string, rest = '') {
  const text = `meta: {id: test, endian: be, encoding: UTF-8}\nseq:\n${fields.map((field) => `  - {${field}}\n`).join('')}${rest}\n`;
  return new Subject(hex(bytes), templateNamed(file(`./test${count++}.ksy`, text)));
}
