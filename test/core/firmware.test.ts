import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyChange } from '../../src/bytes/change.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { differencesByAddress } from '../../src/images/compare.js';
import { firmwareFile } from '../../src/images/firmware/write.js';
import type { Image } from '../../src/images/image.js';
import { HexvError } from '../../src/support/errors.js';
import { imageOfBytes, imageOfFile, tool } from '../support/executables.js';
import { ihex, srec } from '../support/firmware.js';
import { itWith, itWithShared, SHARED } from '../support/needs.js';
import { file, seeded } from '../support/sandbox.js';

/** The naive model: a byte for each address. */
type Memory = Map<number, number>;
type Random = ReturnType<typeof seeded>;

const ROUNDS = Number(process.env.HEXV_TEST_ROUNDS ?? 1);
const all = (bytes: PieceTree) => readRange(bytes, 0, bytes.size);

function stretchesOf(memory: Memory) {
  const stretches: { address: number; bytes: number[] }[] = [];
  for (const [address, byte] of [...memory].sort(([a], [b]) => a - b)) {
    const last = stretches.at(-1);
    if (last && last.address + last.bytes.length === address) last.bytes.push(byte);
    else stretches.push({ address, bytes: [byte] });
  }
  return stretches;
}

const writesOf = (memory: Memory) =>
  stretchesOf(memory).map(({ address, bytes }) => ({ address, bytes: PieceTree.from(Buffer.from(bytes)) }));
const modelled = (memory: Memory) =>
  writesOf(memory)
    .map(({ address, bytes }) => `${address.toString(16)}:${all(bytes).toString('hex')}`)
    .join(' ');
const shown = ({ map, content }: Image) =>
  map.stretches
    .map(
      ({ address, offset, size }) =>
        `${address.toString(16)}:${readRange(content, offset, offset + size).toString('hex')}`,
    )
    .join(' ');

function patched(text: string | Buffer, edits: Memory) {
  return all(applyChange(PieceTree.from(Buffer.from(text)), imageOfBytes(text).changeFor(writesOf(edits))));
}

/** Stretches gather at the edges of 64 KiB pages, and of the reach of each kind of record. */
function sparseMemory(random: Random): Memory {
  const memory: Memory = new Map();
  for (let count = 1 + random(5); count > 0; count--) {
    const edge = [300, 0x10000, 0x100000, 0x1000000, 0x80000000, 0xfffffc00, 0x10000 * (1 + random(0xfffe))][
      random(7)
    ];
    for (let address = edge - random(300), left = 1 + random(400); left > 0; left--)
      memory.set(address++, random(256));
  }
  return memory;
}

/** Records of uneven lengths, out of order, among comments, in either case and with any line end. */
function untidyFile(format: 'ihex' | 'srec' | 'titxt', memory: Memory, random: Random) {
  const records: string[][] = [];
  const usual = [4, 16, 32][random(3)];
  for (const stretch of stretchesOf(memory)) {
    for (let { address } = stretch; stretch.bytes.length > 0;) {
      const data = stretch.bytes.splice(
        0,
        Math.min(random(6) ? usual : 1 + random(40), 0x10000 - (address % 0x10000)),
      );
      const lines = {
        ihex: () => [ihex(4, 0, [address >>> 24, (address >>> 16) & 255]), ihex(0, address & 0xffff, data)],
        srec: () => [srec(address < 0xff00 ? 1 : 3, address, data)],
        titxt: () => [
          `@${address.toString(16)}`,
          Buffer.from(data)
            .toString('hex')
            .toUpperCase()
            .replace(/..(?!$)/g, '$& '),
        ],
      }[format]();
      records.splice(random(8) ? records.length : random(records.length + 1), 0, lines);
      address += data.length;
    }
  }
  const needed = records.flatMap((lines, i) =>
    format === 'ihex' && lines[0] === records[i - 1]?.[0] ? [lines[1]] : lines,
  );
  const end = {
    ihex: [ihex(5, 0, [8, 0, 1, 1]), ihex(1, 0)],
    srec: [srec(5, records.length), srec(7, 0x8000101)],
    titxt: ['q'],
  }[format];
  const isLower = random(3) === 0;
  return [...needed, ...end]
    .map((line) => (isLower ? line[0] + line.slice(1).toLowerCase() : line))
    .flatMap((line) => (random(12) ? [line] : ['; a note', line]))
    .join(['\n', '\r\n', '\r'][random(3)]);
}

function randomEdits(memory: Memory, random: Random, reach: number) {
  const addresses = [...memory.keys()];
  const edits: Memory = new Map();
  for (let count = 1 + random(4); count > 0; count--) {
    const start =
      Math.max(0, addresses[random(addresses.length)] + random(2 * reach + 1) - reach) % 0xffffff00;
    for (let i = random(40); i >= 0; i--)
      if (reach > 0 || memory.has(start + i)) edits.set(start + i, random(256));
  }
  return edits;
}

describe('awkward firmware', () => {
  it.each([
    [
      ':020000021000EC :02FFFF00AABB9B :00000001FF',
      '10000:bb 1ffff:aa',
      /wraps round to 0x10000.*other tools differ/,
    ],
    [':020000040001F9 :02FFFF00AABB9B :00000001FF', '1ffff:aabb', /^$/],
    [':02000000AABB99 :01000100CC32 :00000001FF', '0:aacc', /overlap at 0x1: line 2 is read/],
    [':02000000AABB99', '0:aabb', /no end record/],
  ])('%s', (records, bytes, warning) => {
    const image = imageOfBytes(records.replaceAll(' ', '\n'));
    expect([shown(image), image.warnings.join()]).toEqual([bytes, expect.stringMatching(warning)]);
  });

  it('names a wrong checksum by its line, and reads on if forced', () => {
    const text = ':0100000011EE\r\n:02000100AABB00\r\n:00000001FF\r\n';
    expect(() => imageOfBytes(text)).toThrow(
      'line 2: the checksum is 00, but should be 98; --force reads on',
    );
    expect(shown(imageOfBytes(text, { force: true }))).toBe('0:11aabb');
  });

  it('keeps comments, lower case, CR LF, Ctrl-Z, the order and a missing end, also in UTF-16', () => {
    const text = (byte: number) =>
      `; née 2020\r\n${ihex(0, 16, [0xaa, byte])} ; ü\r\n${ihex(0, 0, [0xcc])}\r\n\x1a`.toLowerCase();
    for (const encode of [
      (plain: string) => Buffer.from(plain),
      (plain: string) => Buffer.from(`\ufeff${plain}`, 'utf16le'),
    ])
      expect(patched(encode(text(0xbb)), new Map([[17, 0xfe]]))).toEqual(encode(text(0xfe)));
  });

  it('changes both of two records that overlap, so that every reader agrees', () =>
    expect(patched(':02000000AABB99\n:01000100CC32', new Map([[1, 7]])).toString()).toBe(
      `${ihex(0, 0, [0xaa, 7])}\n${ihex(0, 1, [7])}`,
    ));

  itWithShared('firmware')(
    'reads as srec_cat does, or else as objcopy does, and refuses what is wrong',
    () => {
      const rows = readFileSync(join(SHARED, 'firmware/results.tsv'), 'utf8').trim().split('\n').slice(1);
      expect(rows.length).toBeGreaterThan(20);
      for (const [name, ...results] of rows.map((row) => row.split('\t'))) {
        const read = () => shown(imageOfFile(join(SHARED, 'firmware', name)));
        if (/bad-sum|count-wrong/.test(name)) expect(read).toThrow('--force reads on');
        else
          expect([name, read()]).toEqual([
            name,
            results.find((result) => result !== 'ERR')!.replace(' (warn)', ''),
          ]);
      }
      expect(imageOfFile(join(SHARED, 'firmware/rp2040.uf2'))).toMatchObject({
        family: 0xe48bff56,
        map: { start: 0x10000000 },
      });
      expect(() => imageOfFile(join(SHARED, 'firmware/two-families.uf2'))).toThrow(
        'choose one with --family',
      );
    },
  );
});

describe.each(['ihex', 'srec', 'titxt'] as const)('random sparse images as %s', (format) => {
  const flag = { ihex: '-intel', srec: '-motorola', titxt: '-ti-txt' }[format];

  it('are read, and an edit changes only the lines that hold its bytes', () => {
    const random = seeded(2);
    for (let round = 0; round < 60 * ROUNDS; round++) {
      const memory = sparseMemory(random);
      const text = untidyFile(format, memory, random);
      const image = imageOfBytes(text);
      expect([shown(image), image.warnings]).toEqual([modelled(memory), []]);

      const edits = randomEdits(memory, random, 0);
      const result = patched(text, edits).toString();
      expect(shown(imageOfBytes(result))).toBe(modelled(new Map([...memory, ...edits])));
      const lineAt = (position: number) => text.slice(0, position).split(/[\r\n]/).length - 1;
      const touched = [...edits]
        .filter(([at, byte]) => memory.get(at) !== byte)
        .map(([at]) => lineAt(image.fileOffsetOf(image.map.offsetOf(at)!)));
      const old = text.split(/[\r\n]/);
      expect(new Set(result.split(/[\r\n]/).flatMap((line, i) => (line === old[i] ? [] : [i])))).toEqual(
        new Set(touched),
      );
      expect(result.length).toBe(text.length);
    }
  });

  it('take new records in their gaps', () => {
    const random = seeded(3);
    for (let round = 0; round < 60 * ROUNDS; round++) {
      const memory = sparseMemory(random);
      const edits = randomEdits(memory, random, [100, 1000, 200_000][random(3)]);
      const image = imageOfBytes(patched(untidyFile(format, memory, random), edits));
      expect([shown(image), image.warnings]).toEqual([modelled(new Map([...memory, ...edits])), []]);
    }
  });

  itWith('srec_cat', 'objcopy')('are written, extended and read as srec_cat and objcopy do', () => {
    const random = seeded(4);
    for (let round = 0; round < 12 * ROUNDS; round++) {
      let memory = sparseMemory(random);
      const written = all(firmwareFile(format, writesOf(memory), { recordSize: 1 + random(64) }));
      const edits = round % 2 ? randomEdits(memory, random, 100_000) : new Map();
      file('ours', patched(written, edits));
      memory = new Map([...memory, ...edits]);
      tool(
        `srec_cat ours ${flag} -o plain.s37 -address-length=4 && srec_cat plain.s37 -o theirs ${flag} -obs=${2 + 2 * random(30)}`,
      );
      const records = [...readFileSync('plain.s37', 'latin1').matchAll(/^S3..(.{8})(.*)..$/gm)];
      const theirs = records.flatMap(([, at, data]) =>
        [...Buffer.from(data, 'hex')].map((byte, i) => [parseInt(at, 16) + i, byte] as const),
      );
      expect(modelled(new Map(theirs))).toBe(modelled(memory));
      expect(shown(imageOfFile('theirs'))).toBe(modelled(memory));
      if (format === 'titxt') continue;
      tool(`objcopy -I ${format} -O ${format === 'ihex' ? 'srec' : 'ihex'} ours copied`);
      expect(shown(imageOfFile('copied'))).toBe(modelled(memory));
    }
  });

  it('give an image or a plain error when damaged', () => {
    const random = seeded(5);
    let refused = 0;
    for (let round = 0; round < 150 * ROUNDS; round++) {
      const bytes = Buffer.from(untidyFile(format, sparseMemory(random), random));
      bytes[random(bytes.length)] = random(256);
      try {
        const image = imageOfBytes(bytes.subarray(0, random(4) ? undefined : random(bytes.length)));
        expect(image.content.size).toBe(image.map.size);
      } catch (error) {
        if (!(error instanceof HexvError)) throw error;
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(50);
  });
});

it('writes UF2 in whole pages, and edits and extends it', () => {
  const random = seeded(6);
  const pages = (addresses: Iterable<number>) =>
    [...new Set([...addresses].map((at) => at - (at % 256)))].flatMap((page) =>
      Array.from({ length: 256 }, (_, i) => [page + i, 0xff] as const),
    );
  for (let round = 0; round < 20 * ROUNDS; round++) {
    const memory = sparseMemory(random);
    const edits = randomEdits(memory, random, round % 2 ? 1000 : 0);
    const bytes = patched(all(firmwareFile('uf2', writesOf(memory), { family: 7 })), edits);
    const expected = new Map([...pages([...memory.keys(), ...edits.keys()]), ...memory, ...edits]);
    expect(shown(imageOfBytes(bytes))).toBe(modelled(expected));
    const total = expected.size / 256;
    for (let block = 0; block < total; block++)
      expect([0, 4, 8, 16, 20, 24, 28, 508].map((at) => bytes.readUInt32LE(block * 512 + at))).toEqual([
        0x0a324655,
        0x9e5d5157,
        0x2000,
        256,
        block,
        total,
        7,
        0x0ab16f30,
      ]);
  }
});

it('compares by address, whatever the records', () => {
  const random = seeded(7);
  for (let round = 0; round < 30 * ROUNDS; round++) {
    const common = sparseMemory(random);
    const [first, second] = [0, 1].map(() => new Map([...common, ...randomEdits(common, random, 300)]));
    const found = [
      ...differencesByAddress(
        imageOfBytes(untidyFile('ihex', first, random)),
        imageOfBytes(untidyFile('srec', second, random)),
      ),
    ];
    const result = new Map(first);
    for (const { from, removed, inserted } of found) {
      all(removed).forEach((_, i) => result.delete(from + i));
      all(inserted).forEach((byte, i) => result.set(from + i, byte));
      expect(first.get(from)).not.toBe(second.get(from));
    }
    expect(modelled(result)).toBe(modelled(second));
  }
});
