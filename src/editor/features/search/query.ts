import type { Matcher } from '../../../analysis/search/matcher.js';
import { matcherFor } from '../../../analysis/search/search.js';
import { excerpt } from '../../../bytes/describe.js';
import { MemorySource } from '../../../bytes/source.js';
import { parseBytes } from '../../../notation/bytes.js';
import { parsePattern, REGEX_FORM, regexCaveat } from '../../../notation/pattern.js';
import { isMarkedLiteral } from '../../../notation/words.js';
import { ignoreErrors } from '../../../support/errors.js';
import { isTablePath } from '../../../text/character-table/read.js';
import type { Encoding } from '../../../text/encoding.js';
import { chooseEncoding, fullName } from '../../../text/encodings.js';
import type { EditorState } from '../../core/state.js';

const BYTES_SHOWN = 16;

/** A pattern as the editor has read it. */
export interface Query {
  /** In the notation that the shell takes too, so that its reading no longer depends on the column. */
  readonly pattern: string;
  /** What the user typed. */
  readonly typed: string;
  readonly encoding: string;
  readonly matcher: Matcher;
  /** In words, for the prompt. */
  readonly reading: string;
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** What is not in quotes is hex if it reads as hex and the hex column is active, and text otherwise. */
function inNotation({ view: { column } }: EditorState, typed: string, isHex: () => boolean): string {
  return isMarkedLiteral(typed) || (column === 'hex' && ignoreErrors(isHex)) ? typed : quoted(typed);
}

const kindOf = (notation: string): string =>
  /^\s*["$']/.test(notation) ? 'text' : isMarkedLiteral(notation) ? 'bytes' : 'hex';

export function readQuery(state: EditorState, typed: string): Query {
  const { encoding } = state.buffer.segmenter;
  const pattern = REGEX_FORM.test(typed.trim())
    ? typed.trim()
    : inNotation(state, typed, () => Boolean(parsePattern(typed, encoding)));
  return { ...queryOf(pattern, encoding), typed };
}

export function queryOf(pattern: string, encoding: Encoding, isReplaced = false): Query {
  const parsed = parsePattern(pattern, encoding, isReplaced);
  const query = { pattern, typed: pattern, encoding: fullName(encoding), matcher: matcherFor(parsed) };
  if ('source' in parsed && parsed.listsSpellings)
    return { ...query, reading: `text, in every spelling of ${encoding.name}` };
  if ('source' in parsed)
    return {
      ...query,
      reading: regexCaveat(parsed) ?? `regular expression${parsed.ignoresCase ? ', any case' : ''}`,
    };
  if (/"i\s*$/.test(pattern)) return { ...query, reading: `${encoding.name} text, any case` };
  const digit = (byte: number, mask: number, shift: number): string =>
    ((mask >> shift) & 15) === 0 ? '?' : ((byte >> shift) & 15).toString(16);
  const shown = Array.from(
    parsed.bytes.subarray(0, BYTES_SHOWN),
    (byte, i) => digit(byte, parsed.mask[i], 4) + digit(byte, parsed.mask[i], 0),
  );
  return {
    ...query,
    reading: `${kindOf(pattern)}: ${shown.join(' ')}${parsed.bytes.length > BYTES_SHOWN ? ' ...' : ''}`,
  };
}

/** A search may match a part of a table's entry, but replacing that would lose the rest of it. */
export function forReplacing(query: Query): Query {
  if (!isTablePath(query.encoding)) return query;
  return { ...queryOf(query.pattern, chooseEncoding(query.encoding), true), typed: query.typed };
}

/** Bytes to put in place of a match, read by the same rule. */
export function readReplacement(state: EditorState, typed: string): { bytes: Buffer; reading: string } {
  const { encoding } = state.buffer.segmenter;
  const notation = inNotation(state, typed, () => parseBytes(typed, encoding).length > 0);
  const bytes = parseBytes(notation, encoding);
  return { bytes, reading: `${kindOf(notation)}: ${excerpt(new MemorySource(bytes), BYTES_SHOWN)}` };
}
