// Works out, for every code point, what src/text/traits.ts looks up. A Unicode property in a regular
// expression costs about a millisecond to compile, which the first screen cannot spare.
import { countGraphemes, GraphemeCategory, graphemeSegments } from 'unicode-segmenter/grapheme';
import { BLOCK_COUNT, BLOCK_SIZE, BreakClass, Trait } from '../../src/text/traits.js';

const TRAITS: [Trait, RegExp][] = [
  [Trait.ZeroWidth, /[\p{DI}\p{Cc}\p{Cf}\p{Mn}\p{Me}]/u],
  [Trait.Shapeless, /[\p{DI}\p{Cf}\p{Cn}\u2028\u2029]/u],
  [Trait.Combining, /[\p{M}\u1160-\u11ff\ud7b0-\ud7ff]/u],
  [Trait.Pictographic, /\p{Extended_Pictographic}/u],
];

const CLASSES: Record<number, BreakClass> = {
  [GraphemeCategory.Control]: BreakClass.Control,
  [GraphemeCategory.CR]: BreakClass.Return,
  [GraphemeCategory.LF]: BreakClass.LineFeed,
  [GraphemeCategory.Extend]: BreakClass.Extend,
  [GraphemeCategory.ZWJ]: BreakClass.Joiner,
  [GraphemeCategory.SpacingMark]: BreakClass.SpacingMark,
  [GraphemeCategory.Prepend]: BreakClass.Prepend,
  [GraphemeCategory.Extended_Pictographic]: BreakClass.Pictograph,
  [GraphemeCategory.Regional_Indicator]: BreakClass.FlagLetter,
  [GraphemeCategory.L]: BreakClass.LeadingJamo,
  [GraphemeCategory.LV]: BreakClass.Syllable,
  [GraphemeCategory.LVT]: BreakClass.Syllable,
  [GraphemeCategory.V]: BreakClass.TrailingJamo,
  [GraphemeCategory.T]: BreakClass.TrailingJamo,
};

const KA_WITH_VIRAMA = '\u0915\u094d';

function traitsOf(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const [{ _catBegin: category }] = graphemeSegments(character);
  const isConsonant = (): boolean => codePoint < 0x20000 && countGraphemes(KA_WITH_VIRAMA + character) === 1;
  const breakClass = CLASSES[category] ?? (isConsonant() ? BreakClass.Consonant : BreakClass.Other);
  return TRAITS.reduce(
    (sum, [trait, pattern]) => (pattern.test(character) ? sum | trait : sum),
    breakClass as number,
  );
}

/** For each block of code points, the 16-bit number of its pattern; then the distinct patterns, a byte a code point. */
export default function codePointTable(): Buffer {
  const index = Buffer.alloc(2 * BLOCK_COUNT);
  const patterns = new Map<string, number>();
  for (let block = 0; block < BLOCK_COUNT; block++) {
    const first = block * BLOCK_SIZE;
    // Planes 4 to 13 are unassigned, and all alike.
    if (first > 0x40000 && first < 0xe0000) index.copyWithin(2 * block, 2 * block - 2, 2 * block);
    else {
      const pattern = String.fromCharCode(
        ...Array.from({ length: BLOCK_SIZE }, (_, i) => traitsOf(first + i)),
      );
      if (!patterns.has(pattern)) patterns.set(pattern, patterns.size);
      index.writeUInt16LE(patterns.get(pattern) ?? 0, 2 * block);
    }
  }
  return Buffer.concat([index, Buffer.from([...patterns.keys()].join(''), 'latin1')]);
}
