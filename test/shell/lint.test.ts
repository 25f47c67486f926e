import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, run, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, seeded, textOf } from '../support/sandbox.js';

const BAD = 'a\u200bb\n';

function files(contents: Record<string, string | Buffer>) {
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(path), { recursive: true });
    file(path, content);
  }
}

const namesIn = (args: string[]) => hexvJson(['lint', ...args]).map(({ file }) => file);

describe('hexv lint', () => {
  it('gives the file, line, column, kind and message, and exits 1', () => {
    expect(hexv(['lint', file('f', `ok\n${BAD}`)])).toMatchObject({
      status: 1,
      out: 'f:2:2: zero-width: U+200B ZERO WIDTH SPACE\n',
    });
    expect(hexvJson(['lint', 'f'])).toEqual([
      {
        file: 'f',
        offset: 4,
        length: 3,
        line: 2,
        column: 2,
        kind: 'zero-width',
        name: 'U+200B ZERO WIDTH SPACE',
        fix: '',
      },
    ]);
    expect(hexv(['lint', file('clean', 'é\n')])).toMatchObject({ status: 0, out: '', err: '' });
  });

  it('passes over a PNG, .git, links and what is ignored or excluded', () => {
    files({
      'a.png': hex('89504e470d0a1a0a0000000d'),
      '.git/x': BAD,
      '.gitignore': 'node_modules\n',
      'node_modules/x': BAD,
      'src/x': BAD,
      'src/y.po': BAD,
      '.hidden': BAD,
    });
    symlinkSync('src/x', 'link');
    expect(namesIn([])).toEqual(['.hidden', 'src/x', 'src/y.po']);
    expect(namesIn(['--exclude', '*.po', '--exclude', '.hidden'])).toEqual(['src/x']);
    expect(namesIn(['--exclude', 'src/', 'src/x', 'node_modules'])).toEqual(['node_modules/x']);
    expect(hexv(['lint', 'a.png'])).toMatchObject({ status: 0, err: expect.stringContaining('binary') });
  });

  itWith('git')('ignores just what git does', () => {
    const names = ['a', 'b.log', 'B.LOG', 'c d', '[e]', '#f', 'build'];
    const patterns = [
      'a',
      '/a',
      'a/',
      '*.log',
      '!*.log',
      '!a',
      'build/',
      '!build/',
      'a/**',
      '**/b.log',
      'a/*/a',
      'c d  ',
      '\\[e]',
      '\\#f',
      '#f',
      '[ab]*',
      '*',
      '!*/',
      'build/a',
      '?',
      '!/build/*',
      '**/build/**/a',
    ];
    const random = seeded(7);
    const pick = (list: string[]) => list[random(list.length)];
    const rules = (end = '\n') => Array.from({ length: random(4) }, () => pick(patterns) + end).join('');
    const fill = (folder: string, depth: number) => {
      files({ [`${folder}/.gitignore`]: rules(pick(['\n', '\r\n'])) });
      for (const name of names)
        if (depth < 3 && random(3) === 0) fill(`${folder}/${name}`, depth + 1);
        else file(`${folder}/${name}`, BAD);
    };
    for (let round = 0; round < 12; round++) {
      const top = `r${round}`;
      run('git', ['init', '-q', top]);
      files({ [`${top}/.git/info/exclude`]: rules(), [`${top}.rules`]: rules() });
      run('git', ['-C', top, 'config', 'core.excludesFile', `../${top}.rules`]);
      fill(`${top}/sub`, 0);
      file(`${top}/.gitignore`, rules().replace(/^\*$/gm, ''));
      const listed = run('git', ['-C', top, 'ls-files', '-oz', '--exclude-standard']).out.split('\0');
      const expected = listed
        .filter((path) => path && !path.endsWith('.gitignore'))
        .map((path) => `${top}/${path}`)
        .sort();
      expect(namesIn([top]).sort()).toEqual(expected);
      if (expected.length > 0) expect(namesIn([`${top}/sub`]).sort()).toEqual(expected);
    }
  });

  it('ignores kinds and characters, and never repairs half a pair of quotes', () => {
    const text = 'a\u200bb p\u0430y';
    expect(hexv(['lint', '--ignore', 'U+200B', '--ignore', 'look-alike', '-t', text]).status).toBe(0);
    expect(hexv(['lint', '--ignore', 'bidy', '-t', text])).toMatchObject({
      status: 2,
      err: expect.stringContaining('"bidi"'),
    });
    hexv(['lint', '--fix', '--ignore', 'U+201D', file('a.py', 'f(“a”)')]);
    hexv(['lint', '--fix', '-l', '6', 'a.py']);
    expect(textOf('a.py')).toBe('f(“a”)');
  });

  it('goes on past a file that it cannot read, and lets no control through', () => {
    const result = hexv(['lint', 'missing', file('\x1b[2J', '\u202e\x1b[2J')]);
    expect(result).toMatchObject({
      status: 2,
      out: expect.stringContaining('OVERRIDE'),
      err: expect.stringContaining('missing'),
    });
    expect(result.out).not.toMatch(/[\x1b\u202e]/);
  });
});

describe('hexv lint --fix', () => {
  it('repairs in place, keeps the mode, and reports what is left', () => {
    chmodSync(file('f', 'aoÃ»t\r\np\u0430y\u200b'), 0o750);
    const { mtimeMs } = statSync(file('clean', 'é'));
    expect(hexv(['lint', '--fix', '-n', '.']).err).toBe('hexv: f: would make 2 repairs\n');
    expect(hexv(['lint', '--fix', '.'])).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^f:2:2: look-alike.*\n$/),
      err: 'hexv: f: made 2 repairs\n',
    });
    expect([textOf('f'), statSync('f').mode & 0o777, statSync('clean').mtimeMs]).toEqual([
      'août\r\np\u0430y',
      0o750,
      mtimeMs,
    ]);
  });

  it('repairs a large file, whether or not its size changes', () => {
    const filler = 'plain line\n'.repeat(150_000);
    expect(hexv(['lint', '--fix', file('f', `${BAD}${filler}aoÃ»t`)])).toMatchObject({ status: 0, out: '' });
    expect(textOf('f') === `ab\n${filler}août`).toBe(true);
  });

  it('prints standard input and -t repaired, adding nothing', () => {
    expect(hexv(['lint', '--fix', '-t', 'wei√ü'])).toMatchObject({ status: 0, out: 'weiß', err: '' });
    expect(hexv(['lint', '--fix'], { input: BAD })).toMatchObject({ status: 0, out: 'ab\n' });
    expect(hexv(['lint', '--fix', '-'], { input: hex('00ff e2808b') }).bytes).toEqual(hex('00ff e2808b'));
  });

  it('takes an empty file on standard input for the text, and says when an empty pipe means the folder', () => {
    files({ f: BAD, empty: '' });
    expect(shell('hexv lint < empty')).toMatchObject({ status: 0, out: '', err: '' });
    expect(shell('true | hexv lint')).toMatchObject({
      status: 1,
      err: expect.stringContaining('this folder'),
    });
  });

  it('does not take an empty pipe as leave to change the folder', () => {
    file('f', BAD);
    expect([shell('true | hexv lint --fix').status, textOf('f')]).toEqual([2, BAD]);
  });

  it('writes elsewhere with -o', () => {
    hexv(['lint', '--fix', '-o', 'out', file('f', BAD)]);
    expect([textOf('f'), textOf('out')]).toEqual([BAD, 'ab\n']);
  });

  for (const apply of ['git apply', 'patch -p1 --binary'])
    itWith(apply.split(' ')[0])(`is what ${apply} makes of --diff`, () => {
      const random = seeded(3);
      const lines = Array.from({ length: 300 }, (_, index) => (random(8) === 0 ? BAD : `${index}\n`)).join(
        '',
      );
      const contents = {
        lines,
        'with space': 'aoÃ»t\r\nb\r\n',
        'sub/é"\t': 'one\nno end\u200b',
        vanishing: 'a\n\u200b',
        emptied: '\u200b',
        wide: Buffer.from('\ufeffa\nb\u200bc\nd\n', 'utf16le'),
      };
      for (const top of ['one', 'two'])
        files(Object.fromEntries(Object.entries(contents).map(([path, text]) => [`${top}/${path}`, text])));
      expect(shell('cd one; hexv lint --diff . > ../patch').status).toBe(1);
      expect(textOf('one/lines')).toBe(lines);
      expect(shell(`cd one; ${apply} < ../patch && cd ../two && hexv lint --fix .`).status).toBe(0);
      for (const path of Object.keys(contents))
        expect(readFileSync(`one/${path}`)).toEqual(readFileSync(`two/${path}`));
      expect(textOf('one/lines')).toBe(lines.replaceAll('\u200b', ''));
    });
});
