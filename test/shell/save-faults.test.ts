import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { settle } from '../../src/storage/settle.js';
import { runToEnd } from '../../src/support/job.js';
import { hexv } from '../support/command.js';
import { withFault } from '../support/faults.js';
import {
  environment,
  file,
  HEXV,
  randomBytes,
  sparseFile,
  stateFiles,
  stateFolder,
} from '../support/sandbox.js';
import { editor } from '../support/terminal.js';

const OLD = randomBytes(20_000);
const TWO_PLACES = ['10', '41424344', '15000', '45464748'];

const KINDS = {
  'in place': { args: TWO_PLACES },
  appending: { args: ['19998', '414243444546', '--extend'] },
  'editing and cutting the end': { args: ['10', '41424344', '--delete', '9000..'] },
  'by rename': { args: ['--insert', '10', '41'] },
  'inserting into a hard-linked file': { args: ['--insert', '10', '41'], isLinked: true },
  'deleting from a hard-linked file': { args: ['--delete', '10:5'], isLinked: true },
  'to a new file': { args: [...TWO_PLACES, '-o', 'out'], target: 'out' },
};

describe.each(Object.entries(KINDS))(
  'a save %s',
  (_, { args, isLinked, target = 'f' }: { args: string[]; isLinked?: boolean; target?: string }) => {
    const content = () => (existsSync(target) ? readFileSync(target).toString('hex') : 'absent');

    /** Runs the save once for each file-system call that it makes, with the fault at that call. */
    function* faulted(kind: string) {
      const attempt = (fault: string) => {
        for (const name of readdirSync('.')) rmSync(name);
        rmSync(stateFolder('journals'), { recursive: true, force: true });
        file('f', OLD);
        if (isLinked) linkSync('f', 'link');
        const before = content();
        return { before, ...hexv(['patch', 'f', ...args], { env: withFault(fault) }) };
      };
      const { before, err } = attempt('count');
      const after = content();
      expect(Number(err)).toBeGreaterThan(20);
      for (let call = 1; call <= Number(err); call++)
        yield { ...attempt(`${kind}:${call}`), before, after, call };
    }

    const strays = () => readdirSync('.').filter((name) => !['f', 'link', target].includes(name));

    it('leaves the file whole, and says which, when any one call fails', () => {
      for (const { status, err, before, after, call } of faulted('fail')) {
        expect({
          call,
          err,
          isRight: content() === (status === 0 ? after : before),
          strays: strays(),
        }).toEqual({ call, err, isRight: true, strays: [] });
        if (status !== 0) expect(err).toMatch(/^hexv: .*input\/output error.*\n$/);
      }
    });

    it('is wholly old or wholly new after a kill at any call and the next open', () => {
      const outcomes = new Set();
      for (const { signal, before, after, call } of faulted('kill')) {
        expect(signal).toBe('SIGKILL');
        const wasWhole = [before, after].includes(content());
        const notices = runToEnd(settle(resolve(target)));
        const outcome = [before, after].indexOf(content());
        outcomes.add(outcome);
        expect({
          call,
          isWhole: outcome >= 0,
          isTold: wasWhole || notices.length > 0,
          left: [...strays(), ...stateFiles('journals')],
        }).toEqual({ call, isWhole: true, isTold: true, left: [] });
      }
      expect(outcomes).toEqual(new Set([0, 1]));
    });
  },
);

describe('a half-written file', () => {
  const NEW = Buffer.from(OLD);
  NEW.write('ABCD', 10);
  NEW.write('EFGH', 15_000);

  function interrupt() {
    hexv(['patch', file('f', OLD), ...TWO_PLACES], { env: withFault('kill:writeSync:4') });
    const half = readFileSync('f');
    expect([half.equals(OLD), half.equals(NEW)]).toEqual([false, false]);
    return half;
  }

  it('is repaired by the editor, which says so', async () => {
    interrupt();
    await (await editor(['f'])).sees('finished an interrupted save');
    expect(readFileSync('f').equals(NEW)).toBe(true);
  });

  it('is found through another hard link', () => {
    interrupt();
    linkSync('f', 'link');
    expect(hexv(['patch', 'link', '10', '41']).err).toContain('finished an interrupted save');
    expect(readFileSync('f').equals(NEW)).toBe(true);
  });

  it('gets only a warning from what does not write', async () => {
    const half = interrupt();
    expect(hexv(['dump', '-l1', 'f'])).toMatchObject({
      status: 0,
      err: expect.stringContaining('a save was interrupted'),
    });
    expect(hexv(['patch', '-n', 'f', '0', '00']).err).toContain('a save was interrupted');
    await (await editor(['-R', 'f'], { columns: 160 })).sees('a save was interrupted');
    expect(readFileSync('f').equals(half)).toBe(true);
  });

  it('is left alone if another program has changed those bytes since', () => {
    const changed = interrupt();
    changed.write('mine', 15_000);
    file('f', changed);
    expect(runToEnd(settle(resolve('f')))).toEqual([expect.stringContaining('left it alone')]);
    expect(readFileSync('f').equals(changed)).toBe(true);
    expect(stateFiles('journals')).toEqual([expect.stringMatching(/\.conflict$/)]);
  });

  it('is not repaired from a damaged journal', () => {
    const half = interrupt();
    const path = join(
      stateFolder('journals'),
      stateFiles('journals').find((name) => name.endsWith('.journal'))!,
    );
    expect([statSync(path).mode & 0o777, statSync(stateFolder('journals')).mode & 0o777]).toEqual([
      0o600, 0o700,
    ]);
    file(path, readFileSync(path).subarray(0, -1));
    expect(hexv(['patch', 'f', '0', '00'])).toMatchObject({
      status: 2,
      err: expect.stringContaining('is damaged'),
    });
    expect(readFileSync('f').equals(half)).toBe(true);
  });

  it('is not touched while its save is still running', async () => {
    const saver = spawn(process.execPath, [HEXV, 'patch', file('f', OLD), ...TWO_PLACES], {
      env: environment(withFault('stop:writeSync:4')),
    });
    await once(saver.stderr, 'data');
    const half = readFileSync('f');
    await (await editor(['f'], { columns: 160 })).sees('another hexv is saving it');
    expect(readFileSync('f').equals(half)).toBe(true);
    saver.kill('SIGCONT');
    expect(await once(saver, 'exit')).toEqual([0, null]);
    expect(readFileSync('f').equals(NEW)).toBe(true);
  });
});

it('many hexv patching one file at once lose no edit', async () => {
  file('f', '');
  const savers = [...'abcdefgh'].map((letter) =>
    spawn(process.execPath, [HEXV, 'patch', 'f', '--insert', '0', `"${letter}"`], { env: environment() }),
  );
  expect(await Promise.all(savers.map(async (saver) => (await once(saver, 'exit'))[0]))).toEqual(
    Array(8).fill(0),
  );
  expect([...readFileSync('f', 'utf8')].sort().join('')).toBe('abcdefgh');
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU'] as const)(
  '%s lets a save clean up, and then ends hexv',
  async (signal) => {
    // Reading the holes of so large a file takes far longer than the test.
    sparseFile('f', 2 ** 40);
    const line = 'ulimit -c 0; exec "$@"';
    const saver = spawn(
      'sh',
      ['-c', line, 'sh', process.execPath, HEXV, 'patch', 'f', '--insert', '0', '41'],
      { env: environment() },
    );
    await expect.poll(() => readdirSync('.').length, { timeout: 30_000 }).toBe(2);
    saver.kill(signal);
    expect(await once(saver, 'exit')).toEqual([null, signal]);
    expect([readdirSync('.'), stateFiles('journals'), statSync('f').size]).toEqual([['f'], [], 2 ** 40]);
  },
);
