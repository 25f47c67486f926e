import {
  appendFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, run } from '../support/command.js';
import { itAsRoot } from '../support/needs.js';
import { file, randomBytes, sparseFile, stateFiles, textOf } from '../support/sandbox.js';
import { ctrl, editor, KEY } from '../support/terminal.js';

const LARGE = Buffer.alloc(2 << 20, 'abc');

describe('saving', () => {
  it('edit, save, undo, save gives the original bytes', async () => {
    const screen = await editor([file('f', LARGE)]);
    await screen.send(`R5858${KEY.esc}${ctrl('S')}`).sees('Saved');
    expect(textOf('f').slice(0, 3)).toBe('XXc');
    await screen.send('u').sees(/modified[^]*│abcabc/);
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(readFileSync('f').equals(LARGE)).toBe(true);
  });

  it.each(['./f', 'soft', 'hard'])('as %s, which is the open file, is a normal save', async (name) => {
    symlinkSync(file('f', LARGE), 'soft');
    linkSync('f', 'hard');
    await (await editor(['f'])).send(`x:w ${name}\r`).sees('Saved');
    expect(readFileSync('f').equals(LARGE.subarray(1))).toBe(true);
  });

  it.each([32 * 1024 + 1, (1 << 20) + 1])('as, unedited, copies %i bytes exactly', async (size) => {
    await (await editor([file('f', randomBytes(size))])).send(':w copy\r').sees('Saved copy');
    expect(readFileSync('copy').equals(readFileSync('f'))).toBe(true);
  });

  it('as another file that exists asks first', async () => {
    file('other', 'theirs');
    const screen = await (
      await editor([file('f', 'abc')])
    )
      .send(':w other\r')
      .sees('other already exists. Overwrite it?');
    expect(textOf('other')).toBe('theirs');
    await screen.send('y').sees('Saved other');
    expect(textOf('other')).toBe('abc');
  });

  it('shows progress when it is long, and can be cancelled', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40)]);
    await screen.send('x:wq\r').sees(/Saving .* \d+%/);
    await screen.send(KEY.esc).sees(/modified[^]*Saving cancelled/);
    expect([readdirSync('.'), statSync('f').size, stateFiles('journals')]).toEqual([['f'], 2 ** 40, []]);
  });

  for (const [kind, keys] of [
    ['by rename', 'x'],
    ['in place', `GR4141${'41'.repeat(9000)}${KEY.esc}`],
  ]) {
    itAsRoot(`${kind} to a full disk leaves the file and the edits, and offers another place`, async () => {
      mkdirSync('disk');
      run('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', 'disk']);
      try {
        const screen = await editor([file('disk/f', LARGE)]);
        await screen.send(`${keys}:wq\r`).sees(/no space left on the device[^]*save as another file/);
        expect([readFileSync('disk/f').equals(LARGE), readdirSync('disk'), stateFiles('journals')]).toEqual([
          true,
          ['f'],
          [],
        ]);
        expect(await screen.ends('aout\r')).toBe(0);
        expect(statSync('out').size).toBe(LARGE.length + (keys === 'x' ? -1 : 9001));
      } finally {
        run('umount', ['--lazy', 'disk']);
      }
    });
  }
});

describe('when another program', () => {
  const MEDDLING = {
    'has shrunk': () => truncateSync('f', 20),
    'has grown': () => appendFileSync('f', 'more'),
    'has changed': () => hexv(['patch', 'f', '5', '21']),
    'was replaced': () => renameSync(file('new', 'new content'), 'f'),
    'was deleted': () => rmSync('f'),
  };

  it.each(Object.entries(MEDDLING))(
    'has been at the file (it %s), that is said and saving asks first',
    async (what, meddle) => {
      const screen = await (await editor([file('f', LARGE)])).send(`R58${KEY.esc}`).sees(/modified[^]*VIEW/);
      meddle();
      const theirs = existsSync('f') && textOf('f');
      await screen.sees(`f ${what} on disk`);
      await screen.send(':w\r').sees('Overwrite it?');
      expect((existsSync('f') && textOf('f')) === theirs).toBe(true);
    },
  );

  it('changes a file with no edits, the new content shows', async () => {
    const screen = await editor([file('f', 'old')]);
    file('f', 'newer');
    await screen.sees(/│newer[^]*this is the new content/);
  });

  it('cuts a large file short under edits, no zeros are invented on screen or on disk', async () => {
    const screen = await (await editor([file('f', LARGE)])).send(`R58${KEY.esc}`).sees(/modified[^]*VIEW/);
    truncateSync('f', 20);
    await screen.sees(/00000010 {2}62 63 61 62 \?\? \?\?/);
    await screen.send(':w\ry').sees('has shrunk: its bytes from 0x14 on are gone');
    expect(statSync('f').size).toBe(20);
    await screen.send(`${KEY.esc}:reload\ry`).sees(/20 bytes[^]*│abcabc/);
  });

  it('cuts a small file short under edits, the edited version can still be saved whole', async () => {
    const screen = await (await editor([file('f', 'abcdef')])).send('x').sees('modified');
    file('f', 'z');
    expect(await screen.ends(':wq\ry')).toBe(0);
    expect(textOf('f')).toBe('bcdef');
  });

  it('is a second hexv, neither overwrites the other unasked', async () => {
    const [first, second] = await Promise.all([editor([file('f', 'abc')]), editor(['f'])]);
    await second.send('lx').sees('modified');
    await first.send(`R41${ctrl('S')}`).sees('Saved');
    await second.send(ctrl('S')).sees('Overwrite it?');
    expect(textOf('f')).toBe('Abc');
  });
});

describe('unsaved edits', () => {
  it('are listed by :changes, which jumps to them and writes a script', async () => {
    const screen = await editor([file('f', LARGE)]);
    await screen
      .send(`x:0x1000\rR5859${KEY.esc}g:changes\r`)
      .sees(/0x00000000 +61 -> \(nothing\)[^]*0x00001000 +63 61 -> 58 59/);
    await screen.send('j\r').isAt(0x1000);
    await screen.send(':changes s\r').sees('Wrote a patch script of 2 changes');
    expect(await screen.ends(':wq edited\r')).toBe(0);
    expect(hexv(['patch', 'f', '--script', 's']).status).toBe(0);
    expect(readFileSync('f').equals(readFileSync('edited'))).toBe(true);
  });
});
