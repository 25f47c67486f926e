import type { Matcher } from '../../analysis/search/matcher.js';
import { matcherFor } from '../../analysis/search/search.js';
import { parsePattern, regexCaveat } from '../../notation/pattern.js';
import type { Encoding } from '../../text/encoding.js';
import { warn } from '../io/report.js';

/** Compiles a PATTERN from the command line. */
export function matcherFromArgument(text: string, encoding: Encoding, isReplaced = false): Matcher {
  const pattern = parsePattern(text, encoding, isReplaced);
  const caveat = regexCaveat(pattern);
  if (caveat) warn(caveat);
  return matcherFor(pattern);
}
