// A template is data: it cannot run code, hang hexv or exhaust memory.
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { templateNamed } from '../../src/structure/structure.js';
import { runToEnd } from '../../src/support/job.js';
import { file, hex } from '../support/sandbox.js';
import { problemsIn, structureOver, valueIn } from '../support/structure.js';

const BYTES = Buffer.alloc(16, 1);
const problems = (body: string, bytes: Buffer = BYTES) => problemsIn(structureOver(body, bytes));
const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

describe("JavaScript's own names", () => {
  it('are ordinary names for fields, types and enums', () => {
    const structure = structureOver(
      `seq: [{id: constructor, type: constructor}, {id: prototype, type: u1, enum: constructor}]
types: {constructor: {seq: [{id: length, type: u1}]}}
enums: {constructor: {1: constructor}}`,
      BYTES,
    );
    expect(valueIn(structure, 'constructor.length == 1 and prototype == constructor::constructor')).toBe(
      'true',
    );
  });

  it.each([
    'a.constructor',
    'a.__proto__',
    '"x".constructor("return 1")',
    '_io.toString',
    'constructor',
    '_root.__proto__',
  ])('lead nowhere in %s', (expression) => {
    const body = 'seq: [{id: a, size: 1}]';
    expect(() => valueIn(structureOver(body, BYTES), expression)).toThrow(/has no/);
    expect(() => structureOver(`${body}\ninstances: {b: {value: '${expression}'}}`, BYTES)).toThrow(
      /:3: .*has no/,
    );
  });

  it.each([
    '__proto__: {polluted: yes}',
    'types: {__proto__: {doc: polluted}}',
    '<<: {__proto__: {polluted: yes}}',
    'seq: [{id: a, size: 1, -hexv-format: constructor}]',
    'seq: [{id: a, size: 1, -hexv-number: constructor}]',
    'seq: [{id: a, size: 1, type: str, encoding: constructor}]',
    'seq: [{id: a, size: 1, type: str, encoding: __proto__}]',
    'seq: [{id: a, type: u1, -hexv-check: {algo: constructor, over: a}}]',
    'doc: !!js/function "function () {}"',
  ])('are refused in %s', (body) => {
    expect(() => structureOver(body, BYTES)).toThrow(/^t.ksy:\d+: /);
    expect({}).not.toHaveProperty('polluted');
  });

  it('are no process', () => {
    expect(problems('seq: [{id: a, size: 1, process: constructor(1)}, {id: b, type: u1, valid: 2}]')).toEqual(
      [
        expect.stringContaining('a: hexv cannot run the process "constructor"'),
        'b: 1 is not allowed: it must be 2',
      ],
    );
  });
});

describe('reading a template', () => {
  it.each([
    [
      'aliases of aliases',
      `-a0: &a0 [x, x]\n${lines(60, (i) => `-a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}`,
      /too many values/,
    ],
    ['aliases of a long text', `-a: &a ${'x'.repeat(1e6)}\n-b: [${'*a, '.repeat(100)}]`, /too many values/],
    ['an alias within itself', 'types: &a {t: {types: *a}}', /^t.ksy:\d+: /],
    ['deep YAML', `-a: ${'['.repeat(1e5)}`, /bad YAML/],
    ['deep brackets', `instances: {a: {value: '${'('.repeat(500)}1'}}`, /nests more than/],
    ['a long expression', `instances: {a: {value: '${'1+'.repeat(1e4)}1'}}`, /more than 2000 parts/],
    [
      'a long chain of values',
      `instances:\n${lines(20_000, (i) => `  a${i}: {value: a${i + 1}}`)}\n  a20000: {value: 1}`,
      /too deeply/,
    ],
    ['a large file', `doc: ${'x'.repeat(5e6)}`, /4 MiB at most/],
  ])('refuses %s', (_, body, message) => {
    expect(() => structureOver(body, BYTES)).toThrow(message);
  });

  it('follows imports that form a circle once', () => {
    file('a.ksy', 'meta: {id: a, imports: [b, a]}\nseq: [{id: b, type: b}]');
    file('b.ksy', 'meta: {id: b, imports: [./a]}\nseq: [{id: x, type: u1}]');
    expect(templateNamed('a.ksy').files).toEqual(['a.ksy', 'b.ksy']);
  });
});

describe('reading a file', () => {
  it.each([
    ['a type within itself', 'seq: [{id: a, type: t}]', /nested more than 600 deep|too deeply/],
    ['a value of itself', 'instances: {a: {value: b}, b: {value: a + 1}}', /depends on itself/],
    ['a size of itself', 'seq: [{id: a, size: a.length}]', /used before it is read/],
    [
      'a huge count',
      'seq: [{id: a, type: u1, repeat: expr, repeat-expr: 0xffffffffffffffff}]',
      /^a\[16\]: cut short/,
    ],
    ['a huge size', 'seq: [{id: a, size: 1 << 1000}]', /cut short/],
    ['empty items to the end', 'seq: [{id: a, size: 0, repeat: eos}]', /would never end/],
    [
      'empty items until nothing',
      'seq: [{id: a, size: 0, repeat: until, repeat-until: false}]',
      /would never end/,
    ],
    ['many empty items', 'seq: [{id: a, size: 0, repeat: expr, repeat-expr: 1 << 60}]', /would never end/],
    [
      'an end that cannot be worked out',
      'seq: [{id: a, type: u1, repeat: until, repeat-until: _ / 0 == 1}]',
      /^a\[1\]: division by zero/,
    ],
    [
      'a growing number',
      `instances:\n  a0: {value: 3}\n${lines(40, (i) => `  a${i + 1}: {value: a${i} * a${i}}`)}`,
      /more than 1024 bits/,
    ],
    [
      'a growing text',
      `instances:\n  a0: {value: '"x"'}\n${lines(40, (i) => `  a${i + 1}: {value: a${i} + a${i}}`)}`,
      /grows too long/,
    ],
  ])('makes a problem of %s', (_, body, message) => {
    expect(problems(body)).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    [
      'types that double',
      `seq: [{id: a, type: t0}]\ntypes:\n${lines(60, (i) => `  t${i}: {seq: [{id: a, type: t${i + 1}}, {id: b, type: t${i + 1}}]}`)}\n  t60: {}`,
    ],
    [
      'a function that calls itself twice',
      `instances: {a: {type: f(0)}}
types: {f: {params: [{id: n, type: u4}], instances: {a: {type: f(n + 1), if: n < 99}, b: {type: f(n + 1), if: n < 99}}}}`,
    ],
    [
      'empty arrays of empty arrays',
      `seq: [{id: a, type: u, repeat: expr, repeat-expr: 60000}]
types: {u: {seq: [{id: a, size: 0, repeat: expr, repeat-expr: 60000}]}}`,
    ],
  ])('stops %s', (_, body) => {
    expect(() => problems(body)).toThrow(/too much (work|memory)/);
  });

  it('stops a template that inflates the same bytes again and again', () => {
    const body = `seq: [{id: a, type: u, repeat: expr, repeat-expr: 60000}]
types: {u: {instances: {z: {pos: 0, size-eos: true, process: zlib}}}}`;
    expect(() => problems(body, deflateSync(Buffer.alloc(200_000)))).toThrow(/too much work/);
  });

  it('shows pointers that form a circle as links', () => {
    const structure = structureOver(
      'instances: {first: {pos: 0, type: n}}\ntypes: {n: {seq: [{id: to, type: u1}], instances: {a: {pos: to, type: n}, b: {pos: to, type: n}}}}',
      hex('01 00'),
    );
    const links: (string | undefined)[] = [];
    runToEnd(
      structure.walk(structure.root, { visit: (node) => links.push(structure.descriptionOf(node).link) > 0 }),
    );
    expect(links.filter(Boolean)).toEqual(['first', 'first', 'first.a']);
  });

  it('holds little of what a small file inflates to, and yields meanwhile', () => {
    const bomb = deflateSync(deflateSync(Buffer.alloc(200 << 20).fill(7, (200 << 20) - 1), { level: 1 }));
    const structure = structureOver(
      `seq: [{id: a, size-eos: true, process: zlib, type: outer}]
types: {outer: {seq: [{id: b, size-eos: true, process: zlib}]}}`,
      bomb,
    );
    let yields = 0;
    expect(runToEnd(structure.evaluate('a.b.last'), () => yields++)).toBe(7);
    expect(yields).toBeGreaterThan(3);
    expect(() => valueIn(structure, 'a.b.to_s("UTF-8")')).toThrow(/too much to use as a value/);
  });
});
