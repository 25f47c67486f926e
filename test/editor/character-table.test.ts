import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, hex } from '../support/sandbox.js';
import { click, editor, KEY, pasted } from '../support/terminal.js';

const TABLE = '00= \r\n01=t\r\n02=h\r\n03=e\r\n04=th\r\n06=あ\r\n0708=勇者\r\n/ff\r\n';

describe('a character table in the editor', () => {
  it('is shown, clicked, searched and typed, and read again when it is set again', async () => {
    file('my game.tbl', TABLE);
    const screen = await editor([file('rom', hex('06 07 08 ff 04 03 00 55 01 02 03 00 00 00'))]);
    await screen.send(':set encoding my game.tbl\r').sees('│あ勇者<…the· ·.· │');
    await screen.send(click(44, 2)).isAt(4);
    await screen.send('/the\rn').isAt(8);
    await screen.send('Rあe').sees('06 03 03');
    await screen.send('z').sees('my game.tbl cannot hold U+007A');
    await screen.send(`${pasted('th<end>')}${KEY.esc}`).sees('06 03 04 ff');
    file('my game.tbl', `${TABLE}55=ん`);
    await screen.send(':encoding my game.tbl\r').sees('ん');
    await screen.send(':set encoding gone.tbl\r').sees('gone.tbl');
    await screen.ends(':wq\r');
    expect(readFileSync('rom')).toEqual(hex('06 07 08 ff 04 03 00 55 06 03 04 ff 00 00'));
  });

  it('has an entry of several characters named as such by the inspector', async () => {
    const screen = await editor(['--encoding', file('a.tbl', TABLE), file('rom', hex('04'))]);
    await screen.send('\tI').sees(/an entry of a.tbl[^]*04 is "th"/);
  });

  it('is remembered with a highlighted pattern', async () => {
    const rom = file('rom', hex('00 04 03 00'));
    await (await editor(['--encoding', file('a.tbl', TABLE), rom])).ends(':highlight "the" red word\rq');
    await (await editor([rom])).send('l').sees(' word ');
  });
});
