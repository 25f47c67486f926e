import { describe, expect, it } from 'vitest';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { runToEnd } from '../../src/support/job.js';
import { utf8 } from '../../src/text/encoding.js';
import { textWidth } from '../../src/text/printable.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { causesIn, type Cause } from '../../src/text/tables/causes.js';
import { rulerFor } from '../../src/text/tables/counts.js';
import { eachTable, withStraightTables } from '../../src/text/tables/scan.js';
import { allJudges } from '../../src/text/terminals/verdict.js';
import { Emulator } from '../support/emulator.js';
import { ROUNDS, seeded } from '../support/sandbox.js';

const segmenter = new Segmenter(utf8);
const all = allJudges(false);

function examine(input: string, terminal?: string) {
  const only = all.find(({ name }) => name === terminal);
  const document = PieceTree.from(Buffer.from(input));
  const text = {
    document,
    range: { from: 0, to: document.size },
    segmenter,
    ruler: rulerFor(8, only, false),
  };
  const causes: Cause[] = [];
  runToEnd(
    eachTable(text, (table) => causes.push(...causesIn(table, text.ruler, { all, only, mostNamed: 4 }))),
  );
  const fixed = runToEnd(withStraightTables(text)).document;
  const said = causes.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  return { causes, said, fixed: readRange(fixed, 0, fixed.size).toString() };
}

const lines = (...rows: string[]) => `${rows.join('\n')}\n`;

describe('the causes of a crooked table, and its cure', () => {
  it.each([
    [
      'a cell with no space to spare',
      ['| ab | c |', '| 日本 | d |', '| ef | g |'],
      ['2:3: 日本 takes 4 cells and was padded as 2 (by code points): widen the column by 2'],
      ['| ab   | c |', '| 日本 | d |', '| ef   | g |'],
    ],
    [
      'a displaced bar',
      ['| ab  | c  |', '| de   | f |', '| gh  | i  |'],
      ['2:8: this bar is 1 cell too far right: move it left'],
      ['| ab  | c  |', '| de  | f  |', '| gh  | i  |'],
    ],
    [
      'a displaced bar in one of two rows',
      ['| a  | b |', '| c | d  |'],
      ['2:5: this bar is 1 cell too far left: move it right'],
      ['| a  | b |', '| c  | d |'],
    ],
    [
      'bytes, with no frame, and with no row in ASCII',
      ['日本     | a', 'é         | b', '日        | c'],
      [
        '1:1: 日本 takes 4 cells and was padded as 6 (by bytes): add 2 spaces',
        '2:1: é takes 1 cell and was padded as 2 (by bytes): add 1 space',
        '3:1: 日 takes 2 cells and was padded as 3 (by bytes): add 1 space',
      ],
      ['日本       | a', 'é          | b', '日         | c'],
    ],
    [
      'UTF-16 units',
      ['| abcd |', '| 𝐀   |', '| 日    |'],
      [
        '2:3: 𝐀 takes 1 cell and was padded as 2 (by UTF-16 units): add 1 space',
        '3:3: 日 takes 2 cells and was padded as 1 (by UTF-16 units): remove 1 space',
      ],
      ['| abcd |', '| 𝐀    |', '| 日   |'],
    ],
    [
      'colour codes that were counted',
      ['| abcdefghij |', '| \x1b[1mx\x1b[m   |'],
      ['2:7: "x" takes 1 cell and was padded as 8 (by code points, escape sequences included): add 7 spaces'],
      ['| abcdefghij |', '| \x1b[1mx\x1b[m          |'],
    ],
    [
      'a link with a bar in its address, and padding among colour codes',
      ['| abcd |', '| \x1b]8;;a|b\x1b\\日\x1b]8;;\x1b\\ \x1b[41m  \x1b[m |'],
      ['2:13: 日 takes 2 cells and was padded as 1 (by code points): remove 1 space'],
      ['| abcd |', '| \x1b]8;;a|b\x1b\\日\x1b]8;;\x1b\\ \x1b[41m  \x1b[m|'],
    ],
    [
      'tabs, of which one overflows',
      ['| a\t| b\t|', '| abcdefg\t| c\t|', '| x\t| y\t|'],
      ['2:3: "abcdefg" is too long for its column: widen the column by 2'],
      ['| a       | b     |', '| abcdefg | c     |', '| x       | y     |'],
    ],
    [
      'a paste that lost its first indentation',
      ['| a |', '  | b |', '  | c |'],
      ['1:1: the row starts 2 cells too far left: add 2 spaces'],
      ['  | a |', '  | b |', '  | c |'],
    ],
    [
      'merged cells',
      [
        '+---------+',
        '| 日本      |',
        '+----+----+',
        '| a  | b  |',
        '+----+    |',
        '| é | c  |',
        '+----+----+',
      ],
      [
        '2:3: 日本 takes 4 cells and was padded as 2 (by code points): remove 2 spaces',
        '6:3: é takes 1 cell and was padded as 2 (by bytes): add 1 space',
      ],
      [
        '+---------+',
        '| 日本    |',
        '+----+----+',
        '| a  | b  |',
        '+----+    |',
        '| é  | c  |',
        '+----+----+',
      ],
    ],
    [
      'a title in a border',
      ['╭─ 日本 ───╮', '│ a | b  │', '╰────────╯'],
      ['1:4: 日本 takes 4 cells and was padded as 2 (by code points): shorten the rule by 2'],
      ['╭─ 日本 ─╮', '│ a | b  │', '╰────────╯'],
    ],
    [
      'a character that every terminal counts, and string-width does not',
      ['| abc |', '| a\u00adb  |'],
      ['2:4: \u00ad takes 1 cell and was padded as 0 (by string-width): remove 1 space'],
      ['| abc |', '| a\u00adb |'],
    ],
    [
      'two tables that touch, under prose with a bar',
      ['try a | b', '+---+', '| a  |', '+---+', '+------+', '| bcde |', '+------+'],
      ['3:3: the bar after "a" is 1 cell too far right: remove 1 space'],
      ['try a | b', '+---+', '| a |', '+---+', '+------+', '| bcde |', '+------+'],
    ],
  ])('%s', (_, rows, said, fixed) => {
    expect(examine(lines(...rows))).toMatchObject({ said, fixed: lines(...fixed) });
    expect(examine(lines(...fixed)).said).toEqual([]);
  });

  it('keeps the alignments, escaped bars and dashes of Markdown', () => {
    const { fixed } = examine(
      lines('> | a | b | c |', '> | :- | -: | :-: |', '> | x \\| y | 100 | `p|q` |', '> | - | - | - |'),
    );
    expect(fixed).toBe(
      lines(
        '> | a      |   b |   c   |',
        '> | :----- | --: | :---: |',
        '> | x \\| y | 100 | `p|q` |',
        '> | -      |   - |   -   |',
      ),
    );
  });

  it('takes a table with no padding for one cause', () => {
    const input = lines(
      '| name | does |',
      '|---|---|',
      '| a | the first |',
      '| longer | x |',
      '| middle one | and so on, at length |',
    );
    expect(examine(input).said).toEqual([expect.stringMatching(/^1:1: this table of 5 rows is not padded/)]);
    expect(examine(examine(input).fixed).said).toEqual([]);
  });

  it('refuses a table or a row past its limit', () => {
    expect(() => examine(`${'|'.repeat(10_000)}\n`.repeat(110))).toThrow('the table at line 1 is too large');
    expect(() => examine(`| a |\n| ${'b'.repeat(30_000)} |`)).toThrow('line 2 is too long');
  });

  it('leaves a row whose bars it cannot tell from its content, and says so', () => {
    const input = lines('| a   | b |', '|-----|---|', '| x | yyy | z |');
    expect(examine(input)).toMatchObject({
      fixed: input,
      said: [expect.stringContaining('has 4 bars and the table 3')],
    });
  });

  it.each([
    ['prose', ['Use cat a | grep b to search,', 'or ls | wc to count, and', 'x | y for anything.']],
    ['code', ['if (a || b) x = y | z;', 'const n = p | q;', 'type A =', "  | 'a'", "  | 'bc';"]],
    ['a tree', ['├── a', '│   ├── 日本', '│   └── c', '└── d']],
    ['a graph', ['* | 1a2b x', '|\\ \\', '| * | 3c y', '| |/', '|/|']],
    ['a diffstat', [' src/a.ts | 12 ++++----', ' b.ts     |  2 +-']],
    [
      'columns that merge in turn',
      ['┌───────┬───┐', '│ a     │ b │', '├───┬───┴───┤', '│ c │ d     │', '└───┴───────┘'],
    ],
    ['rows that are all shifted alike', ['| ⚠️ a | b |', '| ☁️ c | d |']],
    ['a disputed character after the last bar', ['ab  | ⚠️', 'cd  | x', 'ef  | y']],
    ['bold by backspace', ['| a\bab\bb |', '| cd |']],
  ])('finds nothing in %s', (_, rows) => {
    expect(examine(lines(...rows))).toMatchObject({ said: [], fixed: lines(...rows) });
  });
});

describe('a character that terminals dispute', () => {
  const [asTwo, asOne] = [' ', '  '].map((padding) =>
    lines('| ab | c |', `| ⚠️${padding}| d |`, '| ef | g |'),
  );

  it('breaks a straight table in some terminals', () => {
    const { causes, fixed } = examine(asTwo);
    expect(causes).toMatchObject([{ line: 2, column: 3, offset: 13, text: '⚠️', kind: 'disputed' }]);
    expect(causes[0].terminals).toEqual(expect.arrayContaining(['vscode', 'terminal.app', 'xterm']));
    expect(causes[0].terminals).not.toContain('kitty');
    expect(fixed).toBe(asTwo);
  });

  it('breaks a table padded by wcwidth in the others', () => {
    const [[two], [one]] = [asTwo, asOne].map((input) => examine(input).causes);
    expect(one.kind).toBe('disputed');
    expect([...one.terminals, ...two.terminals].sort()).toEqual(all.map(({ name }) => name).sort());
  });

  it('is judged and padded for one terminal', () => {
    expect(examine(asTwo, 'kitty')).toMatchObject({ causes: [], fixed: asTwo });
    expect(examine(asTwo, 'xterm')).toMatchObject({
      causes: [{ kind: 'disputed', terminals: ['xterm'] }],
      fixed: asOne,
    });
  });

  it('is said to be new, where that is why', () => {
    expect(examine(lines('| ab |', '| \u{1fae8} |')).said[0]).toMatch(/new in Unicode 15.* but 1 in VS Code/);
  });
});

describe('generated tables', () => {
  const WORDS = [
    'a',
    'word',
    'two words',
    '日本語',
    'é',
    'e\u0301',
    '😀',
    '𝐀',
    '-',
    '1+1',
    '⚠️',
    '👨‍👩‍👧',
    '\x1b[1mb\x1b[m',
    '',
  ];
  const bare = (text: string) => text.replace(/\x1b\[\d?m/g, '');
  const COUNTS = [
    (text: string) => textWidth(bare(text)),
    (text: string) => [...bare(text)].length,
    (text: string) => text.length,
    (text: string) => Buffer.byteLength(text),
  ];
  // The left, inner and right bars of a row, then of a rule, and the rule's stroke.
  const STYLES = ['||||||-', '|||+++-', '│││├┼┤─', ' |  + -'];

  function generate(random: (below: number) => number) {
    const [left, inner, right, ruleLeft, ruleInner, ruleRight, stroke] = STYLES[random(STYLES.length)];
    const columns = Array.from({ length: 2 + random(3) });
    const body = Array.from({ length: 1 + random(4) }, () =>
      columns.map((_, x) => WORDS[random(WORDS.length)] || (x ? '' : 'z')),
    );
    const cells = [columns.map(() => 'h'), ...body];
    const count = COUNTS[random(COUNTS.length)];
    const widths = columns.map((_, x) => Math.max(...cells.map((row) => count(row[x]))) + random(3));
    const isRight = columns.map(() => random(3) === 0);
    const pad = (text: string, x: number) => {
      const spaces = ' '.repeat(widths[x] - count(text));
      return ` ${isRight[x] ? spaces + text : text + spaces} `;
    };
    const rows = cells.map((row) => left + row.map(pad).join(inner) + right);
    rows.splice(1, 0, ruleLeft + widths.map((width) => stroke.repeat(width + 2)).join(ruleInner) + ruleRight);
    return rows.join(random(2) ? '\n' : '\r\n');
  }

  it('have causes just when xterm.js draws them crooked, and are straight in it when fixed', async () => {
    const random = seeded(3);
    const screen = new Emulator(200, 8, 'unicode11');
    const isStraight = async (text: string) => {
      await screen.feed(`\x1bc${text.replace(/\r?\n/g, '\r\n')}`);
      const shapes = text.split('\n').map((line, y) => {
        const bars = y === 1 ? '|+├┼┤' : '|│';
        return screen
          .cells(y)
          .flatMap((cell, x) => (cell.getChars() && bars.includes(cell.getChars()) ? [x] : []))
          .join();
      });
      return new Set(shapes).size === 1;
    };
    let crooked = 0;
    for (let round = 0; round < 200 * ROUNDS; round++) {
      const input = generate(random);
      const { causes, fixed } = examine(input, 'vscode');
      const wasStraight = await isStraight(input);
      if (!wasStraight) crooked++;
      expect(causes.length === 0, input).toBe(wasStraight);
      expect(
        examine(input).causes.some(({ terminals }) => terminals.includes('vscode')) || wasStraight,
        input,
      ).toBe(true);
      expect(await isStraight(fixed), `${input}\n\n${fixed}`).toBe(true);
      const content = (text: string) => text.replace(/ *([|│]) *|^ +/gm, '$1').replace(/([-─])\1+/g, '$1');
      expect(content(fixed)).toBe(content(input));
      expect(examine(fixed, 'vscode')).toMatchObject({ said: [], fixed });
    }
    expect(crooked).toBeGreaterThan(100);
  });
});
