import { isUtf8Locale } from '../../../grid/symbols.js';
import { parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import { spellRawBytes } from '../../../support/raw-names.js';
import { spacedHex } from '../../../support/units.js';
import { clusterAgeOf } from '../../../text/age.js';
import { INVALID, isSurrogate, type Encoding } from '../../../text/encoding.js';
import { glyphOf } from '../../../text/glyph.js';
import { clustersOf } from '../../../text/joining.js';
import { labelOf, nameOf, searchNames, sequenceNameOf } from '../../../text/names.js';
import { judgeFor } from '../../../text/terminals/judges.js';
import { terminalNamed } from '../../../text/terminals/terminals.js';
import { allJudges } from '../../../text/terminals/verdict.js';
import { toJson } from '../../io/json.js';
import { terminalWidth, TextOutput } from '../../io/output.js';
import { safe, warn } from '../../io/report.js';
import { encodingFor } from '../../options/text.js';
import type { Options } from './command.js';

const CODE_POINTS = /^U\+([\da-f]{1,6})(?:(?:\.\.|-)(?:U\+)?([\da-f]{1,6}))?$/i;
const WORDS = /^(?=.*[a-z\d])[\w\s:'-]+$/i;
const TEXT_CELLS = 3;

function charactersIn(range: string): string[] {
  const match = CODE_POINTS.exec(range);
  if (!match)
    throw new HexvError(`"${range}": expected up to six hex digits, as in U+2601 or U+2600..U+26FF`);
  const [first, last] = [match[1], match[2] ?? match[1]].map((digits) => parseInt(digits, 16));
  if (last >= INVALID) throw new HexvError(`"${range}": the last code point is U+10FFFF`);
  if (last < first) throw new HexvError(`"${range}": the range runs backwards`);
  if (first === last && isSurrogate(first))
    throw new HexvError(`"${range}" is a surrogate: half of a UTF-16 pair, and no character`);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .filter((codePoint) => !isSurrogate(codePoint))
    .map((codePoint) => String.fromCodePoint(codePoint));
}

/** The clusters that a query gives outright. */
function clustersIn(query: string): string[] {
  if (query === '') throw new HexvError('a QUERY is empty');
  if (spellRawBytes(query) !== query)
    throw new HexvError(`"${query}" is not UTF-8; hexv inspect explains such bytes`);
  if (!/^U\+/i.test(query)) return clustersOf(query);
  const parts = query.split(/[\s,]+/).filter(Boolean);
  const characters = parts.flatMap(charactersIn);
  // Code points in one argument may spell a sequence, but the neighbours in a range never do.
  return characters.length === parts.length ? clustersOf(characters.join('')) : characters;
}

function bytesOf(text: string, encoding: Encoding): Buffer | undefined {
  const parts = Array.from(text, (character) => encoding.encode(character.codePointAt(0) ?? 0));
  return parts.every((part) => part !== undefined) ? Buffer.concat(parts) : undefined;
}

function print(clusters: readonly string[], options: Options): void {
  const ambiguousWide = options.ambiguous === 'wide';
  const chosen =
    options.terminal === undefined ? undefined : judgeFor(terminalNamed(options.terminal), ambiguousWide);
  const encoding = encodingFor(options);
  const [canDraw, canMove] = [isUtf8Locale(), terminalWidth() !== undefined];
  const output = new TextOutput();
  for (const text of clusters) {
    const glyph = glyphOf(text, ambiguousWide);
    const width = chosen?.widthOf(glyph) ?? glyph.width;
    const disputedBy = allJudges(ambiguousWide).filter(({ widthOf }) => widthOf(glyph) !== width);
    const codePoints = Array.from(text, labelOf);
    const bytes = bytesOf(text, encoding);
    const name = sequenceNameOf(text) ?? Array.from(text, nameOf).join(' + ');
    if (options.json) {
      const age = clusterAgeOf(text) ?? null;
      const hex = bytes?.toString('hex') ?? null;
      output.line(
        toJson({ text, codePoints, hex, width, name, age, disputedBy: disputedBy.map(({ name }) => name) }),
      );
      continue;
    }
    const shape = glyph.drawn === text && (canDraw || glyph.ascii !== 0) ? text : '';
    // On a terminal, go to the next column whatever width the cluster was given.
    const padding = canMove
      ? `\x1b[${TEXT_CELLS + 1}G`
      : ' '.repeat(Math.max(1, TEXT_CELLS - (shape ? glyph.width : 0)));
    const columns = [
      codePoints.join(' ').padEnd(13),
      (bytes ? spacedHex(bytes) : '-').padEnd(17),
      `${width}${disputedBy.length > 0 && !chosen ? '!' : ' '}`,
      safe(name),
    ];
    output.line(shape + padding + columns.join(' '));
  }
  output.flush();
}

export function run(queries: string[], options: Options): number {
  const most = options.maxCount === undefined ? Infinity : parseCount(options.maxCount);
  const isSearch = queries.some((query) => query.length > 1 && WORDS.test(query));
  const words = isSearch ? queries.filter((query) => WORDS.test(query)) : [];
  const given = queries.filter((query) => !words.includes(query)).flatMap(clustersIn);
  const search = words.join(' ').trim();
  const found = isSearch ? runToEnd(searchNames(search)) : [];
  print([...given, ...found.slice(0, most).map(({ text }) => text)], options);
  if (!isSearch || found.length > 0) return 0;
  const hint = /^(?:0x)?([\da-f]{2,6})$/i.exec(search);
  warn(`no character has "${search}" in its name${hint ? `; for a code point, write U+${hint[1]}` : ''}`);
  return 1;
}
