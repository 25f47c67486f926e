// The conformance suite of Kaitai Struct.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { MemorySource } from '../../src/bytes/source.js';
import { areEqual } from '../../src/structure/language/operators.js';
import { Float } from '../../src/structure/language/values.js';
import { Structure, templateNamed } from '../../src/structure/structure.js';
import { parseTemplateFile } from '../../src/structure/template/yaml.js';
import { briefText } from '../../src/structure/tree/display.js';
import { runToEnd } from '../../src/support/job.js';
import { itWithShared, SHARED } from '../support/needs.js';

const SUITE = join(SHARED, 'kaitai-tests');
const it = itWithShared('kaitai-tests');

interface Spec {
  id: string;
  data: string;
  asserts?: { actual: string; expected?: string; exception?: string }[];
  exception?: string | { type: string };
}

const MESSAGES: [RegExp, RegExp][] = [
  [/^EndOfStream/, /cut short/],
  [/^Validation/, /is not allowed|^expected/],
  [/^Undecided/, /byte order/],
  [/^Conversion/, /not a number/],
];
const messageFor = (exception: string) => MESSAGES.find(([type]) => type.test(exception))![1];

function runSpec(name: string) {
  const path = join(SUITE, 'spec', name);
  const spec = parseTemplateFile(path, readFileSync(path, 'utf8')).content as unknown as Spec;
  const template = templateNamed(join(SUITE, 'formats', `${spec.id}.ksy`));
  const structure = new Structure(template, new MemorySource(readFileSync(join(SUITE, 'src', spec.data))));
  const evaluate = (expression: string) => runToEnd(structure.evaluate(expression));
  for (const { actual, expected, exception } of spec.asserts ?? []) {
    if (exception) expect(() => evaluate(actual)).toThrow(messageFor(exception));
    else if (expected === 'null') expect(evaluate(actual), actual).toBeNull();
    else {
      const [found, wanted] = [evaluate(actual), evaluate(expected!)];
      if (found instanceof Float) expect(found.value).toBeCloseTo(Number(briefText(wanted)), 6);
      else expect(areEqual(found, wanted), `${actual} is ${briefText(found)}, not ${expected}`).toBe(true);
    }
  }
  const problems: string[] = [];
  runToEnd(structure.problems((_, problem) => problems.push(problem)));
  const { exception } = spec;
  if (exception)
    expect(problems[0]).toMatch(messageFor(typeof exception === 'string' ? exception : exception.type));
  // Kaitai reads an instance only when asked, so a spec may leave a bad one unread.
  else if (template.root.instances.length === 0) expect(problems).toEqual([]);
}

it('passes the specs, but for those that docs/templates.md lists', () => {
  vi.stubEnv('HEXV_TEMPLATES', join(SUITE, 'formats/ks_path'));
  const names = readdirSync(join(SUITE, 'spec'));
  const failures: Record<string, string> = {};
  for (const name of names) {
    try {
      runSpec(name);
    } catch (error) {
      failures[name.replace('.kst', '')] = (error as Error).message;
    }
  }
  expect(names).toHaveLength(320);
  expect(failures).toEqual({});
});
