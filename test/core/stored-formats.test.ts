// Each fixture was written by the release that brought in its version. None may ever change.
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../src/editor/core/settings-file.js';
import { REGISTRY } from '../../src/editor/features/index.js';
import { memoryPath } from '../../src/storage/highlight-file.js';
import { readJournal } from '../../src/storage/journal.js';
import { fileKey } from '../../src/storage/state-folder.js';
import { hexv } from '../support/command.js';
import { file, fixture, stateFolder, textOf } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

/** Where the state of a file belongs, less its extension. */
function statePath(kind: string, name: string) {
  mkdirSync(stateFolder(kind), { recursive: true });
  return `${stateFolder(kind)}/${fileKey(realpathSync(name), statSync(name, { bigint: true }))}`;
}

describe('version 1', () => {
  it('of a patch script applies and reverses', () => {
    const before = 'The quick brown fox jumps over the lazy dog, and over the gate too.';
    hexv(['patch', file('f', before), '--script', fixture('patch-1.txt')]);
    expect(textOf('f')).toBe('The quick red fox jumps over the lazy dog, and over the gate too!\n');
    hexv(['patch', 'f', '--script', fixture('patch-1.txt'), '--reverse']);
    expect(textOf('f')).toBe(before);
  });

  it('of a journal finishes its save', async () => {
    expect(readJournal(fixture('journal-1.bin')).extents.map(({ offset }) => offset)).toEqual([0, 8999]);
    // A journal names its file by path and inode, so those alone are made to fit.
    const { ino } = statSync(file('f', 'X'.padEnd(9000, 'a')));
    const text = readFileSync(fixture('journal-1.bin'), 'latin1').slice(0, -32);
    const body = Buffer.from(
      text.replace('/data/j', realpathSync('f')).replace(/"inode":"\d+"/, `"inode":"${ino}"`),
      'latin1',
    );
    file(
      `${statePath('journals', 'f')}.journal`,
      Buffer.concat([body, createHash('sha256').update(body).digest()]),
    );
    expect(hexv(['patch', 'f', '1', '61']).err).toContain('finished an interrupted save');
    expect(textOf('f')).toBe(`${'X'.padEnd(8999, 'a')}Y`);
  });

  it('of a recovery file restores every kind of edit', async () => {
    const { ino, mtimeNs } = statSync(file('f', '0123456789'), { bigint: true });
    const stem = `${statePath('recovery', 'f')}.gone_1_1`;
    file(
      `${stem}.json`,
      textOf(fixture('recovery-1.json')).replace(/"base":"[^"]*"/, `"base":"${ino} 10 ${mtimeNs}"`),
    );
    cpSync(fixture('recovery-1.data'), `${stem}.data`);
    await (await editor(['f'])).ends('y:wq\r');
    expect(textOf('f')).toBe(`!${'z'.repeat(300)}0qrs4765--`);
  });

  it('of highlights comes back with its position', async () => {
    mkdirSync(stateFolder('files'), { recursive: true });
    cpSync(fixture('highlights-1.json'), memoryPath(file('f', 'MZ..ab..ab')));
    const screen = await (await editor(['f'])).isAt(7);
    await screen.send('M').sees('Highlights');
    expect(screen.text).toMatch(/0x00000000:2 +red +magic[^]*"ab" +green +pair/);
  });

  it('of the settings is read whole', () => {
    expect(parseSettings(REGISTRY, textOf(fixture('settings-1.conf')))).toEqual({
      mistakes: [],
      settings: {
        columns: 8,
        group: 2,
        upper: true,
        offsetBase: 10,
        encoding: 'Shift-JIS',
        ambiguousWide: true,
        theme: 'colour-blind',
        bits: false,
        littleEndian: false,
        mouse: false,
        features: new Map([
          ['inspector', true],
          ['overview', false],
          ['remember', false],
        ]),
        bindings: new Map([
          ['Ctrl-F', 'find'],
          ['F5', 'copy hex'],
          ['x', ''],
        ]),
      },
    });
  });
});

it('version 2 of a recovery file restores every kind of edit, whatever the inode and the time', async () => {
  const stem = `${statePath('recovery', file('f', '0123456789'))}.gone_1_1`;
  for (const extension of ['json', 'data'])
    cpSync(fixture(`recovery-2.${extension}`), `${stem}.${extension}`);
  await (await editor(['f'])).ends('y:wq\r');
  expect(textOf('f')).toBe(`!${'z'.repeat(300)}0qrs4765--`);
});
