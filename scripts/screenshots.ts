// Remakes screenshots/ from the built program, run in a pseudo-terminal. Names given as arguments pick a few.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { enterSandbox, leaveSandbox, ROOT } from '../test/support/sandbox.js';
import { closeTerminals, editor, KEY, type Pty } from '../test/support/terminal.js';
import { savePicture, type Background } from './screen-picture.js';

const LARGE = { columns: 200, rows: 50 };

async function edited(): Promise<Pty> {
  const screen = await editor(['hello.txt']);
  await screen.send(`:7\r\tRHEXV${KEY.esc}:0x19\r`).isAt(0x19);
  return screen.sees('modified');
}

const SCENES: Record<string, [Background, () => Promise<Pty>]> = {
  editor: ['dark', edited],
  light: ['light', edited],
  large: ['dark', () => editor(['-R', '-s', '0x120', '/bin/ls'], LARGE)],
  width: [
    'dark',
    async () =>
      (await editor(['table.txt'], { flavour: 'unicode11' })).send(':0x37\r:probe\r').sees('terminal 1!'),
  ],
  help: ['dark', async () => (await editor(['hello.txt'])).send('?').sees('Help')],
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES)) {
  const [background, stage] = SCENES[name];
  enterSandbox();
  cpSync(join(ROOT, 'test/samples'), '.', { recursive: true });
  const screen = await stage();
  savePicture(screen, join(ROOT, `screenshots/${name}.png`), background, screen.terminal.cols > 140 ? 1 : 2);
  await closeTerminals();
  leaveSandbox();
}
