import { mkdirSync, readFileSync, renameSync, statSync, truncateSync, utimesSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hexv } from '../support/command.js';
import { withFault } from '../support/faults.js';
import { file, fixture, stateFiles, stateFolder, textOf } from '../support/sandbox.js';
import { editor, hexvInTerminal, KEY } from '../support/terminal.js';

const LARGE = 'abcdef'.padEnd(3_000_000, '.');

async function editAndDie(signal: NodeJS.Signals, content = 'abcdef', meddle = () => {}) {
  mkdirSync(stateFolder('recovery'), { recursive: true });
  const watcher = watch(stateFolder('recovery'));
  const isKept = new Promise((resolve) =>
    watcher.on('change', (_, name) => `${name}`.endsWith('.json') && resolve(name)),
  );
  const screen = await editor([file('f', content)]);
  await screen.send(`xla4142${KEY.esc}`).sees(/│bcABdef[^]*VIEW/);
  if (signal === 'SIGKILL') await isKept;
  meddle();
  process.kill(screen.child.pid, signal);
  await screen.exited;
  watcher.close();
}

const recoveryFile = (extension = '.json') =>
  join(
    stateFolder('recovery'),
    stateFiles('recovery').find((name) => name.endsWith(extension))!,
  );

async function expectRestored(name = 'f') {
  const screen = await (await editor([name])).sees('Restore them?');
  await screen.send('y').sees(/modified[^]*│bcABdef/);
  expect(await screen.ends(':wq\r')).toBe(0);
  expect([textOf(name).slice(0, 7), stateFiles('recovery')]).toEqual(['bcABdef', []]);
}

describe('unsaved edits', () => {
  it.each(['SIGHUP', 'SIGTERM', 'SIGKILL'] as const)(
    'survive %s and are offered at the next open',
    async (signal) => {
      await editAndDie(signal);
      expect(statSync(recoveryFile()).mode & 0o777).toBe(0o600);
      await expectRestored();
    },
  );

  it.each([
    ['small', 'abcdef'],
    ['large', LARGE],
  ])('to a %s file survive a touch, before and after', async (_, content) => {
    await editAndDie('SIGTERM', content, () => utimesSync('f', 1e9, 1e9));
    utimesSync('f', 2e9, 2e9);
    await expectRestored();
  });

  it.each(['T:0x22\re', 'vly:2\rp:w\r', '/"c"\rn', `R41${KEY.esc}:2\rx:w\r`])(
    'are left alone by %j, typed with no eye on the question',
    async (keys) => {
      await editAndDie('SIGTERM');
      const screen = await (await editor(['f'])).sees('Restore them?');
      await screen.send(keys).sees(/Press y or n or e|was dropped/);
      expect(await screen.ends(`${KEY.esc}${KEY.esc}:q!\r`)).toBe(0);
      expect(textOf('f')).toBe('abcdef');
      await expectRestored();
    },
  );

  it('follow a file that is moved', async () => {
    await editAndDie('SIGTERM');
    renameSync('f', 'g');
    await expectRestored('g');
  });

  it('survive a save that is killed and taken back', async () => {
    const screen = await editor([file('f', LARGE)], { env: withFault('kill:fsyncSync:3') });
    await screen.send(`xla4142${KEY.esc}:w\r`).exited;
    expect(textOf('f')).toBe(LARGE);
    await expectRestored();
  });

  it('survive a save that fails and is taken back', async () => {
    const screen = await editor([file('f', LARGE)], { env: withFault('fail:fsyncSync:3') });
    await screen.send(`R62634142646566${KEY.esc}:w\r`).sees('input/output error');
    process.kill(screen.child.pid, 'SIGTERM');
    await screen.exited;
    expect(textOf('f')).toBe(LARGE);
    await expectRestored();
  });

  it('are not restored onto a file that has changed, but can be exported or discarded', async () => {
    await editAndDie('SIGTERM', LARGE);
    file('f', `${LARGE.slice(0, 2_000_000)}!${LARGE.slice(2_000_001)}`);
    const screen = await (await editor(['f'])).sees('cannot be restored');
    await screen.send('escript\r').sees('Wrote a patch script of 2 changes');
    expect(await screen.ends('q')).toBe(0);
    expect(hexv(['patch', 'f', '--script', 'script']).status).toBe(0);
    expect(textOf('f').replace(/\.+/g, '.')).toBe('bcABdef.!.');
    await (await editor(['f'])).send('n').sees('Discarded');
    expect(stateFiles('recovery')).toEqual([]);
  });

  it('are exported with the bytes that they replaced, even if the file has lost those', async () => {
    await editAndDie('SIGTERM');
    file('f', 'z');
    await (await editor(['f'])).send('escript\r').sees('Wrote');
    expect(hexv(['patch', 'f', '--script', 'script']).status).toBe(1);
    hexv(['patch', file('old', 'abcdef'), '--script', 'script']);
    expect(textOf('old')).toBe('bcABdef');
  });

  it('are not discarded by an n that was typed before the question showed', async () => {
    await editAndDie('SIGTERM');
    const screen = hexvInTerminal(['f']).send('n');
    await screen.sees('Restore them?');
    await screen.send('y').sees('Restored');
  });
});

describe('a damaged recovery file is named as such', () => {
  async function expectDamaged() {
    const screen = await (await editor(['f'])).sees('is damaged');
    await screen.send('y').sees('Press n or Esc');
    expect(screen.line(0)).not.toContain('modified');
  }

  it('if one digit of a piece differs', async () => {
    await editAndDie('SIGTERM');
    file(recoveryFile(), textOf(recoveryFile()).replace('"42"', '"43"'));
    await expectDamaged();
  });

  it('if its data is cut short', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send(`:read ${file('long', 'x'.repeat(999))}\r`).sees('Inserted');
    process.kill(screen.child.pid, 'SIGTERM');
    await screen.exited;
    truncateSync(recoveryFile('.data'), 500);
    await expectDamaged();
  });

  it.each([
    ['"21"', '"2g"'],
    ['"21"', '"2"'],
    ['["file",0,1]', '["file",9,5]'],
    ['["file",0,1]', '[7,0,1]'],
  ])('in version 1, which has no checksum, with %s as %s', async (sound, damaged) => {
    await editAndDie('SIGTERM', 'abcdef....');
    const { ino, mtimeNs } = statSync('f', { bigint: true });
    const text = textOf(fixture('recovery-1.json')).replace(
      /"base":"[^"]*"/,
      `"base":"${ino} 10 ${mtimeNs}"`,
    );
    expect(text).toContain(sound);
    file(recoveryFile().replace(/json$/, 'data'), readFileSync(fixture('recovery-1.data')));
    file(recoveryFile(), text.replace(sound, damaged));
    await expectDamaged();
  });
});
