import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, hex, textOf } from '../support/sandbox.js';
import { ctrl, editor, KEY } from '../support/terminal.js';

describe('the inspector', () => {
  it('explains the cluster under the cursor, below the grid in a narrow window', async () => {
    const screen = await (await editor([file('f', '☁️')])).send('\tI').sees('CLOUD (emoji style)');
    for (const fact of [
      'U+FE0F asks for emoji style, so 2 cells; terminals that ignore it give 1.',
      'string-width 2  sum 1!  terminal ? (:probe)',
      '6 bytes, 2 UTF-16 units, 2 code points, 2 cells; NFC and NFD',
      'U+FE0F  ef b8 8f    Mn A  Inherited VARIATION SELECTOR-16',
    ]) {
      expect(screen.lines).toContain(` ${fact}`);
    }
    await screen.send('I').lacks('CLOUD');
  });

  it('leaves ten rows of bytes at 80x24, and shows the numbers in the hex column', async () => {
    const screen = await (await editor([file('f', Buffer.alloc(999, 1))])).send('I').sees('little-endian');
    expect(screen.line(11)).toMatch(/^ ?00000090/);
    expect(screen.text).toMatch(/u16 +257 [^]*GUID 01010101-/);
  });

  it('sits beside the grid in a wide one, and explains invalid bytes', async () => {
    const screen = await editor([file('f', hex('e298'))], { columns: 140 });
    await screen.send('\tI').sees(/00000000 {2}e2 98 .*│ +Cut short/);
  });
});

describe(':probe', () => {
  it.each([
    ['unicode11', 'differs on 1', 'terminal 1!'],
    ['graphemes', 'agrees on all', 'terminal 2'],
  ] as const)('measures a terminal with %s widths', async (flavour, verdict, width) => {
    const screen = await (await editor([file('f', '☁️ 日')], { flavour })).send(':probe\r').sees(verdict);
    await screen.sees(width);
  });

  it('times out where nothing answers, leaves nothing on screen, and loses no key', async () => {
    const screen = await editor([file('f', '😋abc')], { isMute: true });
    const hints = screen.line(-1);
    await screen.send(':probe\r').sees(() => screen.output.includes('\x1b[6n'));
    await screen.send('lllll').isAt(5);
    expect(screen.line(-1)).toBe(hints);
    await screen.sees('did not answer');
  });
});

it('s and S go from finding to finding, and wrap', async () => {
  const screen = await editor([file('f', `ok\u200b${'text '.repeat(9000)}cafÃ© 👨‍👩‍👧`)]);
  await screen.send('s').sees(/0x2 \(2\)[^]*ZERO WIDTH SPACE/);
  await screen.send('s').sees(/\(45008\)[^]*likely "é"/);
  await screen.send('s').sees(/0x2 \(2\)[^]*Wrapped/);
  await screen.send('S').isAt(45008);
});

describe('encodings', () => {
  it('switch live, for reading and typing', async () => {
    const screen = await editor([file('f', hex('93fa967b'))]);
    await screen.send(':encoding shift_jis\r').sees(/Shift-JIS[^]*│日本 /);
    await screen.send('\ti語😋').sees('Shift-JIS cannot hold U+1F60B FACE SAVOURING');
    await screen.send(ctrl('S')).sees('Saved');
    expect(readFileSync('f')).toEqual(hex('8cea93fa967b'));
  });

  it('follow a byte-order mark', async () => {
    await (await editor([file('f', Buffer.from('\ufeffa😋', 'utf16le'))])).sees(/UTF-16LE[^]*│▯·a·😋·· /);
  });

  it('never let a glyph take more cells than it has bytes', async () => {
    const screen = await editor(['--encoding', 'cp437', '--ambiguous', 'wide', file('f', hex('b141'))]);
    expect(screen.line(2)).toMatch(/\|~A {15}\|$/);
  });
});

it(':insert and :char enter what the keyboard cannot', async () => {
  const screen = await editor([file('f', '.')]);
  await screen.send(':insert U+1F60B\r:char cloud\r').sees(/U\+2601 +☁ +CLOUD\b/);
  await screen.send('\r:char flag jap\r').sees('FLAG: JAPAN');
  await screen.send(`zz${KEY.backspace.repeat(2)}\r${ctrl('S')}`).sees('Saved');
  expect(textOf('f')).toBe('😋☁🇯🇵.');
});
