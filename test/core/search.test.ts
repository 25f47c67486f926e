import { describe, expect, it } from 'vitest';
import { matcherFor, nearestMatch, scan } from '../../src/analysis/search/search.js';
import { StreamSearch } from '../../src/analysis/search/stream.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { parsePattern } from '../../src/notation/pattern.js';
import { runToEnd } from '../../src/support/job.js';
import { chooseEncoding } from '../../src/text/encodings.js';
import { hex, seeded } from '../support/sandbox.js';

const compile = (pattern: string, encoding = 'utf8') =>
  matcherFor(parsePattern(pattern, chooseEncoding(encoding)));

function scanned(document: PieceTree, pattern: string, blockSize?: number, encoding?: string) {
  const found: number[][] = [];
  const whole = { from: 0, to: document.size };
  runToEnd(
    scan(
      document,
      compile(pattern, encoding),
      whole,
      ({ from, to }) => void found.push([from, to]),
      document.size,
      blockSize,
    ),
  );
  return found;
}

const matches = (bytes: string | Buffer, pattern: string, encoding?: string) =>
  scanned(PieceTree.from(Buffer.from(bytes)), pattern, undefined, encoding);

function streamed(bytes: Buffer, pattern: string, blockSize: number, overlaps = false) {
  const found: number[][] = [];
  const search = new StreamSearch(
    compile(pattern),
    { start: 0, overlaps },
    {
      onMatch: (_, from, to, origin) => void found.push([origin + from, origin + to]),
      onSettled: () => {},
    },
  );
  const [slot] = search.slots;
  for (let rest = bytes; search.add(slot.subarray(0, rest.copy(slot, 0, 0, blockSize)));)
    rest = rest.subarray(blockSize);
  return found;
}

const naive = (bytes: Buffer, regex: string, flags = '') =>
  Array.from(bytes.toString('latin1').matchAll(new RegExp(regex, `gsm${flags}`)), ({ 0: text, index }) => [
    index,
    index + text.length,
  ]);

const ALPHABET = [0x41, 0x41, 0x61, 0x42, 0x31, 0x20, 0x0a, 0x00, 0xe1, 0xc1];

function randomDocument(random: (limit: number) => number, pieces: number) {
  const parts = Array.from({ length: pieces }, () =>
    Buffer.from(Array.from({ length: random(40) }, () => ALPHABET[random(10)])),
  );
  return {
    bytes: Buffer.concat(parts),
    document: PieceTree.concat(parts.map((part) => PieceTree.from(part))),
  };
}

describe('the search engine', () => {
  it('agrees with a naive scan on wildcards, over any pieces and block sizes', () => {
    const random = seeded(1);
    for (let round = 0; round < 300; round++) {
      const { bytes, document } = randomDocument(random, 12);
      const digits = Array.from({ length: 1 + random(4) }, () =>
        ALPHABET[random(10)]
          .toString(16)
          .padStart(2, '0')
          .replace(/./g, (digit) => (random(4) ? digit : '?')),
      );
      const classOf = (pair: string) => {
        const all = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
        return `[${all
          .filter((byte) => new RegExp(pair.replaceAll('?', '.')).test(byte))
          .map((byte) => `\\x${byte}`)
          .join('')}]`;
      };
      const regex = digits.map(classOf).join('');
      const pattern = digits.join(' ');
      expect(scanned(document, pattern, 1 + random(70))).toEqual(naive(bytes, regex));
      expect(streamed(bytes, pattern, 1 + random(70))).toEqual(naive(bytes, regex));
      expect(streamed(bytes, pattern, 1 + random(70), true).map(([from]) => from)).toEqual(
        naive(bytes, `(?=${regex})`).map(([from]) => from),
      );
    }
  });

  it("agrees with JavaScript's own on random regular expressions", () => {
    const random = seeded(2);
    const atoms = ['A', 'a', 'B', 'AB', '\\x00', '\\n', '.', '[^A]', '\\d', '\\w', '[A-B1]', '(A|B1)', ' '];
    const pick = (list: string[]) => list[random(list.length)];
    for (let round = 0; round < 250; round++) {
      const { bytes, document } = randomDocument(random, round % 25 === 0 ? 500 : 10);
      const part = () => pick(atoms) + pick(['', '', '{1,3}', '?', '{0,9}?']);
      const source =
        pick(['', '', '^', '\\b']) +
        part() +
        pick(atoms) +
        pick(['', '{2,40}']) +
        part() +
        pick(['', '', '$', '\\b']);
      const flag = pick(['', 'i']);
      const expected = naive(bytes, source, flag);
      expect(scanned(document, `/${source}/${flag}`, 20 + random(500)), source).toEqual(expected);
      expect(streamed(bytes, `/${source}/${flag}`, 20 + random(500)), source).toEqual(expected);
    }
  });

  it("agrees with JavaScript's own on alternatives and loops, where the order of preference decides", () => {
    const random = seeded(5);
    const pick = (list: string[]) => list[random(list.length)];
    const term = (depth: number): string =>
      (depth > 0 && random(3) === 0 ? `(${choice(depth - 1)})` : pick(['a', 'b', 'c', '.', '[ab]', '\\n'])) +
      pick(['', '', '+', '+?', '{2}']);
    const sequence = (depth: number) =>
      pick(['', '', '', 'a*', '.*?', 'b?', '^', '\\B']) + term(depth) + pick(['', term(0), '.*c', '$']);
    const choice = (depth: number) => Array.from({ length: 1 + random(3) }, () => sequence(depth)).join('|');
    for (let round = 0; round < 400; round++) {
      const bytes = Buffer.from(Array.from({ length: random(12) }, () => pick([...'aaabbc \n'])).join(''));
      const source = choice(1);
      expect(matches(bytes, `/${source}/`), source).toEqual(naive(bytes, source));
    }
  });

  it('is right when an expression has more states than are kept', () => {
    const random = seeded(6);
    const bytes = Buffer.from(
      Array.from({ length: 30_000 }, () => (random(500) ? 'ab'[random(2)] : 'c')).join(''),
    );
    expect(matches(bytes, '/a.{20}[cd]/')).toEqual(naive(bytes, 'a.{20}[cd]'));
  });

  it('takes the preferred match of those within the limit of 4,096 bytes', () => {
    expect(matches('a'.repeat(9000), '/a.*b|a/')).toHaveLength(9000);
    expect(matches(`${'a'.repeat(5000)}b`, '/a.*b/')).toEqual([[905, 5001]]);
    expect(matches('a\nb a b', '/a(?-s:.)b/')).toEqual([[4, 7]]);
  });

  it("finds '41 ?1' across each block edge and at the very end, at every block size", () => {
    for (let blockSize = 1; blockSize <= 20; blockSize++) {
      for (let at = 0; at <= 18; at++) {
        const bytes = Buffer.alloc(20);
        bytes.write('Aq', at);
        expect(streamed(bytes, '41 ?1', blockSize)).toEqual([[at, at + 2]]);
        expect(scanned(PieceTree.from(bytes), '41 ?1', blockSize)).toEqual([[at, at + 2]]);
      }
    }
  });

  it('goes both ways from any cursor, and says when it wraps', () => {
    const random = seeded(3);
    const { bytes, document } = randomDocument(random, 1500);
    const starts = naive(bytes, 'aB1').map(([from]) => from);
    for (const cursor of [0, bytes.length - 1, ...starts, ...starts.map(() => random(bytes.length))]) {
      const [after, before] = [
        starts.find((start) => start > cursor),
        starts.findLast((start) => start < cursor),
      ];
      const nearest = (direction: 1 | -1) =>
        runToEnd(nearestMatch(document, compile('"aB1"'), cursor, direction));
      expect(nearest(1)).toMatchObject({ item: { from: after ?? starts[0] }, wrapped: after === undefined });
      expect(nearest(-1)).toMatchObject({
        item: { from: before ?? starts.at(-1) },
        wrapped: before === undefined,
      });
    }
  });

  it('ignores case in any encoding, and matches nothing else for it', () => {
    expect(matches('straße STRAßE ПРИВЕТ привет пяивет', '"Straße"i').length).toBe(2);
    expect(matches('ПРИВЕТ привет пЀивет', '"Привет"i').length).toBe(2);
    expect(matches('@`[{', '"@"i')).toEqual([[0, 1]]);
    expect(matches(Buffer.from('xHi', 'utf16le'), '"hI"i', 'utf-16le')).toEqual([[2, 6]]);
  });

  it('runs a regular expression over bytes', () => {
    expect(matches(hex('e1 c1 ff'), '/\\xe1/i')).toEqual([[0, 1]]);
    expect(matches(hex('41 e1 c1 ff 41'), '/[\\x80-\\xff]+/')).toEqual([[1, 4]]);
    expect(matches('a日日b', '/日+/')).toEqual([[1, 7]]);
  });

  it('cuts a match at 4096 bytes, where $ does not hold', () => {
    expect(matches('a'.repeat(9000), '/a+/')).toEqual([
      [0, 4096],
      [4096, 8192],
      [8192, 9000],
    ]);
    expect(matches(`x${'a'.repeat(5000)}`, '/xa+$/')).toEqual([]);
    expect(matches(`x${'a'.repeat(4095)}`, '/xa+$/')).toEqual([[0, 4096]]);
  });

  it('ends on patterns that make a backtracking engine hang', () => {
    for (const pattern of ['/(a+)+[bc]/', '/(a|aa)+[bc]$/', '/(.*a){12}[bc]/'])
      expect(matches('a'.repeat(20_000), pattern)).toEqual([]);
  });

  it.each([
    ['/a*/', /no bytes at all/],
    ['/(a/', /missing closing/],
    ['/a(?=b)/', /look-around/],
    ['/[é]/', /several bytes/],
    ['/\\x{100}/', /more than a byte/],
    ['/abc', /ends with \//],
    ['', /empty/],
    ['4', /odd hex digit/],
  ])('refuses %s', (pattern, message) => expect(() => compile(pattern)).toThrow(message));
});
