// How unlike writing a short text is. Mojibake is told by comparing this before and after decoding.
import { lazyPattern } from '../width.js';
import { europeanScriptOf, perCharacter } from './twins.js';

/** Sorts of character, as far as it matters what may stand beside them. The first that matches applies. */
const SORTS = {
  plain: String.raw`[\0-@\[-\x60{-\x7f\p{Z}\p{Nd}\u200b-\u200f\u3001-\u303f\uff01-\uff1f\u060c\u061f\u0964\ufffd]`,
  control: String.raw`\p{Cc}`,
  opening: '[„‚¿¡]',
  quote: '[“”‘«»‹›]',
  pause: '[’–—…·•\\xadʻʼ]',
  suffix: '[™®©°²³¹ªº´]',
  box: '[\\u2500-\\u259f]',
  symbol: '[ƒµˆˇ]|[^\\p{L}\\p{M}]',
  mark: String.raw`\p{M}`,
  upper: String.raw`\p{Lu}`,
  lower: String.raw`\p{Ll}`,
  caseless: String.raw`\p{L}`,
};
const SORT_PATTERNS = Object.entries(SORTS).map(([sort, source]) => ({
  sort: sort as keyof typeof SORTS,
  pattern: lazyPattern(source),
}));

/** Symbols that the old code pages have and that text seldom does. */
const SELDOM = /[¤¦¨¬¯¸ˆ˜ƒ†‡‰¶˘˙˚˝˛ˇ◊∂∏∫⌐₧‚\xad╡╢╖╕╜╛╞╟╧╨╤╥╙╘╒╓╫╪]/;
/** Letters and marks that chance decodes to far more often than anyone writes them. */
const RARE =
  // eslint-disable-next-line no-misleading-character-class
  /[ĸĿŀŉſĔĕĬĭŎŏĲĳ\u0180-\u018e\u0190-\u019f\u01a2-\u01ae\u01b1-\u0217\u021c-\u0258\u025a-\u02ba\u02bd-\u02c5\u02c8-\u02d7\u02de-\u02ff\u0310-\u0322\u0329-\u0385\u03cf-\u0400\u0460-\u048f\u04c1-\u04ce\u04ea-\u0530\u0591-\u05af\u05c0-\u05cf\u05ef-\u060b\u060d-\u061a\u063b-\u063f\u0656-\u065f\u0672-\u0678\u06d6-\u06ef\u06fa-\u08ff\u1400-\u177f\u1800-\u1dff\u2c00-\u2fff\u3200-\u4dff\ua000-\uabff\uf900-\ufaff\u{10000}-\u{1d3ff}\u{20000}-\u{dffff}]/u;

interface Shape {
  readonly sort: keyof typeof SORTS;
  readonly isAscii: boolean;
  readonly isLetter: boolean;
  readonly script: string;
  readonly rarity: number;
}

function scriptOf(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (code >= 0x3000) return code >= 0xac00 && code < 0xd800 ? 'Hangul' : 'Han';
  return (
    europeanScriptOf(character) ||
    (code < 0x370 ? 'Latin' : code >> 8 === 6 ? 'Arabic' : `block ${code >> 7}`)
  );
}

const shapeOf = perCharacter((character): Shape => {
  const { sort } = SORT_PATTERNS.find(({ pattern }) => pattern().test(character)) ?? SORT_PATTERNS[0];
  return {
    sort,
    isAscii: character < '\x80',
    isLetter: sort === 'upper' || sort === 'lower' || sort === 'caseless',
    script: scriptOf(character),
    rarity: sort === 'control' ? 4 : RARE.test(character) ? 4 : SELDOM.test(character) ? 1 : 0,
  };
});

function oddnessOfLetters(earlier: Shape, first: Shape, second: Shape): number {
  if (first.isAscii && second.isAscii)
    return earlier.sort === 'upper' && first.sort === 'upper' && second.sort === 'lower' ? 1 : 0;
  let sum = 0;
  if (first.script !== second.script) {
    const isNameInText =
      (first.isAscii && second.sort === 'caseless') || (second.isAscii && first.sort === 'caseless');
    sum += isNameInText ? 2 : 3;
  } else if (first.script === 'Latin' && !first.isAscii && !second.isAscii) sum += 1;
  if (first.sort === 'lower' && second.sort === 'upper') sum += 3;
  if (earlier.sort === 'upper' && first.sort === 'upper' && second.sort === 'lower') sum += 1;
  return sum;
}

function oddnessOfPair(earlier: Shape, first: Shape, second: Shape): number {
  if (first.isLetter && second.isLetter) return oddnessOfLetters(earlier, first, second);
  if (second.sort === 'mark') {
    if (!first.isLetter && first.sort !== 'mark') return first.sort === 'symbol' ? 0 : 2;
    return second.script === 'Latin' || second.script === first.script ? 0 : 3;
  }
  if (first.isLetter)
    return /^(?:symbol|box|opening)$/.test(second.sort) ? 2 : second.sort === 'suffix' ? 1 : 0;
  if (second.isLetter) {
    if (/^(?:symbol|box|suffix)$/.test(first.sort)) return 2;
    return earlier.isLetter && (first.sort === 'quote' || first.sort === 'opening') ? 3 : 0;
  }
  if (first.sort === 'plain' || second.sort === 'plain' || first === second) return 0;
  return first.sort === 'symbol' ||
    second.sort === 'symbol' ||
    (first.sort === 'box') !== (second.sort === 'box')
    ? 1
    : 0;
}

/** Zero for most real writing. It grows with each rare character and each unlikely pair of neighbours. */
export function oddness(text: string): number {
  let first = shapeOf(' ');
  let [earlier, sum] = [first, 0];
  for (const character of text) {
    const second = shapeOf(character);
    sum += second.rarity + oddnessOfPair(earlier, first, second);
    earlier = first;
    first = second;
  }
  return sum;
}
