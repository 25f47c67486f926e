import { describe, it } from 'vitest';
import { file } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

const TABLE = '| ab | c |\n| 日本 | d |\n| ⚠️ | g |\n';

describe(':table', () => {
  it('lists the causes, and goes to one with its whole message', async () => {
    const screen = await editor([file('f', TABLE)]);
    await screen
      .send(':table\r')
      .sees(/Crooked tables[^]*2:3 +日本 takes 4 cells[^]*3:3 .* takes 2 cells in kitty/);
    await screen.send('j').sees(/U\+26A0\s+alone/);
    await screen.send('\r').isAt(28);
    await screen.sees(/VS Code[^]*U\+26A0\s+alone/);
  });

  it('judges for one terminal, and refuses an unknown one', async () => {
    const screen = await editor([file('f', TABLE.replace('日本', 'cd'))]);
    await screen.send(':table kitty\r').sees('No crooked table was found for kitty');
    await screen.send(':table kity\r').sees('did you mean "kitty"');
    await screen.send(':table xterm\r').sees('takes 1 cell in xterm');
  });

  it('says so when a table cannot be read, and goes on', async () => {
    const screen = await editor([file('f', Buffer.from('| é |\n| a |\n', 'latin1'))]);
    await screen.send(':table\r').sees('is not UTF-8 text');
    await screen.send('q').lacks('Crooked');
    await screen.send('l').isAt(1);
  });
});

describe("the inspector's verdict", () => {
  it('has one line at 80x24, with the age', async () => {
    const screen = await editor([file('f', '⚠️日\u{1fae8}')]);
    await screen.send('\tI').sees(/^ Unicode 4; 2 cells in kitty.*, but 1 in VS Code.* more$/m);
    await screen.send(':6\r').sees('Unicode 1.1; 2 cells in every terminal');
    await screen.send(':9\r').sees(/New in Unicode 15; 2 cells in kitty.*, but 1 in VS Code and PuTTY/);
  });
});
