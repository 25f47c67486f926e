import { linkSync, mkdirSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { expect } from 'vitest';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { Input } from '../../src/cli/io/input.js';
import { contentOf, openFile } from '../../src/storage/open-file.js';
import { save } from '../../src/storage/save.js';
import { settle } from '../../src/storage/settle.js';
import { ignoreErrors } from '../../src/support/errors.js';
import { runToEnd } from '../../src/support/job.js';
import { hexv, shell } from '../support/command.js';
import { withFault } from '../support/faults.js';
import { itOnLinux } from '../support/needs.js';
import { file, randomBytes } from '../support/sandbox.js';

/** How many descriptors lead into this test's sandbox. */
const openCount = () =>
  readdirSync('/proc/self/fd').filter((fd) =>
    ignoreErrors(() => readlinkSync(`/proc/self/fd/${fd}`).startsWith(`${realpathSync('..')}/`)),
  ).length;

for (const [kind, size, removed, isLinked, expected] of [
  ['a small file in place', 100, 1, false, 0],
  ['a small file by rename', 100, 0, false, 0],
  ['a small, hard-linked file', 100, 0, true, 0],
  ['a large file in place', 2 << 20, 1, false, 1],
] as const)
  itOnLinux(`saving ${kind} again and again holds no more descriptors`, () => {
    const before = randomBytes(size);
    file('f', before);
    if (isLinked) linkSync('f', 'link');
    const first = openFile('f');
    for (let [round, base] = [0, first]; round < 10; round++) {
      const document = PieceTree.concat([PieceTree.from(Buffer.of(round)), contentOf(base).slice(removed)]);
      base = runToEnd(save({ document, path: 'f', base, keepsOldBytes: true })).reopen();
      expect(openCount()).toBe(expected);
    }
    expect(readRange(first.source, 0, Infinity).equals(before)).toBe(true);
  });

itOnLinux('a cancelled save closes what it opened', () => {
  const base = openFile(file('f', randomBytes(2 << 20)));
  const document = PieceTree.from(Buffer.alloc(2 << 20));
  for (let steps = 1; steps <= 3; steps++) {
    const job = save({ document, path: 'f', base, keepsOldBytes: true });
    for (let step = 0; step < steps; step++) expect(job.next().done).toBe(false);
    job.return(undefined as never);
    expect(openCount()).toBe(1);
  }
});

itOnLinux('a repair closes its journal', () => {
  hexv(['patch', file('f', 'abc'), '0', '41424344', '--extend'], { env: withFault('kill:writeSync:3') });
  expect([runToEnd(settle(realpathSync('f'))).length, openCount()]).toEqual([1, 0]);
});

itOnLinux('an open that fails holds no descriptor', () => {
  mkdirSync('folder');
  expect(() => openFile('folder')).toThrow('is a directory');
  expect(() => new Input('folder', {})).toThrow('is a directory');
  expect(() => new Input(file('f', 'abc'), { skip: 'nonsense' })).toThrow();
  expect(openCount()).toBe(0);
});

itOnLinux('a command reads more files than it may have open', () => {
  const line =
    'for i in $(seq 100); do printf a >f$i; done; ulimit -n 40; hexv find 61 -s 1/0 f*; hexv find 61 f* | wc -l';
  const { out, err } = shell(line);
  expect(out).toBe('100\n');
  expect(err).not.toContain('too many open files');
});
