import { beforeEach, describe, expect, it } from 'vitest';
import { FLAVOURS, type Emulator } from '../support/emulator.js';
import { emojiSequences, itWithUnicodeData } from '../support/needs.js';
import { file, hex, seeded, settingsFile } from '../support/sandbox.js';
import { ctrl, editor, hexvInTerminal, KEY } from '../support/terminal.js';

const BORDERS = [60, 78];

function misaligned(screen: Emulator, from: number, to: number, borders = BORDERS) {
  const rows = Array.from({ length: to - from }, (_, i) => from + i);
  return rows
    .filter(
      (y) =>
        borders.some((x) => screen.cell(x, y).getChars() !== '│') ||
        screen
          .cell(borders[1] + 1, y)
          .getChars()
          .trim(),
    )
    .map((y) => screen.line(y));
}

describe.each(FLAVOURS)('on a terminal with %s widths', (flavour) => {
  // Without the strip, whatever shows beyond the border has spilled there.
  beforeEach(() => void settingsFile('overview off'));

  itWithUnicodeData('every emoji, at every position in a row, leaves the borders in place', async () => {
    // An odd stride takes sixteen copies through all sixteen columns.
    const padded = emojiSequences().map(({ text }) =>
      (text + (Buffer.byteLength(text) % 2 ? '  ' : ' ')).repeat(16),
    );
    const bytes = Buffer.from(padded.join(''));
    const page = 1000;
    const screen = await editor(['-c', '16', file('f', bytes)], { flavour, rows: page + 4 });
    const rows = bytes.length / 16;
    for (let row = 0; row < rows; row += page) {
      await screen.sees(() => screen.line(-2).includes(`(${row * 16})`));
      expect(misaligned(screen, 2, 1 + page)).toEqual([]);
      screen.send(KEY.pageDown);
    }
  });

  it('partial updates leave the same screen as a full redraw', async () => {
    const random = seeded(1);
    const words = ['👨‍👩‍👧‍👦', '🇯🇵', '☁️', '1️⃣', '👍🏽', '日本', 'é', 'क्षि', 'a', 'bc ', '\u200b', '🏴󠁧󠁢󠁥󠁮󠁧󠁿', '\n'];
    const screen = await editor(
      [file('f', Array.from({ length: 600 }, () => words[random(words.length)]).join(''))],
      { flavour },
    );
    const picture = () =>
      Array.from({ length: 20 }, (_, y) =>
        screen
          .cells(y + 2)
          .map((cell) => cell.getChars() || ' ')
          .join(''),
      );
    const frameAfter = (keys: string) => {
      const seen = screen.output.length;
      return screen.send(keys).sees(() => screen.output.length > seen && screen.isIdle);
    };
    for (let round = 0; round < 12; round++) {
      await frameAfter(`:${random(1500) + 400}\r`);
      for (let i = 0; i < 12; i++)
        await frameAfter([KEY.down, KEY.down, KEY.up, KEY.right, '\t', 'x'][random(6)]);
      const updated = picture();
      expect(misaligned(screen, 2, 22)).toEqual([]);
      await frameAfter(ctrl('L'));
      expect(picture()).toEqual(updated);
    }
  });

  it('a dump keeps its borders in place', async () => {
    const screen = hexvInTerminal(['dump', '-t', '👨‍👩‍👧‍👦 ☁️ 🇯🇵 😋 '.repeat(7)], { flavour });
    await screen.exited;
    expect(misaligned(screen, 0, 19, [59, 77])).toEqual([]);
  });
});

describe('the text column', () => {
  it('draws a wide glyph on the last byte of a row once and whole, whichever row is on top', async () => {
    const screen = await editor([
      file('f', Buffer.concat([Buffer.alloc(15, 'A'), hex('e4bda0'), Buffer.alloc(1000, 'B')])),
    ]);
    expect(screen.line(2)).toContain('│AAAAAAAAAAAAAAA你│');
    // The overview strip beside the row may not have come yet.
    const second = screen.line(3).slice(0, 78);
    expect(second).toContain('│··BBBBBBBBBBBBBB │');
    await screen.send('j'.repeat(20)).isAt(320);
    expect(screen.line(2).slice(0, 78)).toBe(second);
    expect(screen.text).not.toContain('你');
  });

  it('lets no byte of a file or its name act as a control', async () => {
    const bytes = hex('1b5d303b7807 c29b 33316d e280ae 41');
    const screen = await editor([file(`${bytes}`, bytes)]);
    expect(screen.line(0)).toContain('\\x1b]0;x\\x07<U+009B>31m<U+202E>A');
    expect(screen.line(2)).toContain('│.]0;x..·31m▯··A  │');
    expect(screen.output).not.toMatch(/\x1b\]|[\x07\x9b\u202e]/);
  });

  it('marks invalid bytes as such', async () => {
    const screen = await editor([file('f', hex('41 ff e2 98 41 01'))]);
    expect(screen.line(2)).toContain('│A...A.');
    const [, invalid, ...others] = [61, 62, 63, 64, 65, 66].map((x) => screen.cell(x, 2).getFgColor());
    expect(others.map((colour) => colour === invalid)).toEqual([true, true, false, false]);
    await screen.send('l').sees('invalid UTF-8');
  });

  it('shows plain ASCII on request', async () => {
    expect((await editor(['--encoding', 'ascii', file('f', 'a😋b')])).line(2)).toContain('│a....b ');
  });

  it('draws with ASCII where box drawing would be wide', async () => {
    const screen = await editor(['--ambiguous', 'wide', file('f', '日a')]);
    expect(screen.line(2)).toContain('|日_a');
    await screen.send('?').sees('Help');
    expect(screen.output).not.toMatch(/[·…\u2500-\u259f]/);
  });

  it('sends nothing beyond ASCII outside a UTF-8 locale', async () => {
    const screen = await editor([file('é', '日\u200ba')], { env: { LANG: 'en_US.ISO-8859-1' } });
    expect(screen.line(2)).toContain('|~__!__a');
    expect(screen.output).toMatch(/^[\0-\x7f]*$/);
  });
});
