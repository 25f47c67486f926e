import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, run, shell } from '../support/command.js';
import { itOnLinux, itWith } from '../support/needs.js';
import { file, HEXV, randomBytes, ROUNDS, seeded, textOf } from '../support/sandbox.js';

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** Runs hexv through a link named xxd. */
function linked(args: string[], input?: Buffer) {
  if (!existsSync('xxd')) symlinkSync(HEXV, 'xxd');
  return run(process.execPath, ['./xxd', ...args], { input });
}

describe('a link named xxd', () => {
  itWith('xxd')('does what xxd does with generated command lines', () => {
    const random = seeded(1);
    const pick = <T>(...choices: T[]) => choices[random(choices.length)];
    const number = (value: number) => pick(`${value}`, `0x${value.toString(16)}`, `0${value.toString(8)}`);
    const flag = (...names: string[]) => (random(3) === 0 ? [pick(...names)] : []);
    const valued = (value: string, short: string, ...long: string[]) =>
      random(3) === 0 ? pick([short, value], [short + value], [pick(...long), value]) : [];
    const input = Buffer.concat([ALL_BYTES, Buffer.alloc(100), randomBytes(13)]);
    file('9 a.b', input);
    for (let round = 0; round < 60 * ROUNDS; round++) {
      const mode = pick(
        [],
        [],
        [pick('-b', '-bits')],
        ['-e'],
        [pick('-ps', '-plain', '--postscript')],
        [pick('-i', '-include')],
      );
      const operands = pick([], ['9 a.b'], ['9 a.b'], ['9 a.b', 'out'], ['-', 'out'], ['--', '9 a.b', '-']);
      const skip =
        (operands.includes('9 a.b') ? pick('', '+', '-') : pick('', '+')) + number(1 + random(300));
      const args = [
        ...mode,
        ...valued(number(mode[0] === '-e' ? 8 << random(3) : random(40)), '-c', '-cols', '--cols'),
        ...valued(number(2 ** random(4)), '-g', '-groupsize', '--group'),
        ...valued(number(random(400)), '-l', '-len', '--len'),
        ...valued(skip, '-s', '-seek', '-skip', '--seek'),
        ...valued(pick('', '+') + number(random(2 ** 30)), '-o', '-offset'),
        ...(mode[0]?.startsWith('-i') ? valued('my-name', '-n', '-name') : []),
        ...[
          flag('-u', '-upper'),
          flag('-a', '-autoskip'),
          flag('-d'),
          flag('-C', '-capitalize'),
          flag('-E', '-EBCDIC'),
        ].flat(),
        ...operands,
      ];
      const [ours, theirs] = [() => linked(args, input), () => run('xxd', args, { input })].map((start) => {
        rmSync('out', { force: true });
        const { out, status } = start();
        return { out, status, written: existsSync('out') && textOf('out') };
      });
      expect(ours, args.join(' ')).toEqual(theirs);
    }
  });

  it('reads its dumps back, and takes -v for the version', () => {
    expect(linked(['-revert', '-ps'], Buffer.from('6869\n')).out).toBe('hi');
    expect(linked(['-r'], linked(['-R', 'never'], ALL_BYTES).bytes).bytes).toEqual(ALL_BYTES);
    expect(linked(['-v']).out).toMatch(/^hexv \d/);
  });
});

describe("xxd's habits in hexv dump", () => {
  it.each([
    [['-ps', '-cols', '2', '-len', '3', '-t', 'abcd'], '6162\n63\n'],
    [['-ps', '2', '-t', 'abcd'], '6364\n'],
    [['-pu', '-t', '-ps'], '2D7073\n'],
    [['--style', 'xxd', '-s', '2', '-o', '-2', '-c1', '-t', 'abc'], '00000000: 63  c\n'],
    [['--style', 'hexdump', '-s', '8', '-t', 'abc'], '00000003\n'],
  ])('%j', (args, out) => expect(hexv(['dump', ...args])).toMatchObject({ out, status: 0 }));

  it.each([
    [['-C', 'f'], '--style hexdump'],
    [['f', 'out'], 'only -r and --style xxd take a file to write'],
    [['--style', 'xxd', 'f', './f'], 'it is also the input'],
    [['--style', 'xxd', '-e', '-g3', 'f', 'out'], 'power of two'],
    [['--style', 'od', '-s', '8', 'f'], 'cannot skip past the end of f'],
  ])('refuses %j, and writes nothing', (args, message) => {
    file('f', 'abc');
    expect(hexv(['dump', ...args])).toMatchObject({
      out: '',
      err: expect.stringContaining(message),
      status: 2,
    });
    expect([readFileSync('f', 'utf8'), existsSync('out')]).toEqual(['abc', false]);
  });

  itOnLinux('-s +N counts from where standard input is', () => {
    file('f', 'abcdefghijkl');
    const dumps = ['+1', '+2', '+-3', '0'].map((skip) => `hexv dump --style xxd -c1 -l1 -s ${skip}`);
    expect(shell(`{ dd bs=2 count=1 of=/dev/null; ${dumps.join('; ')}; } < f`).out).toBe(
      '00000003: 64  d\n00000006: 67  g\n00000004: 65  e\n00000000: 61  a\n',
    );
  });
});
