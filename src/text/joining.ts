import { loadPackage } from '../support/packages.js';
import { INVALID } from './encoding.js';
import { BreakClass, breakClassOf } from './traits.js';

// The ways in which UAX #29 can join two neighbours. A code point offers some to the next and
// accepts some from the previous; with none in common, a boundary between them is certain.
const TO_MARK = 1;
const FROM_PREFIX = 2;
const EMOJI_JOINER = 4;
const CONJUNCT = 8;
const FLAG = 16;
const FROM_LEADING_JAMO = 32;
const TO_TRAILING_JAMO = 64;
const LINE_END = 128;

/** Offered joins in the low byte, accepted ones in the next. */
export type Joining = number;

function joining(offers: number, accepts: number): Joining {
  return offers | TO_MARK | ((accepts | FROM_PREFIX) << 8);
}

const JOININGS: Record<BreakClass, Joining> = {
  [BreakClass.Other]: joining(0, 0),
  [BreakClass.Consonant]: joining(0, CONJUNCT),
  [BreakClass.Control]: 0,
  [BreakClass.Return]: LINE_END,
  [BreakClass.LineFeed]: LINE_END << 8,
  [BreakClass.Extend]: joining(CONJUNCT, TO_MARK),
  [BreakClass.Joiner]: joining(CONJUNCT | EMOJI_JOINER, TO_MARK),
  [BreakClass.SpacingMark]: joining(0, TO_MARK),
  [BreakClass.Prepend]: joining(FROM_PREFIX, 0),
  [BreakClass.Pictograph]: joining(0, EMOJI_JOINER),
  [BreakClass.FlagLetter]: joining(FLAG, FLAG),
  [BreakClass.LeadingJamo]: joining(FROM_LEADING_JAMO, FROM_LEADING_JAMO),
  [BreakClass.Syllable]: joining(TO_TRAILING_JAMO, FROM_LEADING_JAMO),
  [BreakClass.TrailingJamo]: joining(TO_TRAILING_JAMO, FROM_LEADING_JAMO | TO_TRAILING_JAMO),
};

export function joiningOf(codePoint: number): Joining {
  return codePoint === INVALID ? 0 : JOININGS[breakClassOf(codePoint)];
}

/** False only where a cluster boundary is certain, whatever came before. */
export function mayJoin(before: Joining, after: Joining): boolean {
  return (before & (after >> 8)) !== 0;
}

/** Whether anything at all could continue a cluster that ends with this code point. */
export function mayContinue(last: Joining): boolean {
  return (last & 0xff) !== 0;
}

/** Whether a code point that may join a cluster does. Some joins depend on more than the two neighbours. */
export function continues(cluster: string, last: Joining, codePoint: number): boolean {
  if (last & (joiningOf(codePoint) >> 8) & (TO_MARK | FROM_PREFIX | LINE_END)) return true;
  return (
    loadPackage('unicode-segmenter/grapheme').countGraphemes(cluster + String.fromCodePoint(codePoint)) === 1
  );
}

/** The clusters of a string that hexv itself shows. */
export function clustersOf(text: string): string[] {
  return [...loadPackage('unicode-segmenter/grapheme').splitGraphemes(text)];
}
