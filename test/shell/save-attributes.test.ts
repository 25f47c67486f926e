import { chmodSync, chownSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hexv, hexvAsPlainUser, PLAIN_USER, run, shell } from '../support/command.js';
import { itAsRoot } from '../support/needs.js';
import { file, randomBytes, stateFiles, textOf } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

const modeOf = (name: string) => statSync(name).mode & 0o7777;

describe('a copy', () => {
  it.each([0o600, 0o755, 0o444, 0o666, 0o4711])(
    'of a file with mode %d gets the mode that cp gives',
    (mode) => {
      for (const [umask, content] of [
        ['022', 'abc'],
        ['077', 'abc'],
        ['002', ''],
      ]) {
        shell('rm -f key ours theirs');
        chmodSync(file('key', content), mode);
        shell(`umask ${umask}; hexv patch key --extend 0 41 -o ours; cp key theirs`);
        expect(modeOf('ours')).toBe(modeOf('theirs'));
      }
    },
  );

  it('over a file that is there keeps its mode', () => {
    chmodSync(file('key', 'abc'), 0o755);
    chmodSync(file('copy', ''), 0o640);
    hexv(['patch', 'key', '0', '41', '-o', 'copy']);
    expect([textOf('copy'), modeOf('copy')]).toEqual(['Abc', 0o640]);
  });

  it('from the editor is as private as the file, and so is a patch script', async () => {
    chmodSync(file('key', 'abc'), 0o700);
    const screen = await editor(['key']);
    await screen.send('\x01:extract part\r').sees('to part');
    await screen.send('x:changes script\r').sees('to script');
    await screen.send(':w copy\r').sees('Saved copy');
    expect(['part', 'script', 'copy'].map(modeOf)).toEqual([0o700, 0o600, 0o700]);
  });
});

describe('a gap', () => {
  it.each([
    ['hexv patch f --extend 1T 41', 'f', 2 ** 40],
    ['hexv patch f --extend 1T 41 -o new', 'new', 2 ** 40],
    ['hexv patch f --extend --insert 0 42 1T 41', 'f', 2 ** 40 + 1],
    ["printf '0: 40\\n12c00000: 41' | hexv dump -r - new", 'new', 0x12c00000],
    ["printf '0: 40\\n10000000000: 41' | hexv dump -r --max-gap 2T - f", 'f', 2 ** 40],
  ])('from %s is a hole', (line, name, offset) => {
    file('f', 'abc');
    expect(shell(line)).toMatchObject({ status: 0, err: '' });
    expect(statSync(name).size).toBe(offset + 1);
    expect(statSync(name).blocks).toBeLessThan(100);
    expect(hexv(['dump', '-p', '-s', `${offset - 1}`, name]).out).toBe('0041\n');
  });

  it('of zeros over old bytes is still written', () => {
    hexv(['dump', '-r', '-', file('f', 'x'.repeat(100))], {
      input: hexv(['dump', '--style', 'hexdump'], { input: Buffer.alloc(100_000) }).out,
    });
    expect(readFileSync('f').equals(Buffer.alloc(100_000))).toBe(true);
  });
});

describe.each([
  ['in place', ['0', '41']],
  ['by rename', ['--insert', '0', '41']],
])('capabilities, across a save %s,', (_, args) => {
  const grant = () => {
    chmodSync(file('program', 'abc'), 0o755);
    chownSync('program', PLAIN_USER!, PLAIN_USER!);
    expect(run('setcap', ['cap_net_raw=ep', 'program']).status).toBe(0);
  };

  itAsRoot('stay for root', () => {
    grant();
    expect(hexv(['patch', 'program', ...args])).toMatchObject({ status: 0, err: '' });
    expect(run('getcap', ['program']).out).toContain('cap_net_raw');
  });

  itAsRoot('are said to be lost for another user', () => {
    grant();
    mkdirSync('../own');
    for (const folder of ['.', '../own']) chownSync(folder, PLAIN_USER!, PLAIN_USER!);
    expect(
      hexvAsPlainUser(['patch', 'program', ...args], { env: { XDG_STATE_HOME: resolve('../own') } }),
    ).toMatchObject({
      status: 0,
      err: expect.stringContaining('lost its capabilities (cap_net_raw'),
    });
  });
});

it.each([
  'patch f 10 41 150000 42',
  'patch f 102398 41424344',
  'patch f --extend 300000 41',
  'patch f --insert 0 41',
  'patch f 0 41 -o copy',
  "replace -i '??' 41 f",
  "dump -r - f <<<'20000: 41'",
  'patch f 0 41 -o - >../out',
])('%s under ulimit -f fails with a message, and changes nothing', (command) => {
  const before = randomBytes(200_000);
  file('f', before);
  expect(shell(`ulimit -f 100; hexv ${command}`)).toMatchObject({
    status: 2,
    err: expect.stringMatching(/^hexv: .*the file would be too large\n$/),
  });
  expect([readFileSync('f').equals(before), readdirSync('.'), stateFiles('journals')]).toEqual([
    true,
    ['f'],
    [],
  ]);
});
