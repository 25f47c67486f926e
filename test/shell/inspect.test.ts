import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, liveHexv } from '../support/command.js';
import {
  emojiSequences,
  fromCodePoints,
  graphemeCases,
  itWithUnicodeData,
  unicodeLines,
} from '../support/needs.js';
import { file, hex } from '../support/sandbox.js';
import { hexvInTerminal } from '../support/terminal.js';

describe('hexv inspect', () => {
  itWithUnicodeData('splits all 766 cases of GraphemeBreakTest.txt', () => {
    const clusters = graphemeCases().flatMap((entry) => [...entry, '\0']);
    expect(hexvJson(['inspect'], { input: clusters.join('') }).map(({ text }) => text)).toEqual(clusters);
  });

  itWithUnicodeData(
    'gives every fully-qualified emoji one named cluster of two cells, and finds none suspicious',
    () => {
      const emoji = emojiSequences()
        .filter(({ status }) => status === 'fully-qualified')
        .map(({ text }) => text);
      const input = emoji.join('\n');
      const rows = hexvJson(['inspect'], { input }).filter(({ text }) => text !== '\n');
      expect(rows.map(({ text }) => text)).toEqual(emoji);
      expect(
        rows.filter(({ width, name, reason }) => width !== 2 || !name || !reason.includes('2 cells')),
      ).toEqual([]);
      expect(hexv(['inspect', '--suspicious'], { input })).toMatchObject({ status: 0, out: '' });
    },
  );

  itWithUnicodeData(
    'agrees with EastAsianWidth.txt at both ends of every range, and on the width of every letter and symbol',
    () => {
      const ranges = unicodeLines('EastAsianWidth.txt').flatMap((line) => {
        const [, first, last = first, value, category] = /^(\w+)(?:\.\.(\w+))? *; (\w+) *# (\S+)/.exec(line)!;
        return category === 'Cs'
          ? []
          : [{ first: parseInt(first, 16), last: parseInt(last, 16), value, category }];
      });
      const ends = ranges
        .flatMap(({ first, last, value }) => [first, last].map((codePoint) => [codePoint, value] as const))
        .filter(([codePoint]) => codePoint > 0);
      const rows = hexvJson(['inspect'], {
        input: ends.map(([codePoint]) => `${String.fromCodePoint(codePoint)}\0`).join(''),
      });
      expect(
        rows.filter(({ text }) => text !== '\0').map(({ codePoints }) => codePoints[0].eastAsianWidth),
      ).toEqual(ends.map(([, value]) => value));

      const visible = ranges
        .filter(({ category }) => /^[LNPS]/.test(category))
        .flatMap(({ first, last, value }) =>
          Array.from({ length: last - first + 1 }, (_, i) => ({
            text: String.fromCodePoint(first + i),
            value,
          })),
        )
        .filter(({ text }) => !/\p{DI}/u.test(text));
      const widths = hexv(['width', '--ambiguous', 'wide'], {
        input: visible.map(({ text }) => text).join('\n'),
      }).out.split('\n');
      expect(visible.filter(({ value }, i) => widths[i] !== (/[WFA]/.test(value) ? '2' : '1'))).toEqual([]);
    },
  );

  it.each([
    [
      2,
      [
        '1F508',
        '1F60B',
        '1F1FA 1F1F8',
        '2601 FE0F',
        '1F9D1 200D 1F33E',
        '0031 FE0F 20E3',
        'FF8A FF9E',
        '0E04 0E33',
      ],
    ],
    [1, ['265E', '261E', '1F0D8', '1F016', '1D56D', '270E', '2601', '21A9 FE0E', '0065 0301', '2571']],
  ])('gives width %i to each of %j', (width, lists) => {
    const texts = lists.map(fromCodePoints);
    expect(hexvJson(['inspect', '-t', texts.join('')])).toMatchObject(texts.map((text) => ({ text, width })));
  });

  it('prints every field as JSON', () => {
    expect(hexvJson(['inspect', '-s', '1', '-t', 'a☁️'])).toEqual([
      {
        offset: 1,
        length: 6,
        hex: 'e29881efb88f',
        text: '☁️',
        name: 'CLOUD (emoji style)',
        width: 2,
        stringWidth: 2,
        summedWidth: 1,
        utf16Units: 2,
        nfc: true,
        nfd: true,
        reason: 'U+FE0F asks for emoji style, so 2 cells; terminals that ignore it give 1.',
        codePoints: [
          {
            codePoint: 'U+2601',
            hex: 'e29881',
            name: 'CLOUD',
            category: 'So',
            script: 'Common',
            eastAsianWidth: 'N',
            age: 1.1,
          },
          {
            codePoint: 'U+FE0F',
            hex: 'efb88f',
            name: 'VARIATION SELECTOR-16',
            category: 'Mn',
            script: 'Inherited',
            eastAsianWidth: 'A',
            age: 3.2,
          },
        ],
      },
    ]);
  });

  it('prints a table with totals', () => {
    expect(hexv(['inspect', '-t', 'a日']).out.split('\n')).toEqual([
      'offset text cells sum  bytes    code    gc ea script    name',
      '000000 a        1   1  61       U+0061  Ll Na Latin     LATIN SMALL LETTER A',
      '000001 日       2   2  e697a5   U+65E5  Lo W  Han       CJK UNIFIED IDEOGRAPH-65E5',
      '            U+65E5 is East Asian Wide, so 2 cells.',
      'total: 2 clusters, 4 bytes, 2 UTF-16 units, 2 code points, 3 cells; NFC and NFD',
      '',
    ]);
  });

  it('tells NFC from NFD', () => {
    expect(hexvJson(['inspect', '-t', '\u00e9e\u0301'])).toMatchObject([
      { nfc: true, nfd: false },
      { nfc: false, nfd: true },
    ]);
  });

  it('says what is wrong with invalid bytes', () => {
    const reasons = hexvJson(['inspect'], { input: hex('80 e298 c080 eda080 f4908080 ff') }).map(
      ({ reason }) => reason,
    );
    expect(reasons).toEqual(
      [
        /stray continuation/,
        /Cut short/,
        /Overlong: U\+0000/,
        /surrogate: U\+D800/,
        /past U\+10FFFF/,
        /never occurs/,
      ].map((reason) => expect.stringMatching(reason)),
    );
  });

  it.each([[[]], [['--json']], [['--suspicious']]])('lets no control through with %j', (flags) => {
    expect(hexv(['inspect', ...flags, '-t', '\x1b[2J\x9b\u202e\x7f']).out).not.toMatch(
      /[\x1b\x7f\x9b\u202e]/,
    );
  });
});

describe('hexv inspect --probe', () => {
  it.each([
    ['bare', 1, 1],
    ['unicode11', 1, 2],
    ['graphemes', 2, 2],
  ] as const)('measures a terminal with %s widths', async (flavour, cloud, face) => {
    const screen = hexvInTerminal(['inspect', '--probe', '--json', '-t', '☁️😋\x1b'], {
      flavour,
      columns: 999,
    });
    await screen.exited;
    expect(screen.lines.filter(Boolean).map((line) => JSON.parse(line).terminalWidth)).toEqual([
      cloud,
      face,
      null,
    ]);
  });

  it('marks where the terminal differs, over several batches', async () => {
    const many = Array.from({ length: 450 }, (_, i) => String.fromCodePoint(0x4e00 + i)).join('');
    const screen = hexvInTerminal(['inspect', '--probe', '-t', `${many}☁️`], {
      flavour: 'unicode11',
      columns: 200,
    });
    await screen.exited;
    expect(screen.text).toMatch(/ 2 {3}1! {3}1! e29881[^]*902 cells.*901 on this terminal/);
  });

  it('gives up on a terminal that does not answer, and shows what was typed meanwhile', async () => {
    const screen = hexvInTerminal(['inspect', '--probe', '-t', '😋'], { isMute: true });
    await screen.sees(() => screen.output.includes('\x1b[6n'));
    expect(await screen.ends('ls')).toBe(0);
    expect(screen.text).toMatch(
      /^offset.*\nhexv: the terminal did not answer[^]*2 {3}2 {4}- [^]*being measured: ls/,
    );
  });
});

describe('hexv width', () => {
  it.each([
    [[], 'ab\r\n\n日本☁️\n\x1b[31mred\x1b[m\x1b]8;;x\x07\ta', '2\n0\n6\n4\n'],
    [['--tabs', '8'], 'a\tb\n', '9\n'],
    [['--ambiguous', 'wide'], '╱', '2\n'],
    [['--json'], 'a\n', '{"line":1,"width":1}\n'],
    [[], '', ''],
  ])('%j on %j', (flags, input, out) => expect(hexv(['width', ...flags], { input }).out).toBe(out));

  it('measures one very long line within a small heap', () => {
    file('f', 'a👍🏽日'.repeat(1_000_000));
    expect(hexv(['width', 'f'], { env: { NODE_OPTIONS: '--max-old-space-size=20' } }).out).toBe('5000000\n');
  });

  it('answers each line of a live pipe', async () => {
    const live = liveHexv(['width']);
    live.write('日本\n');
    expect(await live.prints('\n')).toBe('4\n');
    await live.end();
  });

  it('follows a byte-order mark, from a file or a pipe', () => {
    const input = Buffer.from('\ufeff日本\r\na', 'utf16le').swap16();
    expect([
      hexv(['width'], { input }).out,
      hexv(['width', '--encoding', 'utf16', file('f', input)]).out,
    ]).toEqual(['4\n1\n', '4\n1\n']);
  });
});

describe('hexv inspect --suspicious', () => {
  it('gives the file, line, column, offset and name, and exits 1', () => {
    const result = hexv(['inspect', '--suspicious', file('clean', 'ok\n'), file('f', 'one\né\u200bx\n')]);
    expect(result).toMatchObject({
      status: 1,
      out: 'f:2:2: 0x00000006 zero-width character: U+200B ZERO WIDTH SPACE\n',
    });
  });

  it('goes on past a file that it cannot read, and exits 2', () => {
    expect(hexv(['inspect', '--suspicious', 'missing', file('f', '\0')])).toMatchObject({
      status: 2,
      out: expect.stringContaining('NULL'),
    });
  });
});
