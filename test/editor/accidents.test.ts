// Ways in which the editor once changed bytes that the user did not mean to change.
import { statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ihex } from '../support/firmware.js';
import { png } from '../support/png.js';
import { file, hex, ROUNDS, seeded, sparseFile, textOf } from '../support/sandbox.js';
import { cutAtRandom, randomSequence } from '../support/sequences.js';
import { bareEditor } from '../support/session.js';
import { ctrl, editor, KEY, pasted, type Pty } from '../support/terminal.js';

const digits = () => editor([file('f', '0123')]);

/** Moves to the last byte, which shows that all earlier keys have been handled, and expects no edit. */
async function expectUnedited(screen: Pty) {
  await screen.send(':end-1\r').isAt(statSync('f').size - 1);
  expect(screen.line(0)).not.toContain('modified');
}

describe('no part of a sequence runs as a key', () => {
  it('in an old mouse report, which is a click', async () => {
    const screen = await digits();
    await screen.send('\x1b[M x%').send('\x1b[M 2#').isAt(2);
    await expectUnedited(screen);
  });

  it('in a paste whose start is cut by a pause', async () => {
    const screen = await digits();
    await screen.send('l\x1b[20').isAt(1);
    // The pause itself is the input here.
    await new Promise((resume) => setTimeout(resume, 100));
    await screen.send('0~xx:wq\r\x1b[201~').sees('To paste, first press i');
    await expectUnedited(screen);
  });

  it('in a paste with no end, after which keys work again', async () => {
    const screen = await digits();
    await screen.send('\ti\x1b[200~abc').sees(/│abc0123[^]*never ended the paste/);
    await screen.send('!').sees('│abc!0123');
  });

  it("in Alt-x and rxvt's keys, in the grid or in a prompt", async () => {
    const screen = await digits();
    await screen.send('\x1bx').sees('Alt-x does nothing');
    await screen.send('\x1bOa').sees('Ctrl-Up does nothing. Up: up a row.');
    await screen.send('l\x1b[7$').sees('2 bytes selected');
    await screen.send('/ab').sees('/ab');
    await screen.send('\x1bx').sees('Alt-x does nothing here');
    await screen.send('c').sees('/abc');
    await expectUnedited(await screen.send(KEY.esc).lacks('/abc'));
  });

  it('in Alt-x while typing, which may have been Esc and so stops the typing', async () => {
    const screen = await (await digits()).send('R').sees('OVERWRITE');
    await screen.send('\x1bx').sees(/VIEW[^]*Stopped typing/);
    await expectUnedited(screen);
  });

  it('in thousands of random sequences, cut at random places, in any mode', async () => {
    const random = seeded(11);
    const { press, bytes, session } = bareEditor(file('f', '0123'.repeat(99)));
    await press('y');
    for (let round = 0; round < 2000 * ROUNDS; round++) {
      const sequence = randomSequence(random);
      await press(KEY.esc.repeat(3));
      // A paste is meant to be typed, where typing goes on.
      await press(['', 'v', ':', '?', 'R', '\ti'][random(sequence.includes('200~') ? 4 : 6)]);
      await press(...cutAtRandom(sequence, random));
      expect(session.state.buffer.history.done, JSON.stringify(sequence)).toBeUndefined();
    }
    expect(bytes().toString()).toBe('0123'.repeat(99));
  });
});

describe('keys typed during a task', () => {
  it('go to the list that it fills', async () => {
    const screen = await editor([
      sparseFile('f', 2 ** 40, [
        [9, 'usage: x'],
        [99, 'other text'],
      ]),
    ]);
    await screen.send(':strings\r').sees('so far');
    await screen.send('usage').sees(/Strings: usage +1 of 1 so far/);
    await screen.send('\r').isAt(9);
    expect(screen.text).not.toMatch(/modified|Searching/);
  });

  it('do so even in one burst with the command', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40, [[9, 'usage: x']])]);
    await screen.send(':strings\rusage').sees('Strings: usage');
    await expectUnedited(await screen.send(KEY.esc).sees('VIEW'));
  });

  it('keep their prompt when it ends, and its list waits', async () => {
    const { session, press } = bareEditor(sparseFile('f', 20 << 20));
    expect((await press(':hash\r/abc')).overlay).toMatchObject({ type: 'prompt', before: 'abc' });
    expect(session.state.progress).toBeUndefined();
    expect((await press(KEY.esc)).overlay).toMatchObject({ type: 'list' });
  });

  it('do not edit at the old cursor while a search is still on its way', async () => {
    const { session, press } = bareEditor(
      sparseFile('f', 2 ** 29, [
        [0, 'A'],
        [2 ** 29 - 1, 'Z'],
      ]),
    );
    const searching = press('/5a\r');
    expect(session.isBusy).toBe(true);
    await Promise.all([searching, press('x')]);
    expect(session.state.message?.text).toBe('Deleted 1 byte at 0x1fffffff (5a).');
  });

  it('are not sent elsewhere by a search that ends after a prompt has opened', async () => {
    const { session, press } = bareEditor(sparseFile('f', 2 ** 29, [[2 ** 29 - 1, 'Z']]));
    await Promise.all([press('/5a\r'), press(':put 41')]);
    await press('\r');
    expect(session.state.buffer.history.done?.top.note.description).toBe('overwriting 1 byte at 0x0');
  });
});

it.each([':99\r', '/"zz"\r', ':gto 2\r', ':select 9:9\r', ']', 's'])(
  'an edit typed ahead of %j, which fails, is dropped with all after it',
  async (jump) => {
    const screen = await digits();
    await screen.send(`${jump}R41${KEY.esc}:wq\r`).sees('the edit typed after that was dropped');
    await expectUnedited(screen);
    expect(textOf('f')).toBe('0123');
  },
);

it.each([':e .\r:2\r', ':bn\r:2\r', ':image\r:2\r', ':base zz\r:2\r', ':encoding no.tbl\r:2\r', ctrl('w')])(
  'so is one typed ahead of %j, where no jump makes up for what failed',
  async (keys) => {
    const { press, bytes } = bareEditor(file('f', '0123'));
    expect((await press(`${keys}R41`)).message?.text).toContain('was dropped');
    expect(`${bytes()}`).toBe('0123');
  },
);

it('so is one at an address, when the image cannot be read', async () => {
  const damaged = `${ihex(0, 0x10, 'Hello').replace('48', '49')}\n${ihex(1, 0)}\n`;
  const { press } = bareEditor(file('f', damaged));
  const { message } = await press(`:image\r:0x12\rRff${ctrl('s')}`);
  expect([message?.details?.[0], textOf('f')]).toEqual([expect.stringContaining('checksum'), damaged]);
});

it('so is text after an i that an image refuses', async () => {
  const { press, bytes } = bareEditor(file('f', '0123'));
  await press(':base 0x100\r');
  await press('i\tHi Rob');
  expect(`${bytes()}`).toBe('0123');
});

it('a jump makes up for a search that finds nothing, and typing goes on after a refused character', async () => {
  const { press, bytes } = bareEditor(file('f', '0123'));
  await press(':encoding ascii\r/"zz"\r:2\rR\taéb');
  expect(`${bytes()}`).toBe('01ab');
});

it('a reload that is typed ahead of a failure is not taken back to the file that it closed', async () => {
  const { press, bytes } = bareEditor(file('f', '0123'), { snapshotLimit: 0 });
  expect((await press(':99\r:reload!\r')).message?.text).toBe('Reloaded f.');
  expect(`${bytes()}`).toBe('0123');
});

it('an edit that a task makes is dropped too, such as a paste of hex', async () => {
  const screen = await digits();
  await screen.send(`:99\rR${pasted('41')}${KEY.esc}:wq\r`).sees('the edit typed after that was dropped');
  await expectUnedited(screen);
});

it('Ctrl-O goes back to the same byte after an insertion', async () => {
  const screen = await digits();
  await screen.send(`:0x2\rgi4142${KEY.esc}`).sees(/│AB0123[^]*VIEW/);
  await screen.send(ctrl('O')).isAt(4);
});

it('x after s takes all the bytes of the finding, in the hex column too', async () => {
  const screen = await editor([file('f', 'ok\u200bgo')]);
  await screen.send('s').sees('ZERO WIDTH SPACE');
  expect(await screen.ends('x:wq\r')).toBe(0);
  expect(textOf('f')).toBe('okgo');
});

it('a paste in a dialog answers nothing', async () => {
  const screen = await (await digits()).send('xq').sees('Save your changes');
  await screen.send(`${pasted('y')}z`).sees('Press y or n or Esc');
  expect(textOf('f')).toBe('0123');
});

it('a shell command typed after q does not answer whether to save', async () => {
  const screen = await (await digits()).send('xqls\rnpm run').sees('Press y or n');
  // The answer counts once the stray keys have paused.
  const answering = setInterval(() => screen.send('y'), 100);
  await screen.exited.finally(() => clearInterval(answering));
  expect(textOf('f')).toBe('123');
});

it.each(['r', 'a'])(
  '%s typed ahead of a save does not settle a conflict that nobody knew of',
  async (key) => {
    const { session, press, bytes } = bareEditor(file('f', '0123'));
    session.host.hasShown = () => false;
    await press('x');
    file('f', 'theirs');
    expect((await press(ctrl('s') + key)).overlay).toMatchObject({ type: 'dialog' });
    expect([`${bytes()}`, textOf('f')]).toEqual(['123', 'theirs']);
  },
);

it("a field's prompt sets nothing in a file that another program has written since", async () => {
  const screen = await editor([file('f', png())]);
  await screen.send('T:0x10\re').sees('width = ');
  file('f', png({ width: 2, title: 'Longer' }));
  await screen.sees('this is the new content');
  await screen.send('7\r').sees('so width was not set');
  await expectUnedited(screen);
});

it('. after a patch at a typed offset patches at the cursor, and does not take the first back', async () => {
  const { press, bytes } = bareEditor(file('f', hex('74 02 74 00 c3')));
  for (const keys of [':set arch x86-64\rD', ':invert 0\r', ':2\r.']) await press(keys);
  expect(bytes()).toEqual(hex('75 02 75 00 c3'));
});

it('an image that another program spoils is said to be unreadable, with no word of edits', async () => {
  const screen = await editor(['--image', file('f', `${ihex(0, 0x10, 'Hello')}\n${ihex(1, 0)}\n`)]);
  file('f', 'junk');
  await screen.sees('its new content cannot be shown');
  expect(screen.text).not.toContain('your edits');
});
