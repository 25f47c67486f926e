import { linkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { applyChange, splice } from '../../src/bytes/change.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { FillSource, readRange } from '../../src/bytes/source.js';
import { contentOf, openFile } from '../../src/storage/open-file.js';
import { save } from '../../src/storage/save.js';
import { runToEnd } from '../../src/support/job.js';
import { file, hex, randomBytes, seeded, stateFiles } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';

describe.each([
  { kind: 'a paged file', snapshotLimit: 0, isLinked: false },
  { kind: 'a paged, hard-linked file', snapshotLimit: 0, isLinked: true },
  { kind: 'a small file', snapshotLimit: undefined, isLinked: false },
])('$kind', ({ snapshotLimit, isLinked }) => {
  it('matches a plain array through random edits, saves, undos and reopens', async () => {
    const random = seeded(7);
    // Above the size that is read whole, so that it is still paged after a save by rename.
    let versions = [randomBytes(snapshotLimit === 0 ? (1 << 20) + 9000 : 9000)];
    let current = 0;
    file('f', versions[0]);
    if (isLinked) linkSync('f', 'link');
    let editor = bareEditor('f', { snapshotLimit });
    for (let step = 0; step < 500; step++) {
      const model = versions[current];
      const at = random(3) === 0 ? model.length - 1 - random(3) : random(model.length - 4);
      const typed = randomBytes(1 + random(3), step);
      const edit = async (keys: string, removed: number, inserted: Buffer) => {
        await editor.press(`:${at}\r${keys}\x1b`);
        versions = [
          ...versions.slice(0, ++current),
          Buffer.concat([model.subarray(0, at), inserted, model.subarray(at + removed)]),
        ].slice(-30);
        current = versions.length - 1;
      };
      const choice = random(20);
      if (choice < 5) await edit(`R${typed.toString('hex')}`, typed.length, typed);
      else if (choice < 6) await edit(`i${typed.toString('hex')}`, 0, typed);
      else if (choice < 8) await edit('x', 1, hex(''));
      else if (choice < 12 && current > 0) await editor.press('u').then(() => current--);
      else if (choice < 14 && current + 1 < versions.length) await editor.press('\x12').then(() => current++);
      else if (choice >= 14) {
        expect((await editor.press(':w\r')).message?.text).toMatch(/^Saved/);
        expect(readFileSync(isLinked ? 'link' : 'f').equals(model)).toBe(true);
        if (choice === 19) [editor, versions, current] = [bareEditor('f', { snapshotLimit }), [model], 0];
      }
      expect(editor.bytes().equals(versions[current]), `step ${step}`).toBe(true);
    }
  });
});

describe('a save', () => {
  const filled = (tree: PieceTree, to: number) =>
    applyChange(tree, [splice(tree, 0, to, PieceTree.of(new FillSource(hex('55'), 3 << 20)))]);

  it.each([
    ['in place', 3 << 20],
    ['by rename', 5],
  ])('%s can be cancelled at any step, and then tried again', (_, to) => {
    const before = randomBytes(4 << 20);
    const base = openFile(file('f', before));
    const document = filled(contentOf(base), to);
    const after = readRange(document, 0, Infinity);
    let steps = 1;
    for (; ; steps++) {
      const job = save({ document, path: 'f', base, keepsOldBytes: true });
      if (Array.from({ length: steps }, () => job.next()).some(({ done }) => done)) break;
      job.return(undefined as never);
      expect([readFileSync('f').equals(before), readdirSync('.'), stateFiles('journals')]).toEqual([
        true,
        ['f'],
        [],
      ]);
    }
    expect(steps).toBeGreaterThan(4);
    expect(readFileSync('f').equals(after)).toBe(true);
  });

  it('in place leaves every earlier reader of the file with the old bytes', () => {
    const before = randomBytes(4 << 20);
    const [earlier, base] = [openFile(file('f', before)), openFile('f')];
    const { ino } = statSync('f');
    runToEnd(
      save({
        document: filled(contentOf(base), 3 << 20).slice(0, 3_500_000),
        path: 'f',
        base,
        keepsOldBytes: true,
      }),
    );
    expect(statSync('f')).toMatchObject({ ino, size: 3_500_000 });
    for (const { source } of [earlier, base])
      expect(readRange(source, 0, Infinity).equals(before)).toBe(true);
  });

  it('is refused if the file changes while it is being prepared', () => {
    const base = openFile(file('f', randomBytes(4 << 20)));
    const job = save({ document: filled(contentOf(base), 5), path: 'f', base });
    job.next();
    file('f', Buffer.alloc(4 << 20, 1));
    expect(() => runToEnd(job)).toThrow('during the save');
    expect(readFileSync('f')[0]).toBe(1);
  });
});
