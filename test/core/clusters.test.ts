import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { ClusterStream } from '../../src/text/cluster-stream.js';
import { utf8 } from '../../src/text/encoding.js';
import { glyphOf, Kind } from '../../src/text/glyph.js';
import { printable } from '../../src/text/printable.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { clusterWidth } from '../../src/text/width.js';
import { cellTexts, clustersOf } from '../support/clusters.js';
import { emojiSequences, graphemeCases, itWithUnicodeData } from '../support/needs.js';
import { hex, seeded } from '../support/sandbox.js';

const PIECES = [...'aé日😋\r\n\u0301\u200d\ufe0f🇯🇵👩🏽\u0915\u094d\u1100\u1161\u11a8가\u0600'].map((text) =>
  Buffer.from(text),
);

function mixedBytes(count: number, seed: number) {
  const random = seeded(seed);
  const pieces = [...PIECES, hex('ff'), hex('e298'), hex('80'), hex('f09f')];
  return Buffer.concat(Array.from({ length: count }, () => pieces[random(pieces.length)]));
}

describe('clusters', () => {
  itWithUnicodeData('follow GraphemeBreakTest.txt, at the start of a file and across a chunk edge', () => {
    const cases = graphemeCases();
    expect(cases).toHaveLength(766);
    const segmenter = new Segmenter(utf8);
    for (const clusters of cases) {
      for (const padding of [0, 1019, 1021, 1023]) {
        expect(
          clustersOf(Buffer.from('\0'.repeat(padding) + clusters.join('')), segmenter).slice(padding),
        ).toEqual(clusters);
      }
    }
  });

  it('agree with Intl.Segmenter on random text', () => {
    const random = seeded(2);
    const text = Array.from({ length: 4000 }, () => PIECES[random(PIECES.length)]).join('');
    expect(clustersOf(Buffer.from(text))).toEqual(
      Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment),
    );
  });

  it.each([
    ['mixed text and junk', mixedBytes(8000, 3)],
    ['flags beyond the look back', Buffer.from(`a${'🇯🇵'.repeat(5000)}`)],
    ['a flood of marks', Buffer.from(`e${'\u0301'.repeat(30_000)}`)],
    ['continuation bytes alone', Buffer.alloc(20_000, 0x80)],
  ])('are the same from any scroll position: %s', (_, bytes) => {
    const random = seeded(4);
    const segmenter = new Segmenter(utf8);
    const whole = cellTexts(bytes, segmenter);
    for (let i = 0; i < 100; i++) {
      const from = random(bytes.length - 300);
      expect(cellTexts(bytes, segmenter, from, from + 300)).toEqual(whole.slice(from, from + 300));
    }
  });

  it('are the same in a stream, however it is cut', () => {
    const bytes = mixedBytes(5000, 5);
    const random = seeded(6);
    const stream = new ClusterStream(new Segmenter(utf8));
    const texts = [];
    for (let offset = 0, count = 1; count > 0; offset += count) {
      count = bytes.subarray(offset, offset + 1 + random(7)).copy(stream.space);
      stream.add(count);
      texts.push(
        ...stream.window.cells.slice(0, stream.window.bytes.length).map((glyph) => glyph?.text ?? null),
      );
      stream.discard();
    }
    expect(texts).toEqual(cellTexts(bytes));
  });

  it('are cut after 64 code points', () => {
    expect(clustersOf(Buffer.from(`e${'\u0301'.repeat(99)}`)).map((text) => text.length)).toEqual([64, 36]);
  });

  it('keep good bytes next to bad ones', () => {
    expect(cellTexts(hex('41 ff e2 98 41'))).toEqual(['A', '', '', null, 'A']);
  });
});

describe('widths', () => {
  it("equal string-width's for every assigned code point, alone and under an accent", () => {
    const wrong = [];
    for (let codePoint = 0; codePoint < 0xe0200; codePoint++) {
      const character = String.fromCodePoint(codePoint);
      if (/[\p{Cn}\p{Cs}]/u.test(character) || (/\p{Ideo}/u.test(character) && codePoint % 64)) continue;
      for (const text of codePoint > 0x9f ? [character, `${character}\u0301`] : [character]) {
        if (clusterWidth(text, false) !== stringWidth(text)) wrong.push(text);
      }
    }
    expect(wrong).toEqual([]);
  });

  itWithUnicodeData("equal string-width's for every emoji, and every emoji is drawn whole", () => {
    const wrong = emojiSequences().filter(
      ({ text }) => glyphOf(text, false).width !== stringWidth(text) || glyphOf(text, false).drawn !== text,
    );
    expect(wrong).toEqual([]);
  });
});

describe('stand-ins', () => {
  it.each([
    ['\x1b', Kind.Control],
    ['\x9b', Kind.Control],
    ['\u202e', Kind.Hidden],
    ['\u200b', Kind.Hidden],
    ['\u2028', Kind.Hidden],
    ['\ufeff', Kind.Hidden],
    ['\u3164', Kind.Hidden],
    ['\u{e0041}', Kind.Hidden],
    ['\u0301', Kind.LoneMark],
    ['\u1161', Kind.LoneMark],
  ])('replace %j', (text, kind) => expect(glyphOf(text, false)).toMatchObject({ kind, drawn: '' }));

  it('leave out the invisible tail of a visible cluster', () =>
    expect(glyphOf('a\u{e0041}\u200d', false).drawn).toBe('a'));

  it('spell out controls in names', () =>
    expect(printable('a\x1b]0;\u202e😋\n')).toBe('a\\x1b]0;<U+202E>😋\\x0a'));
});
