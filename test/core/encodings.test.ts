import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { chooseEncoding, encodeText, ENCODING_NAMES } from '../../src/text/encodings.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { cellTexts, clustersOf } from '../support/clusters.js';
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
    ['gbk', '中😋', 'd6d09439fd37'],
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

  it('gets a suggestion for a slip', () =>
    expect(() => chooseEncoding('shift-jos')).toThrow('did you mean "Shift-JIS"?'));
});
