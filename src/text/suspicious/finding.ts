import type { Glyph } from '../glyph.js';

export const FINDING_KINDS = {
  invalid: 'invalid bytes',
  control: 'control character',
  bidi: 'bidi control',
  'zero-width': 'zero-width character',
  space: 'odd space',
  bom: 'misplaced byte-order mark',
  'variation-selector': 'stray variation selector',
  tag: 'stray tag characters',
  'line-end': 'mixed line ends',
  'look-alike': 'look-alike letter',
  mojibake: 'mojibake',
};

export type FindingKind = keyof typeof FINDING_KINDS;

/** Something in a text that hides or misleads. Lines and columns count from 1, columns in code points. */
export interface Finding {
  readonly offset: number;
  readonly length: number;
  readonly line: number;
  readonly column: number;
  readonly kind: FindingKind;
  /** What it is, such as `U+200B ZERO WIDTH SPACE`. It may quote the text. */
  readonly name: string;
}

/** A cluster of the word being looked at. */
export interface Letter {
  readonly glyph: Glyph;
  readonly offset: number;
  readonly length: number;
  readonly column: number;
}

/** A finding within a word: `count` clusters, from the one at `index`. */
export interface WordFinding {
  readonly index: number;
  readonly count: number;
  readonly kind: FindingKind;
  readonly name: string;
}
