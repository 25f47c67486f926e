import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hexv, hexvAsPlainUser, PLAIN_USER, run, shell } from '../support/command.js';
import { itAsRoot, itOnLinux, itWith } from '../support/needs.js';
import { file, sparseFile, stateFiles, textOf } from '../support/sandbox.js';

const patch = (...args: string[]) => hexv(['patch', 'f', ...args]);

describe('hexv patch', () => {
  it.each([
    [['1', '41', '0x8', '"XY"'], '0A234567XY', '0x00000001: 31 -> 41\n0x00000008: 38 39 -> 58 59\n'],
    [['-0x2', 'u16be:0x4142'], '01234567AB', '0x00000008: 38 39 -> 41 42\n'],
    [
      ['--insert', 'end', '41', '0', '42'],
      'B0123456789A',
      '0x00000000: (nothing) -> 42\n0x0000000a: (nothing) -> 41\n',
    ],
    [
      ['--delete', '0:2', '--delete', '-1..', '5', '41'],
      '234A678',
      '0x00000000: 30 31 -> (nothing)\n0x00000005: 35 -> 41\n0x00000009: 39 -> (nothing)\n',
    ],
    [['--extend', '9', '4142'], '012345678AB', '0x00000009: 39 -> 41 42\n'],
    [['--extend', '12', '41'], '0123456789\0\0A', '0x0000000c: (nothing) -> 41\n'],
    [['2', '41', '--expect', '"23"'], '01A3456789', '0x00000002: 32 -> 41\n'],
    [
      ['2', '41', '--dry-run', '--json'],
      '0123456789',
      '{"offset":2,"oldLength":1,"newLength":1,"old":"32","new":"41"}\n',
    ],
  ])('%j', (args, content, out) => {
    file('f', '0123456789');
    expect(patch(...args)).toMatchObject({ status: 0, out, err: '' });
    expect(textOf('f')).toBe(content);
    expect(stateFiles('journals')).toEqual([]);
  });

  it.each([
    [['0', '41', '999', '42'], 2, /past|pass the end/],
    [['016', '41'], 2, /16 for decimal, 0o16 for octal or 0x16 for hex/],
    [['0', '41', '1', '4'], 2, /odd hex digit/],
    [['0', '41', '42'], 2, /stands alone/],
    [['0', '4142', '1', '43'], 2, /overlap/],
    [['0', ''], 2, /no bytes/],
    [[], 2, /nothing to do/],
    [['0', '41', '--reverse'], 2, /needs --script/],
    [['0', '41', '1', '42', '--expect', '30'], 2, /one --expect for each edit/],
    [
      ['0', '41', '5', '42', '--expect', '30', '--expect', '00'],
      1,
      /at 0x5 expected 00, but the file has 35/,
    ],
    [['9', '41', '--expect', '3900'], 1, /the file has 39;/],
  ])('refuses %j and writes nothing', (args, status, message) => {
    file('f', '0123456789');
    expect(patch(...args)).toMatchObject({ status, out: '', err: expect.stringMatching(message) });
    expect(textOf('f')).toBe('0123456789');
  });

  it('writes elsewhere with -o, from a file or a pipe', () => {
    file('f', 'abc');
    patch('0', '41', '-o', 'out');
    expect([textOf('f'), textOf('out')]).toEqual(['abc', 'Abc']);
    expect(shell('cat f | hexv patch - 1 42 -o -')).toMatchObject({
      out: 'aBc',
      err: '0x00000001: 62 -> 42\n',
    });
    expect(shell('hexv patch f 1 42 -o /dev/stdout | cat').out).toBe('aBc');
  });
});

describe('a patch script', () => {
  const SCRIPT =
    'hexv-patch 1\nsize 10 11\n# a comment\n@ 0x1\n= 31\n- 32 33\n+ "abc"\n\n@ 8\n- 38\n+ 58\nend\n';

  it.each([
    ['as written', Buffer.from(SCRIPT)],
    [
      'with CR LF, a byte-order mark and no-break spaces',
      Buffer.from(`\ufeff${SCRIPT.replaceAll('\n', '\r\n').replaceAll(' ', '\u00a0')}`),
    ],
    ['in UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')],
  ])('applies and reverses, %s', (_, script) => {
    file('f', '0123456789');
    expect(patch('--script', file('s', script)).out).toBe(
      '0x00000002: 32 33 -> 61 62 63\n0x00000008: 38 -> 58\n',
    );
    expect(textOf('f')).toBe('01abc4567X9');
    expect(patch('--script', 's', '--reverse').status).toBe(0);
    expect(textOf('f')).toBe('0123456789');
  });

  it.each([
    ['012345678', /file of 10 bytes/],
    ['0!23456789', /at 0x1 the script expects 31, but the file has 21/],
    ['01234567!9', /at 0x8/],
  ])('is refused on the wrong file, %s', (content, message) => {
    file('f', content);
    expect(patch('--script', file('s', SCRIPT))).toMatchObject({
      status: 1,
      err: expect.stringMatching(message),
    });
    expect(textOf('f')).toBe(content);
  });

  it.each([
    ['end\n', '', /cut short/],
    ['patch 1', 'patch 2', /newer hexv/],
    ['32 33', '32 3', /s, line 6: odd hex digit/],
    ['@ 8', '@ 2', /line 9: offsets must rise/],
    ['10 11', '10 10', /size line/],
  ])('with %j changed to %j is an error', (from, to, message) => {
    file('f', '0123456789');
    expect(patch('--script', file('s', SCRIPT.replace(from, to)))).toMatchObject({
      status: 2,
      err: expect.stringMatching(message),
    });
  });
});

describe('a save', () => {
  it('changes, appends to and cuts a 1 TiB file in place', () => {
    const { ino } = statSync(sparseFile('f', 2 ** 40));
    for (const args of [
      ['512G', '41'],
      ['--insert', 'end', '42'],
      ['--delete', '512G+1..'],
    ])
      expect(patch(...args).status).toBe(0);
    expect(statSync('f')).toMatchObject({ ino, size: 2 ** 39 + 1 });
    expect(hexv(['dump', '-s', '-2', 'f']).out).toContain('00 41');
  });

  it.each([false, true])('keeps holes when it inserts (hard-linked: %s)', (isLinked) => {
    sparseFile('f', 64 << 20, [[32 << 20, 'mark']]);
    if (isLinked) linkSync('f', 'link');
    patch('--insert', '5', '41');
    expect(statSync('f').blocks).toBeLessThan(200);
    expect(readFileSync('f').indexOf('\0mark')).toBe(32 << 20);
  });

  it('keeps a symlink, hard links and the mode, and touches no neighbour', () => {
    chmodSync(file('real', 'abc'), 0o755);
    symlinkSync('real', 'f');
    for (const name of ['real.tmp', 'real~', 'f.tmp', 'f~']) file(name, 'mine');
    patch('--insert', '0', '41');
    linkSync('real', 'hard');
    patch('--insert', '0', '42');
    expect([
      lstatSync('f').isSymbolicLink(),
      statSync('real').mode & 0o777,
      textOf('real'),
      textOf('hard'),
    ]).toEqual([true, 0o755, 'BAabc', 'BAabc']);
    expect(readdirSync('.').filter((name) => textOf(name) === 'mine')).toHaveLength(4);
    expect(readdirSync('.')).toHaveLength(7);
  });

  itOnLinux('replaces a running program', async () => {
    shell('cp "$(command -v sleep)" f');
    const program = spawn('./f', ['120'], { argv0: 'sleep', stdio: 'ignore' });
    onTestFinished(() => void program.kill());
    await once(program, 'spawn');
    expect(patch('0', '41').status).toBe(0);
    expect(textOf('f').slice(0, 4)).toBe('AELF');
    expect(textOf(`/proc/${program.pid}/exe`).slice(0, 4)).toBe('\x7fELF');
  });

  itWith('setfattr', 'getfattr')('keeps extended attributes', () => {
    run('setfattr', ['-n', 'user.note', '-v', 'kept', file('f', 'abc')]);
    patch('--insert', '0', '41');
    expect(run('getfattr', ['--only-values', '-n', 'user.note', 'f']).out).toBe('kept');
  });

  itAsRoot("keeps another user's ownership, and the set-user-ID bit", () => {
    chownSync(file('f', 'abc'), 1234, 5678);
    chmodSync('f', 0o4755);
    patch('--insert', '0', '41');
    expect(statSync('f')).toMatchObject({ uid: 1234, gid: 5678, mode: 0o104755, size: 4 });
  });
});

describe('an unprivileged user', () => {
  function prepare(folderMode: number, isOwner: boolean, hasState = true) {
    chmodSync(file('f', 'abc'), 0o666);
    if (isOwner && PLAIN_USER) chownSync('f', PLAIN_USER, PLAIN_USER);
    mkdirSync(process.env.XDG_STATE_HOME!);
    chmodSync(process.env.XDG_STATE_HOME!, hasState ? 0o777 : 0o555);
    chmodSync('.', folderMode);
    return statSync('f');
  }
  const insert = () => hexvAsPlainUser(['patch', 'f', '--insert', '0', '41']);

  it('inserts into a file in a folder that cannot be written', () => {
    const { ino } = prepare(0o555, true);
    expect(insert().err).toBe('');
    expect([textOf('f'), statSync('f').ino]).toEqual(['Aabc', ino]);
  });

  itAsRoot("inserts into another user's file without taking it over", () => {
    prepare(0o777, false);
    expect(insert().err).toBe('');
    expect([textOf('f'), statSync('f').uid, readdirSync('.')]).toEqual(['Aabc', 0, ['f']]);
  });

  it('cannot get past a read-only mode by renaming', () => {
    prepare(0o777, true);
    chmodSync('f', 0o444);
    expect(insert()).toMatchObject({ status: 2, err: 'hexv: cannot save f: permission denied\n' });
    expect(textOf('f')).toBe('abc');
  });

  it('saves by rename where the state folder cannot be written', () => {
    prepare(0o777, true, false);
    expect(hexvAsPlainUser(['patch', 'f', '0', '41']).status).toBe(0);
    expect([textOf('f'), existsSync(`${process.env.XDG_STATE_HOME}/hexv`)]).toEqual(['Abc', false]);
  });

  it('is told why, where neither a journal nor a rename is possible', () => {
    prepare(0o555, true, false);
    expect(hexvAsPlainUser(['patch', 'f', '0', '41'])).toMatchObject({
      status: 2,
      err: expect.stringMatching(/cannot write to .*journals: permission denied/),
    });
    expect(textOf('f')).toBe('abc');
  });
});

it('refuses a script whose text is not UTF-8, but not for its comments', () => {
  const script = (line: string) => file('s', Buffer.from(`hexv-patch 1\n# é\n@ 0\n${line}\nend\n`, 'latin1'));
  expect(hexv(['patch', file('f', ''), '--script', script('+ "é"')]).err).toContain(
    'line 4: this line is not UTF-8',
  );
  expect(hexv(['patch', 'f', '--script', script('+ "e"')]).status).toBe(0);
});

it('does not take the second of three unquoted bytes for an offset', () => {
  expect(hexv(['patch', file('f', Buffer.alloc(200)), '0x10', '90', '90', '90']).err).toContain(
    'could be a byte or an offset',
  );
  expect(hexv(['patch', 'f', '16', '90', '90', '90']).status).toBe(0);
});
