import { startsWithTrait, Trait } from './traits.js';
import { clusterWidth, codePointWidth } from './width.js';

/** What a cluster is, as far as colour and stand-ins go. */
export enum Kind {
  Nul,
  Space,
  Ascii,
  Control,
  /** Visible text beyond ASCII. */
  Text,
  /** Has no shape of its own: bidi controls, zero-width and unassigned characters. */
  Hidden,
  /** A combining mark with nothing to combine with. */
  LoneMark,
  Invalid,
  /** Could not be read from the file. */
  Missing,
  /** No byte at all: the other file of a comparison has one here. */
  Gap,
}

/** All that drawing needs to know of a grapheme cluster. Equal clusters share one. */
export interface Glyph {
  /** Empty for invalid bytes. */
  readonly text: string;
  readonly kind: Kind;
  /** Its cells in ordinary text. */
  readonly width: number;
  /** What may be sent to a terminal; empty if a stand-in is needed. */
  readonly drawn: string;
  /** The ASCII character that shows it in one cell, or 0 if it takes more than that. */
  readonly ascii: number;
  /** The most cells that any terminal might cover when it draws this. */
  readonly reach: number;
}

const DOT = 0x2e;

function standIn(text: string, kind: Kind, width = 0): Glyph {
  const ascii = kind === Kind.Hidden || kind === Kind.LoneMark ? 0 : kind === Kind.Missing ? 0x3f : DOT;
  return { text, kind, width, drawn: '', ascii, reach: 1 };
}

export const INVALID_GLYPH = standIn('', Kind.Invalid, 1);
export const MISSING_GLYPH = standIn('', Kind.Missing);
export const GAP_GLYPH: Glyph = { ...standIn('', Kind.Gap), ascii: 0x20 };

const isShapeless = (text: string): boolean => startsWithTrait(text, Trait.Shapeless);
const STYLE_SELECTOR = /[\ufe0e\ufe0f]/;
const SUBDIVISION_FLAG = /^\u{1f3f4}[\u{e0030}-\u{e007a}]{3,6}\u{e007f}$/u;

/** The cluster without those shapeless code points that play no part in how it looks. */
function visiblePart(text: string): string {
  if (text.length === 1) return isShapeless(text) ? '' : text;
  if (SUBDIVISION_FLAG.test(text)) return text;
  const characters = [...text];
  const isNeeded = (character: string, index: number): boolean =>
    !isShapeless(character) ||
    (index > 0 && STYLE_SELECTOR.test(character) && !isShapeless(characters[index - 1])) ||
    (index > 0 &&
      character === '\u200d' &&
      index + 1 < characters.length &&
      !isShapeless(characters[index + 1])) ||
    // An emoji newer than the Unicode data counts as unassigned.
    (character.length === 2 && character < '\u{1fc00}' && startsWithTrait(character, Trait.Pictographic));
  return characters.filter(isNeeded).join('');
}

/** Works out how a cluster is drawn. */
export function glyphOf(text: string, ambiguousWide: boolean, mayGuess = false): Glyph {
  const first = text.charCodeAt(0);
  if (first === 0) return standIn(text, Kind.Nul);
  if (first >= 0x09 && first <= 0x0d) return standIn(text, Kind.Space);
  if (first < 0x20 || (first >= 0x7f && first < 0xa0)) return standIn(text, Kind.Control);
  if (text.length === 1 && first < 0x7f) {
    return {
      text,
      kind: first === 0x20 ? Kind.Space : Kind.Ascii,
      width: 1,
      drawn: text,
      ascii: first,
      reach: 1,
    };
  }

  const width = clusterWidth(text, ambiguousWide, mayGuess);
  const drawn = visiblePart(text);
  if (startsWithTrait(drawn, Trait.Combining)) return standIn(text, Kind.LoneMark, width);
  if (drawn === '' || width === 0 || isShapeless(drawn[0])) return standIn(text, Kind.Hidden, width);
  let reach = 0;
  for (const character of drawn) reach += character < '\u0300' ? codePointWidth(character, true) : 2;
  return { text, kind: Kind.Text, width, drawn, ascii: 0, reach: Math.max(reach, width) };
}
