import { describe, expect, it } from 'vitest';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { preparePatch } from '../../src/patches/binary-patch.js';
import { writeBps } from '../../src/patches/bps-writer.js';
import { formatOf } from '../../src/patches/detect.js';
import { writeIps } from '../../src/patches/ips.js';
import { HexvError } from '../../src/support/errors.js';
import { runToEnd } from '../../src/support/job.js';
import { MiB } from '../../src/support/units.js';
import { itWith } from '../support/needs.js';
import {
  bpsNumber,
  editedPair,
  naiveBps,
  naiveIps,
  plainCrc32,
  sealed,
  upsPatch,
  xdelta,
} from '../support/patches.js';
import { hex, randomBytes, ROUNDS, seeded } from '../support/sandbox.js';

const bytesOf = (tree: PieceTree) => readRange(tree, 0, tree.size);

async function apply(patch: Buffer, original: Buffer, reverse = false) {
  const format = formatOf('p', patch);
  if (!format) throw new HexvError('no format');
  const job = await preparePatch(
    { name: 'p', format, bytes: PieceTree.from(patch) },
    { reverse, maxGrowth: 32 * MiB },
  );
  return bytesOf(runToEnd(job(PieceTree.from(original))).result);
}

const written = (write: typeof writeIps, first: Buffer, second: Buffer) =>
  bytesOf(runToEnd(write(PieceTree.from(first), PieceTree.from(second))));

const ips = (records: string) => Buffer.concat([Buffer.from('PATCH'), hex(records)]);
const EOF = '454f46';

describe('writing and applying', () => {
  it('gives patches that a plain reading of each format applies, as hexv does', async () => {
    for (let seed = 0; seed < 80 * ROUNDS; seed++) {
      const [first, second] = editedPair(seed, seed % 8 === 0 ? 200_000 : 600);
      const [asIps, asBps] = [written(writeIps, first, second), written(writeBps, first, second)];
      expect(naiveIps(asIps, first).equals(second)).toBe(true);
      expect(naiveBps(asBps, first).equals(second)).toBe(true);
      const asUps = upsPatch(first, second);
      for (const patch of [asIps, asBps, asUps])
        expect((await apply(patch, first)).equals(second)).toBe(true);
      expect((await apply(asUps, second, true)).equals(first)).toBe(true);
    }
  });

  it('keeps a BPS patch small when blocks move or repeat', () => {
    const [a, b, c] = [1, 2, 3].map((seed) => randomBytes(20_000, seed));
    const patch = written(writeBps, Buffer.concat([a, b]), Buffer.concat([b, c, a, c, Buffer.alloc(50_000)]));
    expect(patch.length).toBeLessThan(c.length + 100);
  });

  it('starts an IPS record a byte early at the offset that spells EOF', () => {
    const first = Buffer.alloc(0x470000);
    const changed = (from: number, bytes: Buffer) => {
      const second = Buffer.from(first);
      bytes.copy(second, from);
      return second;
    };
    expect(written(writeIps, first, changed(0x454f46, hex('dead')))).toEqual(
      ips(`454f45 0003 00dead ${EOF}`),
    );
    const long = randomBytes(0x11000).map((byte) => byte | 1) as Buffer;
    for (const second of [changed(0x454f46, Buffer.alloc(99, 7)), changed(0x454f46 - 0xffff, long)])
      expect(naiveIps(written(writeIps, first, second), first).equals(second)).toBe(true);
  });

  it('refuses to write what IPS cannot reach', () => {
    const first = Buffer.alloc(16 * MiB + 2);
    const second = Buffer.from(first).fill(1, 16 * MiB + 1);
    expect(() => written(writeIps, first, second)).toThrow('differ at 0x1000001; use --format bps');
    expect(() => written(writeIps, first, first.subarray(1))).toThrow('the size changes');
    expect(written(writeIps, first, first.subarray(0, 2))).toEqual(ips(`${EOF} 000002`));
  });

  it('takes an IPS record at that offset if the real mark follows, and nothing else after the mark', async () => {
    expect((await apply(ips(`${EOF} 0001 aa ${EOF}`), hex('00'))).subarray(0x454f45)).toEqual(hex('00aa'));
    await expect(apply(ips(`${EOF} 1a1a`), hex('00'))).rejects.toThrow('2 bytes after its EOF mark');
  });

  it('copies from earlier windows of a VCDIFF result, and across the end of a segment', async () => {
    const patch = hex('d6c3c400 00  00 09 03 00 030100 616263 04  02 02 01 07 06 00 000101 16 00');
    expect((await apply(patch, hex(''))).toString()).toBe('abcbcbcbc');
  });

  itWith('xdelta3')('applies what xdelta3 writes, whatever its settings', async () => {
    const settings = [
      [],
      ['-S', 'none'],
      ['-9'],
      ['-0'],
      ['-W', '16384'],
      ['-n', '-A'],
      ['-N', '-W', '16384'],
    ];
    for (let seed = 0; seed < 42 * ROUNDS; seed++) {
      const [first, second] = editedPair(seed, seed % 2 ? 150_000 : 900);
      const patch = xdelta(first, second, settings[seed % settings.length]);
      expect((await apply(patch, first)).equals(second), `seed ${seed}`).toBe(true);
    }
  });
});

describe('patches that are damaged or ask too much', () => {
  const [first, second] = editedPair(5, 3000);
  const bps = (...parts: Buffer[]) => sealed(Buffer.concat([Buffer.from('BPS1'), ...parts]), first, second);

  it('refuses a terabyte without making any of it', async () => {
    const sizes = [bpsNumber(first.length), bpsNumber(2 ** 40)];
    const run = [bpsNumber(0), bpsNumber(1), hex('00'), bpsNumber((2 ** 40 - 2) * 4 + 3), bpsNumber(0)];
    await expect(apply(bps(...sizes, ...run), first)).rejects.toThrow('asks for 1 TiB');
    const ups = sealed(Buffer.concat([Buffer.from('UPS1'), ...sizes]), first, second);
    await expect(apply(ups, first)).rejects.toThrow('asks for 1 TiB');
    await expect(apply(hex('d6c3c400 00 00 0a a08080808000 00 000000'), first)).rejects.toThrow(
      'a window of 1 TiB',
    );
    const windows = hex(`d6c3c400 00 ${'00 0e c0808000 00 010500 00 00c0808000'.repeat(8192)}`);
    await expect(apply(windows, first)).rejects.toThrow('asks for 1 TiB');
  });

  /** Each mutation must give a proper error or, if the format checks its result, the right one. */
  async function fuzz(patch: Buffer, isChecked: boolean, reseal = false) {
    for (let length = 0; length < patch.length; length += 1 + (length >> 6))
      await expect(apply(patch.subarray(0, length), first)).rejects.toThrow(HexvError);
    const random = seeded(patch.length);
    for (let round = 0; round < 400 * ROUNDS; round++) {
      let mutated = patch;
      for (let edits = 1 + random(3); edits > 0; edits--) {
        const at = random(random(2) ? mutated.length : 70);
        const put = [Buffer.of(random(256)), Buffer.alloc(random(9), [0, 0x7f, 0x80, 0xff][random(4)])][
          random(2)
        ];
        mutated = Buffer.concat([
          mutated.subarray(0, at),
          put,
          mutated.subarray(at + (random(3) ? put.length : 0)),
        ]);
      }
      if (reseal) mutated.writeUInt32LE(plainCrc32(mutated.subarray(0, -4)), mutated.length - 4);
      const outcome = await apply(mutated, first).catch((error) => error);
      if (!Buffer.isBuffer(outcome)) expect(outcome, mutated.toString('hex')).toBeInstanceOf(HexvError);
      else if (isChecked) expect(outcome.equals(second), mutated.toString('hex')).toBe(true);
    }
  }

  it('survives mutations of IPS', () =>
    fuzz(written(writeIps, first, Buffer.concat([second, first])), false));
  it('survives mutations of BPS', () => fuzz(written(writeBps, first, second), true, true));
  it('survives mutations of UPS', () => fuzz(upsPatch(first, second), true, true));
  itWith('xdelta3')('survives mutations of VCDIFF', async () => {
    await fuzz(xdelta(first, second, []), true);
    await fuzz(xdelta(first, second, ['-S', 'none', '-A']), true);
    await fuzz(xdelta(first, second, ['-S', 'none', '-A', '-n']), false);
  });
});
