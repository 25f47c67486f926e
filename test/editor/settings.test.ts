import { describe, expect, it } from 'vitest';
import { file, settingsFile } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

describe('settings', () => {
  it('change at once with :set, which completes and lists them', async () => {
    const screen = await editor([file('f', 'jklmnopqrstuvwxyz')]);
    await screen
      .send(':set columns 8\r:set group=4\r:set up\ton\r:set offsets decimal\r')
      .sees('00000016  7A');
    expect(screen.line(2)).toBe(' 00000000  6A6B6C6D 6E6F7071 │jklmnopq │');
    await screen.send(':set theme colour-blind\r:set\r').sees(/theme colour-blind/);
    await screen.send('\r4\r').sees('00000012  76777879');
    await screen.send(':set colums 4\r').sees('did you mean "columns"');
  });

  it('come from a file, whose mistakes are named by line', async () => {
    settingsFile(
      '\ufeffversion = 1\r\n# a comment\r\ncolumns = 4\r\nupper = maybe\r\nbind Ctrl+N goto +2\r\nbind x none\r\nbind F5 nonsense\r\n',
    );
    const screen = await editor([file('f', 'abcdefgh')], { columns: 300 });
    expect(screen.text).toMatch(
      /2 mistakes in .*line 4: unknown value "maybe".*line 7: unknown command "nonsense"/s,
    );
    await screen.send('x\x0e').isAt(2);
    expect(screen.line(2)).toContain('│abcd │');
  });

  it('give way to flags, and show bound keys in the hints', async () => {
    settingsFile('columns 4\nbind Q q\nbind q none\n');
    const screen = await editor(['-c2', file('f', 'abcd')]);
    expect(screen.text).toMatch(/│ab │[^]*Q quit/);
    expect(await screen.ends('Q')).toBe(0);
  });
});
