import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, shell } from '../support/command.js';
import { itAsRoot, itOnLinux, itWith } from '../support/needs.js';
import { file, randomBytes, seeded, sparseFile, textOf } from '../support/sandbox.js';
import { shellInTerminal } from '../support/terminal.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

describe('dump -r to standard output', () => {
  itOnLinux('seeks in a file that is open for update', () => {
    file('f', LETTERS);
    expect(shell("echo '10: 41' | hexv dump -r 1<>f")).toMatchObject({ status: 0, err: '' });
    expect(textOf('f')).toBe('abcdefghijklmnopArstuvwxyz');
  });

  itWith('xxd')('leaves a file as xxd does, wherever the descriptor stood and whatever follows', () => {
    const random = seeded(3);
    for (let round = 0; round < 12; round++) {
      const offsets = Array.from({ length: 1 + random(5) }, () => random(round % 2 ? 300 : 200_000));
      const rows = offsets.map(
        (at, i) => `${at.toString(16).padStart(8, '0')}: ${randomBytes(2, i).toString('hex')}\n`,
      );
      file('dump', rows.join(''));
      const before = randomBytes(round % 3 ? random(100_000) : 0);
      const start = random(2) ? 'printf start;' : '';
      const [ours, theirs] = ['hexv dump', 'xxd'].map((program) => {
        expect(shell(`{ ${start} ${program} -r dump; printf end; } 1<>${file('f', before)}`).err).toBe('');
        return readFileSync('f');
      });
      expect(ours.equals(theirs), rows.join('')).toBe(true);
    }
  });

  itOnLinux('writes nothing over a file if a later row is wrong', () => {
    file('f', LETTERS);
    expect(shell("printf '0: 41\\n10: 42\\n7fffffffff: 43\\n' | hexv dump -r 1<>f").status).toBe(2);
    expect(textOf('f')).toBe(LETTERS);
  });

  itOnLinux('leaves holes for gaps and for rows of zeros', () => {
    sparseFile('in', 40 << 20, [[20 << 20, 'A']]);
    expect(
      shell(
        "printf '0: 40\\n12c00000: 41' | hexv dump -r >gap; hexv dump --style hexdump in | hexv dump -r >out; cmp in out",
      ),
    ).toMatchObject({ status: 0, err: '' });
    expect(statSync('gap').size).toBe(0x12c00001);
    expect(statSync('gap').blocks + statSync('out').blocks).toBeLessThan(1000);
  });

  it('writes zeros where it appends', () => {
    shell(`echo '2: 41' | hexv dump -r >>${file('f', 'ab')}`);
    expect(textOf('f')).toBe('ab\0\0A');
  });

  it('does not write out a gap in a device', () =>
    expect(shell("echo '10000000000: 41' | hexv dump -r - /dev/zero")).toMatchObject({ status: 0, err: '' }));

  it('keeps what a redirected standard error already holds', () => {
    shell(`echo '0: 41' | hexv dump -r - /dev/stderr 2>>${file('log', 'kept')}`);
    expect(textOf('log')).toBe('keptA');
  });

  itAsRoot('seeks in a block device', () => {
    file('disk', 'x'.repeat(4096));
    const line = `d=$(losetup -f --show disk) && { echo '10: 41' | hexv dump -r >$d; losetup -d $d; }`;
    expect(shell(line)).toMatchObject({ status: 0, err: '' });
    expect(textOf('disk')).toBe(`${'x'.repeat(16)}A`.padEnd(4096, 'x'));
  });
});

describe('-s', () => {
  it('seeks in /dev/zero', () => {
    for (const input of ['/dev/zero', '</dev/zero'])
      expect(shell(`hexv dump --style xxd -s 0x10000000000 -l 2 ${input}`).out).toMatch(
        /^10000000000: 0000 +\.\.\n$/,
      );
  });

  itOnLinux("seeks in a process's memory", () => {
    const line = 'exec 3</proc/$$/mem; hexv dump -s 0x$(head -n1 /proc/$$/maps | cut -d- -f1) -l 4 <&3';
    expect(shell(line)).toMatchObject({ status: 0, out: expect.stringContaining('7f 45 4c 46') });
    expect(hexv(['dump', '-s', '16', '-l', '4', '/proc/self/mem'])).toMatchObject({
      status: 2,
      err: 'hexv: /proc/self/mem: input/output error\n',
    });
  });

  itOnLinux('reads the right part of a generated file, and knows where it ends', () => {
    const version = textOf('/proc/version');
    expect(hexv(['replace', 'ff', '00', '-s', '6', '/proc/version']).out).toBe(version.slice(6));
    expect(hexv(['encode', 'hex', '-s', '6', '--only', '-1..', '/proc/version']).out).toBe(
      `${version.slice(6, -1)}0a`,
    );
    expect(hexv(['encode', 'hex', '-s', '9999', '/proc/version']).out.trim()).toBe('');
  });
});

describe.each([
  'patch f 0 31 -o -',
  'patch f 0 31 -o /dev/stdout',
  'patch f 0 31 -o /dev/tty >/dev/null',
  'patch f 0 31 -o /dev/stderr >/dev/null',
  'patch f 0 31 -o $(tty) >/dev/null',
  'patch f 0 31 -o link >/dev/null',
  'dump -r dump',
  'dump -r dump /dev/tty >/dev/null',
  'dump -r dump /dev/fd/3 3>&1 >/dev/null',
])('%s at a terminal', (command) => {
  it('writes controls only with --force', async () => {
    const control = '\x1b]0;title\x07';
    file('dump', hexv(['dump', file('f', `0${control}`)]).out);
    shell('ln -s /dev/tty link');
    const refused = shellInTerminal(`hexv ${command}`);
    expect(await refused.ends()).toBe(2);
    expect(refused.output).toContain('--force');
    expect(refused.output).not.toContain(control);
    const forced = shellInTerminal(`hexv ${command} --force`);
    expect(await forced.ends()).toBe(0);
    expect(forced.output).toContain(control);
  });
});

it('patch does not move bytes within a file that is also its standard output', () => {
  const before = randomBytes(3 << 20);
  expect(shell(`hexv patch ${file('f', before)} --insert 0 41 -o - 1<>f`)).toMatchObject({
    status: 2,
    err: expect.stringContaining('it is also the output'),
  });
  expect(readFileSync('f').equals(before)).toBe(true);
});

it('patch says how several bytes are written when they could be taken for edits', () => {
  const { status, err } = hexv(['patch', file('f', 'a'.repeat(100)), '16', '41', '90', '42']);
  expect([status, textOf('f').indexOf('A'), textOf('f').indexOf('B')]).toEqual([0, 16, 90]);
  expect(err).toContain("16 '41 90 42'");
  expect(hexv(['patch', 'f', '16', '41', '0x5a', '42']).err).toBe('');
});
