// Remakes screenshots/ from the built program, run in a pseudo-terminal. Names given as arguments pick a few.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { png } from '../test/support/png.js';
import { buildGate } from '../test/support/code.js';
import { hexvJson } from '../test/support/command.js';
import { enterSandbox, file, leaveSandbox, ROOT, textOf } from '../test/support/sandbox.js';
import { closeTerminals, ctrl, editor, KEY, type Pty } from '../test/support/terminal.js';
import { savePicture, type Background } from './screen-picture.js';

const WIDE = { columns: 140, rows: 24 };
const LARGE = { columns: 200, rows: 50 };

const PROGRAM = '/bin/ls';

/** Waits for the overview strip. */
const withOverview = (screen: Pty): Promise<Pty> => screen.sees(/[▒▓]/);

async function edited(): Promise<Pty> {
  const screen = await editor(['hello.txt']);
  await screen.send(`:7\r\tRHEXV${KEY.esc}:0x19\r`).isAt(0x19);
  return screen.sees('modified');
}

const SCENES: Record<string, [Background, () => Promise<Pty>]> = {
  editor: ['dark', edited],
  light: ['light', edited],
  large: ['dark', async () => withOverview(await editor(['-R', '-s', '0x120', PROGRAM], LARGE))],
  width: [
    'dark',
    async () => {
      const screen = await editor(['report.txt'], { flavour: 'unicode11' });
      await screen.send('\t:probe\r').sees('differs on');
      await screen.send(':table\r').sees('1 of 2');
      return screen.send('j\r').sees(/alone\)/);
    },
  ],
  highlights: [
    'dark',
    async () => {
      const fields = [
        '0:4 yellow magic',
        '4:5 green identity',
        '0x10:2 cyan type',
        '0x12:2 blue machine',
        '0x18:8 magenta entry point',
        '0x20:16 red tables',
      ];
      const screen = await editor([...fields.flatMap((field) => ['--highlight', field]), PROGRAM], {
        columns: 134,
        rows: 30,
      });
      return withOverview(await screen.send('I/1803\r:0x18\r').sees(/matches.*entry point/));
    },
  ],
  compare: [
    'dark',
    async () => {
      file(
        'edited.txt',
        textOf('hello.txt').replace('hexv', 'HEXV 🚀').replace('日本語', '').replace('é', 'e'),
      );
      return (
        await (
          await withOverview(await editor(['hello.txt', '--compare', 'edited.txt']))
        ).sees(/\d differences/)
      )
        .send('}}')
        .sees('difference 2');
    },
  ],
  overview: [
    'dark',
    async () => {
      const [program, text] = [readFileSync(PROGRAM), readFileSync(join(ROOT, 'package-lock.json'))];
      file(
        'firmware.img',
        Buffer.concat([program, Buffer.alloc(70_000), text, gzipSync(program), Buffer.alloc(30_000, 0xff)]),
      );
      const screen = await editor(['--highlight', '0:64 cyan header', 'firmware.img']);
      return withOverview(await screen.send(`:20%\rR90${KEY.esc}/"node_modules/ink"\r`).sees('1 of'));
    },
  ],
  strings: [
    'dark',
    async () =>
      (await editor([file('mixed.bin', Buffer.concat([readFileSync('hello.txt'), readFileSync(PROGRAM)]))]))
        .send(':strings\r')
        .sees('Strings'),
  ],
  findings: [
    'dark',
    async () => {
      const screen = await editor(['hello.txt']);
      await screen.send('/f0 9f\rF').sees('7 matches');
      return withOverview(await screen.send(`${ctrl('w')}jj`).sees('3 of '));
    },
  ],
  structure: [
    'dark',
    async () => {
      const pixels = Buffer.from(Array.from({ length: 181 }, (_, index) => (index * index) >> 3));
      const picture = png({ width: 60, title: 'Sunrise', depthAndColour: '08 02', pixels });
      const screen = await editor([file('picture.png', picture)], WIDE);
      await screen.send(`T${ctrl('w')}jjljjjl:0x2f\r`).sees('"Sunrise"');
      await screen.send('e"Sunset over the bay"\r').sees('crc: ');
      await screen.sees('no problems');
      return screen.sees(() => screen.cell(11, 7).getFgColor() === screen.cell(14, 7).getFgColor());
    },
  ],
  disassembly: [
    'dark',
    async () => {
      const rows = hexvJson(['disasm', buildGate(), '--function', 'main']);
      const steps = rows.findIndex(({ mnemonic }) => mnemonic === 'jne');
      const screen = await withOverview(await editor(['gate'], { columns: 152, rows: 26 }));
      return screen.send(`D${ctrl('w')}/main\r${steps}jei`).sees('Inverted');
    },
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
