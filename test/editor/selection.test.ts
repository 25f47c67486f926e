import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, hex, randomBytes, sparseFile, textOf } from '../support/sandbox.js';
import { click, drag, editor, KEY, pasted, wheelDown } from '../support/terminal.js';

describe('the selection', () => {
  it.each([
    ['vlyGp', 'abcdeabf'],
    ['vldGaX', 'cdef'],
    ['vldGa\x16', 'cdefab'],
    ['vly:3\rP', 'abcabf'],
    ['y:select 2:3\rp', 'abaf'],
    [`${KEY.shiftRight}${KEY.shiftRight}x`, 'def'],
    [`${KEY.shiftRight}lx`, 'abdef'],
    [':select 1..\r:fill "xy"\r', 'axyxyx'],
    ['\x01:xor 20 00\r', 'AbCdEf'],
    [':select 1:4\r:reverse\r', 'aedcbf'],
    [':2\r:put u16be:0x5859\r', 'abXYef'],
    [':2\r:read other\r', 'ab12cdef'],
    [`i${pasted('{0x58, 0x59}\r\n\\x5a')}${KEY.esc}`, 'XYZabcdef'],
    [`i${pasted('5859')}${KEY.esc}u`, 'abcdef'],
    [pasted('xxx:wq\r'), 'abcdef'],
  ])('%j gives %s', async (keys, result) => {
    file('other', '12');
    const screen = await editor([file('f', 'abcdef')]);
    await screen.ends(`${keys}${KEY.esc}:wq\r`);
    expect(textOf('f')).toBe(result);
  });

  it('pastes the bytes as they were when copied, after a save in place', async () => {
    const bytes = randomBytes(3 * 2 ** 20);
    const screen = await editor([file('f', bytes)]);
    await screen.send(':select 0:2M\ry:select 0:2M\r:fill 00\r:w\r').sees('Saved');
    await screen.ends('gP:wq\r');
    expect(readFileSync('f').equals(bytes)).toBe(true);
  });

  it('fills, copies and pastes a terabyte at once', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40)]);
    await screen.send('\x01:fill "abc"\r\x01:xor 20\r\x01ygp').sees('2 TiB');
    expect(screen.text).toContain('ABCABC');
  });

  it('is written to a file, and hashed', async () => {
    const screen = await editor([file('f', '-123456789-')]);
    await screen.send(':select 1:9\r:extract part\r').sees('Wrote 9 bytes to part');
    expect(textOf('part')).toBe('123456789');
    await screen.send(':hash\r').sees('Checksums of 9 bytes');
    expect(screen.text).toMatch(
      /CRC-32 +cbf43926[^]*25f9e794323b453885f5181f1b624d0b[^]*f7c3bc1d808e04732adf679965ccc34ca7ae3441/,
    );
    expect(screen.text).toContain('15e2b0d3c33891ebb0f1ef609ec419420c20e320ce94c65fbc8c3312448eb225');
  });

  it('goes to the system clipboard in a format, up to a limit', async () => {
    const screen = await editor([
      file('f', Buffer.concat([Buffer.from('é\x1b'), hex('ff'), Buffer.alloc(40_000)])),
    ]);
    await screen.send(':select 0:3\r:copy python\r').sees('3 bytes as python');
    await screen.send(':select 0:3\r:copy text\r').sees('3 bytes as text');
    const sent = Array.from(screen.output.matchAll(/\x1b\]52;c;(.*?)\x07/g), ([, text]) =>
      Buffer.from(text, 'base64').toString(),
    );
    expect(sent).toEqual(["b'\\xc3\\xa9\\x1b'", 'é\x1b']);
    await screen.send('\x01:copy text\r').sees('at 0x3 are not UTF-8');
    await screen.send(':copy hex\r').sees('up to 64 KiB');
  });
});

describe('the mouse', () => {
  it('clicks and drags in both columns, on either half of a wide glyph', async () => {
    const screen = await editor([file('f', `a😋${'b'.repeat(10)}日${'c'.repeat(60)}`)]);
    const [textX] = screen.columnsOf('│', 2).map((x) => x + 1);
    await screen.send(click(textX + 2, 2)).isAt(1);
    await screen.send(click(textX + 16, 2)).isAt(15);
    await screen.send(click(11 + 3 * 2 + 1, 2)).isAt(2);
    await screen.send(drag(11, 4, 14, 5)).sees('18 bytes selected');
    await screen.send(drag(textX + 3, 2, textX, 2)).sees('5 bytes selected');
    expect(screen.textWhere(2, (cell) => cell.isInverse())).toBe('a');
  });

  it('scrolls by the wheel, and can be turned off', async () => {
    const screen = await editor([file('f', Buffer.alloc(999))]);
    await screen.send(wheelDown).sees(() => screen.line(2).includes('00000030'));
    expect(screen.terminal.modes.mouseTrackingMode).toBe('drag');
    await screen.send(':set mouse off\r').sees(() => screen.terminal.modes.mouseTrackingMode === 'none');
  });
});
