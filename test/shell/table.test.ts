import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, run, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, textOf } from '../support/sandbox.js';
import { hexvInTerminal } from '../support/terminal.js';

const CROOKED = '| ab | c |\n| 日本 | d |\n| ef | g |\n';
const STRAIGHT = '| ab   | c |\n| 日本 | d |\n| ef   | g |\n';
const DISPUTED = '| ab | c |\n| ⚠️ | d |\n| ef | g |\n';

describe('hexv table', () => {
  it('gives the line, the character, the cause and the cure, and exits with 1', () => {
    expect(hexv(['table'], { input: CROOKED })).toMatchObject({
      status: 1,
      out: '2:3: 日本 takes 4 cells and was padded as 2 (by code points): widen the column by 2\n',
    });
    expect(hexvJson(['table', '-t', CROOKED])).toMatchObject([
      { line: 2, column: 3, offset: 13, length: 6, text: '日本', kind: 'padding', countedIn: 'code points' },
    ]);
    expect(hexv(['table', '-t', STRAIGHT])).toMatchObject({ status: 0, out: '', err: '' });
  });

  it('tells a disputed character from padding, and judges for one terminal', () => {
    expect(hexvJson(['table', '-t', DISPUTED])).toMatchObject([{ text: '⚠️', kind: 'disputed' }]);
    expect(hexv(['table', '--terminals', '-t', DISPUTED]).out).toContain('and st 0.9');
    expect(hexv(['table', '--terminal', 'kitty', '-t', DISPUTED])).toMatchObject({ status: 0, out: '' });
  });

  it.each([
    ['unicode11', 1, /2:3: .* takes 1 cell in this terminal.*add 1 space/],
    ['graphemes', 0, /^\s*$/],
  ] as const)('probes a terminal with %s widths', async (flavour, status, text) => {
    const screen = hexvInTerminal(['table', '--probe', file('f', DISPUTED)], { flavour, columns: 200 });
    expect(await screen.ends('')).toBe(status);
    expect(screen.text).toMatch(text);
  });

  it('gives no verdict for a terminal that does not answer', async () => {
    expect(await hexvInTerminal(['table', '--probe', file('f', DISPUTED)], { isMute: true }).ends('')).toBe(
      2,
    );
  });

  it('says when there is no table', () => {
    expect(hexv(['table', '-t', 'a  b\nc  d'])).toMatchObject({
      status: 0,
      err: expect.stringContaining('no table'),
    });
  });

  it('names each of several files, and goes on past one that is missing', () => {
    const result = hexv(['table', 'missing', file('a', STRAIGHT), file('b', CROOKED)]);
    expect(result).toMatchObject({ status: 2, out: expect.stringMatching(/^b:2:3: .*\n$/) });
  });

  it('lets no control through', () => {
    const { out } = hexv(['table', '-t', '| abcdef |\n| \x07\u202e\x1b[2Jx |\n| abcdef |']);
    expect(out).toMatch(/^2:[ -~\n]+$/);
  });

  it('refuses a table in another encoding until it is named', () => {
    const input = Buffer.concat([Buffer.from('| ab |\n| '), hex('93fa 967b'), Buffer.from(' |\n')]);
    expect(hexv(['table', '--fix'], { input })).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringContaining('line 2 is not UTF-8'),
    });
    expect(hexvJson(['table', '--encoding', 'sjis'], { input })).toMatchObject([{ text: '日本' }]);
  });

  itWith('sqlite3')('straightens what sqlite3 prints', () => {
    const query = "select 'a|b' as name, 1 as n union select '日本語', 22 union select 'x', 333";
    for (const mode of ['-box', '-table', '-markdown']) {
      const fixed = hexv(['table', '--fix'], { input: run('sqlite3', [mode, ':memory:', query]).out });
      expect(fixed).toMatchObject({ status: 0, out: expect.stringContaining(' 日本語 ') });
      expect(new Set(hexv(['width'], { input: fixed.out }).out.trim().split('\n')).size).toBe(1);
    }
  });

  itWith('column')('passes what column prints, and blames printf for counting bytes', () => {
    expect(shell("printf 'a,b\\n日本,c\\né,d\\n' | column -t -s, -o ' | ' | hexv table")).toMatchObject({
      status: 0,
      err: '',
    });
    expect(shell("env printf '%-8s | x\\n' a 日本 é | hexv table").out).toMatch(
      /^2:1: .*by bytes.*\n3:1: .*by bytes.*\n$/,
    );
  });
});

describe('hexv table --fix', () => {
  it('prints the text, writes it elsewhere or in place, or with -n writes nothing', () => {
    const [before, after] = [CROOKED, STRAIGHT].map((table) => `a | b\n\n${table}no line end`);
    expect(hexv(['table', '--fix', file('f', before)])).toMatchObject({ status: 0, out: after });
    expect(hexv(['table', '--fix', '-i', '-n', 'f'])).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^4:3: /),
    });
    hexv(['table', '--fix', '-o', 'g', 'f']);
    expect([textOf('f'), textOf('g')]).toEqual([before, after]);
    expect(hexv(['table', '--fix', '-i', 'f'])).toMatchObject({ status: 0, out: '' });
    expect(textOf('f')).toBe(after);
  });

  it('may write over its own input', () => {
    expect(hexv(['table', '--fix', '-o', 'f', file('f', CROOKED)])).toMatchObject({ status: 0, err: '' });
    expect(textOf('f')).toBe(STRAIGHT);
  });

  it('changes only the part that -s and -l choose', () => {
    hexv([
      'table',
      '--fix',
      '-i',
      '-s',
      `${Buffer.byteLength(CROOKED)}`,
      file('f', `${CROOKED}\n${CROOKED}`),
    ]);
    expect(textOf('f')).toBe(`${CROOKED}\n${STRAIGHT}`);
  });

  it.each([
    ['CR LF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', (text: string) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['CR CR LF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\r\n'))],
    ['a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('keeps %s', (_, save) => {
    expect(hexvJson(['table'], { input: save(CROOKED) })).toMatchObject([{ line: 2, column: 3 }]);
    expect(hexv(['table', '--fix'], { input: save(CROOKED) }).bytes).toEqual(save(STRAIGHT));
  });

  it('lists on standard error what padding cannot cure', () => {
    expect(hexv(['table', '--fix', '-t', DISPUTED])).toMatchObject({
      status: 1,
      out: DISPUTED,
      err: expect.stringMatching(/^2:3: /),
    });
  });

  it.each([
    [['-i', 'f'], '-i needs --fix'],
    [['--fix', '-i'], '-i needs a FILE'],
    [['--fix', 'f', 'g'], 'only with -i'],
  ])('refuses %j', (args, message) => {
    expect(hexv(['table', ...args])).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});

it('names UTF-16 with no mark, in which it would find no table', () =>
  expect(
    hexv(['table'], { input: Buffer.from('| ab | c |\n| 日本 | d |\n| ef | g |\n', 'utf16le') }),
  ).toMatchObject({
    status: 2,
    err: expect.stringContaining('--encoding UTF-16LE'),
  }));

it('given alone, is the name of a file if there is one', () => {
  file('table', 'AB');
  expect(shell('hexv table < /dev/null')).toMatchObject({ out: expect.stringContaining('41 42'), err: '' });
  expect(shell('echo | hexv table').err).toContain('hexv table -');
  expect(shell('echo | hexv table -').err).toContain('no table found');
});
