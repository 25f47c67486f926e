import { eastAsianWidth } from 'get-east-asian-width';
import { loadPackage } from '../support/packages.js';
import { startsWithTrait, Trait } from './traits.js';

/** Builds a regular expression on first use: one with Unicode properties costs up to a millisecond. */
export function lazyPattern(source: string, flags = 'u'): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, flags));
}

/** Thai and Lao AM join the cluster before them, yet take a cell; string-width leaves that out. */
const SARA_AM = /(?!^)[\u0e33\u0eb3]/g;

const EMOJI_MAKERS = /\ufe0f|\u20e3|\u200d|[\u{e0020}-\u{e007f}]/u;

/** The cells of a code point standing alone. */
export function codePointWidth(character: string, ambiguousWide: boolean): number {
  if (character >= ' ' && character <= '~') return 1;
  if (character < ' ' || startsWithTrait(character, Trait.ZeroWidth)) return 0;
  return eastAsianWidth(character.codePointAt(0) ?? 0, { ambiguousAsWide: ambiguousWide });
}

/** What string-width says of one cluster. Never pass it a long text: its time is quadratic. */
export function libraryWidth(cluster: string, ambiguousWide: boolean): number {
  return loadPackage('string-width').default(cluster, { ambiguousIsNarrow: !ambiguousWide });
}

/**
 * The cells of a cluster. string-width takes longer to load than Node takes to start, so a base with
 * nothing but accents is measured here, by the same rule; the tests hold the two equal.
 * With `mayGuess` it is never loaded, and anything else is taken for an emoji.
 */
export function clusterWidth(cluster: string, ambiguousWide: boolean, mayGuess = false): number {
  if (cluster.length === 1) return codePointWidth(cluster, ambiguousWide);
  const [base, ...rest] = cluster;
  const isPlain = rest.every((mark) => !EMOJI_MAKERS.test(mark) && codePointWidth(mark, false) === 0);
  if (isPlain) return codePointWidth(base, ambiguousWide);
  if (mayGuess) return 2;
  const vowels = codePointWidth(base, false) > 0 ? (cluster.match(SARA_AM)?.length ?? 0) : 0;
  return libraryWidth(cluster, ambiguousWide) + vowels;
}
