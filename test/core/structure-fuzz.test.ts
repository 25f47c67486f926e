// Damaged files and damaged templates give a tree or a plain error, and never a crash.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { MemorySource } from '../../src/bytes/source.js';
import { detectTemplate, Structure, templateNamed, type Node } from '../../src/structure/structure.js';
import { TemplateError } from '../../src/structure/template/entry.js';
import { Runaway } from '../../src/structure/reader/work.js';
import { problemOf } from '../../src/structure/tree/problems.js';
import { runToEnd } from '../../src/support/job.js';
import { run } from '../support/command.js';
import { itWithShared, SHARED } from '../support/needs.js';
import { file, ROOT, ROUNDS, seeded } from '../support/sandbox.js';

const it = itWithShared('samples');
const MOST_ROWS = 1000;
type Random = (limit: number) => number;
const pick = <Item>(items: readonly Item[], random: Random) => items[random(items.length)];

/** Formats that ../shared has no sample of, from whichever of their tools are installed. */
const MAKERS = [
  'seq 2000 | xz > a.xz',
  'seq 2000 | zstd > a.zst',
  'echo "int f(int n) { return n + 1; }" > a.c',
  'for t in x86_64-linux x86_64-windows arm64-apple-macos wasm32; do clang --target=$t -c a.c -o $t.o; done',
  'lld -flavor link /entry:f /subsystem:console /out:a.exe x86_64-windows.o',
  'ar rcD a.a x86_64-linux.o',
  `sqlite3 a.db 'pragma page_size=512; create table t(a, b); insert into t values (1, zeroblob(900)), (2, 2.5)'`,
  `editcap -F pcapng "${SHARED}/samples/fq/pcap/sll2_tcp.pcap" a.pcapng`,
];

/** The small samples, by the name of their template. */
function samples() {
  const byTemplate = new Map<string, Buffer[]>();
  const top = join(SHARED, 'samples');
  const paths = readdirSync(top, { recursive: true, encoding: 'utf8' }).map((name) => join(top, name));
  run('sh', ['-c', MAKERS.join('\n')]);
  for (const path of [...paths.sort(), ...readdirSync('.').sort()]) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > 50_000) continue;
    const bytes = readFileSync(path);
    const name = runToEnd(detectTemplate(new MemorySource(bytes)))?.name;
    if (name) byTemplate.set(name, [...(byTemplate.get(name) ?? []), bytes]);
  }
  return [...byTemplate];
}

function damagedBytes(sound: Buffer, random: Random) {
  const bytes = Buffer.from(sound);
  for (let left = random(5); left > 0; left--) {
    const at = random(random(2) ? bytes.length : Math.min(bytes.length, 100));
    bytes.fill(
      pick([0, 0xff, 0x80, 1, random(256)], random),
      at,
      Math.min(bytes.length, at + pick([1, 1, 2, 4, 8], random)),
    );
  }
  return random(3) ? bytes : bytes.subarray(0, random(bytes.length));
}

const WORDS =
  `0 1 -1 0xffffffffffffffff 1.5 true _ _io _root _parent _index _io.pos _io.size u1 u8 s8 f4 b1 b7 b64 str strz
  eos until [] {} '"a"' size repeat if pos value type enum process terminator`.split(/\s+/);

function damagedTemplate(text: string, random: Random) {
  const lines = text.split('\n');
  for (let left = 1 + random(2); left > 0; left--) {
    const at = random(lines.length);
    const words = (line: string) => line.match(/[\w.:-]*\w/g) ?? ['x'];
    const other = random(2) ? pick(WORDS, random) : pick(words(lines[Math.max(0, at - random(9))]), random);
    if (random(6) === 0) lines.splice(at, 1, ...(random(2) ? [] : [pick(lines, random)]));
    else {
      // Values are changed more often than keys, so that more templates get as far as the file.
      const values = [...lines[at].matchAll(/(?<=: )[\w.]+/g)].map(([value]) => value);
      lines[at] = lines[at].replace(pick(values.length > 0 ? values : words(lines[at]), random), other);
    }
  }
  return lines.join('\n');
}

/** Asks a structure all that the shell and the editor do. Returns its rows. */
function exercise(structure: Structure, random: Random) {
  const { size } = structure.source;
  const nodes: Node[] = [];
  const rows: string[] = [];
  const visit = (node: Node) => {
    if (nodes.length === MOST_ROWS) return false;
    const [problem, description] = [problemOf(node), structure.descriptionOf(node)];
    const { from = 0, to = 0 } = description.range ?? {};
    if (!(from >= 0 && from <= to && to <= size))
      throw new Error(`${node.path} lies at ${from} to ${to} of ${size}`);
    nodes.push(node);
    return rows.push(JSON.stringify([node.path, description.range, description.value, problem])) > 0;
  };
  runToEnd(structure.walk(structure.root, { visit }));
  for (let i = 0; i < 4; i++) {
    const node = pick(nodes, random);
    expect(runToEnd(structure.nodeByPath(node.path))?.offset, node.path).toBe(node.offset);
    if (node.parent)
      expect(runToEnd(structure.child(node.parent, runToEnd(structure.indexOf(node))))?.path).toBe(node.path);
    runToEnd(structure.pointerTarget(node));
    runToEnd(structure.childCount(node));
    runToEnd(structure.nodeAt(random(size)));
  }
  runToEnd(structure.gaps());
  return rows;
}

it('gives a tree for every damaged sample, and the same one wherever it is first asked', () => {
  const random = seeded(1);
  for (const [name, all] of samples()) {
    const template = templateNamed(name);
    for (let round = 0; round < 8 * ROUNDS; round++) {
      const bytes = damagedBytes(pick(all, random), random);
      try {
        const [plain, probed] = [0, 1].map(() => new Structure(template, new MemorySource(bytes)));
        runToEnd(probed.nodeAt(random(bytes.length)));
        const withoutProblems = (rows: string[]) => rows.map((row) => JSON.parse(row).slice(0, 3).join());
        const [first, second] = [plain, probed].map((structure) => exercise(structure, random));
        expect(withoutProblems(second)).toEqual(withoutProblems(first));
        expect(second.some((row) => !row.endsWith('null]'))).toBe(
          first.some((row) => !row.endsWith('null]')),
        );
      } catch (error) {
        throw new Error(`${name}, round ${round}: ${bytes.toString('base64', 0, 600)}`, { cause: error });
      }
    }
  }
});

it('gives a tree, or a line and a cause, for every damaged template', () => {
  const random = seeded(2);
  let trees = 0;
  for (const [name, all] of samples()) {
    const sound = readFileSync(join(ROOT, `src/structure/templates/${name}.ksy`), 'utf8');
    for (let round = 0; round < 8 * ROUNDS; round++) {
      const text = damagedTemplate(sound, random);
      try {
        exercise(
          new Structure(templateNamed(file('t.ksy', text)), new MemorySource(pick(all, random))),
          random,
        );
        trees++;
      } catch (error) {
        if (
          error instanceof Runaway ||
          (error instanceof TemplateError && /^t.ksy:\d+: /.test(error.message))
        )
          continue;
        const changed = text.split('\n').filter((line) => !sound.includes(line));
        throw new Error(`${name}, round ${round}: ${changed.join('\n')}`, { cause: error });
      }
    }
  }
  expect(trees).toBeGreaterThan(20);
});
