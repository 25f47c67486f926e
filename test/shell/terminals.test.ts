import { describe, expect, it } from 'vitest';
import { hexv, hexvJson } from '../support/command.js';
import { file } from '../support/sandbox.js';

describe('text as a terminal reads it', () => {
  it('width follows strings, backspace and carriage return', () => {
    expect(hexv(['width'], { input: '\x1b_Gf=1;AAAA\x1b\\ab\na\ba\n10%\r100%' }).out).toBe('2\n1\n4\n');
  });

  it('inspect keeps the rows of an escape sequence, and gives them no cells', () => {
    const args = ['inspect', '-t', '\x1b[31mhi\x1b[0m'];
    expect(hexvJson(args).map(({ width }) => width)).toEqual([0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0]);
    expect(hexv(args).out).toMatch(/^total: 11 clusters.* 2 cells; NFC/m);
    expect(hexv(['inspect', '-t', '10%\r100%\na\ba']).out).toMatch(/^total: .* 5 cells; NFC/m);
  });

  it.each(['\u3164', '\u115f\u1161', '\u0600\u0661'])('the sum of %j is 2', (text) => {
    expect(hexvJson(['inspect', '-t', text])).toMatchObject([{ summedWidth: 2 }]);
  });

  it('width names each of several files, and goes on past one that is missing', () => {
    const paths = [file('a', '日本\nx'), 'missing', file('b\x1b', '\x1b[1mab\n')];
    expect(hexv(['width', ...paths])).toMatchObject({ status: 2, out: 'a:4\na:1\nb\\x1b:2\n' });
    expect(hexvJson(['width', 'a', 'a']).at(-1)).toEqual({ file: 'a', line: 2, width: 1 });
  });

  it('width gives the same answers far into a large file', () => {
    const lines = 'a⚠️日\r\n\x1b[31m👍🏽\x1b[m\n\n'.repeat(30_000);
    expect(hexv(['width', '--terminal', 'xterm', file('f', `${lines}end`)]).out).toBe(
      `${'4\n4\n0\n'.repeat(30_000)}3\n`,
    );
  });
});

describe('--terminal and --terminals', () => {
  it.each([
    ['kitty', '2\n2\n2\n1\n'],
    ['vscode', '1\n6\n1\n2\n'],
    ['terminal.app', '1\n8\n2\n2\n'],
  ])('width in %s', (name, out) => {
    expect(hexv(['width', '--terminal', name], { input: '⚠️\n👨‍👩‍👧\n\u{1fae8}\n⌚\ufe0e\n' }).out).toBe(out);
  });

  it('inspect gives the cells of the terminal, and names its version', () => {
    expect(hexvJson(['inspect', '--terminal', 'xterm', '-t', '⚠️'])).toMatchObject([
      { width: 1, stringWidth: 2 },
    ]);
    expect(hexv(['inspect', '--terminal', 'xterm', '-t', '⚠️']).out).toContain('1 cell in xterm 390');
  });

  it('inspect gives a verdict where terminals differ, and every answer when asked', () => {
    expect(hexv(['inspect', '-t', '⚠️']).out).toMatch(
      /2 cells in kitty 0\.43\.1.*, but 1 in VS Code .* more\./,
    );
    expect(hexv(['inspect', '--terminals', '-t', 'a⚠️']).out).toMatch(
      /^kitty +0\.43\.1 +2025-11 +3$[^]*^st .* 2!$/m,
    );
    expect(hexvJson(['inspect', '--terminals', '-t', '⚠️'])[0].terminals).toMatchObject({ kitty: 2, st: 1 });
  });

  it('inspect says that a character is new, and who does not know it', () => {
    expect(hexvJson(['inspect', '-t', '\u{1fae8}'])[0].reason).toMatch(
      /new in Unicode 15, which VS Code.*PuTTY/,
    );
    expect(hexvJson(['inspect', '-t', '☰'])[0].reason).toContain('wide only since Unicode 16');
  });

  it('refuses an unknown terminal', () => {
    expect(hexv(['width', '--terminal', 'kity', '-t', 'a'])).toMatchObject({
      status: 2,
      err: 'hexv: unknown terminal "kity"; did you mean "kitty"?\n',
    });
  });
});

describe('hexv char', () => {
  const texts = (...args: string[]) => hexvJson(['char', ...args]).map(({ text }) => text);

  it('prints the code points, bytes, width and name', () => {
    expect(hexv(['char', '日', 'U+2601 U+FE0F']).out).toBe(
      '日 U+65E5        e6 97 a5          2  CJK UNIFIED IDEOGRAPH-65E5\n' +
        '☁️ U+2601 U+FE0F e2 98 81 ef b8 8f 2! CLOUD (emoji style)\n',
    );
  });

  it('takes words, code points, ranges and characters', () => {
    expect(texts('Face', 'shaking')).toEqual(['\u{1fae8}']);
    expect(texts('-m1', 'latin', 'small', 'letter', 'e', 'acute')).toEqual(['é']);
    expect(texts('u+41', 'U+30..U+32', 'x', '7', '|', 'é👍🏽')).toEqual([...'A012x7|é', '👍🏽']);
  });

  it('gives the bytes in another encoding, or none', () => {
    expect(hexvJson(['char', '--encoding', 'latin1', 'é日'])).toMatchObject([{ hex: 'e9' }, { hex: null }]);
  });

  it('sends no control to the terminal', () => {
    expect(hexv(['char', 'U+1B', '\u202e\x9b']).out).toMatch(/^[ -~\n]+$/);
  });

  it.each([
    ['2601', 1, 'write U+2601'],
    ['U+110000', 2, 'the last code point'],
    ['U+D800', 2, 'surrogate'],
    ['U+xyz', 2, 'hex digits'],
    ['', 2, 'empty'],
  ])('on %j exits with %i', (query, status, message) => {
    expect(hexv(['char', query])).toMatchObject({ status, out: '', err: expect.stringContaining(message) });
  });
});
