import { expect, it } from 'vitest';
import { sizeOf } from '../../src/analysis/checksums/algorithm.js';
import { chanceOf, identify } from '../../src/analysis/checksums/identify.js';
import { allAlgorithms, findAlgorithm } from '../../src/analysis/checksums/index.js';
import {
  describeChecksum,
  inOrder,
  rightValue,
  type StoredChecksum,
} from '../../src/analysis/checksums/stored.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { runToEnd } from '../../src/support/job.js';
import { randomBytes, seeded } from '../support/sandbox.js';

const reader = (bytes: Buffer) => (range) => PieceTree.from(bytes).slice(range.from, range.to);
const words = (checksum: StoredChecksum) => describeChecksum(checksum, String);

function matchesIn(bytes: Buffer, at: number, size: number, algorithm?) {
  const regions = [{ from: 0, to: bytes.length }];
  return runToEnd(
    identify({ bytesAt: reader(bytes), field: { from: at, to: at + size }, regions, algorithm }),
  );
}

function planted(bytes: Buffer, checksum: StoredChecksum) {
  bytes.set(inOrder(runToEnd(rightValue(reader(bytes), checksum)), checksum.endian), checksum.at);
  return bytes;
}

it('scans to the same values as summing does, in both directions and across blocks', () => {
  const bytes = randomBytes(400);
  for (const algorithm of allAlgorithms().filter(({ scanner }) => scanner)) {
    for (const backwards of [false, true]) {
      const range = backwards ? { from: 100, to: 400 } : { from: 0, to: 300 };
      const value = runToEnd(rightValue(reader(bytes), { algorithm, at: 999, endian: 'be', range }));
      const scan = algorithm.scanner!(value.readUIntBE(0, value.length), backwards);
      const blocks = [bytes.subarray(0, 200), bytes.subarray(200)];
      const counts: number[] = [];
      scan(blocks[Number(backwards)], () => {});
      scan(blocks[Number(!backwards)], (count) => counts.push(count));
      expect(counts, algorithm.name).toContain(100);
    }
  }
});

it('finds every algorithm of two bytes or more over the whole file', () => {
  for (const [seed, algorithm] of allAlgorithms().entries()) {
    if (sizeOf(algorithm) < 2 || /^xor\d+be/.test(algorithm.name)) continue;
    const own = (['skip', 'zero', 'ff'] as const)[seed % 3];
    const checksum = {
      algorithm,
      at: 8,
      endian: seed % 2 ? 'le' : 'be',
      range: { from: 0, to: 200 },
      own,
    } as const;
    const matches = matchesIn(planted(randomBytes(200, seed), checksum), 8, sizeOf(algorithm));
    expect(matches.map(words)).toContain(words(checksum));
  }
});

it.each([
  ['crc32c', 300_000, 1235, 300_000],
  ['stm32', 16, 0x100, 300_100],
  ['adler32', 16, 20, 270_001],
  ['crc-32/bzip2', 300_000, 0, 77_777],
])('finds %s at %d, of %d..%d, before all else', (name, at, from, to) => {
  const checksum = { algorithm: findAlgorithm(name), at, endian: 'le', range: { from, to } } as const;
  const [best] = matchesIn(planted(randomBytes(300_100), checksum), at, 4);
  expect(words(best)).toBe(words(checksum));
  expect(chanceOf(best)).toBeLessThan(0.1);
});

it('does not understate how often a random value matches', () => {
  const random = seeded(9);
  const chances = Array.from({ length: 200 }, (_, seed) => {
    const [best] = matchesIn(randomBytes(600, seed), random(598), 2);
    return best ? chanceOf(best) : 1;
  });
  for (const claimed of [0.05, 0.3])
    expect(chances.filter((chance) => chance <= claimed).length / 200).toBeLessThan(claimed + 0.05);
  expect(chances.some((chance) => chance < 0.3)).toBe(true);
});

it('counts the ranges that differ only by zeros as one, and takes the roundest', () => {
  const bytes = Buffer.concat([randomBytes(1000), Buffer.alloc(100), randomBytes(900, 2)]);
  const checksum = {
    algorithm: findAlgorithm('sum32le'),
    at: 1996,
    endian: 'le',
    range: { from: 0, to: 1024 },
  } as const;
  expect(matchesIn(planted(bytes, checksum), 1996, 4, checksum.algorithm).map(words)).toEqual([
    words(checksum),
  ]);
});

it('refuses a blank value, and a size that no checksum has', () => {
  expect(() => matchesIn(Buffer.alloc(64, 0xff), 4, 4)).toThrow('blank');
  expect(() => matchesIn(randomBytes(64), 4, 7)).toThrow('no checksum takes 7 bytes');
});
