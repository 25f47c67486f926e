import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { settle } from '../../src/storage/settle.js';
import { runToEnd } from '../../src/support/job.js';
import { hexv, shell } from '../support/command.js';
import { withFault } from '../support/faults.js';
import { itOnLinux } from '../support/needs.js';
import { file, randomBytes, stateFiles } from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

const OLD = randomBytes(200_000);
const NEW = Buffer.from(OLD);
NEW.write('ABCD', 10);
NEW.write('EFGH', 150_000);

/** Kills a save of `f` between its two writes, and returns what the file then holds. */
function interrupt() {
  hexv(['patch', file('f', OLD), '10', '41424344', '150000', '45464748'], {
    env: withFault('kill:writeSync:4'),
  });
  const half = readFileSync('f');
  expect([half.equals(OLD), half.equals(NEW)]).toEqual([false, false]);
  return half;
}

const settled = (path: string) => runToEnd(settle(resolve(path))).join('\n');
const journals = () => stateFiles('journals').filter((name) => name.endsWith('.journal'));

function expectRepaired(path: string) {
  expect(hexv(['dump', '-l1', path]).err).toContain('a save was interrupted');
  expect(settled(path)).toContain('finished an interrupted save');
  expect([readFileSync(path).equals(NEW), journals()]).toEqual([true, []]);
}

describe('a half-written file is repaired', () => {
  it('after a rename', () => {
    interrupt();
    renameSync('f', 'g');
    expectRepaired('g');
  });

  itOnLinux('after a move to another file system', async () => {
    const folder = mkdtempSync('/dev/shm/hexv-test-');
    onTestFinished(() => rmSync(folder, { recursive: true }));
    expect(statSync(folder).dev).not.toBe(statSync('.').dev);
    interrupt();
    shell(`mv f ${folder}/g`);
    await (await editor([`${folder}/g`], { columns: 160 })).sees('finished an interrupted save');
    expect(readFileSync(`${folder}/g`).equals(NEW)).toBe(true);
  });

  it('after it went away and came back with a new inode', () => {
    interrupt();
    shell('cp -p f away && mv away f');
    expectRepaired('f');
  });

  it.each(['mv f g', 'cp -p f g && rm f'])('after %s, though another file was saved in its place', (move) => {
    interrupt();
    shell(move);
    expect(hexv(['patch', file('f', OLD), '0', '00']).err).toContain('moved or replaced');
    expect(hexv(['patch', 'f', '1', '00']).err).toBe('');
    expectRepaired('g');
  });
});

describe('a journal is not applied to', () => {
  it('a copy, while the file itself is still there', () => {
    const half = interrupt();
    shell('cp -p f copy');
    expect(hexv(['dump', '-l1', 'copy']).err).toContain('looks like a copy');
    expect(settled('copy')).toContain('looks like a copy');
    expect(readFileSync('copy').equals(half)).toBe(true);
    expectRepaired('f');
  });

  it.each(['f', 'g'])('a file %s with the same bytes that was written at another time', (name) => {
    const half = interrupt();
    renameSync('f', 'elsewhere');
    utimesSync(file(name, half), 1e9, 1e9);
    expect(settled(name)).toContain('left it alone');
    expect(readFileSync(name).equals(half)).toBe(true);
    expectRepaired('elsewhere');
  });

  it('a file that differs outside the edits, even if it got the old inode number', () => {
    const other = interrupt();
    other[other.length - 1] ^= 1;
    rmSync('f');
    expect([settled(file('g', other)), hexv(['dump', '-l1', 'g']).err]).toEqual(['', '']);
    expect(readFileSync('g').equals(other)).toBe(true);
  });

  it('whole copies of the old and the new content', () => {
    interrupt();
    rmSync('f');
    expect([settled(file('old', OLD)), settled(file('new', NEW)), journals().length]).toEqual(['', '', 1]);
  });
});

it('the temporary file of an interrupted save is removed after its folder is moved', () => {
  mkdirSync('a');
  hexv(['patch', file('a/f', OLD), '--insert', '0', '41'], { env: withFault('kill:renameSync:2') });
  renameSync('a', 'b');
  expect(readdirSync('b')).toHaveLength(2);
  expect(settled('b/f')).toContain('the file is as it was');
  expect(readdirSync('b')).toEqual(['f']);
});
