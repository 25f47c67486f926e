// Groups of scripts that spell with characters which would be suspicious anywhere else.
import { lazyPattern } from '../width.js';

function anyOf(names: string): () => RegExp {
  const scripts = names.split(' ').map((name) => `\\p{scx=${name}}`);
  // Some accents and punctuation of Latin text count as part of these scripts too, as do two blank fillers.
  return lazyPattern(`(?![\\0-\\u058f\\u2000-\\u206f\\u3164\\uffa0\\ufeff])[${scripts.join('')}]`);
}

export const rightToLeft = anyOf('Hebr Arab Syrc Thaa Nkoo Adlm Mand Samr Rohg');
/** Their spelling uses ZWJ and ZWNJ. */
export const usesJoiners = anyOf(
  'Arab Syrc Nkoo Mong Adlm Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Tibt Mymr Khmr',
);
/** They have no spaces between words, and mark where a line may break with U+200B. */
export const unspaced = anyOf('Khmr Thai Laoo Mymr Tibt Lana Java Bali');
export const eastAsian = anyOf('Hani Hira Kana Hang Bopo Yiii');
export const eastAsianLetter = lazyPattern(String.raw`[\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}]`);
export const letterBeyondAscii = lazyPattern(String.raw`(?![\0-\x7f])\p{L}`);
