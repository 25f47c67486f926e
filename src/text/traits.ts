import { readBundled } from '../support/packages.js';

/** The classes that UAX #29 sorts code points into, as far as hexv tells them apart. */
export enum BreakClass {
  Other,
  Consonant,
  Control,
  Return,
  LineFeed,
  Extend,
  Joiner,
  SpacingMark,
  Prepend,
  Pictograph,
  FlagLetter,
  LeadingJamo,
  Syllable,
  TrailingJamo,
}

export enum Trait {
  ZeroWidth = 16,
  /** Ignorable, a format character or unassigned. */
  Shapeless = 32,
  Combining = 64,
  Pictographic = 128,
}

export const BLOCK_SIZE = 128;
export const BLOCK_COUNT = 0x110000 / BLOCK_SIZE;

let table: Uint8Array | undefined;

/** From the table that the build makes of Node's Unicode data and unicode-segmenter's. */
function traitsOf(codePoint: number): number {
  table ??= readBundled('code-points.bin');
  const entry = 2 * Math.floor(codePoint / BLOCK_SIZE);
  return table[
    2 * BLOCK_COUNT + (table[entry] | (table[entry + 1] << 8)) * BLOCK_SIZE + (codePoint % BLOCK_SIZE)
  ];
}

export function breakClassOf(codePoint: number): BreakClass {
  return traitsOf(codePoint) & 15;
}

/** Whether the first code point of a text has a trait. */
export function startsWithTrait(text: string, trait: Trait): boolean {
  return text !== '' && (traitsOf(text.codePointAt(0) ?? 0) & trait) !== 0;
}
