import { describe, expect, it } from 'vitest';
import { hexv, run, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, randomBytes, ROUNDS, seeded, sparseFile } from '../support/sandbox.js';

/** Noise, runs of zeros and repeated rows, with a last row of any length. */
function sample(random: (limit: number) => number) {
  const part = () =>
    [randomBytes(random(40), random(99)), Buffer.alloc(16 * random(6)), Buffer.alloc(random(90), 'ab')][
      random(3)
    ];
  return Buffer.concat(Array.from({ length: random(6) }, part));
}

function agree(peer: string[], style: string, flags: string[], peerFlags = flags) {
  expect(hexv(['dump', '--style', style, ...flags, 'f']).out, flags.join(' ')).toBe(
    run(peer[0], [...peer.slice(1), ...peerFlags, 'f']).out,
  );
}

describe('the classic styles match the real programs', () => {
  itWith('xxd')('xxd, with random flags', () => {
    const random = seeded(1);
    const maybe = (...flags: (string | number)[]) => (random(3) === 0 ? flags.map(String) : []);
    for (let round = 0; round < 70 * ROUNDS; round++) {
      const { length } = sample(random);
      file('f', sample(random));
      const mode = [[], [], ['-b'], ['-e'], ['-p'], ['-i']][random(6)];
      const layout =
        mode[0] === '-e'
          ? [...maybe('-c', 8 * (1 + random(4))), ...maybe('-g', 2 ** random(4))]
          : [...maybe('-c', random(40)), ...maybe('-g', random(9))];
      const others = [
        maybe('-u'),
        maybe('-a'),
        maybe('-a'),
        maybe('-d'),
        maybe('-o', random(2 ** 33)),
        maybe('-s', random(length + 1)),
        maybe('-l', random(200)),
      ];
      agree(['xxd'], 'xxd', [...mode, ...layout, ...others.flat()]);
    }
  });

  itWith('xxd')('xxd -a, on every short run of zeros', () => {
    for (const [before, after] of [
      ['', ''],
      ['ab', ''],
      ['', 'ab'],
      ['', '\0'],
    ])
      for (let rows = 1; rows <= 5; rows++) {
        file('f', before + '\0\0'.repeat(rows) + after);
        agree(['xxd'], 'xxd', ['-a', '-c2']);
      }
  });

  itWith('hexdump', 'od')('hexdump -C and od', () => {
    const random = seeded(2);
    for (let round = 0; round < 20 * ROUNDS; round++) {
      const bytes = round === 0 ? Buffer.alloc(0) : sample(random);
      file('f', bytes);
      const [skip, length] = [`${random(2) && random(bytes.length)}`, `${random(2) ? 999 : 1 + random(99)}`];
      const verbose = random(4) ? [] : ['-v'];
      agree(
        ['hexdump', '-C'],
        'hexdump',
        [...verbose, '-s', skip, '-l', length],
        [...verbose, '-s', skip, '-n', length],
      );
      agree(
        ['od', '-Ax', '-tx1z'],
        'od',
        [...verbose, '-s', skip, '-l', length],
        [...verbose, '-j', skip, '-N', length],
      );
    }
  });

  itWith(
    'xxd',
    'hexdump',
    'od',
  )('across blocks, and across 4 GiB', () => {
    sparseFile('f', 2 ** 32 + 70_001, [[2 ** 32 - 20, 'across the four gibibyte line, and on']]);
    const skip = `${2 ** 32 - 131_072}`;
    agree(['xxd'], 'xxd', ['-s', skip]);
    agree(['xxd'], 'xxd', ['-a', '-c', '13', '-s', skip]);
    agree(['hexdump', '-C'], 'hexdump', ['-s', skip]);
    agree(['od', '-Ax', '-tx1z'], 'od', ['-s', skip], ['-j', skip]);
  });

  itWith('xxd')('xxd -i, on names and on standard input', () => {
    for (const line of [
      "-i '1 é.bin'",
      '-i -n my-data < f',
      '-i < f',
      '-i empty',
      '-p empty',
      '-p -c0 empty',
    ]) {
      for (const name of ['1 é.bin', 'f']) file(name, 'abc');
      file('empty', '');
      expect(shell(`hexv dump ${line}`).out).toBe(shell(`xxd ${line}`).out);
    }
  });
});

describe("hexv's own style", () => {
  it("takes xxd's flags", () => {
    file('f', `abcd${'\0'.repeat(16)}z`);
    expect(hexv(['dump', '-c4', '-e', '-u', '-a', '-d', '-o', '100', 'f']).out.split('\n')).toEqual([
      '00000100  64636261 │abcd │',
      '00000104  00000000 │.... │',
      '*',
      '00000120        7A │z    │',
      '',
    ]);
  });

  it('colours highlights and matches, also across two reads', () => {
    const out = hexv([
      'dump',
      '--color',
      'always',
      '--highlight',
      '1:2 red',
      '--find',
      '"xy"',
      file('f', `abcd${'.'.repeat(65_531)}xy`),
    ]).out;
    expect(out).toMatch(/61 \S*48;5;217m62\S* \S*63\S* 64/);
    expect(out.match(/48;5;220m(?:78|79|x|y)/g)).toHaveLength(4);
  });

  it('refuses a flag that would do nothing', () => {
    expect(hexv(['dump', '--style', 'od', '-g4', '-t', 'a']).err).toBe(
      'hexv: --group does not go with --style od\n',
    );
  });
});
