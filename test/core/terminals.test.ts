import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ageOf } from '../../src/text/age.js';
import { TERMINAL_NAMES } from '../../src/text/terminals/names.js';
import { terminalNamed, TERMINALS } from '../../src/text/terminals/terminals.js';
import { wcwidth } from '../../src/text/wcwidth.js';
import { run } from '../support/command.js';
import { emojiSequences, itNeeds, itWith, itWithUnicodeData } from '../support/needs.js';
import { file, ROOT, textOf } from '../support/sandbox.js';
import {
  agreement,
  agreementTable,
  hasMeasurements,
  modelledWidth,
  widthsInTmux,
  widthsInXtermJs,
} from '../support/terminal-widths.js';

const everyCharacter = () =>
  Array.from({ length: 0x110000 }, (_, codePoint) => String.fromCodePoint(codePoint));

/** The texts whose real width is not the modelled one. */
const misjudged = (name: string, texts: string[], widths: number[]) =>
  texts.filter((text, index) => modelledWidth(terminalNamed(name), text) !== widths[index]);

describe('the rules of terminals', () => {
  itNeeds('../shared/terminals', hasMeasurements)(
    'agree with the measurements, as often as the manual says',
    () => {
      const scores = agreement();
      expect(scores).toHaveLength(16);
      const total = (key: 'right' | 'all') => scores.reduce((sum, { emoji }) => sum + emoji[key], 0);
      expect(total('right') / total('all')).toBeGreaterThan(0.99);
      for (const { wide } of scores) expect(wide.right).toBe(wide.all);
      const manual = textOf(join(ROOT, 'docs/width.md')).replace(/ +/g, ' ');
      for (const row of agreementTable(scores))
        expect(manual).toContain(`| ${row.join(' | ')} |`.replace(/ +/g, ' '));
    },
  );

  itWithUnicodeData('give every emoji the width that xterm.js gives it', async () => {
    const texts = emojiSequences().map(({ text }) => text);
    expect(misjudged('vscode', texts, await widthsInXtermJs(texts))).toEqual([]);
  });

  const tmux = /^tmux 3\.(?:3a|4)$/m.exec(run('sh', ['-c', 'tmux -V']).out)?.[0];
  (tmux ? itWithUnicodeData : itNeeds('tmux 3.3a or 3.4', false))(
    'give emoji the widths that tmux does',
    () => {
      // Which characters tmux knows depends on its C library, and any recent one has Unicode 14.
      const texts = emojiSequences()
        .map(({ text }) => text)
        .filter((text) => [...text].every((character) => ageOf(character)! <= 14));
      expect(texts.length).toBeGreaterThan(5000);
      const known = tmux === 'tmux 3.4' ? ['🏳️‍⚧️', '👁️‍🗨️'] : [];
      expect(misjudged(tmux!, texts, widthsInTmux(texts)).sort()).toEqual(known);
    },
  );

  it.each([
    ['VS Code', 'vscode'],
    ['Apple_Terminal', 'terminal.app'],
    ['iTerm.app', 'iterm2'],
    ['Windows Terminal', 'windows-terminal'],
  ])('know %s as %s', (typed, name) => expect(terminalNamed(typed).name).toBe(name));
});

describe('the sum over code points', () => {
  itWith('gcc', 'getconf')('is wcwidth for every character that glibc knows', () => {
    const source = `#include <locale.h>\n#include <stdio.h>\nint wcwidth(int);
      int main(void) { setlocale(LC_ALL, "C.UTF-8"); for (int c = 0; c < 0x110000; c++) putchar(wcwidth(c) + 1); }`;
    run('gcc', ['-o', 'wcwidth', file('wcwidth.c', source)]);
    const { bytes } = run('./wcwidth', []);
    const known = everyCharacter().filter((_, codePoint) => bytes[codePoint] > 0);
    expect(known.length).toBeGreaterThan(250_000);
    // Later releases of glibc changed these.
    const isLater = Number(run('getconf', ['GNU_LIBC_VERSION']).out.split('.')[1]) > 40;
    const changed =
      /[\u2630-\u2637\u268a-\u268f\u3164\uffa0\ufff9-\ufffb\u{13430}-\u{1343f}\u{1d300}-\u{1d376}]|\u{1171e}/u;
    const wrong = known.filter(
      (character) => wcwidth(character, false) !== bytes[character.codePointAt(0)!] - 1,
    );
    expect(wrong.filter((character) => !isLater || !changed.test(character))).toEqual([]);
  });
});

describe('the age of a character', () => {
  it.each([
    ['a', 1.1],
    ['€', 2.1],
    ['㋿', 12.1],
    ['\u{1fae8}', 15],
    ['\u{1faea}', 17],
    ['\u0378', undefined],
  ])('of %s is %s', (character, age) => expect(ageOf(character)).toBe(age));

  it('is known for all that Unicode 17 assigns', () => {
    const missing = everyCharacter().filter((text) => /\p{Assigned}/u.test(text) && !ageOf(text));
    expect(parseInt(process.versions.unicode!) > 17 ? [] : missing).toEqual([]);
  });
});

it('the list of names is that of the models', () =>
  expect(TERMINAL_NAMES).toEqual(TERMINALS.map(({ name }) => name)));
