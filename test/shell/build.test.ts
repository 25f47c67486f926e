import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chunkAsExpression } from '../../scripts/build/link.js';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { run } from '../support/command.js';
import { file, HEXV, ROOT, textOf } from '../support/sandbox.js';
import { Pty } from '../support/terminal.js';

/** Runs the built command after some code of the test's own. */
function hexvAfter(code: string, args: string[], env = {}) {
  return run(process.execPath, ['-r', `./${file('preload.cjs', code)}`, HEXV, ...args], { env });
}

function filesLoadedBy(args: string[], code = '') {
  const spy = `const fs = require('fs'), read = fs.readFileSync;
    fs.readFileSync = (path, ...rest) => (fs.appendFileSync('loaded', path + '\\n'), read(path, ...rest));`;
  file('loaded', '');
  const result = hexvAfter(spy + code, args);
  return {
    ...result,
    files: textOf('loaded')
      .split('\n')
      .filter((path) => /\.(js|cache)$/.test(path)),
  };
}

describe('the launcher', () => {
  const isBytecode = (path: string) => path.endsWith('.cache');

  it('gives saved bytecode to the Node that made it, and to no other', () => {
    const args = ['dump', '-p', '-t', 'hi'];
    expect(filesLoadedBy(args).files.some(isBytecode)).toBe(true);
    for (const change of [
      `'versions', { value: { ...process.versions, node: '20.0.1' } }`,
      `'arch', { value: 'other' }`,
      `'config', { value: {} }`,
    ]) {
      const { files, out } = filesLoadedBy(args, `Object.defineProperty(process, ${change});`);
      expect([files.some(isBytecode), out]).toEqual([false, '6869\n']);
    }
  });

  it('saves bytecode that V8 accepts', () => {
    const spy = `const vm = require('vm');
      vm.Script = class extends vm.Script { constructor(...args) { super(...args); console.error(this.cachedDataRejected); } };`;
    expect(hexvAfter(spy, ['dump', '-t', 'hi']).err).toMatch(/^(false\n)+$/);
  });

  it('keeps that bytecode usable once the editor has changed a flag of V8', async () => {
    const spy = `const vm = require('vm'), fs = require('fs');
      vm.Script = class extends vm.Script { constructor(source, options) {
        super(source, options); fs.appendFileSync('rejected', options.filename + ' ' + this.cachedDataRejected + '\\n'); } };`;
    const args = ['-r', `./${file('preload.cjs', spy)}`, HEXV, file('f', 'hi')];
    await new Pty(process.execPath, args).sees('quit');
    expect(textOf('rejected')).toMatch(/ink-painter.* false/);
    expect(textOf('rejected')).not.toMatch(/ true$/m);
  });

  it('loads Ink for no shell command', () => {
    for (const { name } of COMMANDS) {
      const { files } = filesLoadedBy([name, ...(name === 'man' ? [] : ['00', 'missing'])]);
      expect(files.length).toBeGreaterThan(0);
      expect(files.filter((path) => readFileSync(path).includes('ink-box'))).toEqual([]);
    }
  });

  it('runs through a link, and shows the program the name of the link', () => {
    symlinkSync(HEXV, 'other-name');
    const preload = file('preload.cjs', 'process.on("exit", () => console.error(process.argv[1]))');
    const { out, err } = run(process.execPath, ['-r', `./${preload}`, 'other-name', 'calc', '1']);
    expect([out, err]).toEqual(['1 0x1 0o1 0b1\n', `${process.cwd()}/other-name\n`]);
  });

  it('names the line of the source in a stack trace, under HEXV_DEBUG', () => {
    const fault = 'BigInt.prototype.toString = () => { throw new Error("injected"); };';
    const { err } = hexvAfter(fault, ['calc', '1'], { HEXV_DEBUG: '1' });
    const [, path, line] = /(src\/\S+\.ts):(\d+):\d+/.exec(err)!;
    expect(textOf(join(ROOT, path)).split('\n')[Number(line) - 1]).toContain('toString(16)');
    expect(hexvAfter(fault, ['calc', '1']).err).not.toContain(' at ');
  });
});

describe('a chunk as a function', () => {
  it('takes every form of import, and gives its exports', async () => {
    const code =
      'import{a as b,c}from"./x.js";import"./y.js";import p,{sep as s}from"node:path";import*as u from"node:util";' +
      'var t=`import"./z.js"`,l=await import("./z.js"),r=[b,c,p.sep,s,typeof u.inspect,t];export{r as result,l};\n';
    const link = new Function('$chunks', '$chunk', 'require', `return ${chunkAsExpression(code)}`);
    const modules = { 'node:path': await import('node:path'), 'node:util': await import('node:util') };
    expect(
      await link(
        { 'x.js': { a: 1, c: 2 } },
        async (name) => name,
        (name) => modules[name],
      ),
    ).toEqual({
      result: [1, 2, '/', '/', 'function', 'import"./z.js"'],
      l: 'z.js',
    });
  });

  it.each(['import(name)', 'import.meta.url'])('fails the build at %s, which could not run', (code) => {
    expect(() => chunkAsExpression(`${code};`)).toThrow('cannot link');
  });
});

it('ships the full terms of what it bundles', () => {
  const sections = textOf(join(ROOT, 'dist/THIRD-PARTY-NOTICES.txt')).split(`\n${'-'.repeat(72)}\n\n`);
  for (const name of ['Unicode data', 'yoga-layout ', 'ink ', 'commander '])
    expect(sections.find((text) => text.startsWith(name))).toMatch(
      /copyright[^]*permission is hereby granted/i,
    );
});

it('npm run dev runs the editor from the source, in the folder of the user', async () => {
  const args = ['run', '--silent', '--no-update-notifier', '--prefix', ROOT, 'dev', '--', file('f', 'abc')];
  const screen = await new Pty('npm', args).sees('quit');
  expect(await screen.ends('x:wq\r')).toBe(0);
  expect(textOf('f')).toBe('bc');
});

it("the editor's first screen loads no check of text, terminal model or table finder", () => {
  const folder = join(ROOT, 'dist/parts');
  const parts = readdirSync(folder).filter((name) => name.endsWith('.js'));
  // Words from the lexer, the models, the ages and the causes of crooked tables.
  for (const words of ['bash_profile', 'wideHexagrams', '"15.1":', 'was padded as']) {
    const holders = parts.filter((name) => textOf(join(folder, name)).includes(words));
    expect(holders, words).not.toEqual([]);
    expect(
      holders.filter((name) => /^(?:main|editor)\b/.test(name)),
      words,
    ).toEqual([]);
  }
});
