import { describe, expect, it } from 'vitest';
import { utf8 } from '../../src/text/encoding.js';
import type { Finding } from '../../src/text/suspicious/finding.js';
import { SuspicionScanner } from '../../src/text/suspicious/scanner.js';

function findingsIn(text: string | Buffer) {
  const findings: Finding[] = [];
  new SuspicionScanner({ encoding: utf8, isExhaustive: true }, (finding) => findings.push(finding)).add(
    Buffer.from(text),
    true,
  );
  return findings;
}

describe('suspicious text', () => {
  it.each([
    [Buffer.of(0x61, 0xff), 'invalid', 1, 'never occurs'],
    ['a\0', 'control', 1, 'NULL'],
    ['a\x85', 'control', 1, 'NEXT LINE'],
    ['a\u202eb', 'bidi', 1, 'RIGHT-TO-LEFT OVERRIDE'],
    ['a\u200db', 'zero-width', 1, 'ZERO WIDTH JOINER'],
    ['😋\u200d', 'zero-width', 4, 'ZERO WIDTH JOINER'],
    ['a\u00adb', 'zero-width', 1, 'SOFT HYPHEN'],
    ['x\u3164', 'zero-width', 1, 'HANGUL FILLER'],
    ['a\u00a0b', 'space', 1, 'NO-BREAK SPACE'],
    ['int\u3000x', 'space', 3, 'IDEOGRAPHIC SPACE'],
    ['a\ufeff', 'bom', 1, 'FEFF'],
    ['a\ufe0f', 'variation-selector', 1, 'SELECTOR-16'],
    ['☁\ufe0f\ufe0f', 'variation-selector', 6, 'SELECTOR-16'],
    ['😋\u{e0100}', 'variation-selector', 4, 'SELECTOR-17'],
    ['a\u{e0068}\u{e0069}', 'tag', 1, 'spell "hi"'],
    ['a\r\nb\nc\nd\r\n', 'line-end', 4, 'LF, where the first line has CR LF'],
    ['p\u0430ypal', 'look-alike', 1, 'CYRILLIC SMALL LETTER A passes for Latin "a"'],
    ['\u0421ost', 'look-alike', 0, 'Latin "C"'],
    ['привeт', 'look-alike', 8, 'LATIN SMALL LETTER E passes for Cyrillic'],
    ['g\u03bfod', 'look-alike', 1, 'OMICRON'],
    ['e\u0301\u0430b', 'look-alike', 3, 'CYRILLIC SMALL LETTER A'],
    ['a\u3000b c 日本', 'space', 1, 'IDEOGRAPHIC SPACE'],
    ['é Ñž', 'mojibake', 3, 'likely "ў"'],
    ['cafÃ©', 'mojibake', 3, '"Ã©" is likely "é"'],
    ['itâ€™s', 'mojibake', 2, 'likely "’"'],
    ['voilÃ\u00a0', 'mojibake', 4, 'likely "à"'],
    ['ðŸ˜‹', 'mojibake', 0, 'likely "😋"'],
    ['Ð¿Ñ€Ð¸', 'mojibake', 0, 'likely "при"'],
    ['æ—¥æœ¬', 'mojibake', 0, 'likely "日本"'],
  ])('%j holds one finding: %s at %i', (text, kind, offset, name) => {
    expect(findingsIn(text)).toMatchObject([{ kind, offset, name: expect.stringContaining(name) }]);
  });

  it.each([
    '👨‍👩‍👧‍👦 🏳️‍🌈 ❤️‍🔥 1️⃣ ↩︎ 👍️',
    '🏴󠁧󠁢󠁳󠁣󠁴󠁿',
    'می\u200cخواهم کتاب\u200cها',
    'हिन्दी क्\u200dष र्\u200cय',
    '見出し\n\u3000日本語の\u3000文章、Tシャツ。葛\u{e0100}飾',
    'one\r\ntwo\r\n',
    '\ufeffmarked\ttext\n',
    'Привет, world! IT-отдел "\\nОшибка" Ελληνικά',
    '5 μm, 3 kΩ, ΔT, TNFα, hν',
    '„groß“ “café…” NÃO “IRMÃ” VÝŠKA Åäö naïve kuáskulâžžân %sДигитал',
  ])('%j is ordinary', (text) => expect(findingsIn(text)).toEqual([]));

  it('counts lines, and columns in code points', () => {
    expect(findingsIn('one\r\n👍🏽 a\u200c')).toMatchObject([{ line: 2, column: 5, offset: 15, length: 3 }]);
  });
});
