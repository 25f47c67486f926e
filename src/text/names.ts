import { eastAsianWidthType } from 'get-east-asian-width';
import type { Job } from '../support/job.js';
import { loadPackage } from '../support/packages.js';
import { codePointLabel } from '../support/units.js';
import { lazyPattern } from './width.js';

/** `U+2601`. */
export function labelOf(character: string): string {
  return codePointLabel(character.codePointAt(0) ?? 0);
}

/** `CLOUD`; for a control, its usual alias; for what has neither, `<reserved-0378>` and the like. */
export function nameOf(character: string): string {
  return loadPackage('unicode-name').unicodeReadableName(character) ?? '<unnamed>';
}

/** `U+2601 CLOUD`. */
export function labelledName(character: string): string {
  return `${labelOf(character)} ${nameOf(character)}`;
}

/** The name of an emoji sequence or another named sequence. */
export function sequenceNameOf(cluster: string): string | undefined {
  return [...cluster].length > 1 ? loadPackage('unicode-name').unicodeSequenceName(cluster) : undefined;
}

export function scriptOf(character: string): string {
  return loadPackage('unicode-script').unicodeScript(character) ?? 'Unknown';
}

const CATEGORIES = 'Ll Lu Lo Nd Zs Po So Cc Mn Lm Lt Mc Me Nl No Pc Pd Ps Pe Pi Pf Sm Sc Sk Zl Zp Cf Cs Co'
  .split(' ')
  .map((category) => ({ category, pattern: lazyPattern(`\\p{gc=${category}}`) }));

/** The two-letter General Category. */
export function categoryOf(character: string): string {
  return CATEGORIES.find(({ pattern }) => pattern().test(character))?.category ?? 'Cn';
}

const WIDTH_CODES = { ambiguous: 'A', fullwidth: 'F', halfwidth: 'H', neutral: 'N', narrow: 'Na', wide: 'W' };

/** East Asian Width, as EastAsianWidth.txt writes it. */
export function eastAsianWidthOf(character: string): string {
  return WIDTH_CODES[eastAsianWidthType(character.codePointAt(0) ?? 0)];
}

export interface Named {
  readonly text: string;
  readonly name: string;
}

/** Private, unassigned, or named only by number or sound. */
const notWorthSearching = lazyPattern(String.raw`[\p{Cn}\p{Co}\p{Cs}\p{Unified_Ideograph}\uac00-\ud7a3]`);
const textStyleEmoji = lazyPattern(String.raw`(?!\p{Emoji_Presentation})\p{Extended_Pictographic}`);
const FIRST_FLAG_LETTER = 0x1f1e6;
const LAST_NAMED = 0xe01ef;

/** The characters, emoji-style symbols and flags whose names hold every word of `query`, best first. */
export function* searchNames(query: string): Job<Named[]> {
  const words = query.toUpperCase().split(/\s+/);
  const found: Named[] = [];
  const consider = (text: string, name: string | undefined): void => {
    if (name && words.every((word) => name.toUpperCase().includes(word))) found.push({ text, name });
  };
  for (let codePoint = 0; codePoint <= LAST_NAMED; codePoint++) {
    if (codePoint % 1024 === 0) yield { done: codePoint, total: LAST_NAMED };
    const character = String.fromCodePoint(codePoint);
    if (notWorthSearching().test(character)) continue;
    consider(character, nameOf(character));
    if (textStyleEmoji().test(character))
      consider(`${character}\ufe0f`, sequenceNameOf(`${character}\ufe0f`));
  }
  for (let pair = 0; pair < 26 * 26; pair++) {
    const flag = String.fromCodePoint(
      FIRST_FLAG_LETTER + Math.floor(pair / 26),
      FIRST_FLAG_LETTER + (pair % 26),
    );
    consider(flag, sequenceNameOf(flag));
  }
  const partialWords = ({ name }: Named): number =>
    words.filter((word) => !name.toUpperCase().split(/\W/).includes(word)).length;
  return found.sort((a, b) => partialWords(a) - partialWords(b) || a.name.length - b.name.length);
}
