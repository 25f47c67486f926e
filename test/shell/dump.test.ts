import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { hexv, liveHexv, shell } from '../support/command.js';
import { file, hex, randomBytes, sparseFile } from '../support/sandbox.js';

describe('hexv dump', () => {
  it('prints the three columns, as does hexv FILE into a pipe', () => {
    file('f', Buffer.concat([Buffer.from(`Hi 😋 日本\n\0${'A'.repeat(15)}你e\u0301`), hex('ff')]));
    const expected = [
      '00000000  48 69 20 f0 9f 98 8b 20  e6 97 a5 e6 9c ac 0a 00 │Hi 😋·· 日·本·.. │',
      '00000010  41 41 41 41 41 41 41 41  41 41 41 41 41 41 41 e4 │AAAAAAAAAAAAAAA你│',
      '00000020  bd a0 65 cc 81 ff                                │··e\u0301··.           │',
    ];
    expect(hexv(['dump', 'f']).out).toBe(`${expected.join('\n')}\n`);
    expect(hexv(['f']).out).toBe(`${expected.join('\n')}\n`);
  });

  it('picks a part of a file or a pipe, also from the end', () => {
    file('f', 'abcdefgh');
    for (const line of [
      'hexv dump -c4 -s5 -l2 f',
      'cat f | hexv dump -c4 -s5 -l2',
      'cat f | hexv dump -c4 -s -3 -l2',
      'hexv dump -c4 -s end-3 -l2 -t abcdefgh',
    ]) {
      expect(shell(line).out).toBe('00000005  66 67       │fg   │\n');
    }
  });

  it('widens offsets past 4 GiB', () => {
    expect(hexv(['dump', '-c2', '-s', '-2', sparseFile('f', 2 ** 36, [[2 ** 36 - 1, 'Z']])]).out).toBe(
      'ffffffffe  00 5a │.Z │\n',
    );
  });

  it('prints the same through the kernels as without, when clusters outgrow their tables too', () => {
    const everyLetter = Array.from({ length: 300_000 }, (_, i) => String.fromCodePoint(0xe000 + i)).join('');
    file('f', Buffer.concat([randomBytes(200_000), Buffer.from(everyLetter)]));
    // A mark, even an empty one, keeps a dump from the kernels.
    const [fast, plain] = [[], ['--highlight', '0:0']].map(
      (flags) => hexv(['dump', '--color=always', ...flags, 'f']).bytes,
    );
    expect(fast.equals(plain)).toBe(true);
  });

  it('draws a cluster that lies across two reads', () => {
    const lines = hexv(['dump', file('f', `a${'🧑‍🌾'.repeat(20_000)}`)]).out;
    expect(lines.match(/🧑‍🌾/g)).toHaveLength(20_000);
  });

  it('passes on the rows of a live pipe', async () => {
    const live = liveHexv(['dump', '-c', '4']);
    live.write('abcd');
    await live.prints('│abcd │');
    live.write('e');
    expect((await live.end()).out).toBe('00000000  61 62 63 64 │abcd │\n00000004  65          │e    │\n');
  });

  it('ends silently when its reader does', () => {
    sparseFile('big', 2 ** 36);
    expect(shell('hexv dump big | head -1')).toMatchObject({
      out: expect.stringMatching(/^0{9} .*│\n$/),
      err: '',
    });
  });

  it('is coloured only on request when piped', () => {
    expect(hexv(['dump', '-t', '\n', '--color', 'always']).out).toContain('\x1b[38;5;35m0a');
  });
});

describe('the command line', () => {
  it('has help with examples, and a version', () => {
    expect(hexv(['--help']).out).toMatch(/^Usage: hexv[^]*Examples:/);
    expect(hexv(['--version']).out).toBe(`hexv ${manifest.version}\n`);
  });

  it.each([
    [['dupm'], 'did you mean "dump"?'],
    [['dupm', 'f'], 'did you mean "dump"?'],
    [['dump', '--colour', 'never'], 'did you mean --color?'],
    [['dump', '--color', 'allways'], 'did you mean "always"?'],
    [['dump', '-c', '300', '-t', 'a'], '1 to 256 columns'],
    [['dump', 'a', 'b'], 'unexpected argument "b"'],
    [['dump', '\x1b]0;x\x07\n'], '\\x1b]0;x\\x07\\x0a: no such file'],
  ])('explains %j', (args, message) => {
    expect(hexv(args)).toMatchObject({ status: 2, out: '', err: expect.stringContaining(message) });
  });
});
