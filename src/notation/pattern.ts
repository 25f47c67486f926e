import { ignoreErrors } from '../support/errors.js';
import { withCommas, KiB } from '../support/units.js';
import type { Encoding } from '../text/encoding.js';
import { encodeText } from '../text/encodings.js';
import { parseParts, type Part } from './bytes.js';
import { NotationError } from './notation-error.js';
import { tableSource } from './table-pattern.js';

export const LONGEST_PATTERN = 64 * KiB;

/** A run of bytes, some of whose bits may not matter. */
export interface FixedPattern {
  /** Zero wherever the mask is. */
  readonly bytes: Uint8Array;
  readonly mask: Uint8Array;
  /** Letters whose cases no mask can describe: one of the spellings must be at the index. */
  readonly choices: readonly { readonly index: number; readonly spellings: readonly Uint8Array[] }[];
}

export interface RegexPattern {
  /** As typed, between the slashes. */
  readonly source: string;
  readonly ignoresCase: boolean;
  readonly encoding: Encoding;
  /** Set if nobody typed it: it lists the ways in which a character table spells some text. */
  readonly listsSpellings?: boolean;
}

export type Pattern = FixedPattern | RegexPattern;

export const REGEX_FORM = /^\/(.+)\/(i?)$/s;

/** The cases of a letter that take as many bytes as it does. */
function spellingsOf({ bytes, anyCaseOf = '' }: Part, encoding: Encoding): Uint8Array[] {
  const upper = anyCaseOf.toUpperCase();
  const cases = new Set([anyCaseOf, upper, anyCaseOf.toLowerCase(), upper.toLowerCase()]);
  if (upper === 'Σ') cases.add('ς');
  return [...cases]
    .filter((text) => [...text].length === 1)
    .flatMap((text) => encoding.encode(text.codePointAt(0) ?? 0) ?? [])
    .filter(({ length }) => length === bytes.length);
}

function fixedPattern(parts: readonly Part[], encoding: Encoding): FixedPattern {
  const bytes = Buffer.concat(parts.map((part) => part.bytes));
  const mask = Buffer.alloc(bytes.length, 0xff);
  const choices = [];
  let index = 0;
  for (const part of parts) {
    if (part.mask) mask.set(part.mask, index);
    const spellings = part.anyCaseOf ? spellingsOf(part, encoding) : [];
    for (const spelling of spellings)
      spelling.forEach((byte, i) => (mask[index + i] &= ~(byte ^ part.bytes[i])));
    const loose = mask.subarray(index, index + part.bytes.length).filter((bits) => bits !== 0xff);
    const isOneBit = loose.length === 1 && Number.isInteger(Math.log2(loose[0] ^ 0xff));
    if (spellings.length > 1 && !isOneBit) choices.push({ index, spellings });
    index += part.bytes.length;
  }
  return { bytes: bytes.map((byte, i) => byte & mask[i]), mask, choices };
}

/** Reads bytes with wildcards, `"text"i` or `/regex/`. Text that `isReplaced` matches only whole entries of a table. */
export function parsePattern(input: string, encoding: Encoding, isReplaced = false): Pattern {
  const [, source, flag] = REGEX_FORM.exec(input.trim()) ?? [];
  if (source) return { source, ignoresCase: flag === 'i', encoding };
  if (/^\s*\/(?![*/])/.test(input))
    throw new NotationError('a regular expression ends with / or /i', input, input.length);
  let parts = parseParts(input, encoding, true);
  if (encoding.table && parts.some(({ inTable }) => inTable)) {
    const spellings = tableSource(encoding.table, parts, isReplaced);
    if (/[[(]/.test(spellings))
      return { source: spellings, ignoresCase: false, encoding, listsSpellings: true };
    parts = [{ bytes: Buffer.from(spellings.replaceAll('\\x', ''), 'hex') }];
  }
  const pattern = fixedPattern(parts, encoding);
  if (pattern.bytes.length === 0) throw new NotationError('the pattern is empty', input, 0);
  if (!pattern.mask.some(Boolean) && !input.includes('??'))
    throw new NotationError('the pattern has only wildcards; text goes in double quotes', input, 0);
  if (pattern.bytes.length > LONGEST_PATTERN)
    throw new NotationError(`a pattern takes up to ${withCommas(LONGEST_PATTERN)} bytes`, input, 0);
  return pattern;
}

/** What to tell someone whose regular expression will not read text the way that their encoding does. */
export function regexCaveat(pattern: Pattern): string | undefined {
  return 'source' in pattern &&
    !pattern.listsSpellings &&
    ignoreErrors(() => encodeText('a', pattern.encoding).toString('latin1')) !== 'a'
    ? `a regular expression runs over bytes, so its letters are not ${pattern.encoding.name}`
    : undefined;
}
