// A character table can spell one text in many ways: t+he, th+e, or with a second code for e. A search finds them all.
import { HexvError } from '../support/errors.js';
import { isControlCode, type CharacterTable } from '../text/character-table/table.js';
import type { Part } from './bytes.js';

/** This keeps the compiled expression within the limit of the search engine, at four characters a byte. */
const LONGEST_SOURCE = 10_000;
const LONGEST_TEXT = 1000;

/** The entries that give the characters from `from` up to `to`, as an expression. */
interface Step {
  readonly from: number;
  readonly to: number;
  readonly source: string;
}

const escaped = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;
const anyOf = (sources: readonly string[]): string =>
  sources.length === 1 ? sources[0] : `(?:${sources.join('|')})`;

/** Whether the first entry may begin before the text, and whether the last may run on after it. */
interface OpenEnds {
  readonly start: boolean;
  readonly end: boolean;
}

function stepsFor(table: CharacterTable, text: string, ignoresCase: boolean, open: OpenEnds): Step[] {
  const charactersOf = (words: string): string[] =>
    Array.from(words, (one) => (ignoresCase ? one.toLowerCase() : one));
  const wanted = charactersOf(text);
  const bySpan = new Map<string, Set<string>>();
  for (const entry of table.entries) {
    const characters = charactersOf(entry.text);
    const mayOverhang = !isControlCode(entry);
    const first = mayOverhang && open.start ? 1 - characters.length : 0;
    const last = wanted.length - (mayOverhang && open.end ? 1 : characters.length);
    for (let at = first; at <= last; at++) {
      if (!characters.every((character, i) => (wanted[at + i] ?? character) === character)) continue;
      const [from, to] = [Math.max(0, at), Math.min(wanted.length, at + characters.length)];
      // Arguments within the text are skipped; those after it may be given in hex.
      const skipped = '[\\x00-\\xff]'.repeat(to < wanted.length ? entry.argumentCount : 0);
      const sources = bySpan.get(`${from} ${to}`) ?? new Set();
      bySpan.set(`${from} ${to}`, sources.add(Array.from(entry.bytes, escaped).join('') + skipped));
    }
  }
  return Array.from(bySpan, ([span, sources]) => {
    const [from, to] = span.split(' ').map(Number);
    return { from, to, source: anyOf([...sources]) };
  });
}

/** An expression for every way from one place in the text to another, or undefined if there is none. */
function waysThrough(
  all: readonly Step[],
  from: number,
  to: number,
  known: Map<string, string | undefined>,
): string | undefined {
  if (from === to) return '';
  const key = `${from} ${to}`;
  if (known.has(key)) return known.get(key);
  const steps = all.filter((step) => step.from >= from && step.to <= to);
  if (to - from === 1) return steps[0]?.source;

  // Each way either passes through the place at which the text is cut, or takes one of the few steps across it.
  const across = (cut: number): Step[] => steps.filter((step) => step.from < cut && cut < step.to);
  const middle = (from + to) >> 1;
  const cuts = [0, 1, -1, 2, -2, 3, -3]
    .map((shift) => middle + shift)
    .filter((cut) => from < cut && cut < to);
  const cut = cuts.reduce((best, other) => (across(other).length < across(best).length ? other : best));
  const ways = [{ from: cut, to: cut, source: '' }, ...across(cut)].flatMap((step) => {
    const [before, after] = [
      waysThrough(steps, from, step.from, known),
      waysThrough(steps, step.to, to, known),
    ];
    return before === undefined || after === undefined ? [] : before + step.source + after;
  });
  const source = ways.length > 0 ? anyOf(ways) : undefined;
  if (source && source.length > LONGEST_SOURCE)
    throw new HexvError('the table spells this text in too many ways; search for a part of it');
  known.set(key, source);
  return source;
}

function textSource(
  table: CharacterTable,
  { text, ignoresCase }: NonNullable<Part['inTable']>,
  open: OpenEnds,
): string {
  const characters = [...text];
  if (characters.length > LONGEST_TEXT)
    throw new HexvError(`in a table, text to search for has up to ${LONGEST_TEXT} characters`);
  const steps = stepsFor(table, text, ignoresCase, open);
  const source = waysThrough(steps, 0, characters.length, new Map());
  if (source !== undefined) return source;
  const reached = new Set([0]);
  for (const { from, to } of steps.toSorted((a, b) => a.from - b.from))
    if (reached.has(from)) reached.add(to);
  throw table.missing(characters[Math.max(...reached)]);
}

function bytesSource({ bytes, mask }: Part): string {
  const matching = (byte: number, bits: number): string[] =>
    Array.from({ length: 256 }, (_, other) => ((other ^ byte) & bits ? [] : escaped(other))).flat();
  return Array.from(bytes, (byte, i) =>
    !mask || mask[i] === 0xff ? escaped(byte) : `[${matching(byte, mask[i]).join('')}]`,
  ).join('');
}

/**
 * A regular expression over bytes for parts that have text in a table. Unless `wholeEntries` is set, as it must be
 * for replacing, the text may begin and end within an entry.
 */
export function tableSource(table: CharacterTable, parts: readonly Part[], wholeEntries: boolean): string {
  const openEnds = (index: number): OpenEnds => ({
    start: !wholeEntries && index === 0,
    end: !wholeEntries && index === parts.length - 1,
  });
  return parts
    .map((part, index) =>
      part.inTable ? textSource(table, part.inTable, openEnds(index)) : bytesSource(part),
    )
    .join('');
}
