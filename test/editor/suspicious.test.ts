import { describe, expect, it } from 'vitest';
import { file, hex, textOf } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

const WIDE = { columns: 140 };

describe(':fix', () => {
  it('repairs the finding at the cursor alone, with the other quote of its pair', async () => {
    const screen = await editor([file('a.py', 'f(“a”) – 1\n')], WIDE);
    await screen.send(':fix\r').sees('Nothing to repair here');
    await screen.send('s').sees('look-alike punctuation');
    await screen.send(':fix\r').sees('Made 2 repairs');
    await screen.ends(':wq\r');
    expect(textOf('a.py')).toBe('f("a") – 1\n');
  });

  it('is repeated by a dot', async () => {
    const screen = await editor([file('f', 'a\u200bb c\u200bd\n')], WIDE);
    await screen.ends('s:fix\rs.:wq\r');
    expect(textOf('f')).toBe('ab cd\n');
  });

  it('repairs a selection in one undo step, and says what it left', async () => {
    const text = 'aoÃ»t a\u200bb p\u0430y';
    const screen = await editor([file('f', text)], WIDE);
    await screen
      .send(':select 0:end\r:fix\r')
      .sees('Made 2 repairs (mojibake, zero-width); left 1 doubtful finding');
    await screen.send(':w\r').sees(() => textOf('f') === 'août ab p\u0430y');
    await screen.ends('u:wq\r');
    expect(textOf('f')).toBe(text);
  });
});

describe('the findings panel', () => {
  it('lists suspicious text, and follows a repair', async () => {
    const screen = await editor([file('f', 'a\u200bb\naoÃ»t\n')], WIDE);
    await screen.send('F').sees('2 suspicious places');
    await screen.sees('mojibake');
    await screen.send('s:fix\r').sees('Removed U+200B');
    await screen.sees('1 suspicious place');
  });

  it('is quiet on a binary file, which :fix leaves alone', async () => {
    const screen = await editor([file('f', hex('e2808b 0001 02ff'))], WIDE);
    await screen.send('F').sees('None.');
    await screen.send(':fix\r').sees('binary file');
  });
});
