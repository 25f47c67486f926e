import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { matcherFor } from '../../src/analysis/search/search.js';
import { searchSpace } from '../../src/analysis/search/matcher.js';
import { parseBytes } from '../../src/notation/bytes.js';
import { parsePattern } from '../../src/notation/pattern.js';
import { CharacterTable } from '../../src/text/character-table/table.js';
import { ClusterStream } from '../../src/text/cluster-stream.js';
import { chooseEncoding } from '../../src/text/encodings.js';
import { decodeText } from '../../src/text/preview.js';
import { Segmenter } from '../../src/text/segmenter.js';
import { cellTexts } from '../support/clusters.js';
import { file, hex, seeded } from '../support/sandbox.js';

const tableOf = (lines: string) => new CharacterTable('game.tbl', lines.replaceAll('|', '\n'));
const read = (table, digits: string) => decodeText(hex(digits), table, () => '?');

/** Entries of one to three bytes below 4, for one to three of the letters a and b. */
function randomEntries(random) {
  const entries = new Map([
    ['00', 'a'],
    ['01', 'b'],
  ]);
  const some = (make) => Array.from({ length: 1 + random(3) }, make).join('');
  for (let i = 0; i < 8; i++) {
    const digits = some(() => `0${random(4)}`);
    if (!entries.has(digits))
      entries.set(
        digits,
        some(() => 'ab'[random(2)]),
      );
  }
  return entries;
}
const tableFrom = (entries) => tableOf(Array.from(entries, (entry: string[]) => entry.join('=')).join('|'));

describe('a character table', () => {
  it.each([
    ['41=A|4142=xyz|42=B', '41 42 42 41 43', 'xyzBA?'],
    ['20= |3d==|23=#|3B=;', '20 3d 23 3b', ' =#;'],
    ['# a note|; too|// too|@main|(1000h)Start|[20h-30h]Dump||0x41=A|82 a0=あ', '41 82a0', 'Aあ'],
    ['*FE|/FF|/FD=[stop]\\n\\n|FC=\\n', 'fe ff fd fc', '\n<end>[stop]\n'],
    [
      '$F0=[wait],2|$F1=[name],who|$F2=1|41=A',
      'f0 41 05 f1 41 f2 00 41',
      '[wait]<$41><$05>[name]<$41><F2><$00>A',
    ],
    ['41=|42=B|42=B|43=|43=C\x1a', '41 42 43', '?BC'],
  ])('reads %j', (lines, digits, text) => expect(read(tableOf(lines), digits)).toBe(text));

  it.each([
    ['41=A|hello', 'line 2: expected hex digits'],
    ['141=A', 'not whole bytes'],
    ['41 = A', 'space before its ='],
    ['41=A|41=B', 'line 1 gives 41 another meaning'],
    ['!F8=kana,0', 'switches to another table'],
    ['$F0=[x],99', 'up to 32 bytes'],
    ['41=A |42=B |43=C ', 'every entry ends in a space'],
    ['# nothing', 'no entries'],
  ])('refuses %j', (lines, message) => expect(() => tableOf(lines)).toThrow(message));

  it('is the same however it was saved', () => {
    const text = '00=あ\r\n01=表\r\n02= \r\n';
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const forms = [
      text,
      `\ufeff${text}`,
      text.replaceAll('\n', ''),
      utf16,
      Buffer.from(utf16).swap16(),
      utf16.subarray(2),
      iconv.encode(text, 'sjis'),
    ];
    for (const form of forms) expect(read(chooseEncoding(file('A.TBL', form)), '000201')).toBe('あ 表');
    for (const other of [
      iconv.encode('00=é\n', 'latin1'),
      iconv.encode('00=Ä\n', 'latin1'),
      iconv.encode('00=啊\n', 'gbk'),
    ])
      expect(() => chooseEncoding(file('b.tbl', other))).toThrow('save it as UTF-8');
  });

  it('writes the fewest bytes, and none that would read as other text', () => {
    const table = tableOf('01=a|02=b|03=c|04=d|05=ab|06=bcd|0303=x|ff=<end>|20=');
    expect(parseBytes('"abcd<end>" 00 "a\\x07"', table)).toEqual(hex('01 06 ff 00 01 07'));
    expect(() => parseBytes('"cc"', table)).toThrow('reads as "x"');
    expect(() => parseBytes('"abz"', table)).toThrow('cannot hold U+007A');
    expect(() => parseBytes('"a b"', table)).toThrow('line 9 may have lost the space');
  });

  it('splits bytes alike in the editor and in a stream of any blocks', () => {
    const random = seeded(1);
    for (let round = 0; round < 30; round++) {
      const entries = randomEntries(random);
      const bytes = Buffer.from(Array.from({ length: 3000 }, () => random(5)));
      const expected: (string | null)[] = [];
      for (let at = 0; at < bytes.length; at = expected.length) {
        const key = [3, 2, 1]
          .map((size) => bytes.toString('hex', at, at + size))
          .find((key) => entries.has(key));
        expected.push(key ? entries.get(key)! : '', ...Array(key ? key.length / 2 - 1 : 0).fill(null));
      }
      const segmenter = new Segmenter(tableFrom(entries));
      const from = random(3000);
      expect(cellTexts(bytes, segmenter, from)).toEqual(expected.slice(from));

      const stream = new ClusterStream(segmenter);
      const streamed: (string | null)[] = [];
      for (let at = 0, count = 1; count > 0; at += count) {
        stream.add((count = bytes.copy(stream.space, 0, at, at + 1 + random(5))));
        const { cells, bytes: settled } = stream.window;
        streamed.push(...cells.slice(0, settled.length).map((glyph) => glyph?.text ?? null));
        stream.discard();
      }
      expect(streamed).toEqual(expected);
    }
  });

  const firstMatch = (table, pattern: string, bytes: Buffer, isReplaced = false) => {
    const space = searchSpace();
    const text = space.text.subarray(0, bytes.copy(space.text));
    const step = matcherFor(parsePattern(pattern, table, isReplaced)).over(text, text.length);
    for (let at = 0; at < text.length;) {
      const { from, to } = step(at);
      if (to > from) return from;
      at = to;
    }
    return -1;
  };

  it('finds every spelling of a text', () => {
    const random = seeded(2);
    for (let round = 0; round < 150; round++) {
      const entries = randomEntries(random);
      const digits = Array.from({ length: 40 }, () => `0${random(5)}`).join('');
      const text = Array.from({ length: 1 + random(6) }, () => 'ab'[random(2)]).join('');
      const spells = (at: number, rest: string): boolean =>
        rest === '' ||
        [...entries].some(
          ([key, part]) =>
            digits.startsWith(key, at) &&
            rest.startsWith(part) &&
            spells(at + key.length, rest.slice(part.length)),
        );
      const expected = Array.from({ length: 40 }, (_, at) => spells(2 * at, text)).indexOf(true);
      expect(firstMatch(tableFrom(entries), `"${text}"`, hex(digits), true)).toBe(expected);
    }
  });

  it('finds text that begins or ends within an entry, in any case, and with wildcards', () => {
    const table = tableOf('01=th|02=e |03=En|04=d|05=h|ff=<end>');
    const bytes = hex('ff 01 02 03 04');
    expect(
      ['"he En"', '"HE eND"i', '"th" ?? "En"', '"d"', '"<end>"'].map((pattern) =>
        firstMatch(table, pattern, bytes),
      ),
    ).toEqual([1, 1, 1, 4, 0]);
    expect(firstMatch(table, '"he "', bytes, true)).toBe(-1);
  });
});
