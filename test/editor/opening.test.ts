import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PLAIN_USER, reachableHexv, run } from '../support/command.js';
import { itAsRoot, itOnLinux } from '../support/needs.js';
import { file, hex, sparseFile, textOf } from '../support/sandbox.js';
import { editor, hexvInTerminal, KEY, Pty, shellInTerminal } from '../support/terminal.js';

const asPlainUser = (path: string) => new Pty(process.execPath, [reachableHexv(), path], { uid: PLAIN_USER });

describe('opening', () => {
  it('an empty file takes a first byte', async () => {
    await (await editor([file('f', '')])).send(`i41${KEY.esc}:w\r`).sees('Saved f (1 byte)');
    expect(readFileSync('f')).toEqual(hex('41'));
  });

  it('so does a file with all its bytes deleted', async () => {
    await (await editor([file('f', 'xyz')])).send(`xxxxi41${KEY.esc}:w\r`).sees('Saved');
    expect(textOf('f')).toBe('A');
  });

  it('a sparse 6 GiB file shows a marker at all nine digits of its offset', async () => {
    const screen = await editor([sparseFile('f', 6 * 2 ** 30, [[0x17a138000, 'MARK']])]);
    await screen.send(':0x17a138000\r').sees(/17a138000 {2}4d 41 52 4b .*│MARK/);
  });

  it('a 1 TiB file keeps sixteen columns at 80x24', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40, [[2 ** 40 - 3, 'END']])]);
    await screen.send('G').sees(/fffffffff0 .* 45 4e 44 │\.{13}END │/);
    expect(screen.line(0)).toContain('1 TiB');
  });

  itOnLinux('a /proc file shows its content, though its size reads as 0', async () => {
    const screen = await editor(['/proc/cpuinfo']);
    expect(screen.line(2)).toContain(`│${textOf('/proc/cpuinfo').slice(0, 9)}`);
    expect(screen.line(0)).toContain('read-only');
  });

  it('a directory, a missing file and an unreadable one each get one line and status 2', async () => {
    mkdirSync('folder');
    chmodSync(file('secret', 'x'), 0);
    for (const [path, cause] of [
      ['folder', 'is a directory'],
      ['missing', 'no such file or directory; hexv --new starts a file'],
      ['secret', 'permission denied'],
    ]) {
      const screen = asPlainUser(path);
      expect(await screen.ends()).toBe(2);
      expect(screen.output).toBe(`hexv: ${path}: ${cause}\r\n`);
    }
  });

  it('a file that cannot be written is read-only, and says so', async () => {
    chmodSync(file('f', 'abc'), 0o444);
    const screen = await asPlainUser('f').sees('Opened read-only: permission denied');
    await screen.send('x').sees('Read-only (permission denied)');
    expect(screen.line(2)).toContain('│abc');
  });

  it('-R refuses edits until :unlock', async () => {
    const screen = await editor(['-R', file('f', 'abc')]);
    await screen.send('R').sees('Read-only (opened with -R)');
    await screen.send(':unlock\rx').sees('│bc');
  });

  it('--new makes the file only when it is saved', async () => {
    const screen = await editor(['--new', 'f']);
    expect(() => textOf('f')).toThrow();
    expect(await screen.ends(`i6869${KEY.esc}:wq\r`)).toBe(0);
    expect(textOf('f')).toBe('hi');
  });

  it('-s and -c set the offset and the columns', async () => {
    const screen = await (await editor(['-s', '-2', '-c', '4', file('f', 'abcdefgh')])).isAt(6);
    expect(screen.line(3)).toBe(' 00000004  65 66 67 68 │efgh │');
  });

  it('a file named like a command opens when typed alone', async () => {
    file('dump', 'abc');
    await hexvInTerminal(['dump']).sees('VIEW');
  });

  itAsRoot('a block device is edited in place and never resized', async () => {
    const device = run('losetup', ['--find', '--show', sparseFile('disk', 3 << 20)]).out.trim();
    try {
      const screen = await editor([device]);
      expect(screen.line(0)).toContain('3 MiB');
      await screen.send('x').sees('cannot change size');
      await screen.send('GR4142').sees('cannot change size');
      expect(await screen.ends(`${KEY.esc}:wq\r`)).toBe(0);
    } finally {
      run('losetup', ['--detach', device]);
    }
    expect(readFileSync('disk').subarray((3 << 20) - 2)).toEqual(hex('0041'));
  });
});

describe('a pipe', () => {
  it('is shown as it arrives, edited meanwhile, and saved under a name', async () => {
    run('mkfifo', ['gate']);
    const screen = await shellInTerminal('{ printf one; cat gate; } | hexv').sees('│one');
    await screen.send('x').sees(/reading[^]*│ne/);
    file('gate', 'two');
    await screen.sees(() => screen.text.includes('│netwo') && !screen.text.includes('reading'));
    await screen.send('u').sees('│onetwo');
    await screen.send(':w\r').sees('Save as:');
    await screen.send('out\r').sees('Saved out');
    expect(textOf('out')).toBe('onetwo');
  });

  it('pauses at its limit if it never ends, and reads on when asked', async () => {
    const screen = await shellInTerminal('yes | hexv --pipe-limit 1M').sees('Paused after 1 MiB');
    await screen.send(':more\r').sees('Paused after 2 MiB');
    await screen.send(':1M-2\r').sees(/00100000 {2}79 0a 79 0a/);
    expect(await screen.ends('q')).toBe(0);
  });

  it('that stays silent does not keep hexv from quitting', async () => {
    run('mkfifo', ['silent']);
    expect(await (await editor(['silent'])).ends('q')).toBe(0);
  });
});
