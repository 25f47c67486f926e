import { cpSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { referencePages } from '../../scripts/reference.js';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { hexv, run, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, ROOT, textOf } from '../support/sandbox.js';
import { Pty } from '../support/terminal.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

/** Each `console` block of a page, as its commands and what they print. */
function examplesIn(page: string) {
  return Array.from(textOf(join(ROOT, page)).matchAll(/^```console\n([^]*?)^```/gm)).flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((part) => ({
        line: part.slice(0, part.indexOf('\n')),
        printed: part.slice(part.indexOf('\n') + 1),
      })),
  );
}

describe('the manual', () => {
  it.each(PAGES.filter((page) => examplesIn(page).length > 0))('%s shows what its examples print', (page) => {
    cpSync(join(ROOT, 'test/samples'), 'test/samples', { recursive: true });
    for (const { line, printed } of examplesIn(page))
      expect(shell(`{ ${line}; } 2>&1`).out.trimEnd(), line).toBe(printed.trimEnd());
  });

  it('has examples in the README and the cookbook', () => {
    for (const page of ['README.md', 'docs/cookbook.md']) expect(examplesIn(page).length).toBeGreaterThan(3);
  });

  it('has reference pages that are up to date (npm run manual)', () => {
    for (const [path, text] of Object.entries(referencePages())) expect(textOf(join(ROOT, path))).toBe(text);
  });

  it('links only to what exists', () => {
    const links = PAGES.flatMap((page) =>
      Array.from(textOf(join(ROOT, page)).matchAll(/\]\(([^)#:]+)[)#]/g), ([, target]) =>
        join(ROOT, dirname(page), target),
      ),
    );
    expect(links.filter((path) => !existsSync(path))).toEqual([]);
  });
});

describe('what the shell is told', () => {
  it('each command has help with examples, which fits 80 columns', () => {
    for (const { name } of COMMANDS) {
      const { out } = hexv([name, '--help']);
      expect(out).toMatch(new RegExp(`^Usage: hexv ${name}[^]*Examples:[^]*hexv ${name}`));
      expect(out.split('\n').filter((line) => line.length > 80)).toEqual([]);
    }
  });

  const CASES = [
    ['hexv enc', 'encode'],
    ['hexv encode base', 'base64'],
    ['hexv dump --sty', '--style'],
    ['hexv dump --style hexd', 'hexdump'],
    ['hexv find 00 some', 'something'],
  ];

  it('bash completes', () => {
    file('something', '');
    for (const [line, word] of CASES) {
      const script = `source <(hexv completions bash); COMP_WORDS=(${line}); COMP_CWORD=${line.split(' ').length - 1}; _hexv; echo "\${COMPREPLY[@]}"`;
      expect(shell(script).out).toBe(`${word}\n`);
    }
  });

  itWith('fish')('fish completes', () => {
    file('something', '');
    file('script', hexv(['completions', 'fish']).out);
    for (const [line, word] of CASES)
      expect(run('fish', ['-c', `source script; complete -C '${line}'`]).out.split(/\s/)[0]).toBe(word);
  });

  itWith('zsh')('zsh completes', async () => {
    file('something', '');
    file('script', hexv(['completions', 'zsh']).out);
    const screen = await new Pty('zsh', ['-f'])
      .send('autoload -U compinit; compinit -u -D; source script; PS1=ready\\>\r')
      .sees(/^ready>/m);
    for (const [line, word] of CASES)
      await screen.send(`\x15${line}\t`).sees(`ready>${line.replace(/\S+$/, word)}`);
    expect(screen.text).not.toMatch(/_arguments|_hexv:/);
  });

  itWith('groff')('the man page formats without a warning', () => {
    const page = run('groff', ['-man', '-Tutf8', '-ww', '-P-cbou'], { input: hexv(['man']).out });
    expect(page.err).toBe('');
    expect(page.out).toMatch(/HEXV\(1\)[^]*--max-gap SIZE[^]*Ctrl-S/);
  });
});
