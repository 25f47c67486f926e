import { describe, expect, it } from 'vitest';
import { HEXDUMP_STYLE, OD_STYLE, xxdStyle } from '../../src/formats/dump/row-template.js';
import { RowWriter } from '../../src/formats/dump/row-writer.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { GridDump } from '../../src/grid/dump.js';
import { FastDump } from '../../src/grid/fast-dump.js';
import { symbolsFor } from '../../src/grid/symbols.js';
import { THEMES } from '../../src/grid/theme.js';
import { utf8 } from '../../src/text/encoding.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { decodeWindow } from '../../src/text/text-window.js';
import { workspace } from '../../src/kernels/workspace.js';
import { hex, randomBytes, seeded } from '../support/sandbox.js';

const space = () => workspace({ a: 400, b: 400, mask: 64, probes: 8 });

/** Every length past two of the widest steps, at every alignment. */
function everySpan(longest: number, check: (from: number, to: number) => unknown[]) {
  for (let from = 0; from < 16; from++) {
    for (let to = from; to <= from + longest; to++) {
      const [actual, expected] = check(from, to);
      if (actual !== expected) expect({ from, to, result: actual }).toEqual({ from, to, result: expected });
    }
  }
}

describe('each kernel agrees with a plain reference at every length and alignment', () => {
  it('encodeHex', () => {
    const { a, b, kernels } = space();
    a.set(randomBytes(400));
    everySpan(100, (from, to) => {
      const isUpper = to % 2 === 0;
      kernels.encodeHex(a.byteOffset + from, a.byteOffset + to, b.byteOffset + from, isUpper);
      const digits = a.toString('hex', from, to);
      return [b.toString('latin1', from, from + digits.length), isUpper ? digits.toUpperCase() : digits];
    });
  });

  it('encodeBase64', () => {
    const { a, b, kernels } = space();
    a.set(randomBytes(400));
    everySpan(90, (from, end) => {
      const to = from + 3 * (end - from);
      kernels.encodeBase64(a.byteOffset + from, a.byteOffset + to, b.byteOffset + from);
      const text = a.toString('base64', from, to);
      return [b.toString('latin1', from, from + text.length), text];
    });
  });

  it('decodeHex, on any byte at any place', () => {
    const { a, b, kernels } = space();
    const random = seeded(1);
    const check = (from: number, to: number) => {
      const [taken] = /^(?:[\da-f]{2}|[ \r\n](?=[^]))*(?:(?<=[\da-f]{2})[ \r\n])?/i.exec(
        a.toString('latin1', from, to),
      )!;
      const end = kernels.decodeHex(a.byteOffset + from, a.byteOffset + to, b.byteOffset) - a.byteOffset;
      const read = a.toString('latin1', from, end);
      return [
        `${read.trimEnd()} ${b.toString('hex', 0, kernels.lastWritten())}`,
        `${taken.trimEnd()} ${taken.replace(/\s/g, '').toLowerCase()}`,
      ];
    };
    for (const breaks of [0, 10]) {
      const pair = () =>
        (random(100) < breaks ? ' \r\n'[random(3)] : '') +
        [0, 0].map(() => '0123456789abcdefABCDEF'[random(22)]).join('');
      a.write(Array.from({ length: 100 }, pair).join(''));
      everySpan(100, check);
    }
    for (let byte = 0; byte < 256; byte++) {
      for (let place = 0; place < 20; place++) {
        a.fill('7').writeUInt8(byte, place);
        const [actual, expected] = check(0, 40);
        if (actual !== expected) expect(actual).toBe(expected);
      }
    }
  });

  it('findMasked', () => {
    const { a, b, mask, probes, kernels } = space();
    const random = seeded(2);
    everySpan(200, (from, to) => {
      const length = 1 + random(random(2) ? 8 : 40);
      for (let i = 0; i < 300; i++) a[i] = random(8) ? 0x41 : 0x40 + random(32);
      const source = random(250);
      for (let i = 0; i < length; i++)
        b[i] = a[source + i] & (mask[i] = [0xff, 0xff, 0xf0, 0x0f, 0][random(5)]);
      probes.writeUInt32LE(random(length), 0);
      probes.writeUInt32LE(random(length), 4);
      let expected = from;
      while (expected < to && b.subarray(0, length).some((byte, i) => (a[expected + i] & mask[i]) !== byte))
        expected++;
      const found = kernels.findMasked(
        a.byteOffset + from,
        a.byteOffset + to,
        b.byteOffset,
        mask.byteOffset,
        length,
        probes.byteOffset,
      );
      return [found - a.byteOffset, expected];
    });
  });

  it('countByte', () => {
    const { a, kernels } = space();
    a.set(randomBytes(400).map((byte) => byte | 0xfc));
    everySpan(100, (from, to) => [
      kernels.countByte(a.byteOffset + from, a.byteOffset + to, 0xfe),
      a.subarray(from, to).filter((byte) => byte === 0xfe).length,
    ]);
  });

  it('commonLength', () => {
    const { a, b, kernels } = space();
    for (const differing of [0, 15, 16, 31, 32, 47, 64, 99, 399]) {
      a.set(randomBytes(400));
      a.copy(b);
      b[differing] ^= 0x80;
      everySpan(100, (from, to) => [
        kernels.commonLength(a.byteOffset + from, b.byteOffset + from, to - from),
        (differing >= from ? Math.min(differing, to) : to) - from,
      ]);
    }
  });

  it('classifyBytes, segmentUtf8 and formatGrid', () => {
    const random = seeded(3);
    const words = [
      '👨‍👩‍👧‍👦',
      '🇯🇵',
      '🇯',
      '\u07ff\uffff\u{20000}\u{10ffff}',
      '☁️',
      '1️⃣',
      '👍🏽',
      '日',
      'é',
      '\u0301',
      'क्षि',
      '\u0600',
      'a',
      ' ',
      '\u200b',
      'a\u200d',
      '╱',
      '\r\n',
      '\0',
      '각',
      '\u1100',
      'ำ',
      '\u0301'.repeat(70),
    ];
    const odd = ['c0 80', 'ed a0 80', 'f4 90 80 80', 'e2 98', 'f8 80', 'e0 80 80'].map(hex);
    const piece = () =>
      [Buffer.from(words[random(words.length)]), randomBytes(random(9), random(1e6)), odd[random(6)]][
        random(5) % 3
      ];
    for (let round = 0; round < 12; round++) {
      const [isWide, isColoured] = [round % 3 === 0, round % 2 === 0];
      const look = { theme: THEMES.default, symbols: symbolsFor(round !== 5, isWide), isColoured };
      const fast = new FastDump(look.theme, look.symbols, isColoured, isWide);
      const segmenter = new Segmenter(utf8, isWide);
      for (let columns = 1; columns <= 33; columns++) {
        const bytes = Buffer.concat(Array.from({ length: 200 }, piece));
        const format = {
          columns,
          group: Math.min(columns, 1 + random(4)),
          upper: round === 1,
          offsetBase: 16 as const,
        };
        const [first, offsetShift] = [random(20), 2 ** (8 * random(6))];
        const plain = new GridDump({ ...look, format, offsetShift });
        let lines = '';
        const { row } = fast.rows(
          bytes,
          first,
          first + offsetShift,
          plain.layoutUpTo(bytes.length),
          (text) => (lines += text),
        );
        const window = decodeWindow(PieceTree.from(bytes), segmenter, { from: 0, to: bytes.length });
        expect(row).toBeGreaterThan(bytes.length - 300);
        expect(lines.split('\n')).toEqual(`${plain.rows(window, { from: first, to: row })}`.split('\n'));
      }
    }
  });

  it('formatRows', () => {
    const layouts = [1, 2, 3, 7, 8, 15, 16].map((columns) =>
      xxdStyle({ columns, group: Math.min(2, columns), upper: columns % 2 === 1, offsetBase: 16 }),
    );
    for (const style of [HEXDUMP_STYLE, OD_STYLE, ...layouts]) {
      const writers = [new RowWriter(style), new RowWriter(style, false)];
      for (const { inbox } of writers) inbox.set(Array.from({ length: 400 }, (_, i) => i * 37));
      everySpan(70, (from, to) => {
        const offset = [0, 2 ** 24 - 33, 2 ** 32 - 32, 2 ** 52 - 17][to % 4];
        return writers.map((writer) =>
          writer.rows(writer.inbox.subarray(17 * from, 16 * from + to), offset).toString(),
        );
      });
    }
  });
});
