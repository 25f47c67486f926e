import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, hex, randomBytes, sparseFile } from '../support/sandbox.js';
import { click, editor, KEY } from '../support/terminal.js';

const [CHANGED, EXTRA] = [216, 114];

describe('--compare', () => {
  const files = () => [
    file('a', 'the quick brown fox jumps over'),
    '--compare',
    file('b', 'the quick, 日 brown fax jumps'),
  ];

  it('stacks the files with gaps, and colours the differences in both columns', async () => {
    const screen = await (await editor(files())).sees('3 differences');
    expect(screen.line(2)).toBe(
      ' 00000000  74 68 65 20 71 75 69 63  6b -- -- -- -- -- 20 62 │the quick      b │',
    );
    expect(screen.line(11)).toMatch(/^ ── b ─+$/);
    expect(screen.line(13)).toBe(
      ' 00000010  72 6f 77 6e 20 66 61 78  20 6a 75 6d 70 73 -- -- │rown fax jumps   │',
    );
    expect(screen.line(3)).toMatch(/^ 0000000b {2}72/);
    expect(screen.textOn(EXTRA, 12)).toBe('2c 20 e6 97 a5, 日·');
    expect([screen.textOn(CHANGED, 3), screen.textOn(CHANGED, 13)]).toEqual(['6fo', '61a']);
  });

  it('puts them side by side in a wide window', async () => {
    const screen = await (await editor(files(), { columns: 160 })).sees('3 differences');
    expect(screen.line(2)).toMatch(/│the quick {6}b │ 00000000 .*│the quick, 日· b │$/);
  });

  it('jumps between differences, takes them over, and follows edits and undo', async () => {
    const screen = await (await editor(files())).sees('3 differences');
    await screen.send('}}').sees('difference 2 of 3');
    await screen.send('{').sees('difference 1 of 3');
    await screen.send('t').sees('2 differences');
    await screen.send(`gi21${KEY.esc}`).sees('3 differences');
    await screen.send('ul').sees('2 differences');
    await screen.send('}t').sees('1 difference');
    await screen.send('}t').sees('no differences');
    await screen.ends(':wq\r');
    expect(readFileSync('a')).toEqual(readFileSync('b'));
  });

  it('takes a gap that is just before the cursor, and follows a save over the other file', async () => {
    const screen = await editor([file('a', 'same text, one'), '--compare', file('b', '>> same text, two')]);
    await screen.sees('difference 1 of 2');
    await screen.send('t').sees('1 difference');
    await screen.send(':w! b\r').sees('no differences');
  });

  it('scrolls through a gap longer than the screen', async () => {
    const bytes = randomBytes(200);
    const longer = Buffer.concat([bytes.subarray(0, 100), Buffer.alloc(2000, 'x'), bytes.subarray(100)]);
    const screen = await (
      await editor([file('a', bytes), '--compare', file('b', longer)])
    ).sees('1 difference');
    await screen.send(KEY.pageDown.repeat(3)).sees(/^ ?00000064 {2}(-- +){16}│[^]*^ ?000001b0 {2}78/m);
    await screen.send('G').isAt(199);
  });

  it('shows the first screen while it is still comparing', async () => {
    const screen = await editor([
      sparseFile('a', 2 ** 40),
      '--compare',
      sparseFile('b', 2 ** 40, [[17, 'x']]),
    ]);
    await screen.sees('comparing 0%');
    expect(screen.textOn(CHANGED, 13)).toBe('78x');
    await screen.send('jj').isAt(32);
    expect(await screen.ends('q')).toBe(0);
  });
});

describe('the overview strip', () => {
  const column = (screen: Awaited<ReturnType<typeof editor>>, x: number) =>
    Array.from({ length: 20 }, (_, row) => screen.cell(x, row + 2).getChars() || ' ').join('');

  it('tells zeros, text, other data and noise apart, carries the marks, and jumps at a click', async () => {
    const quarter = 50_000;
    const text = Buffer.alloc(quarter, 'The quick brown fox jumps over the lazy dog. ');
    const screen = await editor([
      file(
        'f',
        Buffer.concat([
          Buffer.alloc(quarter),
          text,
          randomBytes(quarter).map((byte) => byte & 0x9f),
          randomBytes(quarter),
        ]),
      ),
    ]);
    await screen.sees(() => column(screen, 78) === '·····▒▒▒▒▒▓▓▓▓▓█████');
    expect(new Set([2, 7, 12, 17].map((y) => screen.cell(78, y).getFgColor())).size).toBe(4);
    await screen
      .send(':highlight 30000:1\r:190000\rx/"lazy"\r')
      .sees(() => column(screen, 79) === '   # /////         *');
    await screen.send(click(78, 12)).isAt(99_999);
    expect(screen.cell(79, 12).isInverse()).toBeTruthy();
  });

  it('maps a terabyte', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40)], { columns: 100 });
    await screen.sees(() => screen.line(21).endsWith('·'));
    await screen.send(click(screen.line(21).length - 1, 12)).isAt(2 ** 39);
  });
});

describe('finding the way', () => {
  it('skips a run of equal bytes, both ways', async () => {
    const screen = await editor([
      sparseFile('f', 2 ** 24, [
        [0, 'a'],
        [9_000_000, 'b'],
      ]),
    ]);
    for (const [key, offset] of [
      ['w', 1],
      ['w', 9_000_000],
      ['hb', 0],
      [':9000001\rw', 2 ** 24 - 1],
    ] as const)
      await screen.send(key).isAt(offset);
  });

  it('names the type in the header', async () => {
    const screen = await editor([file('f', Buffer.concat([Buffer.from('GIF89a'), Buffer.alloc(20)]))]);
    await screen.sees('GIF · 26 bytes');
    await screen.send('x').sees(() => !screen.line(0).includes('GIF'));
  });

  it('lists strings, filters them and jumps', async () => {
    const screen = await editor([
      file('f', Buffer.concat([Buffer.from('ab\0hello\0\x1b日本\0'), hex('ff'), Buffer.from('go 👩‍🌾')])),
    ]);
    await screen
      .send(':strings\r')
      .sees(/1 of 3[^]*0x00000003 +hello[^]*0x0000000a +日本[^]*0x00000012 +go 👩‍🌾/);
    await screen.send('本').sees('1 of 1');
    await screen.send('\r').isAt(10);
  });
});
