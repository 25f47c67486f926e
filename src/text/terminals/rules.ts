import { ageOf } from '../age.js';
import { Kind, type Glyph } from '../glyph.js';
import { startsWithTrait, Trait } from '../traits.js';
import { wcwidth, WIDE_SINCE_16 } from '../wcwidth.js';
import { lazyPattern } from '../width.js';
import type { Rules } from './terminals.js';

const JOINER = '\u200d';
const TEXT_STYLE = '\ufe0e';
const EMOJI_STYLE = '\ufe0f';
const HEXAGRAM = /[\u4dc0-\u4dff]/;
const SKIN_TONE = /[\u{1f3fb}-\u{1f3ff}]/u;
const FLAG = /^[\u{1f1e6}-\u{1f1ff}]{2}/u;
/** Every version of Unicode calls these blocks wide, whether or not they are assigned yet. */
const IDEOGRAPH = /[\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\u{20000}-\u{3fffd}]/u;
const emoji = lazyPattern(String.raw`\p{Emoji}`);
const takesSkinTone = lazyPattern(String.raw`\p{Emoji_Modifier_Base}`);
const spacingMark = lazyPattern(String.raw`\p{Mc}`);
const format = lazyPattern(String.raw`\p{Cf}`);

/** The version of Unicode since which a character has been wide, if it is and a terminal may not know that. */
export function wideSince(character: string): number | undefined {
  if (WIDE_SINCE_16.test(character) || HEXAGRAM.test(character)) return 16;
  return wcwidth(character, false) === 2 && !IDEOGRAPH.test(character) ? ageOf(character) : undefined;
}

/** Whether a character is wide, and too new for a terminal to know it. */
export function isTooNew(character: string, rules: Rules): boolean {
  return (wideSince(character) ?? 0) > rules.unicode && !(rules.wideHexagrams && HEXAGRAM.test(character));
}

function codePointCells(character: string, rules: Rules, ambiguousWide: boolean): number {
  if (WIDE_SINCE_16.test(character) || HEXAGRAM.test(character)) return isTooNew(character, rules) ? 1 : 2;
  if (isTooNew(character, rules)) return rules.unknownCells ?? 1;
  if (rules.wideHands && takesSkinTone().test(character)) return 2;
  if (rules.showsFormat && format().test(character)) return 1;
  if (rules.syllables === 'no-marks' && spacingMark().test(character)) return 0;
  return wcwidth(character, ambiguousWide);
}

function joinsEmoji(previous: string, character: string, rules: Rules): boolean {
  if (SKIN_TONE.test(character)) return rules.joins === 'all' || rules.joins === 'known';
  return previous === JOINER && rules.joins !== undefined;
}

function isWidened(base: string, characters: readonly string[], { widens }: Rules): boolean {
  if (widens === 'symbols') return base > '\x7f';
  return widens === 'joined' ? characters.includes(JOINER) : widens === 'all';
}

/** Follows a terminal through an emoji sequence: each code point goes into the last cell, or starts another. */
function emojiCells(characters: readonly string[], rules: Rules, ambiguousWide: boolean): number {
  let earlier = 0;
  let last = { base: '', cells: 0, bytes: 0, isUnknown: false };
  let previous = '';
  for (const character of characters) {
    const cells = codePointCells(character, rules, ambiguousWide);
    const bytes = Buffer.byteLength(character);
    const fits = last.bytes + bytes <= (rules.cellBytes ?? Infinity);
    const isUnknown = rules.joins === 'known' && isTooNew(character, rules);
    const joins = fits && !isUnknown && !last.isUnknown && joinsEmoji(previous, character, rules);
    if (last.base === '' || (cells > 0 && !joins)) {
      earlier += last.cells;
      last = { base: character, cells, bytes, isUnknown };
    } else if (fits) {
      last.bytes += bytes;
      if (character === EMOJI_STYLE && isWidened(last.base, characters, rules)) last.cells = 2;
      else if (character === TEXT_STYLE && rules.narrows) last.cells = 1;
      else if (SKIN_TONE.test(character)) last.cells = 2;
    }
    previous = fits ? character : '';
  }
  return earlier + last.cells;
}

/** The cells that a terminal gives a cluster. */
export function widthIn(rules: Rules, { text, kind, width }: Glyph, ambiguousWide: boolean): number {
  if (kind !== Kind.Text && kind !== Kind.Hidden && kind !== Kind.LoneMark) return width;
  const characters = [...text];
  const isEmoji = startsWithTrait(text, Trait.Pictographic) || emoji().test(characters[0]);
  if (isEmoji && !FLAG.test(text)) return emojiCells(characters, rules, ambiguousWide);
  const cells = characters.map((character) => codePointCells(character, rules, ambiguousWide));
  const sum = cells.reduce((total, each) => total + each);
  if (FLAG.test(text)) return sum;
  if (rules.syllables === 'first') return cells.find((each) => each > 0) ?? 0;
  return rules.syllables === 'two' ? Math.min(sum, 2) : sum;
}
