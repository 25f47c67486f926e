import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { matcherFor } from '../../src/analysis/search/search.js';
import { parseSettings } from '../../src/editor/core/settings-file.js';
import { REGISTRY } from '../../src/editor/features/index.js';
import { Decoder } from '../../src/formats/decode/decoder.js';
import { DumpReader } from '../../src/formats/dump/read/dump-reader.js';
import { encodeAll } from '../../src/formats/encode/encoders.js';
import { FORMATS, type Format } from '../../src/formats/names.js';
import { parseBytes } from '../../src/notation/bytes.js';
import { parseOffset } from '../../src/notation/number.js';
import { parsePattern } from '../../src/notation/pattern.js';
import { parseRange } from '../../src/notation/range.js';
import { parseHighlights } from '../../src/storage/highlight-file.js';
import { parseScript } from '../../src/storage/patch-script.js';
import { HexvError } from '../../src/support/errors.js';
import { CharacterTable } from '../../src/text/character-table/table.js';
import { utf8 } from '../../src/text/encoding.js';
import { fixture, ROUNDS, seeded } from '../support/sandbox.js';

const PIECES = [
  ...'0019aAfFxuUig_ \t\n\r"\'\\/?*+-.:;,=#%&$|^@()[]{}<>é😋\0\u00a0\ufeff',
  '0x',
  '..',
  'end',
  '<<',
  '9'.repeat(30),
  'U+',
  '/*',
  '//',
  '__proto__',
  'constructor',
];

/** Seeds with a few pieces cut, doubled or put in. */
function* mutations(seeds: string[], count: number) {
  const random = seeded(seeds.length);
  for (let round = 0; round < count * ROUNDS; round++) {
    let text = seeds[random(seeds.length)];
    for (let edits = 1 + random(4); edits > 0; edits--) {
      const [at, from] = [random(text.length + 1), random(text.length)];
      const inserted = ['', PIECES[random(PIECES.length)], text.slice(from, from + random(12))][random(3)];
      text = text.slice(0, at) + inserted + text.slice(at + random(3));
    }
    yield text;
  }
}

/** The result, or the message of a proper error. Any other error fails the test. */
function outcome<Result>(text: string, parse: () => Result) {
  try {
    return parse();
  } catch (error) {
    if (error instanceof HexvError) return error.message;
    throw new Error(`${JSON.stringify(text)}: ${(error as Error).stack}`, { cause: error });
  }
}

function readDump(text: string) {
  const reader = new DumpReader(({ offset, size }) => expect(Number.isSafeInteger(offset + size)).toBe(true));
  reader.push(Buffer.from(text));
  reader.end();
}

const saved = (name: string) => [readFileSync(fixture(name), 'utf8')];

const PARSERS: Record<string, [string[], (text: string) => unknown]> = {
  offsets: [
    ['(0x1_0 + 4k) << 2 | end - 12.5%', '-1.5MiB/0b11'],
    (text) => parseOffset(text, { size: () => 9999, cursor: 5 }),
  ],
  ranges: [['0x10..end-1', '.:4k', '..'], (text) => parseRange(text, 9999, 5)],
  bytes: [
    ['de:ad {0x5,} "a\\t\\u00e9" $\'\\cA\' U+2601 u16le:513 f32be:-1.5e3'],
    (text) => parseBytes(text, utf8),
  ],
  patterns: [['4? "é"i ??', '/^[a-\\xff]{2,3}(b|\\d+)\\b/i'], (text) => matcherFor(parsePattern(text, utf8))],
  'patch scripts': [saved('patch-1.txt'), (text) => parseScript('s', [text.split('\n')])],
  'character tables': [
    ['# a\n01=a\n0203=bc\n04=ab\n*fe\n/ff=<end>\n$f0=[wait],2\n20= \n'],
    (text) => matcherFor(parsePattern('"abc"i', new CharacterTable('t.tbl', text))),
  ],
  highlights: [saved('highlights-1.json'), parseHighlights],
  settings: [saved('settings-1.conf'), (text) => parseSettings(REGISTRY, text).mistakes[0] ?? {}],
  dumps: [
    [
      '00000000: 4142 43  ABC\n*\n00000009: 44  D',
      '00000000  41 42  |AB|\n*\n00000008',
      '│00000000│ 41 ┊ 42 │A┊B│',
      '0000000 41 42\n0000002',
      '\t0x0000:  4500  E.',
    ],
    readDump,
  ],
};

describe('mutated input gives a result or a proper error', () => {
  it.each(Object.entries(PARSERS))('%s', (name, [seeds, parse]) => {
    const results = Array.from(mutations(seeds, name === 'patterns' ? 400 : 1500), (text) =>
      outcome(text, () => parse(text)),
    );
    // Both kinds, or the mutations would be testing little.
    expect(new Set(results.map((result) => typeof result === 'string')).size).toBe(2);
  });

  it.each(FORMATS)('%s, and the same one wherever the text is cut', (format) => {
    const decode = (format: Format, text: string, cut: number) => {
      let digits = '';
      const decoder = new Decoder(format, (bytes) => (digits += bytes.toString('hex')));
      for (const part of [Buffer.from(text).subarray(0, cut), Buffer.from(text).subarray(cut)])
        decoder.push(part);
      decoder.end();
      return { digits };
    };
    const random = seeded(1);
    for (const text of mutations([`${encodeAll(Buffer.from('a"é\0?\n😋'), format)}`], 150)) {
      const [whole, cut] = [0, random(text.length + 1)].map((at) =>
        outcome(text, () => decode(format, text, at)),
      );
      expect(typeof cut === 'string' ? 'refused' : cut, JSON.stringify(text)).toEqual(
        typeof whole === 'string' ? 'refused' : whole,
      );
    }
  });
});
