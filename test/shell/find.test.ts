import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, shell } from '../support/command.js';
import { file, hex, randomBytes, seeded, sparseFile, textOf } from '../support/sandbox.js';

describe('hexv find', () => {
  it('prints a line for each hit, and answers no with 1', () => {
    file('f', 'xAAAy\x1b');
    expect(hexv(['find', '41 4?', 'f'])).toMatchObject({ out: '0x00000001  41 41  |AA|\n', status: 0 });
    expect(hexv(['find', '--overlap', '-c', '4141', 'f']).out).toBe('2\n');
    expect(hexv(['find', '-m1', '-C2', '"Y"i', 'f']).out).toBe('0x00000004  41 41 [79] 1b  |AAy.|\n');
    expect(hexv(['find', '-s2', '-l1', '41', 'f']).out).toBe('0x00000002  41  |A|\n');
    expect(hexv(['find', 'u16be:7', 'f'])).toMatchObject({ out: '', status: 1 });
    expect(hexvJson(['find', '/A+/', 'f'])).toEqual([{ file: 'f', offset: 1, length: 3, hex: '414141' }]);
  });

  it('names the file if there are several, and goes on past one that is missing', () => {
    expect(hexv(['find', '41', file('a', 'A'), 'gone', file('b\x07', '.A')])).toMatchObject({
      out: 'a:0x00000000  41  |A|\nb\\x07:0x00000001  41  |A|\n',
      err: 'hexv: gone: no such file or directory\n',
      status: 2,
    });
  });

  it('reads text in the encoding that is named, and offsets past 4 GiB', () => {
    expect(hexv(['find', '--encoding', 'utf-16', '"日"', file('f', hex('fe ff 65 e5'))]).out).toBe(
      '0x00000002  65 e5  |日|\n',
    );
    expect(
      hexv(['find', '-s', '5G', '"mark"', sparseFile('big', 5 * 2 ** 30 + 999, [[5 * 2 ** 30 + 16, 'mark']])])
        .out,
    ).toMatch(/^0x140000010 /);
  });

  it('finds matches across the blocks of a large file, and at its very end', () => {
    const offsets = [1, 5, 17].map((block) => block * 2 ** 20 - 2).concat(20 * 2 ** 20 - 4);
    sparseFile(
      'f',
      20 * 2 ** 20,
      offsets.map((offset) => [offset, 'mark']),
    );
    for (const pattern of ['"mark"', '/m\\w+/'])
      expect(hexvJson(['find', pattern, 'f']).map(({ offset }) => offset)).toEqual(offsets);
    expect(hexv(['find', '-c', '-s1M', '-l', '16M+1', '"mark"', 'f']).out).toBe('1\n');
  });

  it('warns that a regular expression does not follow UTF-16', () => {
    expect(hexv(['find', '--encoding', 'utf-16le', '/a/', '-t', 'b']).err).toContain(
      'its letters are not UTF-16LE',
    );
  });

  it('says how to write text', () =>
    expect(hexv(['find', 'hello', '-t', 'a']).err).toMatch(/text goes in double quotes/));
});

describe('hexv replace', () => {
  it('ends a match at the end of -l, with -i as without', () => {
    const args = ['replace', '/a+/', '"X"', '-l', '2', file('f', 'aaaab')];
    expect(hexv(args).out).toBe('X');
    expect([hexv([...args, '-i']).out, hexv(['encode', 'url', 'f']).out]).toEqual([
      '1 replacement\n',
      'Xaab\n',
    ]);
  });

  it('prints the result', () => {
    expect(hexv(['replace', 'U+2601 U+FE0F', '', '-t', 'a☁️b'])).toMatchObject({ out: 'ab', status: 0 });
    expect(hexv(['replace', '-m2', '/\\d+/', '"#"', '-t', '1 22 333']).out).toBe('# # 333');
    expect(hexv(['replace', '00', '01', '-t', 'abc'])).toMatchObject({ out: 'abc', status: 1 });
  });

  it('gives the same in place and through a pipe, with any number of matches', () => {
    const text = 'line\r\n\r'.repeat(120_000);
    const expected = text.replaceAll('\r\n', '\n');
    expect(hexv(['replace', '0d0a', '0a'], { input: text }).out === expected).toBe(true);
    expect(hexv(['replace', '-i', '0d0a', '0a', file('f', text)]).out).toBe('120,000 replacements\n');
    expect(textOf('f') === expected).toBe(true);
  });

  it('keeps to -s and -l in place, and leaves a file with no match alone', () => {
    hexv(['replace', '-i', '-s1', '-l3', '"aa"', '"b"', file('f', 'aaaaaa')]);
    expect(textOf('f')).toBe('abaaa');
    const { mtimeMs } = statSync('f');
    expect(hexv(['replace', '-i', '00', '01', 'f']).status).toBe(1);
    expect(statSync('f').mtimeMs).toBe(mtimeMs);
  });
});

describe('hexv diff', () => {
  it('compares equal offsets with --aligned, and its script applies', () => {
    const [a, b] = [file('a', 'abcd'), file('b', 'xbxd!')];
    expect(hexvJson(['diff', '--aligned', a, b]).map(({ kind, a }) => [kind, a.offset])).toEqual([
      ['replace', 0],
      ['replace', 2],
      ['insert', 4],
    ]);
    file('b', 'abcx!');
    expect(shell('hexv diff --aligned --patch a b > fix; hexv patch a --script fix && cmp a b').status).toBe(
      0,
    );
  });

  it('prints the ranges that differ', () => {
    const [a, b] = [file('a', 'the quick brown fox jumps'), file('b', 'the quick, brown fax jumps')];
    expect(hexv(['diff', a, b])).toMatchObject({
      out: '0x00000009:0 0x00000009:1  (nothing) -> 2c\n0x00000011:1 0x00000012:1  6f -> 61\n',
      status: 1,
    });
    expect(hexvJson(['diff', b, a])[0]).toEqual({
      kind: 'delete',
      a: { offset: 9, length: 1, hex: '2c' },
      b: { offset: 9, length: 0, hex: '' },
    });
    expect(shell('cat a | hexv diff a -')).toMatchObject({ out: '', status: 0 });
    expect(hexv(['diff', a, 'gone']).status).toBe(2);
  });

  it('writes a small script that turns A into B, and back', () => {
    const random = seeded(1);
    for (let round = 0; round < 10; round++) {
      const a = round === 0 ? Buffer.alloc(0) : randomBytes(random(300_000), round);
      let b = a;
      for (let edits = round % 5; edits > 0 || round + b.length === 0; edits--) {
        const at = random(b.length + 1);
        b = Buffer.concat([
          b.subarray(0, at),
          randomBytes(1 + random(20), edits),
          b.subarray(at + random(20)),
        ]);
      }
      const script = file('script', hexv(['diff', '--patch', file('a', a), file('b', b)]).out);
      expect(statSync(script).size).toBeLessThan(900);
      expect(hexv(['patch', 'a', '--script', script]).status).toBe(0);
      expect(readFileSync('a').equals(b)).toBe(true);
      hexv(['patch', 'a', '--script', script, '--reverse']);
      expect(readFileSync('a').equals(a)).toBe(true);
    }
  });
});
