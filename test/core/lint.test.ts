import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../src/text/encoding.js';
import type { Finding } from '../../src/text/suspicious/finding.js';
import { SuspicionScanner, type ScanOptions } from '../../src/text/suspicious/scanner.js';
import { fixed, fixedBytes, linted } from '../support/lint.js';
import { emojiSequences, itNeeds, itWithUnicodeData, unicodeLines } from '../support/needs.js';
import { randomBytes, ROOT } from '../support/sandbox.js';

const tags = (text: string) =>
  String.fromCodePoint(...[...text].map((letter) => 0xe0000 + letter.charCodeAt(0)));
const selectors = (text: string) =>
  String.fromCodePoint(...[...Buffer.from(text)].map((byte) => 0xe00f0 + byte));

describe('punctuation in code', () => {
  it.each([
    ['a.sh', 'curl –L “x”', 'curl -L "x"'],
    ['run', '#!/bin/sh\nfoo —force –rf ––all ‘a b’', "#!/bin/sh\nfoo --force -rf --all 'a b'"],
    ['a.md', '$ curl –L “it’s – so”', '$ curl -L "it’s – so"'],
    [undefined, 'print（）', 'print()'],
    ['a.py', 'print（“日本，語”，1）；x = 2 − 1', 'print("日本，語",1);x = 2 - 1'],
    ['a.c', 'int\u00a0x\u037e /* “a” */', 'int x; /* “a” */'],
    [undefined, 'let x = 1\u037e', 'let x = 1;'],
    ['x/Dockerfile', 'RUN rm –rf a', 'RUN rm -rf a'],
    ['a.json', '{“a”: "“b”"}', '{"a": "“b”"}'],
    ['a.js', 'f(“http://a”, b – c)', 'f("http://a", b - c)'],
  ])('in %s, %j becomes %j', (path, text, right) => expect(fixed(text, path)).toBe(right));

  it.each([
    ['a.txt', 'A well–known “fact” — isn’t it? –Yes. 1–2'],
    ['a.txt', 'make –dijo ella– y se fue\nuname() lỗi “%s” (%d)'],
    ['a.md', '# Foo\nprint（）\n\n中文，很好'],
    ['a.py', '"""\n“a” – b\n"""\nx = \'“\'  # it’s – so'],
    ['a.js', "const a = `${b ? `“c” –\n` : { d: `–` }} ’`, e = /[“”'–]/; // –"],
    ['a.jsx', 'const a = (\n  <p>\n    “Hi” – it’s me\n  </p>\n);'],
    ['a.sh', 'cat <<EOF\n“a” –b\nEOF\necho don’t – ever "$(f "“x”")" # –L'],
    ['a.rs', 'fn f<\'a>(c: char) { let s = r#"" – "#; c == \'–\' } /* /* */ – */'],
    ['a.go', 'var s = `\n– “a”\n`'],
    ['a.cpp', 'auto s = R"x(" –\n)x";\n#error don’t'],
    ['de.ts', '<?xml version="1.0"?>\n<source>„a“ – b</source>'],
    ['README.cs', '„a“ – b'],
    ['go', '“a” – b'],
    ['Dockerfile', 'COPY <<EOF /a\n“a”\nEOF'],
    ['Makefile', 'define HELP\n“a”\nendef'],
    ['a.yml', 'title: “A” – b'],
  ])('in %s, %j is fine', (path, text) => expect(linted(text, path)).toEqual([]));

  it.each([
    ['a.sh', 'git commit –amend'],
    ['a.sh', 'cat a；b'],
    ['a.sh', 'cat /tmp/a\u00a0b'],
    ['a.py', 'print(“a")'],
    ['a.py', 'f"{d["–"]}"'],
    ['notes.c', 'This is only a note about the “code” – no more'],
    ['a.pl', 'print q{a – b};'],
    ['a.js', 's.replace("\u200b", "")'],
    ['a.py', "assert garble('e') == 'Ã©'"],
    ['a.txt', 'soft\u00adhyphen p\u0430ypal a\x07b'],
  ])('in %s, %j is reported and left', (path, text) => {
    expect(linted(text, path)).not.toEqual([]);
    expect(fixed(text, path)).toBe(text);
  });
});

describe('what hides or misleads', () => {
  it.each([
    ['ρaypal', 'look-alike', 'RHO'],
    ['gıthub.com', 'look-alike', 'DOTLESS I'],
    ['аррӏе.com', 'look-alike', '"apple"'],
    ['log in to ѕсоре now', 'look-alike', '"scope"'],
    ['ad𝗆in', 'look-alike', '"m"'],
    ['example.com∕login', 'punctuation', 'DIVISION SLASH'],
    ['a\u2800b', 'space', 'BRAILLE'],
    ['hello\u00a0world', 'space', 'NO-BREAK'],
    ['caf\ufffd', 'replacement', 'REPLACEMENT'],
    ['\ufeff#!/bin/sh\n', 'bom', '#!'],
    [`🏴${tags('hello\x7f')}`, 'tag', '"hello"'],
    ['80\ufe0f80', 'variation-selector', '"8080"'],
    [`😀${selectors('secret')}`, 'variation-selector', '"secret"'],
    [`葛${selectors('secret')}`, 'variation-selector', '"secret"'],
    ['a\u200b\u200b\u200bb', 'zero-width', '2 more'],
    ['a\x1b[8mb', 'control', 'ESCAPE'],
    ['שלום \u202eabc', 'bidi', 'OVERRIDE'],
  ])('%j is one finding: %s', (text, kind, name) => {
    expect(linted(text)).toMatchObject([{ kind, name: expect.stringContaining(name) }]);
  });

  it('finds an isolate that runs past its string, even beside Hebrew', () => {
    expect(linted('a = "ש\u2067"; b = "\u2069"', 'a.js')).toHaveLength(2);
    expect(linted('a = "\u2067ש\u2069"', 'a.js')).toEqual([]);
  });

  it.each([
    'Attention\u00a0: «\u00a0vraiment\u00a0»\u202f? Oui\u00a0! 10\u00a0km',
    'soubor v\u00a0adresáři',
    'ឯកសារ\u200bមិន\u200bត្រឹមត្រូវ',
    '\u200fשלום\u200f (abc)',
    '%sДигитал %luраз \\nОшибка',
    'kuáskulâžžân',
    'Kapı açık, bakır. Það er þak.',
    'Это ресурс, а не сор',
    '⠓⠑⠀⠇',
    '\x1b[1;38;5;8mbold\x1b[0m\n\f\n',
    '┌─┐\n├─┤a\n╔═╗ ╚╝',
  ])('%j is ordinary', (text) => expect(linted(text)).toEqual([]));

  it.each([
    ['a\u200bb\ufeff \u202ec\u202c\r\n', 'ab c\r\n'],
    ['\ufeff#!/bin/sh\n', '#!/bin/sh\n'],
    [`🏴${tags('hello\x7f')} 80\ufe0f80 ☁\ufe0f\ufe0f`, '🏴 8080 ☁\ufe0f'],
    [`🏴${tags('ustx\x7f')}`, `🏴${tags('ustx\x7f')}`],
  ])('%j is repaired to %j', (text, right) => expect(fixed(text)).toBe(right));

  itWithUnicodeData('leaves every emoji alone', () => {
    expect(
      linted(
        emojiSequences()
          .map(({ text }) => text)
          .join('\n'),
      ),
    ).toEqual([]);
  });

  itWithUnicodeData('finds the look-alikes of ASCII in UTS #39, but for the Icelandic thorn', () => {
    const characters = unicodeLines('confusables.txt')
      .flatMap((line) => /^(\w+) ;\t00(?!20)[2-7]\w ;/.exec(line)?.[1] ?? [])
      .map((code) => String.fromCodePoint(parseInt(code, 16)))
      .filter((character) => character > '\x7f');
    expect(characters).toHaveLength(1579);
    expect(characters.filter((character) => linted(`pay${character}pal`, 'a.js').length === 0)).toEqual([
      'þ',
    ]);
  });
});

describe('mojibake', () => {
  it.each([
    ['aoÃ»t', 'août'],
    ['Ä°zmir', 'İzmir'],
    ['wei√ü', 'weiß'],
    ['doesnÃ¢â‚¬â„¢t', 'doesn’t'],
    ['tÃ¶Ã¶d', 'tööd'],
    ['naïve cafÃ©', 'naïve café'],
  ])('%s is %s', (text, right) => expect(fixed(text)).toBe(right));

  const garble = (text: string, page: string) =>
    iconv
      .decode(Buffer.from(text), page)
      .replace(/\ufffd/g, (_, at) =>
        page === 'macroman' ? '\uf8ff' : String.fromCharCode(Buffer.from(text)[at]),
      );
  const PAGES = ['windows-1252', 'latin1', 'windows-1251', 'windows-1250', 'macroman', 'cp437'];

  it.each(['Größe der Schlüssel', 'Файл не найден', '找不到文件', 'Příliš žluťoučký kůň', 'Tiếng Việt 😀'])(
    '%s comes back from any two code pages',
    (text) => {
      for (const first of PAGES) {
        expect(fixed(garble(text, first)), first).toBe(text);
        for (const second of PAGES)
          expect(fixed(garble(garble(text, first), second)), `${first} ${second}`).toBe(text);
      }
    },
  );

  it('repairs a doubtful line only in a file that is garbled throughout', () => {
    const text = 'Größe ändern\nSchlüssel löschen\nfür größere\nJúl\n';
    expect(fixed(garble(text, 'windows-1250'))).toBe(text);
    expect(fixed('JĂşl')).toBe('JĂşl');
  });

  const SAMPLES = join(ROOT, '../shared/mojibake');
  itNeeds('the texts in ../shared/mojibake', existsSync(SAMPLES))(
    'repairs real garbled texts, and spares sound ones',
    () => {
      const samples = ['in-the-wild', 'language-names', 'negative', 'synthetic']
        .flatMap((name) => JSON.parse(readFileSync(join(SAMPLES, `${name}.json`), 'utf8')))
        .map((sample) => ({ text: sample.original, right: sample['fixed-encoding'] ?? sample.fixed }));
      const wrong = samples.filter(({ text, right }) => fixed(text) !== right);
      expect(samples).toHaveLength(103 + 48);
      expect(wrong.filter(({ text, right }) => text !== right).length).toBeLessThanOrEqual(6);
      expect(wrong.filter(({ text, right }) => text === right).length).toBeLessThanOrEqual(1);
    },
  );
});

describe('other encodings', () => {
  const JAPANESE = 'これは日本語のテキストです。\nファイルを開くことができません。\n';
  it.each([
    ['Shift-JIS', JAPANESE],
    ['EUC-JP', JAPANESE],
    ['UTF-16LE', 'hello, world\n'],
    ['UTF-16BE', 'hello, world\n'],
    ['UTF-16LE', JAPANESE],
    ['UTF-32LE', 'hello, world\n'],
    ['Windows-1251', 'Не удалось открыть файл, потому что он не найден.\n'],
    ['Windows-1252', 'café au lait\n'],
    ['Windows-1252', `${'plain\n'.repeat(200_000)}déjà vu\n`],
  ])('a file in %s is one finding, and is left', (name, text) => {
    const bytes = iconv.encode(text, name);
    expect(linted(bytes)).toMatchObject([{ kind: 'encoding', name: expect.stringContaining(name) }]);
    expect(fixedBytes(bytes).equals(bytes)).toBe(true);
  });

  it('repairs marked UTF-16 in that encoding', () => {
    expect(fixedBytes(Buffer.from('\ufeffaoÃ»t\u200b\r\n', 'utf16le')).toString('utf16le')).toBe(
      '\ufeffaoût\r\n',
    );
  });

  it('passes over binary data', () => {
    for (let seed = 1; seed <= 50; seed++) expect(linted(Buffer.from(randomBytes(2000, seed)))).toEqual([]);
  });
});

describe('the scanner', () => {
  const pieces = [
    '\n',
    '\n',
    '\r\n',
    '\r',
    ' ',
    '\t',
    'plain words of some length',
    '"',
    '`',
    '/*',
    '*/',
    '\x7f',
    '\x1b',
    'é',
    'Ã©',
    '\u200b',
    '–',
    '“a”',
    'а',
    '😀',
    '\ufe0f',
    'x'.repeat(5000),
  ];
  const texts = fc
    .array(fc.constantFrom(...pieces.map((piece) => Buffer.from(piece)), Buffer.of(0xe2, 0x80)), {
      maxLength: 40,
      size: 'max',
    })
    .map((parts) => Buffer.concat(parts));

  function scan(bytes: Buffer, step: number, options: Partial<ScanOptions>) {
    const findings: Finding[] = [];
    const scanner = new SuspicionScanner({ encoding: utf8, path: 'a.js', ...options }, (finding) =>
      findings.push(finding),
    );
    for (let at = 0; at < bytes.length; at += step) scanner.add(bytes.subarray(at, at + step));
    scanner.finish();
    return findings;
  }

  it('finds the same by its fast path, in blocks of any size', () => {
    fc.assert(
      fc.property(texts, fc.integer({ min: 1, max: 700 }), fc.boolean(), (bytes, step, isExhaustive) => {
        const plain = scan(bytes, bytes.length, { isExhaustive, readsEveryLine: true });
        expect(scan(bytes, bytes.length, { isExhaustive })).toEqual(plain);
        expect(scan(bytes, step + (bytes.length >> 6), { isExhaustive })).toEqual(plain);
      }),
      { numRuns: 300 },
    );
  });

  it('changes no byte outside a finding, and no line end', () => {
    fc.assert(
      fc.property(texts, (bytes) => {
        const expected = linted(bytes, 'a.js').reduceRight(
          (result, { offset, length, fix }) =>
            fix === undefined
              ? result
              : Buffer.concat([
                  result.subarray(0, offset),
                  Buffer.from(fix),
                  result.subarray(offset + length),
                ]),
          bytes,
        );
        const result = fixedBytes(bytes, 'a.js');
        expect(result.equals(expected)).toBe(true);
        expect(result.toString().match(/\r\n?|\n/g)).toEqual(bytes.toString().match(/\r\n?|\n/g));
      }),
      { numRuns: 300 },
    );
  });

  it.each(['👨‍👩‍👧‍👦', '❤️', 'می\u200cخواهم', `🏴${tags('gbsct\x7f')}`, '1️⃣'])(
    'cuts an endless run of %s without harm',
    (unit) => {
      for (const lead of ['', 'a', 'ab', 'abc']) expect(linted(lead + unit.repeat(9000))).toEqual([]);
    },
  );

  it.each([
    ['Ã©', 'é'],
    ['æ—¥æœ¬', '日本'],
    ['doesnÃ¢â‚¬â„¢t', 'doesn’t'],
    ['Ð¿Ñ€Ð¸', 'при'],
  ])('repairs an endless run of %s', (unit, right) => {
    for (const lead of ['', 'a', 'ab'])
      expect(fixed(lead + unit.repeat(9000)) === lead + right.repeat(9000)).toBe(true);
  });
});
