import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv } from '../support/command.js';
import { build, itWithLlvm } from '../support/executables.js';
import { ihex } from '../support/firmware.js';
import { file, textOf } from '../support/sandbox.js';
import { editor, KEY } from '../support/terminal.js';

const PNG = readFileSync(new URL('../samples/dot.png', import.meta.url));
const SPOIL = `:0x2f\rR6d${KEY.esc}`;

describe("a save that spoils a template's checksum", () => {
  it.each([':wq\r', 'ZZ', 'qy'])('asks before %j quits', async (keys) => {
    const screen = await editor([file('a.png', PNG)], { columns: 120 });
    await screen.send(SPOIL + keys).sees('1 checksum is stale (:repair mends that). Quit all the same?');
    await screen.send(KEY.esc).lacks('all the same');
    expect(await screen.ends(':repair\r:wq\r')).toBe(0);
    expect(hexv(['struct', '--check', 'a.png']).status).toBe(0);
  });

  it('says so once', async () => {
    const screen = await editor([file('a.png', PNG)]);
    await screen.send(`${SPOIL}:w\r`).sees('1 checksum is stale');
    expect(await screen.ends(`R6e${KEY.esc}:wq\r`)).toBe(0);
  });

  it('is not held up by :wq! or :wa', async () => {
    expect(await (await editor([file('a.png', PNG)])).ends(`${SPOIL}:wq!\r`)).toBe(0);
    const screen = await editor([file('b.png', PNG), file('c', 'abc')]);
    await screen.send(`${SPOIL}:bn\rx:wa\r`).sees(/Every file is saved[^]*b.png.*1 checksum is stale/);
    expect(textOf('c')).toBe('bc');
  });

  for (const target of ['arm64-apple-macos11', 'x86_64-windows'])
    itWithLlvm(`is noticed and repaired in the image of ${target}`, async () => {
      const path = build(target);
      if (target.includes('windows')) {
        // The linker leaves the checksum at 0, which means that there is none.
        const checksum = readFileSync(path).readUInt32LE(60) + 88;
        hexv(['patch', path, String(checksum), '01']);
        hexv(['struct', '--repair', path]);
      }
      const screen = await editor(['--image', path]);
      await screen.send(`:@greeting\rR4a${KEY.esc}:w\r`).sees('1 checksum is stale');
      await screen.send(':repair\r').sees('Repaired 1 checksum');
      expect(await screen.ends(':wq\r')).toBe(0);
      expect(hexv(['struct', '--check', path]).status).toBe(0);
      expect(readFileSync(path).includes('Jello')).toBe(true);
    });
});

describe('a save under another name', () => {
  it('says that an image keeps its format', async () => {
    const screen = await editor(['--image', file('a.hex', `${ihex(0, 0, 'abc')}\n${ihex(1, 0)}\n`)]);
    await screen.send(':w b.hex\r').sees(/Saved b.hex \(\d+ bytes\)\./);
    await screen.send(':w b.bin\r').sees('it is still Intel HEX');
  });

  it('does not replace another open file', async () => {
    const screen = await editor([file('a', 'aaa'), file('b', 'bbb')]);
    await screen.send(':w! b\r').sees('b is open as another file');
    expect(textOf('b')).toBe('bbb');
  });
});
