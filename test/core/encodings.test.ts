import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { CODE_POINT_MASK, INVALID, lengthOf } from '../../src/text/encoding.js';
import { chooseEncoding, encodeText, ENCODING_NAMES } from '../../src/text/encodings.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { cellTexts, clustersOf } from '../support/clusters.js';
import { run } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { hex, randomBytes, seeded } from '../support/sandbox.js';

describe('an encoding', () => {
  it.each([
    ['utf_16be', '😋é', 'd83dde0b00e9'],
    ['UTF32LE', '😋', '0bf60100'],
    ['latin1', 'é', 'e9'],
    ['cp1252', '€', '80'],
    ['iso8859-5', 'Ж', 'b6'],
    ['CP-437', '░', 'b0'],
    ['ebcdic', 'Hi[0', 'c889baf0'],
    ['sjis', '日ｱ表', '93fab1955c'],
    ['eucjp', '日ｱ', 'c6fc8eb1'],
    ['EUC_KR', '한', 'c7d1'],
    ['gb18030', '中😋', 'd6d09439fd37'],
    ['big5', '中', 'a4a4'],
  ])('%s writes and reads %s as %s', (name, text, digits) => {
    const encoding = chooseEncoding(name);
    expect(encodeText(text, encoding).toString('hex')).toBe(digits);
    expect(clustersOf(hex(digits), new Segmenter(encoding))).toEqual([...text]);
  });

  it.each(['UTF-16LE', 'UTF-32BE', 'Shift-JIS', 'EUC-JP', 'EUC-KR', 'GB18030', 'Big5'])(
    '%s reads a long text with no ASCII in it',
    (name) => {
      const text = `a${'中文表示'.repeat(1500)}`;
      expect(clustersOf(iconv.encode(text, name), new Segmenter(chooseEncoding(name))).join('')).toBe(text);
    },
  );

  it.each(ENCODING_NAMES)('%s reads any bytes the same from any scroll position', (name) => {
    const segmenter = new Segmenter(chooseEncoding(name));
    const bytes = Buffer.concat([randomBytes(3000), Buffer.alloc(2001, 0xb0), randomBytes(3000, 2)]);
    const whole = cellTexts(bytes, segmenter);
    const random = seeded(1);
    for (let from = 0; from < 7700; from += random(700))
      expect(cellTexts(bytes, segmenter, from, from + 300)).toEqual(whole.slice(from, from + 300));
  });

  it.each([
    [undefined, 'fffe4100', 'UTF-16LE'],
    [undefined, 'fffe0000', 'UTF-32LE'],
    ['utf-16', 'feff', 'UTF-16BE'],
    ['utf-16', '4100', 'UTF-16LE'],
    ['utf-16le', 'feff', 'UTF-16LE'],
    [undefined, '41', 'UTF-8'],
  ])('named %s, for a file that starts %s, is %s', (name, head, chosen) =>
    expect(chooseEncoding(name, () => hex(head)).name).toBe(chosen),
  );

  it.each(['latin1', 'shift-jis', 'ebcdic'])('%s refuses by name what it cannot hold', (name) => {
    expect(() => encodeText('☁', chooseEncoding(name))).toThrow('cannot hold U+2601 CLOUD');
  });

  it('names a relative that holds what it cannot', () =>
    expect(() => encodeText('😋', chooseEncoding('gbk'))).toThrow(
      /^GBK cannot hold U\+1F60B .*; GB18030 can$/,
    ));

  it('gets a suggestion for a slip', () =>
    expect(() => chooseEncoding('shift-jos')).toThrow('did you mean "Shift-JIS"?'));
});

describe('an encoding means what iconv means by its name', () => {
  const ICONV_NAMES: Record<string, string> = {
    'Latin-1': 'LATIN1',
    'Shift-JIS': 'SJIS',
    MacRoman: 'MACINTOSH',
    EBCDIC: 'CP037',
  };
  const EAST_ASIAN = /JIS|CP9|EUC|GB|Big5/;
  const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

  for (const name of ENCODING_NAMES.filter((name) => !name.startsWith('UTF'))) {
    itWith('iconv')(name, () => {
      const [encoding, theirs] = [chooseEncoding(name), ICONV_NAMES[name] ?? name];
      const lineEnd = encodeText('\n', encoding);
      const read = (bytes: Uint8Array) => {
        const character = encoding.decode(bytes, 0, bytes.length);
        const codePoint = character & CODE_POINT_MASK;
        return codePoint === INVALID || lengthOf(character) < bytes.length
          ? ''
          : String.fromCodePoint(codePoint);
      };

      // All that hexv reads, iconv reads the same. Four codes of Big5-HKSCS have an accent too.
      const singles = range(0, 256).map((byte) => Buffer.of(byte));
      const pairs = EAST_ASIAN.test(name)
        ? range(0x8140, 0xfeff).map((code) => Buffer.of(code >> 8, code))
        : [];
      const valid = [...singles, ...pairs].filter((bytes) => read(bytes) && !bytes.equals(lineEnd));
      const input = Buffer.concat(valid.flatMap((bytes) => [bytes, lineEnd]));
      const lines = run('iconv', ['-f', theirs, '-t', 'UTF-8'], { input }).out.split('\n');
      expect(valid.filter((bytes, i) => read(bytes) !== [...(lines[i] ?? '')][0]).slice(0, 9)).toEqual([]);

      // Both write the same characters, and as the same bytes, but hexv does not normalise an accent to make it fit.
      const codePoints = EAST_ASIAN.test(name)
        ? [...range(11, 0xd800), ...range(0xe000, 0xfffd), ...range(0x20000, 0x21000)]
        : [...range(11, 0x340), ...range(0x342, 0x2700), ...range(0xe000, 0xe100), ...range(0xfb00, 0xfb10)];
      const text = codePoints.map((codePoint) => `${String.fromCodePoint(codePoint)}\n`).join('');
      const written = run('iconv', ['-c', '-f', 'UTF-8', '-t', theirs], { input: text })
        .bytes.toString('latin1')
        .split(lineEnd.toString('latin1'));
      const differing = codePoints.filter((codePoint, i) => {
        const ours = String.fromCharCode(...(encoding.encode(codePoint) ?? []));
        return ours !== written[i] && (EAST_ASIAN.test(name) || ours !== '' || written[i].length === 1);
      });
      expect(differing.slice(0, 20).map((codePoint) => codePoint.toString(16))).toEqual([]);
    });
  }
});
