import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Registry } from '../../src/editor/core/registry.js';
import { file, hex, sparseFile, textOf } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { click, ctrl, editor, hexvInTerminal, KEY } from '../support/terminal.js';

async function after(keys: string, content: string | Buffer = 'abcdefgh') {
  const { press, bytes } = bareEditor(file('f', content));
  for (const part of keys.split('|')) await press(part);
  return bytes();
}

describe('counts and the keys of other editors', () => {
  it('move', async () => {
    const screen = await editor([file('f', Buffer.alloc(4000))]);
    await screen.send('10').sees('count 10');
    for (const [keys, offset] of [
      ['j', 160],
      ['3l', 163],
      ['$', 175],
      ['0', 160],
      [' ', 480],
      [`5${KEY.esc}${KEY.esc}k`, 464],
    ] as const)
      await screen.send(keys).isAt(offset);
  });

  it.each([
    ['5x', 'fgh'],
    ['99x', ''],
    ['2x.', 'efgh'],
    ['2x3.', 'fgh'],
    ['xxx2u', 'bcdefgh'],
    ['2y3p', 'ababababcdefgh'],
    ['R58\x1b|l.', 'XbXdefgh'],
    ['\tiXZ\x7fY\x1b|l2.', 'XYaXYXYbcdefgh'],
    ['a2d\x1b|.', 'a-b-cdefgh'],
    ['i58\x1b|.u', 'Xabcdefgh'],
    ['vl:xor 20\r|4l.', 'ABcdEFgh'],
    [':put 2e\r|ll.', '.b.defgh'],
    ['x:replace-all 62 42\r|.', 'Bcdefgh'],
  ])('%j gives %j', async (keys, result) => expect(`${await after(keys)}`).toBe(result));

  it('count clusters in the text column', async () => expect(`${await after('\t2x', '👩‍🌾日a')}`).toBe('a'));

  it('* finds the cluster or the selection', async () => {
    const screen = await editor([file('f', '日a本日b本日a')]);
    await screen.send('*').sees(/0x7 \(7\).*2 of 3/);
    await screen.send('gv3l*').isAt(14);
  });

  it('ZZ saves only if there are edits, and quits', async () => {
    const { mtimeMs } = statSync(file('f', 'abc'));
    expect(await (await editor(['-R', 'f'])).ends('ZZ')).toBe(0);
    expect(statSync('f').mtimeMs).toBe(mtimeMs);
    expect(await (await editor(['f'])).ends('xZZ')).toBe(0);
    expect(textOf('f')).toBe('bc');
  });
});

describe('the editor says', () => {
  it('what a key that does nothing may have meant', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send('c').sees('c does nothing. R: type over the bytes.');
    await screen.send('J').sees('J does nothing. j: down a row.');
    await screen.send('Zx').sees('Zx does nothing. ? lists the keys.');
    await screen.send(`i${ctrl('Y')}`).sees('Ctrl-Y does nothing. Ctrl-R: redo.');
  });

  it('what a delete, an undo and a redo did, and how the size has changed', async () => {
    const screen = await editor([file('f', 'abc')]);
    await screen.send('lx').sees(/modified {2}-1 byte[^]*Deleted 1 byte at 0x1 \(62\)/);
    await screen.send('u').sees('Undid deleting 1 byte at 0x1.');
    await screen.send(ctrl('R')).sees('Redid deleting 1 byte at 0x1.');
    await screen.send('i414243').sees('modified  +2 bytes');
  });

  it('a long message in whole words and clusters', async () => {
    const name = `${'👩‍🌾'.repeat(20)} is a long name`;
    const screen = await (
      await editor([file('f', 'abc')], { columns: 40 })
    )
      .send(`:read ${name}\r`)
      .sees('directory');
    expect(screen.lines.slice(-3).map((line) => line.trim().replace(/ {2}.*/, ''))).toEqual([
      '👩‍🌾'.repeat(19),
      '👩‍🌾 is a long name: no such file or',
      'directory',
    ]);
  });
});

describe('go to', () => {
  it('takes an offset as the screen shows it, and one that can only be hex', async () => {
    const screen = await editor([sparseFile('f', 2 ** 29)]);
    await screen.send(':0001c0f0\r').isAt(0x1c0f0);
    await screen.send(`${ctrl('G')}00001000\r`).isAt(0x1000);
    await screen.send(':1c0f0\r').isAt(0x1c0f0);
    await screen.send(':set offsets decimal\r:00001000\r').isAt(1000);
    await screen.send(':set offsets hex\r:10000000\r').sees(/\(10000000\)[^]*type\s+0x10000000/);
  });
});

describe('several files', () => {
  it('share the clipboard, and keep their own cursor and undo', async () => {
    const screen = await (await editor([file('a', 'abc'), file('b', 'xyz')])).sees('a  file 1 of 2');
    await screen.send('l2yx:bn\rp').sees(/b {2}file 2 of 2[^]*│bcxyz/);
    await screen.send(':bp\r').isAt(1);
    await screen.send('u').sees('│abc');
    await screen
      .send(`:e ${file('c', '123')}\r:files\r`)
      .sees(/a +3 bytes[^]*b +5 bytes, modified[^]*c +3 bytes, on screen/);
    await screen.send('\rq').sees('Save your changes to b before quitting?');
    expect(await screen.ends('y')).toBe(0);
    expect(['a', 'b', 'c'].map(textOf)).toEqual(['abc', 'bcxyz', '123']);
  });

  it("are each asked about, so :q! and :wq lose no other file's edits", async () => {
    const screen = await editor([file('a', 'abc'), file('b', 'xyz'), file('c', '123')]);
    await screen.send('x:bn\rx:bn\rx:q!\r').sees('Save your changes to b');
    await screen.send(`${KEY.esc}:wq\r`).sees('Save your changes to a');
    expect(await screen.ends('n')).toBe(0);
    expect(['a', 'b', 'c'].map(textOf)).toEqual(['abc', 'yz', '123']);
  });

  it('are watched and recovered while another is on screen', async () => {
    const screen = await (await editor([file('a', 'abc'), file('b', 'xyz')])).send('x:bn\r').sees('│xyz');
    process.kill(screen.child.pid, 'SIGTERM');
    await screen.exited;
    const again = await editor(['b', 'a']);
    await again.send(':bn\r').sees('Restore them?');
    file('b', 'new');
    await again.send('y').sees('b has changed on disk');
    await again.send(':wa\r:bn\r').sees('│new');
    expect(textOf('a')).toBe('bc');
  });

  it('are opened once, whatever the name', async () => {
    const screen = await editor([file('a', 'abc'), './a']);
    await screen.send(':e ./a\r:bn\r').sees('Only one file is open');
  });
});

describe('the findings panel', () => {
  const content = Array.from({ length: 300 }, (_, index) => `item ${index};`.padEnd(16)).join('');

  it('lists every match, takes the focus, filters, and goes to one', async () => {
    const screen = await editor([file('f', content)]);
    await screen.send('/"item"\rF').sees(/300 matches .* 1 of 300[^]*0x00000010 +69 74 65 6d +item 1;/);
    await screen.send('5n').sees('─ 6 of 300');
    await screen.send(`${ctrl('W')}${KEY.down}x`).sees(/FINDINGS {2}0x60 [^]*x does nothing in this panel/);
    await screen.send('/m 299\r').sees(/\d matches with "m 299"/);
    await screen.send('G\r').sees(/VIEW {2}0x12b0 /);
    await screen.send(ctrl('O')).isAt(0x50);
    await screen.sees('with "m 299"');
    await screen.send(KEY.esc).lacks('with "m 299"');
    await screen.send('F').lacks('300 matches');
  });

  it('sits beside the grid in a wide window, follows edits, and takes a click', async () => {
    const screen = await editor([file('f', content)], { columns: 120, rows: 40 });
    await screen.send('/"item"\rF').sees(/│item 0; +│.* 0x00000000/);
    await screen.send('x').sees('299 matches');
    await screen.send(click(100, 4)).sees(/FINDINGS {2}0x2f /);
    await screen.send(KEY.esc).sees('VIEW');
  });
});

describe('words and bits', () => {
  it('little-endian words are shown, moved through and typed as they read', async () => {
    const screen = await editor([file('f', hex('01020304 05060708 09'))]);
    await screen.send(':set words le\r').sees(/04030201 08070605 +09 +│/);
    await screen.send('l').isAt(7);
    await screen.send(`Rdeadbeef${KEY.esc}:w\r`).sees(/04030201 deadbeef[^]*Saved/);
    expect(readFileSync('f')).toEqual(hex('01020304 efbeadde 09'));
  });

  it('bytes typed past the end of little-endian words are all kept', async () => {
    expect(await after(`:set words le\rR0102030405${KEY.esc}`, hex(''))).toEqual(hex('0102030405'));
    expect(await after(`:set words le\r0R01020304${KEY.esc}`, hex('ffff'))).toEqual(hex('02010304'));
  });

  it('0 and $ go to the ends of a row of words as it reads', async () => {
    const screen = await editor([file('f', hex('01020304 05060708'))]);
    await screen.send(':set words le\r0').isAt(3);
    await screen.send('$').isAt(4);
  });

  it.each([
    ['16i', 'A count does not repeat typing'],
    ['2G', 'Ctrl-G goes to an offset'],
  ])('%s says that its count has no effect', async (keys, message) => {
    await (await editor([file('f', 'abcd')])).send(keys).sees(message);
  });

  it('bits are shown and typed', async () => {
    const screen = await editor([file('f', 'AB')]);
    await screen.send(':set bits on\r').sees('01000001 01000010');
    await screen.send('R0112').sees(/01100001 01000010[^]*"2" is not a bit/);
  });

  it.each([
    [':add 1\r', '00ff0304'],
    [`${ctrl('A')}:add -0x04\r`, 'fbfbff00'],
    [':add u16le:1\r', '00000304'],
    [`${ctrl('A')}:add u16be:0x101\r`, '01000405'],
    [':set words le\rl:add 1\r', '00000404'],
    [`${ctrl('A')}:swap 2\r`, 'ffff0403'],
    [':swap 4\r', '0403ffff'],
    [`${ctrl('A')}:swap 3\r`, 'ffff0304'],
    [':add 256\r', 'ffff0304'],
  ])('%j gives %s', async (keys, result) => expect(await after(keys, hex('ffff0304'))).toEqual(hex(result)));

  it(':swap of many blocks equals the plain way', async () => {
    const bytes = Buffer.from(Array.from({ length: 900_000 }, (_, index) => index % 251));
    const swapped = await after(`${ctrl('A')}:swap 3\r`, bytes);
    expect(swapped.equals(bytes.map((_, i) => bytes[i - (i % 3) + 2 - (i % 3)]))).toBe(true);
  });
});

it(':copy c-array gives an array', async () => {
  const screen = await (await editor([file('f', 'AB')])).send('vl:copy c-array\r').sees('Sent 2 bytes');
  expect(atob(/\x1b\]52;c;(.*?)\x07/.exec(screen.output)![1])).toBe(
    'unsigned char data[2] = {\n  0x41, 0x42\n};\n',
  );
});

it('the help can be searched, and explains the colours', async () => {
  const screen = await editor([file('f', 'abc')]);
  await screen.send('?/undo').sees(/Help: undo[^]*u {2}Ctrl-U/);
  expect(screen.text).not.toContain('Move');
  await screen.send(`${KEY.esc}:help colours\r`).sees('edited, and not yet saved');
});

it(':set compare aligned compares equal offsets only', async () => {
  const text = 'The quick brown fox jumps over the lazy dog';
  const screen = await (
    await editor([file('a', text), '--compare', file('b', `>${text}`)])
  ).sees(/ -- 54 68/);
  await screen.send(':set compare aligned\r').sees(/00000000 {2}54 68[^]*difference 1 of \d/);
  await screen.send('i3e').sees('no differences');
});

describe('colours', () => {
  const codes = (output: string) =>
    [...output.matchAll(/\x1b\[([\d;]*)m/g)].map(([, code]) => code).join(' ');

  it.each([
    ['linux', /\b[34]\d\b/, /8;5;|\b(9|10)\d\b/],
    ['vt100', /\b7\b/, /\b([349]\d|10\d)\b/],
  ])('on %s are only those that it has', async (TERM, some, none) => {
    const screen = await editor([file('f', 'a\0é\xff')], { env: { TERM } });
    await screen.send('mlv/61\r?').sees('Help');
    expect(codes(screen.output)).toMatch(some);
    expect(codes(screen.output)).not.toMatch(none);
    const dump = hexvInTerminal(['dump', '--find', '61', 'f'], { env: { TERM } });
    await dump.ends();
    expect(codes(dump.output)).toMatch(/\d/);
    expect(codes(dump.output)).not.toMatch(none);
  });

  it('bring no warning when NO_COLOR meets FORCE_COLOR', async () => {
    const screen = await editor([file('f', 'GIF89a....')], { env: { NO_COLOR: '1', FORCE_COLOR: '1' } });
    await (await screen.sees('GIF ·')).send('\tI:hash\r').sees('Checksums');
    await screen.ends('qq');
    expect(screen.output).not.toContain('FORCE_COLOR');
  });
});

it('two commands on one key are an error', () => {
  const feature = (name: string) => ({
    commands: [{ title: '', commands: [{ name, keys: ['k'], help: '', run: () => () => {} }] }],
  });
  expect(() => new Registry([feature('one'), feature('two')])).toThrow(
    '"one" and "two" both have the key "k"',
  );
});
