import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, hex, textOf } from '../support/sandbox.js';
import { ctrl, editor, hexvInTerminal, KEY } from '../support/terminal.js';

describe('moving', () => {
  it('follows every movement key', async () => {
    const screen = await editor([file('f', Buffer.alloc(4000))]);
    const steps: [string, number][] = [
      [KEY.right, 1],
      ['l', 2],
      [KEY.down, 18],
      ['j', 34],
      [KEY.left, 33],
      ['h', 32],
      [KEY.up, 16],
      [KEY.end, 31],
      ['k', 15],
      [KEY.home, 0],
      [KEY.pageDown, 320],
      ['G', 3999],
      [KEY.pageUp, 3679],
      ['g', 0],
      [`${ctrl('G')}0x100\r`, 256],
      [':+16\r', 272],
      [':50%\r', 2000],
      [ctrl('O'), 272],
      [ctrl('O'), 256],
    ];
    for (const [keys, offset] of steps) await screen.send(keys).isAt(offset);
    expect(screen.line(-2)).toMatch(/VIEW {2}0x100 \(256\) {2}6% {2}byte 00/);
  });

  it('goes by cluster in the text column, and marks the cluster in both', async () => {
    const screen = await editor([file('f', 'a👍🏽b')]);
    await screen.send('\tl').isAt(1);
    expect(screen.textWhere(2, (cell) => cell.isInverse())).toBe('👍🏽······');
    expect(screen.textWhere(2, (cell) => !cell.isBgDefault())).toMatch(/^f0 9f 91 8d f0 9f 8f +bd$/);
    expect(screen.line(-2)).toContain('U+1F44D U+1F3FD');
    await screen.send('l').isAt(9);
    await screen.send('h').isAt(1);
    await screen.send('x').sees('│ab ');
  });

  it('refuses an offset that it would have to guess at', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send(':016\r').sees(/16 for decimal, 0o16 for octal or 0x16 for hex/);
    await screen.send(':99\r').sees('0x63 is past the end, 0x3');
  });

  it('writes under a kilobyte for a cursor move, even one that scrolls', async () => {
    const screen = await editor([file('f', Buffer.alloc(9000, 'text\0\xff'))], { columns: 200, rows: 50 });
    await screen.send('j'.repeat(45)).isAt(45 * 32);
    const before = Buffer.byteLength(screen.output);
    await screen.send('j').isAt(46 * 32);
    expect(Buffer.byteLength(screen.output) - before).toBeLessThan(1000);
    expect(screen.output.split('\x1b[2J')).toHaveLength(2);
  });
});

describe('editing', () => {
  it('takes keys that arrive in one read before the first screen', async () => {
    expect(await hexvInTerminal([file('f', Buffer.alloc(20))]).ends(`:0x10\rR41${KEY.esc}:wq\r`)).toBe(0);
    expect(readFileSync('f').subarray(15)).toEqual(hex('0041000000'));
  });

  it('changes the high half with one digit, marks it, and undoes it in one step', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send(`R4${KEY.esc}`).sees(/│Abc[^]*VIEW/);
    await screen.send('l').isAt(1);
    expect(screen.textWhere(2, (cell) => cell.isUnderline())).toBe('41A');
    expect(screen.line(0)).toContain('modified');
    await screen.send('u').sees('│abc');
    expect(screen.line(0)).not.toContain('modified');
  });

  it('makes each run of typing one undo step', async () => {
    const screen = await editor([file('f', '.')]);
    await screen.send(`\tione${KEY.right}twx${KEY.backspace}o${KEY.esc}`).sees(/│one\.two [^]*VIEW/);
    await screen.send('u').sees('│one. ');
    await screen.send('u').sees('│. ');
    await screen.send(ctrl('R') + ctrl('R')).sees('│one.two ');
  });

  it('inserts the bytes of a typed emoji, and Backspace takes all of it', async () => {
    const screen = await editor([file('f', 'ab')]);
    await screen.send(`\ta👍🏽👍🏽${KEY.backspace}${ctrl('S')}`).sees('Saved');
    expect(textOf('f')).toBe('a👍🏽b');
  });

  it('ignores stray keys in view mode, and letters that are not hex when typing hex', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send(`1234bcdef${KEY.backspace}\rq`).sees('"q" is not a hex digit');
    expect(screen.line(0)).not.toContain('modified');
  });

  it('asks before quitting with unsaved edits', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send('xq').sees('Save your changes to f before quitting?');
    await screen.send(KEY.esc).lacks('Save your');
    await screen.send(ctrl('C')).sees('Save your');
    expect(await screen.ends('y')).toBe(0);
    expect(textOf('f')).toBe('bc');
    expect(await (await editor(['f'])).ends('xqn')).toBe(0);
    expect(textOf('f')).toBe('bc');
  });
});

describe('the prompt', () => {
  it('deletes a whole emoji with Backspace', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send(':').sees('a command or an offset');
    await screen.send('😋').sees(':😋');
    await screen.send(KEY.backspace).sees('a command or an offset');
  });

  it('edits in the middle of the line, and types no Ctrl-letters', async () => {
    const screen = await editor([file('f', Buffer.alloc(999))]);
    await screen.send(`:13${KEY.left}`).sees(':13');
    await screen.send('2').sees(':123');
    await screen.send(`${ctrl('T')}${KEY.home}0x${KEY.end}\r`).isAt(0x123);
  });

  it('recalls earlier lines, and completes commands and paths', async () => {
    file('target.bin', '');
    const screen = await editor([file('f', Buffer.alloc(99))]);
    await screen.send(`:10\r:20\r:${KEY.up}${KEY.up}\r`).isAt(10);
    await screen.send(':enc\tas\t').sees(':encoding ASCII');
    await screen.send(`${ctrl('U')}w tar\t`).sees(':w target.bin');
  });

  it('suggests a command for a slip', async () => {
    await (await editor([file('f', '')])).send(':relaod\r').sees('did you mean "reload"?');
  });
});

it('the help lists keys, scrolls and closes', async () => {
  const screen = await editor([file('f', 'abc')]);
  await screen.send(KEY.f1).sees(/PageDown.*down a screen/);
  await screen.send('G').sees('suspend');
  await screen.send('q').sees('│abc');
});
