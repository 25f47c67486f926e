import { CODE_POINT_MASK, INVALID, lengthOf, utf8 } from '../encoding.js';
import { lazyPattern } from '../width.js';
import type { Letter, WordFinding } from './finding.js';

/** What Windows-1252 shows for the bytes 80 to 9f. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Punctuation that honestly follows an accented letter, as in „groß“ or “café…”. */
const CLOSING = /^.[\u00a0\u00ad»«›‹…”“’‘–—™®©°²³¹·]+$/;
/** These leads hardly ever end a real word; Ã does in capitals, but not before a dash or a no-break space. */
const SURE_LEAD = /^(?:[Ââð]|Ã[^”“’»…])/;
const assigned = lazyPattern(String.raw`[^\p{Cn}\p{Co}\p{Cc}]`);

function byteOf({ glyph: { text } }: Letter): number {
  if (text.length !== 1) return 0;
  return text < '\u0100'
    ? text.charCodeAt(0)
    : WINDOWS_1252.includes(text)
      ? 0x80 + WINDOWS_1252.indexOf(text)
      : 0;
}

/** Runs of characters that are what UTF-8 looks like when it is read as Windows-1252 or Latin-1. */
export function mojibakeIn(word: readonly Letter[]): WordFinding[] {
  if (!word.some(({ glyph: { text } }) => text >= '\u00c2' && text <= '\u00f4')) return [];
  const bytes = Uint8Array.from(word, byteOf);
  const textOf = (from: number, to: number): string =>
    word
      .slice(from, to)
      .map(({ glyph }) => glyph.text)
      .join('');
  const found: WordFinding[] = [];
  for (let start = 0; start < word.length;) {
    let [end, original, isSure] = [start, '', false];
    while (end < word.length && bytes[end] >= 0xc2) {
      const character = utf8.decode(bytes, end, bytes.length);
      const codePoint = character & CODE_POINT_MASK;
      if (codePoint === INVALID || !assigned().test(String.fromCodePoint(codePoint))) break;
      const shown = textOf(end, end + lengthOf(character));
      // One pair of real letters, such as ÝŠ in Czech, decodes to a script that is rarely the truth.
      const isRareScript =
        codePoint >= 0x180 && codePoint < 0x1e00 && !/[\u0370-\u045f]/.test(String.fromCodePoint(codePoint));
      const isCzech = /^[éíáú][šž]/.test(shown);
      isSure ||= end > start || SURE_LEAD.test(shown) || !(CLOSING.test(shown) || isRareScript || isCzech);
      original += String.fromCodePoint(codePoint);
      end += lengthOf(character);
    }
    if (isSure)
      found.push({
        index: start,
        count: end - start,
        kind: 'mojibake',
        name: `"${textOf(start, end)}" is likely "${original}", read as Windows-1252`,
      });
    start = Math.max(end, start + 1);
  }
  return found;
}
