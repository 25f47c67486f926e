import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, run, shell } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, randomBytes, ROUNDS, seeded, sparseFile, textOf } from '../support/sandbox.js';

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

describe('reading a dump back', () => {
  const bytes = Buffer.concat([
    Buffer.from('cafe babe 12 |>│ '),
    randomBytes(70),
    Buffer.alloc(100),
    Buffer.alloc(70, 'x'),
    Buffer.from('dead '),
  ]);
  const reverts = (...lines: string[]) => {
    file('f', bytes);
    for (const line of lines)
      expect(shell(`${line} f | hexv decode dump`), line).toMatchObject({ bytes, err: '' });
  };

  it("reads hexv's own", () =>
    reverts('hexv dump', 'hexv dump -g4 -c10 -a --color always', 'LC_ALL=C hexv dump -d'));
  itWith('xxd')('reads xxd', () => reverts('xxd', 'xxd -a -u -g1 -c7', 'xxd -g0', 'xxd -d', 'xxd -b'));
  itWith('hexdump', 'od')('reads hexdump and od', () =>
    reverts('hexdump -C', 'od -tx1', 'od -Ax -tx1z', 'od -Ad -tx1', 'od -An -v -tx1'),
  );
  itWith('hexyl')('reads hexyl', () => reverts('hexyl', 'hexyl --color never --border ascii'));

  it('reads tcpdump -X, packet after packet', () => {
    const dump = [
      '12:00:00.000001 IP 192.0.2.1 > 192.0.2.2: ICMP echo request',
      '\t0x0000:  4500 0012 6361 6665 2062 6162 6520 6361  E...cafe.babe.ca',
      '\t0x0010:  6665                                     fe',
      '12:00:00.000002 IP (tos 0x0, ttl 64)',
      '    192.0.2.2 > 192.0.2.1: ICMP echo reply',
      '\t0x0000:  45                                       E',
    ];
    expect(hexv(['decode', 'dump'], { input: dump.join('\n') }).bytes).toEqual(
      Buffer.from('E\0\0\x12cafe babe cafeE'),
    );
  });

  it('reads a dump as people save it', () => {
    const text = '\r\n00000000:\u00a0CAFE BABE\u00a0 ....\r\n\r\n00000004: 0A  .\r\n';
    for (const input of [text, Buffer.from(`\ufeff${text}`, 'utf16le')])
      expect(hexv(['decode', 'dump'], { input }).bytes).toEqual(hex('ca fe ba be 0a'));
  });

  it.each([
    ['00000000: 4142 434  ABC', /line 1, column 18: odd hex digit/],
    ['00000000: 41zz  A', /line 1, column 13: "z" is not a hex digit/],
    ['00000000: 4142  AB\n00000001: 43  C', /line 2.*is behind 0x2/],
    ['ffffffffffff: 41  A', /jumps from 0x0 to 0xffffffffffff; --max-gap/],
    ['00000000: 6261 6463  abcd', /little-endian/],
    ['0000000 061141 062143', /not single bytes/],
    ['00000000  41 |A|\n*', /ends with \*/],
    ['hello', /line 1, column 1: expected a row of a dump/],
  ])('refuses %j', (input, message) =>
    expect(hexv(['decode', 'dump', '-t', input])).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringMatching(message),
    }),
  );

  itWith('xxd')('patches OUT as xxd -r does', () => {
    file('dump', '00000004: 5858  XX\n00000001: 59  Y\n0000000e: 5a  Z\n');
    for (const flags of ['', '-s 3']) {
      const [ours, theirs] = [file('ours', '0123456789'), file('theirs', '0123456789')];
      expect(shell(`hexv dump -r ${flags} dump ours && xxd -r ${flags} dump theirs`).status).toBe(0);
      expect(readFileSync(ours)).toEqual(readFileSync(theirs));
    }
  });

  it('writes all of a dump to OUT, or nothing', () => {
    expect(hexv(['dump', '-r', '-', file('f', 'abc')], { input: '0: 58\n1: 5\n' }).status).toBe(2);
    expect(textOf('f')).toBe('abc');
    hexv(['dump', '-r', '-p', '-', 'new'], { input: '6869' });
    expect(textOf('new')).toBe('hi');
    hexv(['dump', '-r', '-', sparseFile('big', 2 ** 40)], { input: 'ffffffffff: 41\n' });
    expect([hexv(['encode', 'hex', '-s', '-2', 'big']).out, statSync('big').size]).toEqual([
      '0041\n',
      2 ** 40,
    ]);
  });
});
