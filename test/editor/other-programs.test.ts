import {
  chmodSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { takeFingerprint } from '../../src/storage/fingerprint.js';
import { runToEnd } from '../../src/support/job.js';
import { itOnLinux } from '../support/needs.js';
import { file, sparseFile, textOf } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { ctrl, editor, KEY, shellInTerminal } from '../support/terminal.js';

const letters = (letter: string, size = 3_000_000) => Buffer.alloc(size, letter);
const HUGE = 40 << 20;

/** The distinct letters in a file, in order. */
const runsOf = (name: string) => textOf(name).replace(/A+|B+|C+/g, (run) => run[0]);

describe('what is saved is what was shown', () => {
  it('when the compared file is rewritten after t', async () => {
    const screen = await editor([file('A', letters('A')), '--compare', file('B', letters('B'))]);
    await screen.sees('difference 1 of 1');
    await screen.send('t').sees('no differences');
    file('B', letters('C'));
    await screen.sees(/│CCCC[^]*B has changed on disk; comparing it again/);
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(runsOf('A')).toBe('B');
  });

  it('when too much was taken to copy, and so the save is refused', async () => {
    const { press, session } = bareEditor(file('A', letters('A', HUGE)));
    await press(`:compare ${file('B', letters('B', HUGE))}\r`);
    await expect.poll(async () => (await press('t')).message?.text, { timeout: 60_000 }).toMatch(/^Took/);
    file('B', letters('C', HUGE));
    await press(':w\r');
    expect(session.state.overlay).toMatchObject({ text: expect.stringContaining('B has changed on disk') });
    expect(runsOf('A')).toBe('A');
  });

  it('when the file is rewritten after a copy', async () => {
    const screen = await (await editor([file('A', letters('A'))])).send(':select 0:2M\ry').sees('Copied');
    file('A', letters('C'));
    await screen.sees('this is the new content');
    expect(await screen.ends('p:wq\r')).toBe(0);
    expect([runsOf('A'), statSync('A').size]).toEqual(['AC', 3_000_000 + (2 << 20)]);
  });

  it('when too much was copied to hold, and so the paste is refused', async () => {
    const screen = await (await editor([file('A', letters('A', HUGE))])).send(`${ctrl('A')}y`).sees('Copied');
    file('A', letters('C', HUGE));
    await screen.sees('this is the new content');
    await screen.send('p').sees('A has changed on disk, so the bytes taken from it are gone');
  });

  it('when a large copy outlives saves of its own file', async () => {
    const { press } = bareEditor(file('A', letters('A', HUGE)));
    await press(`${ctrl('A')}y${ctrl('A')}:fill 42\r:w\rx:w\rR43\x1b:w\rp:w\r`);
    expect(runsOf('A')).toBe('CAB');
  });

  it('when the old file is rewritten after a save as, and the edit is undone', async () => {
    const { press } = bareEditor(file('A', letters('A')));
    await press(':select 0:2M\r:fill 42\r:w copy\r');
    file('A', letters('C'));
    await press('u:w\r');
    expect(runsOf('copy')).toBe('A');
  });

  it.each([':w!\r', ':w copy\r'])('when the file changes just before %j, which then asks', async (keys) => {
    const { press, session } = bareEditor(file('A', letters('A')));
    await press('x');
    file('A', letters('C'));
    expect((await press(keys)).overlay).toMatchObject({
      text: expect.stringContaining('A has changed on disk'),
    });
    // It changes once more behind the dialog, so the answer is not for what is there.
    file('A', letters('B'));
    expect((await press('y')).overlay?.type).toBe('dialog');
    expect([readdirSync('.'), statSync('A').size]).toEqual([['A'], 3_000_000]);
    await press('y');
    expect(session.state.message?.text).toMatch(/^Saved/);
  });
});

describe('undo is kept', () => {
  const MEDDLING = {
    chmod: () => chmodSync('f', 0o755),
    touch: () => utimesSync('f', 1e9, 1e9),
    'a hard link': () => linkSync('f', 'link'),
    'a new file with the same content': () => renameSync(file('new', readFileSync('f')), 'f'),
  };

  for (const size of [9, 3_000_000]) {
    it.each(Object.entries(MEDDLING))(`through %s, in ${size} bytes`, async (_, meddle) => {
      const { press, session } = bareEditor(file('f', letters('A', size)));
      await press('R42\x1b:w\r');
      meddle();
      const { ino, mode, nlink, mtimeNs } = statSync('f', { bigint: true });
      await expect
        .poll(() => session.state.buffer.file.stamp, { timeout: 30_000 })
        .toMatchObject({ ino, mode, nlink, mtimeNs });
      await press('u:w\r');
      expect(runsOf('f')).toBe('A');
    });
  }

  it('through touch in a file too large to check whole, which is said', async () => {
    const { press, session } = bareEditor(sparseFile('f', 2 ** 32));
    // The editor takes this in the background, where a test cannot wait for it.
    runToEnd(takeFingerprint((await press('R42\x1b:w\r')).buffer.file));
    utimesSync('f', 1e9, 1e9);
    await expect
      .poll(() => session.state.message?.text, { timeout: 30_000 })
      .toContain('too large to check whole');
    expect((await press('u')).message?.text).toBe('Undid typing at 0x0.');
  });

  it('but not through a change of content that keeps the size and the time', async () => {
    const screen = await (await editor([file('f', letters('A'))])).send(`R42${KEY.esc}:w\r`).sees('Saved');
    const { atime, mtime } = statSync('f');
    writeFileSync(
      'f',
      Buffer.concat([letters('B', 1), letters('A', 1_999_998), letters('C', 1), letters('A', 1_000_000)]),
    );
    utimesSync('f', atime, mtime);
    await screen.sees('this is the new content');
  });

  it('and a touch under unsaved edits needs no answer', async () => {
    const screen = await (
      await editor([file('f', letters('A'))])
    )
      .send(`R42${KEY.esc}`)
      .sees(/modified[^]*VIEW/);
    utimesSync('f', 1e9, 1e9);
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(runsOf('f')).toBe('BA');
  });
});

it('a save past ulimit -f is an error, and the editor goes on', async () => {
  file('f', letters('A'));
  const screen = await shellInTerminal('ulimit -f 1000; hexv f').sees('quit');
  await screen.send('x:w\r').sees(/too large[^]*edits are still here/);
  await screen.send(KEY.esc).sees(/modified[^]*quit/);
  expect(statSync('f').size).toBe(3_000_000);
});

describe('no descriptor is left open by', () => {
  for (const [what, keys] of [
    ['a save in place', (round: number) => `gR${(round + 16).toString(16)}\x1b:w\r`],
    ['a large save in place', (round: number) => `:select 0:1M\r:fill ${(round + 16).toString(16)}\r:w\r`],
    ['a save by rename', () => 'x:w\r'],
    ['a save as', (round: number) => `:w! copy${round % 2}\r`],
    ['a failed comparison', () => ':compare .\r'],
    ['a comparison', () => ':compare other\r'],
    ['a reload', () => ':reload\r'],
    ['reading a file', () => ':read other\r:reload!\r'],
    ['opening and closing a file', () => ':e other\r:close\r'],
  ] as const) {
    itOnLinux(what, async () => {
      file('other', letters('B', 1_100_000));
      const { press } = bareEditor(file('f', letters('A', 1_100_000)));
      // Node may close a descriptor of an earlier test at any time, so only growth counts.
      const count = () => readdirSync('/proc/self/fd').length;
      await press(keys(0));
      const first = count();
      for (let round = 1; round < 25; round++) await press(keys(round));
      expect(count()).toBeLessThanOrEqual(first);
    });
  }
});
