import { MemorySource } from '../../src/bytes/source.js';
import { Structure, templateNamed } from '../../src/structure/structure.js';
import { briefText } from '../../src/structure/tree/display.js';
import { runToEnd } from '../../src/support/job.js';
import { file } from './sandbox.js';

/** A template, written without its `meta`, over some bytes. */
export function structureOver(body: string, bytes: Uint8Array) {
  const path = file('t.ksy', `meta: {id: t, endian: le, encoding: UTF-8}\n${body}`);
  return new Structure(templateNamed(path), new MemorySource(bytes));
}

export const valueIn = (structure: Structure, expression: string) =>
  briefText(runToEnd(structure.evaluate(expression)));

/** Each as `path: problem`. */
export function problemsIn(structure: Structure) {
  const problems: string[] = [];
  runToEnd(structure.problems((node, problem) => problems.push(`${node.path}: ${problem}`)));
  return problems;
}
