import { codePointWidth } from './width.js';

export const JOINING_JAMO = /[\u1160-\u11ff\ud7b0-\ud7ff]/;
/** The soft hyphen, the halfwidth Hangul filler, and the format characters that are drawn before a number. */
const VISIBLE_FORMAT = /[\u00ad\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\uffa0\u{110bd}\u{110cd}]/u;
/** The other Hangul fillers, and circled numbers on black squares. */
const WIDE_IN_GLIBC = /[\u115f\u3164\u3248-\u324f]/;
/** Unicode 16 made these trigrams, digrams, tetragrams and counting rods wide. */
export const WIDE_SINCE_16 = /[\u2630-\u2637\u268a-\u268f\u{1d300}-\u{1d356}\u{1d360}-\u{1d376}]/u;
/** Unicode 16 made this Ahom sign a spacing mark. */
const SPACING_SINCE_16 = '\u{1171e}';

/** The cells of a code point by wcwidth in glibc 2.36. What that does not know goes by today's Unicode. */
export function wcwidth(character: string, ambiguousWide: boolean): number {
  if (JOINING_JAMO.test(character) || character === SPACING_SINCE_16) return 0;
  if (VISIBLE_FORMAT.test(character) || WIDE_SINCE_16.test(character)) return 1;
  return WIDE_IN_GLIBC.test(character) ? 2 : codePointWidth(character, ambiguousWide);
}

/** What a terminal that knows nothing of clusters gives: the sum over code points. */
export function summedWidth(cluster: string, ambiguousWide: boolean): number {
  let sum = 0;
  for (const character of cluster) sum += wcwidth(character, ambiguousWide);
  return sum;
}
