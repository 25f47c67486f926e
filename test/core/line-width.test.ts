import { describe, expect, it } from 'vitest';
import { ClusterStream } from '../../src/text/cluster-stream.js';
import { utf8 } from '../../src/text/encoding.js';
import { FastWidths } from '../../src/text/fast-widths.js';
import { LineWidth, standardWidth } from '../../src/text/line-width.js';
import { glyphsOf } from '../../src/text/printable.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { allJudges } from '../../src/text/terminals/verdict.js';
import { forEachCluster } from '../../src/text/text-window.js';
import { Emulator } from '../support/emulator.js';
import { hex, ROUNDS, seeded } from '../support/sandbox.js';

function widthOf(text: string) {
  const line = new LineWidth(8);
  for (const glyph of glyphsOf(text)) line.add(glyph);
  return line.width;
}

const SEQUENCES = [
  ...['\x1b[31m', '\x1b[38:2::1:2:3m', '\x1b[?25l', '\x1b[2 q', '\x9b1m', '\x1b(B', '\x1b=', '\x1b[3\x18'],
  ...[
    '\x1b]8;;http://é\x07',
    '\x1b]0;a\bb\x1b\\',
    '\x1bPq#0\x07~\x1b\\',
    '\x1b_Gf=1;AAAA\x1b\\',
    '\x1b^p\x9c',
  ],
  ...['\x1b[K', '\x1b[2K', '\x1b[3C', '\x1b[2D', '\x1b[4G', '\b', '\r'],
];

describe('reading a line as a terminal does', () => {
  it.each([
    ['\x1b_Gf=1;AAAA\x1b\\ab', 2],
    ['a\ba', 1],
    ['10%\r100%', 4],
    ['100%\r5%', 4],
    ['100%\r\x1b[K5%', 2],
    ['_\ba_\bb', 2],
    ['\b\ba', 1],
    ['\x1b[1m\u{1f3fd}', 2],
    ['\x1b]0;never ended', 0],
  ])('%j is %i cells wide', (text, width) => expect(widthOf(text)).toBe(width));

  it('reaches as far as xterm.js writes', async () => {
    const random = seeded(1);
    const screen = new Emulator(200, 2);
    for (let round = 0; round < 300 * ROUNDS; round++) {
      const part = () => (random(2) ? SEQUENCES[random(SEQUENCES.length)] : ['a', 'bc', 'é'][random(3)]);
      const text = Array.from({ length: 12 }, part).join('');
      await screen.feed(`\r\x1b[K${text}`);
      const written = screen.cells(0).findLastIndex((cell) => cell.getChars() !== '') + 1;
      // Erasing the end of a line may leave a gap before it, which still counts.
      if (text.includes('\x1b[K'))
        expect(widthOf(text), JSON.stringify(text)).toBeGreaterThanOrEqual(written);
      else expect(widthOf(text), JSON.stringify(text)).toBe(written);
    }
  });
});

describe('the kernel for widths', () => {
  const PLAIN = [
    ...'a #1é日한😀👨☁🇯🇵\u{1f3fd}\u200d\ufe0f\u20e3\u0301\u0600\u1100\u1161\u0915\u094d\u0e33\t\n\n',
    ...['\r\n', 'a run of more than sixteen letters', '\u0301'.repeat(70)],
  ].map((text) => Buffer.from(text));
  const ODD = [
    ...[...SEQUENCES, '\0', '\x7f', '\x85'].map((text) => Buffer.from(text)),
    hex('ff'),
    hex('e298'),
  ];

  function measure(bytes: Buffer, line: LineWidth, segmenter: Segmenter, blockSize?: () => number) {
    const widths: (number | undefined)[] = [];
    const stream = new ClusterStream(segmenter);
    const fast = blockSize && new FastWidths(segmenter, line);
    let taken = 0;
    for (let at = 0, count = 1; count > 0; at += count) {
      count = bytes.copy(stream.space, 0, at, at + (blockSize?.() ?? bytes.length));
      const read = (block: Uint8Array) => {
        const length = fast!.read(block, (width) => widths.push(width));
        taken += length;
        return length;
      };
      stream.add(fast && count > 0 ? stream.bypass(count, read) : count);
      forEachCluster(stream.window, (glyph) => widths.push(line.add(glyph)));
      stream.discard();
    }
    return { taken, widths: [...widths.filter((width) => width !== undefined), line.isStarted, line.width] };
  }

  it('gives what the plain reader gives, however the text is cut', () => {
    const random = seeded(2);
    for (let round = 0; round < 24 * ROUNDS; round++) {
      const part = () =>
        round % 2 && random(12) === 0 ? ODD[random(ODD.length)] : PLAIN[random(PLAIN.length)];
      const bytes = Buffer.concat(Array.from({ length: 3000 }, part));
      const [tabSize, isWide] = [[0, 8, 3][random(3)], random(4) === 0];
      const judges = allJudges(isWide);
      const cells = random(2) ? standardWidth : judges[random(judges.length)].widthOf;
      const segmenter = new Segmenter(utf8, isWide);
      const largest = [9, 300, 60_000][round % 3];
      const fast = measure(bytes, new LineWidth(tabSize, cells), segmenter, () => 1 + random(largest));
      expect(fast.widths).toEqual(measure(bytes, new LineWidth(tabSize, cells), segmenter).widths);
      if (largest > 9) expect(fast.taken).toBeGreaterThan(bytes.length / 2);
    }
  });
});
