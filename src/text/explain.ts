import { plural, spacedHex } from '../support/units.js';
import { utf8, utf8Length, type Encoding } from './encoding.js';
import { categoryOf, eastAsianWidthOf, labelOf } from './names.js';
import { JOINING_JAMO, summedWidth } from './wcwidth.js';
import { codePointWidth, lazyPattern } from './width.js';

const emoji = lazyPattern(String.raw`\p{Extended_Pictographic}`);
const emojiByDefault = lazyPattern(String.raw`\p{Emoji_Presentation}`);
const FLAG_LETTER = /[\u{1f1e6}-\u{1f1ff}]/u;
const SKIN_TONE = /[\u{1f3fb}-\u{1f3ff}]/u;

function explainZero(base: string): string {
  if (base === '\t') return 'A tab moves to the next tab stop, so it has no width of its own.';
  if (base === '\n' || base === '\r') return 'A line end takes no cells.';
  const category = categoryOf(base);
  if (category === 'Cc') return 'A control character takes no cells.';
  if (category[0] === 'M')
    return `${labelOf(base)} is a combining mark with nothing to combine with, so 0 cells.`;
  return `${labelOf(base)} is an invisible format character, so 0 cells.`;
}

function explainBase(base: string, width: number): string {
  const cells = plural(width, 'cell');
  if (FLAG_LETTER.test(base)) return `A regional indicator with no partner makes no flag, so ${cells}`;
  if (emojiByDefault().test(base)) return `${labelOf(base)} is an emoji by default, so ${cells}`;
  switch (eastAsianWidthOf(base)) {
    case 'W':
      return `${labelOf(base)} is East Asian Wide, so ${cells}`;
    case 'F':
      return `${labelOf(base)} is a fullwidth form, so ${cells}`;
    case 'H':
      return `${labelOf(base)} is a halfwidth form, so ${cells}`;
    case 'A':
      return `${labelOf(base)} has ambiguous width: ${cells} here, ${width === 1 ? '2 in terminals set for East Asian text' : '1 in most terminals'}`;
    default:
      return `${labelOf(base)} is ${base > '\x7f' && emoji().test(base) ? 'in text style unless U+FE0F follows' : 'narrow'}, so ${cells}`;
  }
}

function explainEmoji(
  cluster: string,
  [base, ...rest]: string[],
  cells: string,
  sum: number,
): string | undefined {
  if (FLAG_LETTER.test(base) && FLAG_LETTER.test(rest[0]))
    return `Two regional indicators make one flag, so ${cells}.`;
  if (rest.includes('\u20e3'))
    return `U+20E3 makes a keycap emoji, so ${cells}; terminals that ignore it give ${sum}.`;
  if (rest.includes('\u200d') && rest.some((character) => emoji().test(character))) {
    return `U+200D joins these into one emoji, so ${cells}; terminals that do not join them give ${sum}.`;
  }
  if (SKIN_TONE.test(rest.join('')))
    return `The skin tone merges with the emoji, so ${cells}; terminals that draw it apart give ${sum}.`;
  if (cluster.endsWith('\u{e007f}') && base === '\u{1f3f4}')
    return `Tag characters choose a flag and take no room, so ${cells}.`;
  if (rest.includes('\ufe0f') && sum !== 2)
    return `U+FE0F asks for emoji style, so ${cells}; terminals that ignore it give ${sum}.`;
  if (rest.includes('\ufe0e') && emojiByDefault().test(base))
    return `U+FE0E asks for text style, but ${labelOf(base)} is wide, so ${cells}; some terminals give 1.`;
  return undefined;
}

/** One sentence on why a cluster has its width. */
export function explainWidth(cluster: string, width: number, ambiguousWide: boolean): string {
  const characters = [...cluster];
  const [base, ...rest] = characters;
  if (width === 0) return explainZero(base);
  if (rest.length === 0) return `${explainBase(base, width)}.`;

  const cells = plural(width, 'cell');
  const sum = summedWidth(cluster, ambiguousWide);
  const asEmoji = width === 2 ? explainEmoji(cluster, characters, cells, sum) : undefined;
  if (asEmoji) return asEmoji;
  if (rest.includes('\ufe0e') && width === 1) return `U+FE0E asks for text style, so ${cells}.`;
  if (JOINING_JAMO.test(cluster)) return `These Hangul jamo make up syllable blocks of ${cells} in all.`;
  const spacing = rest
    .filter((character) => codePointWidth(character, ambiguousWide) > 0)
    .map(labelOf)
    .slice(0, 3)
    .join(' and ');
  if (spacing === '') return `${explainBase(base, width)}; what follows it takes no room.`;
  if (sum === width) return `${spacing} joins the cluster but takes room of its own, so ${cells}.`;
  return `These code points are drawn as one shape, so ${cells}; terminals that give ${spacing} room of its own give ${sum}.`;
}

function explainUtf8(bytes: Uint8Array): string {
  const [lead] = bytes;
  const length = utf8Length(lead);
  if (lead < 0xc0) return `A stray continuation byte: no lead byte comes before ${spacedHex(bytes)}.`;
  if (length === 1) return `The byte ${spacedHex(bytes)} never occurs in UTF-8.`;
  if (bytes.length < length && lead > 0xc1 && lead < 0xf5) {
    return `Cut short: ${lead.toString(16)} starts a character of ${length} bytes, but only ${bytes.length} ${bytes.length === 1 ? 'is' : 'are'} here.`;
  }
  if (bytes.length < length)
    return `The byte ${lead.toString(16)} never occurs in UTF-8: what it starts would be ${lead < 0xf5 ? 'overlong' : 'past U+10FFFF'}.`;
  const value = bytes.subarray(1).reduce((sum, byte) => (sum << 6) | (byte & 0x3f), lead & (0x7f >> length));
  if (value > 0x10ffff) return 'Too large: this is past U+10FFFF, the last code point.';
  const label = labelOf(String.fromCodePoint(value));
  if (value >= 0xd800 && value <= 0xdfff)
    return `A surrogate: ${label} is half of a UTF-16 pair, which UTF-8 does not allow.`;
  return `Overlong: ${label} is written in ${length} bytes, more than it needs.`;
}

/** What is wrong with bytes that are not a character. */
export function explainInvalid(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === utf8) return explainUtf8(bytes);
  const unit = Number(/^UTF-(\d\d)/.exec(encoding.name)?.[1]) / 8;
  if (bytes.length < unit) return `Cut short: ${encoding.name} comes in units of ${unit} bytes.`;
  if (unit === 2) return 'A surrogate without its other half.';
  return unit === 4
    ? 'Not a code point: a surrogate, or past U+10FFFF.'
    : `${encoding.name} has no character ${spacedHex(bytes)} here.`;
}
