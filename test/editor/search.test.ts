import { describe, expect, it } from 'vitest';
import { file, sparseFile, textOf } from '../support/sandbox.js';
import { editor, KEY, shellInTerminal } from '../support/terminal.js';

const MATCH = 220;

describe('searching', () => {
  it('lights and counts the matches, goes both ways, and says when it wraps', async () => {
    const screen = await editor([file('f', `..ab....ab${'.'.repeat(999)}ab`)]);
    await screen.send('/"ab"\r').sees(/0x2 \(2\).*1 of 3/);
    expect(screen.textOn(MATCH, 2)).toBe('6261 62bab');
    await screen.send('nn').sees(/\(1009\).*3 of 3/);
    await screen.send('n').sees(/\(2\).*1 of 3.*\n Wrapped to the start/);
    await screen.send('N').sees(/\(1009\).*\n Wrapped to the end/);
    await screen.send('h').sees('3 matches');
    await screen.send(KEY.esc).lacks('matches');
    await screen.send('/zzz\r').sees('Not found: "zzz" (text: 7a 7a 7a)');
  });

  it('shows how it reads the input as it is typed', async () => {
    const screen = await editor([file('f', 'face')]);
    await screen.send('/fa?e').sees('hex: fa ?e');
    await screen.send('t').sees('text: 66 61 3f 65 74');
    await screen.send('\x15u16le:1').sees('bytes: 01 00');
    await screen.send('\x15/f+/i').sees('regular expression, any case');
    await screen.send('\x15/(/').sees('missing closing )');
    await screen.send('\x03\t/face').sees('text: 66 61 63 65');
  });

  it('sees unsaved edits, in the current encoding', async () => {
    const screen = await editor(['--encoding', 'utf-16le', file('f', Buffer.from('xa', 'utf16le'))]);
    await screen.send(`\tGab${KEY.esc}g/AB\r`).sees('Not found');
    await screen.send('/"AB"i\r').sees(/\(2\).*1 of 1/);
    await screen.send('u').sees('0 matches');
  });

  it('keeps keys alive on a huge file, and stops at Esc', async () => {
    const screen = await editor([sparseFile('f', 2 ** 40)]);
    await screen.send('/0102\r').sees(/Searching .* \d+%/);
    await screen.send('j').isAt(16);
    await screen.send(KEY.esc).sees('Searching cancelled');
    expect(await screen.ends('q')).toBe(0);
  });

  it('applies --find and --highlight to a pipe as it arrives', async () => {
    const screen = await shellInTerminal(`printf abcc | hexv --find '"c"' --highlight '2:2 green late'`).sees(
      /\(2\).*1 of 2/,
    );
    expect(screen.line(-2)).toContain(' late ');
  });

  it('starts at the first match of --find', async () => {
    const screen = await editor(['--find', '"c"', file('f', 'abcc')]);
    await screen.sees(/\(2\).*1 of 2/);
    expect(screen.text).toContain('n next');
  });
});

describe('replacing', () => {
  it('asks at each match, from the cursor round to it again', async () => {
    const screen = await editor([file('f', 'aa-aa-aa-aa-aa')]);
    await screen.send(':7\r\traa\rbbb\r').sees('Replace the match at 0x6?');
    await screen.send('y').sees('at 0xa?');
    await screen.send('ny').sees('at 0x0?');
    await screen.send('a').sees('Replaced 4 matches');
    await screen.ends(':wq\r');
    expect(textOf('f')).toBe('bbb-bbb-bbb-aa-bbb');
  });

  it('keeps to the selection', async () => {
    const screen = await editor([file('f', 'aaaaaaa')]);
    await screen.send(':select 1:5\r:replace-all "aa" ""\r').sees('Replaced 2 matches');
    await screen.ends(':wq\r');
    expect(textOf('f')).toBe('aaa');
  });

  it('leaves thousands of replacements to be recovered', async () => {
    const first = await editor([file('f', 'ab'.repeat(3000))]);
    await first.send(':replace-all 61 "xy"\r').sees('Replaced 3,000');
    first.child.kill('SIGTERM');
    await first.exited;
    await (await editor(['f'])).ends('y:wq\r');
    expect(textOf('f') === 'xyb'.repeat(3000)).toBe(true);
  });

  it('makes 100,000 replacements one undo step', async () => {
    const screen = await editor([file('f', 'ab'.repeat(100_000))]);
    await screen.send(':replace-all 61 "xy"\r').sees('Replaced 100,000 matches');
    await screen.send('G').isAt(299_999);
    await screen.send('u').lacks('modified');
    await screen.ends('\x12:wq\r');
    expect(textOf('f') === 'xyb'.repeat(100_000)).toBe(true);
  });
});
