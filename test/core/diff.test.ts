import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Alignment } from '../../src/analysis/diff/alignment.js';
import { diff } from '../../src/analysis/diff/diff.js';
import { hunk, type Hunk } from '../../src/analysis/diff/pair.js';
import { splice } from '../../src/bytes/change.js';
import { PositionMap } from '../../src/bytes/position-map.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { runToEnd } from '../../src/support/job.js';
import { run } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, randomBytes, ROOT, seeded } from '../support/sandbox.js';

const MiB = 2 ** 20;

/** The hunks, checked to be in order, apart, and all that differs. */
function hunksOf(a: Buffer, b: Buffer) {
  const hunks: Hunk[] = [];
  runToEnd(diff(PieceTree.from(a), PieceTree.from(b), (found) => hunks.push(found)));
  const parts = hunks.flatMap((found, i) => [
    a.subarray(hunks[i - 1]?.a.to ?? 0, found.a.from),
    b.subarray(found.b.from, found.b.to),
  ]);
  expect(Buffer.concat([...parts, a.subarray(hunks.at(-1)?.a.to ?? 0)]).equals(b)).toBe(true);
  expect(hunks.every((found, i) => i === 0 || found.a.from > hunks[i - 1].a.to)).toBe(true);
  return hunks;
}

const edited = (bytes: Buffer, at: number, removed: number, inserted: Buffer | string) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
const sizeOf = (hunks: Hunk[]) => hunks.reduce((sum, { a, b }) => sum + a.to - a.from + b.to - b.from, 0);

const KINDS = {
  random: () => randomBytes(60_000),
  zeros: () => Buffer.alloc(60_000),
  text: () => readFileSync(`${ROOT}/package-lock.json`).subarray(0, 60_000),
  program: () => readFileSync(process.execPath).subarray(0, 60_000),
};

describe('diff', () => {
  it.each(Object.entries(KINDS))(
    'makes one added, dropped or changed byte one difference in %s',
    (_, make) => {
      const a = make();
      const random = seeded(1);
      for (const at of [0, 1, a.length - 1, ...Array.from({ length: 40 }, () => random(a.length))]) {
        const other = Buffer.of(a[at] ^ 0x55);
        expect(sizeOf(hunksOf(a, edited(a, at, 0, other)))).toBe(1);
        expect(sizeOf(hunksOf(edited(a, at, 0, other), a))).toBe(1);
        expect(hunksOf(a, edited(a, at, 1, other))).toEqual([hunk(at, at + 1, at, at + 1)]);
      }
    },
  );

  it.each(Object.entries(KINDS))('keeps a few small edits small in %s', (_, make) => {
    const a = make();
    const random = seeded(2);
    for (let round = 0; round < 60; round++) {
      let b = a;
      for (let edit = 0; edit < 5; edit++)
        b = edited(
          b,
          edit * 11_000 + random(9000),
          random(3) && random(12),
          randomBytes(random(12), round + edit),
        );
      expect(sizeOf(hunksOf(a, b))).toBeLessThanOrEqual(5 * 24);
    }
  });

  it('is right for any pair of short files', () => {
    const random = seeded(3);
    const some = () => Buffer.from(Array.from({ length: random(random(2) ? 12 : 400) }, () => random(3)));
    for (let round = 0; round < 1500; round++) {
      const a = some();
      hunksOf(a, random(2) ? some() : edited(a, random(a.length + 1), random(5), some()));
    }
    expect(hunksOf(Buffer.from('hello, world'), Buffer.from('hallo, wide world'))).toHaveLength(2);
  });

  it('gets back in step after megabytes, and across one insertion of any size', () => {
    const a = randomBytes(2 * MiB);
    const twice = edited(edited(a, MiB, 0, randomBytes(5 * MiB, 2)), 100, 7, '');
    expect(hunksOf(a, edited(twice, twice.length - 50, 1, '')).map((found) => sizeOf([found]))).toEqual([
      7,
      5 * MiB,
      1,
    ]);
    expect(hunksOf(a, edited(a, MiB, 0, randomBytes(10 * MiB, 3))).map((found) => sizeOf([found]))).toEqual([
      10 * MiB,
    ]);
  });

  it('makes unrelated files one difference', () => {
    expect(hunksOf(randomBytes(9 * MiB), randomBytes(10 * MiB, 2))).toHaveLength(1);
  });
});

describe('the plain explanation', () => {
  const shifts = (hunks: Hunk[]) => hunks.filter(({ a, b }) => a.to - a.from !== b.to - b.from);

  it.each([3, 40])('is %i changed bytes in as many records', (count) => {
    for (const around of [Buffer.alloc(0), Buffer.alloc(300), randomBytes(300)]) {
      const [a, b] = ['10', '14'].map((first) =>
        Buffer.concat([around, hex(`${first}20000000000000`.repeat(count)), around]),
      );
      const offsets = Array.from({ length: count }, (_, i) => around.length + 8 * i);
      expect(hunksOf(a, b)).toEqual(offsets.map((at) => hunk(at, at + 1, at, at + 1)));
    }
  });

  it.each(Object.entries(KINDS))('has no shift where bytes of %s were only overwritten', (_, make) => {
    const a = make();
    const random = seeded(4);
    for (let round = 0; round < 150; round++) {
      const b = Buffer.from(a);
      const [start, stride] = [random(a.length - 2000), 5 + random(40)];
      for (let i = random(12); i >= 0; i--) b[start + i * stride] += 4;
      expect(shifts(hunksOf(a, b))).toEqual([]);
    }
  });

  it('has one shift for one insertion among changed records', () => {
    const records = (first: string) => hex(`${first}20000000000000`.repeat(3));
    const [head, tail] = [randomBytes(100), randomBytes(100, 2)];
    const a = Buffer.concat([head, records('10'), tail]);
    const hunks = hunksOf(a, Buffer.concat([head, records('14'), hex('aabbcc'), tail]));
    expect([shifts(hunks).length, sizeOf(hunks)]).toEqual([1, 9]);
  });

  it('keeps an insertion and a deletion that explain what lies between them', () => {
    const [short, other] = ['the quick brown fox jumps over', 'the quick, old brown fax jumps'];
    expect(hunksOf(Buffer.from(short), Buffer.from(other))).toHaveLength(3);
    const a = randomBytes(500);
    expect(hunksOf(a, edited(edited(a, 160, 2, ''), 100, 0, 'ab'))).toEqual([
      hunk(100, 100, 100, 102),
      hunk(160, 162, 162, 162),
    ]);
  });
});

describe('an aligned diff', () => {
  itWith('cmp')('lists the bytes that cmp -l lists, and then the tail', () => {
    const random = seeded(5);
    for (let round = 0; round < 30; round++) {
      const a = randomBytes(round % 10 === 0 ? 600_000 : 1 + random(300), round + 1);
      const b = edited(a, Math.max(0, a.length - random(200)), random(3), randomBytes(random(3), 99));
      for (const at of [0, 262_143, 262_144, 524_287, random(a.length)]) if (random(3)) b[at] ^= 1;
      const hunks: Hunk[] = [];
      const [first, second] = [PieceTree.from(a), PieceTree.from(b)];
      runToEnd(diff(first, second, (found) => hunks.push(found), undefined, { aligned: true }));
      const shorter = Math.min(a.length, b.length);
      if (a.length !== b.length) expect(hunks.pop()).toEqual(hunk(shorter, a.length, shorter, b.length));
      const listed = run('cmp', ['-l', file('a', a), file('b', b)]).out.match(/^ *\d+/gm) ?? [];
      expect(
        hunks.flatMap(({ a }) => Array.from({ length: a.to - a.from }, (_, i) => a.from + i + 1)),
      ).toEqual(listed.map(Number));
      expect(hunks.map((found) => found.b)).toEqual(hunks.map((found) => found.a));
    }
  });
});

describe('an alignment', () => {
  const alignment = new Alignment([hunk(2, 2, 2, 5), hunk(4, 7, 7, 8)]);

  it('gives equal bytes one slot, and the shorter side a gap', () => {
    const slots = Array.from({ length: 12 }, (_, slot) => slot);
    expect(slots.map((slot) => alignment.offsetAt(slot, 'a'))).toEqual([0, 1, 2, 2, 2, 2, 3, 4, 5, 6, 7, 8]);
    expect(slots.map((slot) => alignment.offsetAt(slot, 'b'))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 9]);
    expect([1, 2, 4, 6, 7].map((offset) => alignment.slotOf(offset))).toEqual([1, 5, 7, 9, 10]);
  });

  it('reopens only what an edit touches', () => {
    const change = [splice(PieceTree.from(Buffer.alloc(9)), 1, 2, PieceTree.empty)];
    expect(alignment.following(new PositionMap(change)).differences).toEqual([
      { ...hunk(1, 1, 1, 5), isPending: true },
      hunk(3, 6, 7, 8),
    ]);
  });
});
