import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { hexv, hexvJson, shell } from '../support/command.js';
import { file, hex, ROOT } from '../support/sandbox.js';

const sample = (name: string) => readFileSync(join(ROOT, 'test/samples', name));
const [PNG, SAVE, GAME] = [sample('dot.png'), sample('game.sav'), sample('game.ksy').toString()];
const struct = (...args: string[]) => hexv(['struct', ...args]);

beforeEach(() => {
  file('a.png', PNG);
  file('a.sav', SAVE);
});

describe('the tree', () => {
  it('is the same from a file and from standard input', () => {
    const { out, status } = struct('a.png');
    expect([status, out]).toEqual([0, expect.stringMatching(/^00000010 +4 +width = 1$/m)]);
    expect(hexv(['struct'], { input: PNG }).out).toBe(out);
    expect(hexv(['struct', '-', 'chunks.size'], { input: PNG }).out).toBe('4\n');
  });

  it('stops at --depth', () => {
    expect(hexvJson(['struct', 'a.png', '--depth', '1']).map(({ path }) => path)).toEqual([
      'signature',
      'chunks',
      'pixels',
    ]);
  });

  it('goes as far as a cut file does', () => {
    const rows = hexvJson(['struct', file('cut.png', PNG.subarray(0, 22))]);
    expect(rows).toContainEqual({ path: 'chunks[0].body.width', offset: 16, length: 4, value: 1 });
    expect(rows.filter(({ problem }) => problem)).toMatchObject([
      { path: 'chunks[0].body', problem: 'cut short: it needs 13 bytes, with 6 bytes left' },
    ]);
  });

  it("keeps the outer file's offsets with -s and -l", () => {
    const part = [
      file('outer', Buffer.concat([Buffer.alloc(100), PNG, Buffer.alloc(9)])),
      '-s',
      '100',
      '-l',
      '92',
    ];
    expect(struct(...part, '--check')).toMatchObject({ status: 0, out: '' });
    expect(hexvJson(['struct', ...part, '--at', '116']).at(-1)).toMatchObject({
      path: 'chunks[0].body.width',
      offset: 116,
    });
  });

  it('says when it knows no format', () => {
    expect(struct('a.sav')).toMatchObject({
      status: 2,
      err: expect.stringContaining('no template knows its format'),
    });
    expect(struct(file('empty', '')).err).toContain('it is empty');
  });
});

describe('an expression', () => {
  it.each([
    ['chunks[0].body.width + 0x10', '17'],
    ['chunks.size > 4', 'false'],
    ['chunks[1].body.text', 'A dot'],
    ['chunks[0].body.color_type', 'rgb'],
    ['signature', '89504e470d0a1a0a'],
  ])('%s is printed alone', (expression, value) => {
    expect(struct('a.png', expression)).toMatchObject({ status: 0, out: `${value}\n` });
  });

  it.each([
    ['chunks[0].body.widht', 'did you mean "width"?'],
    ['chunks[9]', 'there is no item 9 in an array of 4 items'],
    ['chunks[', 'expected a value at the end'],
  ])('%s is an error', (expression, message) => {
    expect(struct('a.png', expression)).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringContaining(message),
    });
  });

  it('may be any path of the JSON', () => {
    file(
      't.ksy',
      `meta: {id: t}
seq: [{type: u1}, {id: not, type: u1}, {id: size, type: pair, repeat: expr, repeat-expr: 1}]
instances: {first: {value: 'size[0].as'}}
types: {pair: {seq: [{id: as, type: u8be}, {type: b4}]}}`,
    );
    const args = ['struct', '--template', 't.ksy', file('b', hex('01 02 ff ff ff ff ff ff ff ff 30'))];
    const rows = hexvJson(args);
    expect(rows.map(({ value }) => value)).toEqual([
      1,
      2,
      undefined,
      undefined,
      '18446744073709551615',
      3,
      '18446744073709551615',
    ]);
    for (const row of rows) expect(hexvJson([...args, row.path])[0]).toEqual(row);
  });
});

it('--raw prints the bytes of a field, named or found by --at', () => {
  expect(struct('a.png', 'chunks[1]', '--raw').bytes).toEqual(PNG.subarray(0x21, 0x38));
  expect(struct('a.png', '--at', '0x30', '--raw').out).toBe('A dot');
  expect(struct('a.png', '1 + 1', '--raw').status).toBe(2);
  expect(struct('a.png', '--at', '92').err).toContain('past the end');
});

it('--check prints only the problems, at any depth', () => {
  expect(struct('a.png', '--check')).toMatchObject({ status: 0, out: '' });
  file('bad.png', Buffer.from(PNG).fill(2, 30, 31));
  const expected = {
    status: 1,
    out: expect.stringMatching(/^0x0000001d {2}chunks\[0\].crc: bad checksum: .*\n$/),
  };
  expect(struct('bad.png', '--check')).toMatchObject(expected);
  expect(struct('bad.png', '--check', '--depth', '1')).toMatchObject(expected);
  expect(struct('bad.png', '--check', 'chunks[1]').status).toBe(0);
});

it("keeps a file's and a template's text from the terminal", () => {
  const template = String.raw`meta: {id: t, title: "\e]0;t\a", encoding: UTF-8}
-hexv-summary: "\e[2J{a}"
seq: [{id: a, type: str, size-eos: true, -hexv-assert: {that: false, else: "\e[H\x9b"}}]
instances: {b: {value: a.to_i}}`;
  file('t\x1b[2J.ksy', template);
  file('bad.ksy', String.raw`meta: {id: "\e[2J"}`);
  const args = [file('a', '\x1b[2J\x07\u009b\u202e\r'), '--template', 't\x1b[2J.ksy'];
  const results = [[], ['--json'], ['--check'], ['--at', '0'], ['b'], ['--template', 'bad.ksy']].map((more) =>
    struct(...args, ...more),
  );
  results.push(hexv(['struct', '--list'], { env: { HEXV_TEMPLATES: '.' } }));
  for (const { out, err } of results) {
    expect(out + err).toContain('[2J');
    expect(out + err).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  }
});

describe("a user's templates", () => {
  it('are found at any depth, detected, listed and imported', () => {
    const folder = join(process.env.XDG_CONFIG_HOME!, 'hexv/templates/games/old');
    mkdirSync(folder, { recursive: true });
    mkdirSync('mine');
    file(join(folder, 'game.ksy'), GAME);
    file('mine/png.ksy', 'meta: {id: png, title: Mine, imports: [/old/game]}\nseq: [{id: save, type: game}]');
    const env = { HEXV_TEMPLATES: 'missing:mine' };
    expect(struct('a.sav', 'gold').out).toBe('250\n');
    expect(hexv(['struct', 'a.sav', 'save.name', '--template', 'png'], { env }).out).toBe('Ada\n');
    const listed = hexvJson(['struct', '--list'], { env }).filter(({ name }) =>
      /^(png|game|zip)$/.test(name),
    );
    expect(listed.map(({ path }) => path)).toEqual([join(folder, 'game.ksy'), 'mine/png.ksy', undefined]);
  });

  it('may be saved with a mark, CR LF or UTF-16', () => {
    const windows = `\ufeff${GAME.replaceAll('\n', '\r\n')}`;
    for (const saved of [
      Buffer.from(windows),
      Buffer.from(windows, 'utf16le'),
      Buffer.from(windows, 'utf16le').swap16(),
    ]) {
      file('game.ksy', saved);
      expect(hexv(['struct', 'a.sav', 'items[1]'], { env: { HEXV_TEMPLATES: '.' } }).out).toBe('lamp\n');
    }
  });

  it('may come from a pipe, for -t TEXT', () => {
    const template = `<(echo '{meta: {id: t}, seq: [{id: n, type: u2be}]}')`;
    expect(shell(`hexv struct --template ${template} -t AB n`).out).toBe('16706\n');
  });

  it('that are broken get a warning, and do not hide the others', () => {
    file('bad.ksy', 'meta: {id: bad, -hexv-detect: {magic: zz}}');
    const { out, err } = hexv(['struct', 'a.png', 'chunks.size'], { env: { HEXV_TEMPLATES: '.' } });
    expect([out, err]).toEqual(['4\n', expect.stringContaining('bad.ksy:1: "zz" is not a pattern')]);
  });
});
