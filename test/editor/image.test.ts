import { readFileSync, renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv } from '../support/command.js';
import { build, buildFirmware, itWithLlvm } from '../support/executables.js';
import { ihex } from '../support/firmware.js';
import { file, randomBytes, textOf } from '../support/sandbox.js';
import { ctrl, editor, KEY, shellInTerminal } from '../support/terminal.js';

const firmware = (first = 'Hello, world', last = 'ld! config') =>
  [
    '; built today',
    ihex(4, 0, [8, 0]),
    ihex(0, 0x104, first),
    ihex(0, 0x110, 'and wor'),
    ihex(0, 0x8000, last),
    ihex(1, 0),
    '',
  ].join('\r\n');

const open = (...flags: string[]) => editor(['--image', '-c', '16', ...flags, file('f.hex', firmware())]);

describe('an image in the editor', () => {
  it('has addresses, a row for each gap, and the file offset in the status line', async () => {
    const screen = await open();
    await screen.sees(` 0x8000104 (file 0x${firmware().indexOf('48656C').toString(16)})`);
    expect(screen.lines.slice(2, 6).map((line) => line.trim().slice(0, 33))).toEqual([
      '08000100  -- -- -- -- 48 65 6c 6c',
      '08000110  61 6e 64 20 77 6f 72 --',
      '08000117  ── gap of 31.7 KiB ────',
      '08008000  6c 64 21 20 63 6f 6e 66',
    ]);
  });

  it('moves over a gap, keeping the column, and never into it', async () => {
    const screen = await open();
    for (const [keys, address] of [
      ['lllljj', '0x8008008'],
      ['k', '0x8000116'],
      ['k', '0x8000108'],
      ['j$l', '0x8008000'],
      ['G', '0x8008009'],
      [':0x8000110\r', '0x8000110'],
      [':+2\r', '0x8000112'],
      [':end\r', '0x8008009'],
    ])
      await screen.send(keys).sees(` ${address} (file`);
    await screen.send(':0x8000200\r').sees('0x8000200 is in a gap, 0x8000117..0x8008000');
    await screen.send(':0x800800a\r').sees('in the gap after the image');
    await screen.send(':08008001\r').sees(' 0x8008001 (file');
  });

  it('saves one line, and undoes across the save', async () => {
    const screen = await open();
    await screen.send(`\tRJ${ctrl('S')}`).sees('Saved');
    expect(textOf('f.hex')).toBe(firmware('Jello, world'));
    await screen.send(KEY.esc).sees('VIEW');
    await screen.send('u').sees(/modified[^]*Hello/);
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(textOf('f.hex')).toBe(firmware());
  });

  it('saves a large file in place, twice, and undoes both', async () => {
    hexv(['convert', '--base', '0x1000', file('big.bin', randomBytes(600_000)), 'big.hex']);
    const original = textOf('big.hex');
    const screen = await editor(['--image', 'big.hex']);
    await screen.send(`:0x50000\rR4142${ctrl('S')}`).sees('Saved');
    await screen.send(`43${KEY.esc}`).sees(/modified[^]*VIEW/);
    await screen.send(ctrl('S')).lacks('modified');
    expect(hexv(['encode', 'hex', '--image', '-s', '0x50000', '-l', '3', 'big.hex']).out).toBe('414243\n');
    expect(await screen.ends('uu:wq\r')).toBe(0);
    expect(textOf('big.hex') === original).toBe(true);
  });

  it('refuses what would shift addresses, or run on over a gap', async () => {
    const screen = await open();
    for (const keys of ['x', 'i']) {
      await screen.send(keys).sees('can only be overwritten');
      await screen.send('l').lacks('can only be overwritten');
    }
    await screen.send(':0x8000115\r\tRXYZ').sees('0x8000117 is in a gap');
    await screen.send(ctrl('S')).sees('Saved');
    expect(textOf('f.hex')).toBe(firmware().replace(ihex(0, 0x110, 'and wor'), ihex(0, 0x110, 'and wXY')));
  });

  it('changes no word or selection that has a gap in it', async () => {
    for (const keys of [':swap 4\r', ':add u32le:1\r', 'vlll:swap 2\r', 'g4y:0x8000115\rvlllp']) {
      const screen = await open('-s', '0x8000115');
      await screen.send(keys).sees('0x8000117 is in a gap');
      expect(await screen.ends(':wq\r')).toBe(0);
      expect(textOf('f.hex')).toBe(firmware());
    }
  });

  it('types through a little-endian word, and adds to it, as it is shown', async () => {
    const screen = await editor(['--base', '0x1002', file('f', Buffer.alloc(10))]);
    await screen.send(`:set words le\r:0x1007\rRdeadbeef${KEY.esc}`).sees('0000---- deadbeef 00000000');
    await screen.send(':0x1006\r:add 1\r').sees('0000---- deadbef0 00000000');
    await screen.send('g:add 1\r').sees('There is no whole word');
  });

  it('offers no insertion, and marks only edits in the overview', async () => {
    const screen = await editor(['--base', '0x1000', file('f', Buffer.alloc(4000))], { columns: 100 });
    await screen.send(`R41${KEY.esc}`).sees(/·\*[^]*R overwrite/);
    expect(screen.lines.filter((line) => line.includes('*'))).toHaveLength(1);
    await screen.lacks('i insert');
  });

  it('finds no match, string or cluster across a gap', async () => {
    const screen = await open();
    await screen.send('/"world"\r').sees(/ 0x800010b \(file.*1 of 1/);
    await screen.send(':strings\r').sees(/0x08000104 +Hello, worldand wor .*\n.*0x08008000 +ld! config/);
    const split = await editor([
      '--image',
      file('s.hex', [ihex(0, 0, [0xc3]), ihex(0, 32, [0xa9]), ihex(1, 0)].join('\n')),
    ]);
    await split.sees('invalid UTF-8');
  });

  it('is offered for such a file, and :image switches, keeping the place', async () => {
    const screen = await editor([file('f.hex', firmware())]);
    await screen.sees('This is Intel HEX; :image shows it');
    await screen.send(`:${firmware().indexOf('6C6421')}\r:image\r`).sees(' 0x8008000 (file');
    await screen.send('l:image\r').isAt(firmware().indexOf('6C6421') + 2);
    await screen.send('x:image\r').sees('Save or undo your edits first');
  });

  it('names a wrong checksum, which :image! reads past', async () => {
    const screen = await editor([file('f.hex', ':02000000AABB00\n:00000001FF\n')]);
    await screen.send(':image\r').sees('line 1: the checksum is 00, but should be 99; :image! reads on');
    await screen.send(':image!\r').sees(/aa bb[^]*1 warning/);
  });

  it('is read from a pipe', async () => {
    const screen = shellInTerminal(`cat ${file('f.hex', firmware())} | hexv --image`);
    await screen.sees(/gap of[^]*0x8000104 \(file/);
    await screen.send(`\tRJ${KEY.esc}:w copy.hex\r`).sees('Saved copy.hex');
    expect(textOf('copy.hex')).toBe(firmware('Jello, world'));
  });

  it('follows a rebuilt file, by address', async () => {
    const screen = await open('-s', '0x8008001');
    renameSync(file('new', firmware('Hi', 'ld! rebuilt')), 'f.hex');
    await screen.sees(/ld! rebuilt[^]* 0x8008001 \(file/);
  });

  it('has its edits restored after a crash, with or without --image', async () => {
    for (const flags of [['--image'], []]) {
      const screen = await open('-s', '0x8008000');
      await screen.send(`\tRLD${KEY.esc}`).sees('LD!');
      screen.child.kill('SIGTERM');
      await screen.ends();
      const next = await editor([...flags, 'f.hex']);
      await next.sees('Restore them?');
      await next.send('y').sees('Restored');
      expect(await next.ends(':wq\r')).toBe(0);
      expect(textOf('f.hex')).toBe(firmware(undefined, 'LD! config'));
    }
  });

  it('remembers highlights and the position by address, apart from those of the file', async () => {
    expect(await (await open('-s', '0x8008002', '--highlight', '0x8008000:4 red settings')).ends('q')).toBe(
      0,
    );
    const plain = await editor(['f.hex']);
    await plain.isAt(0);
    await plain.send(':highlights\r').sees('No highlights');
    await plain.send(':image\r').sees(/ 0x8008002 \(file.*settings/);
    expect(await plain.ends('q')).toBe(0);
  });

  it('writes its edits as a script that patch --image applies', async () => {
    await (await open()).send(`\tRJ${KEY.esc}:changes fix\r`).sees('Wrote a patch script');
    expect(hexv(['patch', '--image', 'f.hex', '--script', 'fix']).status).toBe(0);
    expect(textOf('f.hex')).toBe(firmware('Jello, world'));
  });
});

describe('a comparison of images', () => {
  const other = () =>
    file(
      'g.hex',
      [
        ihex(4, 0, [8, 0]),
        ihex(0, 0x106, 'llo, WORLDand wor'),
        ihex(0, 0x4000, 'extra'),
        ihex(0, 0x8000, 'ld! Config'),
        ihex(1, 0),
      ].join('\n'),
    );

  it('goes by address, through what only one of them has', async () => {
    const screen = await open('--compare', other());
    await screen.sees(/difference 1 of 4/);
    const starts = screen.lines.map((line) => line.trim().slice(0, 33));
    expect(starts.filter((line) => /^0800(?:0100|4000)/.test(line))).toEqual([
      '08000100  -- -- -- -- 48 65 6c 6c',
      '08004000  -- -- -- -- -- -- -- --',
      '08000100  -- -- -- -- -- -- 6c 6c',
      '08004000  65 78 74 72 61 -- -- --',
    ]);
    await screen.send('}').sees(/0x800010b \(file.*difference 2 of 4/);
    await screen.send('}').sees('difference 3 of 4');
    await screen.send('t').sees('Only one of the two has bytes here');
    await screen.send('}').sees(/0x8008004 \(file.*difference 4 of 4/);
    await screen.send('t').sees(/3 differences[^]*Took 1 byte/);
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(textOf('f.hex')).toBe(firmware(undefined, 'ld! Config'));
  });

  it('follows a rebuild of either file', async () => {
    const screen = await open('--compare', other());
    await screen.sees('1 of 4');
    renameSync(file('new', textOf('g.hex')), 'f.hex');
    await screen.sees('no differences');
    renameSync(file('new', firmware()), 'g.hex');
    await screen.sees(/4 differences|of 4/);
  });

  itWithLlvm('puts an ELF file where it is stored, as convert does', async () => {
    const path = buildFirmware();
    hexv(['convert', path, 'flash.hex']);
    await (await editor(['--image', 'flash.hex', '--compare', path])).sees('no differences');
  });

  it('takes a raw file that has a base, and refuses one that has none', async () => {
    const raw = await editor(['--base', '0x8004000', file('raw', 'extrA'), '--compare', other()]);
    await raw.sees('3 differences');
    await (await open()).send(':compare raw\r').sees('raw: it has no addresses');
  });
});

describe('an executable in the editor', () => {
  itWithLlvm('goes to a symbol, names its section and file offset, refuses .bss, and saves', async () => {
    const path = build('x86_64-linux');
    const before = readFileSync(path, 'latin1');
    const screen = await editor(['--image', path]);
    await screen.send(':@zeroed\r').sees('is in .bss, which has no bytes in the file');
    await screen
      .send(':@gree\t\r')
      .sees(new RegExp(`\\(file 0x${before.indexOf('Hello').toString(16)}\\).*\\.rodata`));
    await screen.send(`\tRJ${ctrl('S')}`).sees('Saved');
    expect(readFileSync(path, 'latin1') === before.replace('Hello', 'Jello')).toBe(true);
  });

  itWithLlvm('keeps its addresses and its undo when a save spoils its headers', async () => {
    const path = build('x86_64-linux');
    const before = readFileSync(path);
    const screen = await editor(['--image', path]);
    await screen.send(`R0000${ctrl('S')}`).sees('Saved');
    expect(readFileSync(path)[0]).toBe(0);
    await screen.send(KEY.esc).sees('VIEW');
    await screen.send(':@greeting\r').sees('.rodata');
    expect(await screen.ends('u:wq\r')).toBe(0);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describe('a base in the editor', () => {
  it('keeps the edits and their undo as it comes and goes', async () => {
    const screen = await editor([file('f', 'abcdef')]);
    await screen.send(`R58${KEY.esc}:base 0x8000\r`).sees(/00008000 {2}58 62[^]* 0x8001 \(file 0x1\)/);
    await screen.send(`:0x8005\rR59${ctrl('S')}`).sees('Saved');
    expect(readFileSync('f', 'utf8')).toBe('XbcdeY');
    await screen.send(`${KEY.esc}:base\r`).isAt(5);
    await screen.send('uu').sees('abcdef');
  });

  it('comes from --base, and makes -s an address', async () => {
    await (
      await editor(['--base', '0xc000', '-s', '0xc002', file('f', 'abcdef')])
    ).sees(' 0xc002 (file 0x2)');
  });
});
