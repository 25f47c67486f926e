import { describe, expect, it } from 'vitest';
import { PRINTERS } from '../support/dump-printers.js';
import { file, textOf } from '../support/sandbox.js';
import { editor, KEY, pasted } from '../support/terminal.js';

const TEXT = 'cafe babe 12 34 56 78';
/** Terminals send each line end as a carriage return. */
const paste = (text: string) => pasted(text.replaceAll('\n', '\r'));

describe('a dump pasted in the editor', () => {
  it('gives its bytes in the hex column, whatever its addresses', async () => {
    const dumps = Object.values(PRINTERS).map((print) => paste(print(Buffer.from(TEXT))));
    const screen = await editor([file('f', '.')]);
    await screen.ends(`i${dumps.join('')}${paste('0x401000 <main>:\t0x41\t0x42')}${KEY.esc}:wq\r`);
    expect(textOf('f')).toBe(`${TEXT.repeat(dumps.length)}AB.`);
  });

  it('stays text in the text column', async () => {
    const screen = await editor([file('f', '.')]);
    await screen.ends(`\ti${paste('00000000: 4142  AB')}${KEY.esc}:wq\r`);
    expect(textOf('f')).toBe('00000000: 4142  AB.');
  });

  it('changes nothing, and says why, if it cannot be read', async () => {
    const screen = await editor([file('f', '.')]);
    await screen.send(`i${paste('1000: 41 42\n1010: 43 44')}`).sees('jump from 0x2 to 0x10');
    await screen.ends(`${KEY.esc}:wq\r`);
    expect(textOf('f')).toBe('.');
  });
});
