// For the tests of the built-in templates, which read files in this process.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { MemorySource } from '../../src/bytes/source.js';
import { Blob, EnumValue, Float, type Value } from '../../src/structure/language/values.js';
import {
  detectTemplate,
  Structure,
  templateNamed,
  type Node,
  type Template,
} from '../../src/structure/structure.js';
import { typesWithin } from '../../src/structure/template/names.js';
import { expectedOf } from '../../src/structure/tree/summing.js';
import { runToEnd } from '../../src/support/job.js';
import { run, shell } from './command.js';
import { itNeeds, SHARED } from './needs.js';
import { ROUNDS, seeded } from './sandbox.js';

const SAMPLES = join(SHARED, 'samples');

/** Debian's own, which has its packages. */
export const PYTHON = '/usr/bin/python3';

/** `itWith`, where a need may also be `samples`, or a module such as `python:PIL`. */
export function itUsing(...needs: string[]) {
  const has = (need: string) =>
    need === 'samples'
      ? existsSync(SAMPLES)
      : need.startsWith('python:')
        ? existsSync(PYTHON) && run(PYTHON, ['-c', `import ${need.slice(7)}`]).status === 0
        : run('sh', ['-c', 'command -v "$0"', need]).status === 0;
  return itNeeds(needs.join(' and '), needs.every(has));
}

export const sample = (name: string) => join(SAMPLES, name);

export function samples(folder: string, pattern = /./) {
  const names = readdirSync(sample(folder)).filter((name) => pattern.test(name));
  expect(names).not.toEqual([]);
  return names.map((name) => sample(join(folder, name)));
}

/** What a script prints. It must succeed. */
export function sh(script: string, input?: string) {
  const { status, out, err } = shell(`set -eo pipefail; ${script}`, { input });
  expect(status, `${script}\n${err}`).toBe(0);
  return out;
}

export const python = (program: string) => sh(`${PYTHON} -`, program);
export const fq = (query: string, path: string) => JSON.parse(sh(`fq -c '${query} | tovalue' '${path}'`));

/** The groups of each match, with decimal and 0x numbers as numbers. */
export function rowsOf(text: string, pattern: RegExp) {
  const rows = [...text.matchAll(new RegExp(pattern, 'gm'))].map((match) =>
    match.slice(1).map((group) => (/^(-?\d+|0x[\da-f]+)$/i.test(group) ? Number(group) : group)),
  );
  expect(rows, `${pattern} in ${text}`).not.toEqual([]);
  return rows;
}

function plain(value: Value) {
  if (value instanceof EnumValue) return value.name ?? value.value;
  if (value instanceof Float) return value.value;
  if (value instanceof Blob)
    return value.codec ? value.codec.decode(value.bytes()) : Buffer.from(value.bytes()).toString('hex');
  return value;
}

export class Parsed {
  readonly structure: Structure;

  constructor(
    readonly template: Template,
    readonly bytes: Buffer,
  ) {
    this.structure = new Structure(template, new MemorySource(bytes));
  }

  /** An enum is given as its name, and bytes in hex. */
  get(expression: string) {
    return plain(runToEnd(this.structure.evaluate(expression)));
  }

  /** Some fields of a type. */
  fields(path: string, names: string) {
    return names.split(' ').map((name) => this.get(`${path}.${name}`));
  }

  /** The paths of an array's items. */
  items(path: string) {
    return Array.from({ length: Number(this.get(`${path}.size`)) }, (_, i) => `${path}[${i}]`);
  }

  rows(path: string, names: string) {
    return this.items(path).map((item) => this.fields(item, names));
  }

  node(path: string) {
    return runToEnd(this.structure.nodeByPath(path))!;
  }

  label(path: string) {
    return runToEnd(this.structure.describe(this.node(path))).label;
  }

  labels(path: string) {
    return this.items(path).map((item) => this.label(item));
  }

  /** Describes every node, as a listing does. */
  nodes() {
    const found = new Set<Node>();
    const { structure } = this;
    runToEnd(
      structure.walk(structure.root, {
        visit: (node) => Boolean(structure.descriptionOf(node) && found.add(node)),
      }),
    );
    return [...found];
  }

  problems() {
    const found: string[] = [];
    runToEnd(this.structure.problems((node, problem) => found.push(`${node.path}: ${problem}`)));
    return found;
  }

  flippedAt(offset: number, mask = 1) {
    const bytes = Buffer.from(this.bytes);
    bytes[offset] ^= mask;
    return new Parsed(this.template, bytes);
  }

  /** With a bit changed in the middle of a field. */
  flipped(path: string) {
    const { from, to } = runToEnd(this.structure.describe(this.node(path))).range!;
    return this.flippedAt((from + to) >> 1);
  }

  cut(size: number) {
    return new Parsed(this.template, this.bytes.subarray(0, size));
  }
}

export const formatOf = (bytes: Buffer) => runToEnd(detectTemplate(new MemorySource(bytes)))?.name;

const loaded = new Map<string, Template>();

/** A file that must be detected as this format. */
export function parse(format: string, path: string) {
  const bytes = readFileSync(path);
  expect(formatOf(bytes), path).toBe(format);
  if (!loaded.has(format)) loaded.set(format, templateNamed(format));
  return new Parsed(loaded.get(format)!, bytes);
}

/** And it must have no problem. */
export function sound(format: string, path: string) {
  const parsed = parse(format, path);
  expect(parsed.problems(), path).toEqual([]);
  return parsed;
}

export function expectProblem(parsed: Parsed, start: string) {
  expect(parsed.problems().map((problem) => problem.slice(0, start.length))).toContain(start);
}

/** Each sum and length that the template declares must apply in one of the files, and notice a flipped bit. */
export function expectEveryCheck(files: Parsed[], type = files[0].template.root) {
  const fields = typesWithin(type).flatMap(({ fields }) => [...fields.values()]);
  const untried = new Map(
    fields.flatMap((field) =>
      field.checks
        .filter(({ isLoose }) => !isLoose)
        .map((check, i) => [check, `${field.owner.name}.${field.name} ${i}`] as const),
    ),
  );
  expect(untried.size).toBeGreaterThan(0);
  for (const file of files) {
    for (const node of file.nodes().filter(({ field }) => field.checks.some((check) => untried.has(check)))) {
      const check = runToEnd(file.structure.run(() => expectedOf(node)))?.check;
      if (!check || !untried.delete(check)) continue;
      // Both ends of a number stored as text may be padding.
      const { from, to } = node.range ?? node.joinedRanges(1)[0];
      expectProblem(file.flippedAt(to - from > 4 && to - from < 9 ? from + 3 : from), `${node.path}: `);
    }
  }
  expect([...untried.values()]).toEqual([]);
}

/** A cut is reported and leaves the field before it as it was. No damage keeps the tree from being listed. */
export function expectToSurvive(file: Parsed, keptPath: string, size = file.bytes.length - 1) {
  const cut = file.cut(size);
  expect(cut.problems()).not.toEqual([]);
  expect(cut.get(keptPath)).toEqual(file.get(keptPath));
  expect(cut.nodes().map(({ path }) => path)).toContain(keptPath);
  const random = seeded(size);
  for (let round = 0; round < 10 * ROUNDS; round++) {
    const at = random(Math.min(file.bytes.length, round % 2 ? 600 : Infinity));
    for (const damaged of [file.cut(at), file.flippedAt(at, 1 + random(255))]) {
      expect(damaged.nodes()).not.toEqual([]);
      damaged.problems();
    }
  }
}
