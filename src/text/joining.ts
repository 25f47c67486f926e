import { countGraphemes, GraphemeCategory, graphemeSegments } from 'unicode-segmenter/grapheme';
import { INVALID } from './encoding.js';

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

const KA_WITH_VIRAMA = '\u0915\u094d';

export function joiningOf(codePoint: number): Joining {
  if (codePoint === INVALID) return 0;
  if (codePoint >= 0x20 && codePoint < 0x7f) return joining(0, 0);
  const character = String.fromCodePoint(codePoint);
  const [{ _catBegin: category }] = graphemeSegments(character);
  switch (category) {
    case GraphemeCategory.Control:
      return 0;
    case GraphemeCategory.CR:
      return LINE_END;
    case GraphemeCategory.LF:
      return LINE_END << 8;
    case GraphemeCategory.Extend:
      return joining(CONJUNCT, TO_MARK);
    case GraphemeCategory.ZWJ:
      return joining(CONJUNCT | EMOJI_JOINER, TO_MARK);
    case GraphemeCategory.SpacingMark:
      return joining(0, TO_MARK);
    case GraphemeCategory.Prepend:
      return joining(FROM_PREFIX, 0);
    case GraphemeCategory.Extended_Pictographic:
      return joining(0, EMOJI_JOINER);
    case GraphemeCategory.Regional_Indicator:
      return joining(FLAG, FLAG);
    case GraphemeCategory.L:
      return joining(FROM_LEADING_JAMO, FROM_LEADING_JAMO);
    case GraphemeCategory.LV:
    case GraphemeCategory.LVT:
      return joining(TO_TRAILING_JAMO, FROM_LEADING_JAMO);
    case GraphemeCategory.V:
    case GraphemeCategory.T:
      return joining(TO_TRAILING_JAMO, FROM_LEADING_JAMO | TO_TRAILING_JAMO);
    default:
      return joining(0, isOneCluster(KA_WITH_VIRAMA + character) ? CONJUNCT : 0);
  }
}

/** False only where a cluster boundary is certain, whatever came before. */
export function mayJoin(before: Joining, after: Joining): boolean {
  return (before & (after >> 8)) !== 0;
}

/** Whether anything at all could continue a cluster that ends with this code point. */
export function mayContinue(last: Joining): boolean {
  return (last & 0xff) !== 0;
}

export function isOneCluster(text: string): boolean {
  return countGraphemes(text) === 1;
}
