/** Each kind of finding, with the words that `inspect --suspicious` and the editor use for it. */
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
  punctuation: 'look-alike punctuation',
  mojibake: 'mojibake',
  replacement: 'lost character',
  encoding: 'other encoding',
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
  /** The text that belongs in its place, if that is beyond doubt. */
  readonly fix?: string;
  /** The offset of the other quote of a pair. Neither may be repaired without the other. */
  readonly partner?: number;
}

/** A finding within a passage. Its positions index the passage's text. */
export interface Suspect extends Pick<Finding, 'kind' | 'fix' | 'partner'> {
  readonly from: number;
  readonly to: number;
  /** Left out where the name of its first character says it all. */
  readonly name?: string;
  /** It is ordinary where it stands, so only the exhaustive view lists it. */
  readonly isOrdinary?: boolean;
}

/** What part of a file a character is in. */
export enum Place {
  Prose,
  Comment,
  String,
  Code,
  /** Code as far as the lexer can tell, in a spot where it may be wrong. */
  LikelyCode,
  /** In code, one of two typographic quotes that enclose a string. */
  PairedQuote,
}

/** Stands in a passage for bytes that are no character. No valid text holds a lone surrogate. */
export const INVALID_UNIT = '\udc80';

/** A line without its end, or part of a very long one. */
export interface Passage {
  readonly text: string;
  readonly startsFile: boolean;
  placeAt(index: number): Place;
  /** Whether it is part of a shell script or a command line. */
  isShell(): boolean;
  /** Whether this passage or the start of the file matches, which shows what languages the file is in. */
  fileHas(pattern: RegExp): boolean;
  /** The code page that garbled the start of the file, if one plainly did. */
  garbledBy(): string | undefined;
  /** Whether this passage matches. The answer is remembered. */
  has(pattern: RegExp): boolean;
}

export function isCode(place: Place): boolean {
  return place >= Place.Code;
}

/** The code point that starts at `index`, or nothing at the end. */
export function characterAt(text: string, index: number): string {
  return text.slice(index, index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1));
}

/** The code point that ends at `index`, or nothing at the start. */
export function characterBefore(text: string, index: number): string {
  return index > 1 && (text.codePointAt(index - 2) ?? 0) > 0xffff
    ? text.slice(index - 2, index)
    : text.charAt(index - 1);
}

const LONGEST_QUOTE = 512;
const SHORTENED_QUOTE = 60;

/** Text in quotes for a message, cut short if it is long. */
export function quoted(text: string): string {
  if (text.length <= LONGEST_QUOTE) return `"${text}"`;
  return `"${text.slice(0, SHORTENED_QUOTE).replace(/[\ud800-\udbff]$/, '')}..."`;
}
