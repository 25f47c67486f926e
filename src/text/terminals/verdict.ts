import { plural } from '../../support/units.js';
import type { Glyph } from '../glyph.js';
import type { WidthOf } from '../line-width.js';
import { labelOf } from '../names.js';
import { ageOf, clusterAgeOf } from '../age.js';
import { judgeFor, remembered, type Judge } from './judges.js';
import { isTooNew, wideSince } from './rules.js';
import { TERMINALS, titleWithVersion } from './terminals.js';

/** How many terminals a sentence names for each width, unless all are asked for. */
export const FEW = 4;

/** The terminals that give a cluster one width. */
export interface Opinion {
  readonly cells: number;
  readonly titles: readonly string[];
}

const judges = new Map<boolean, Judge[]>();

export function allJudges(ambiguousWide: boolean): readonly Judge[] {
  const all = judges.get(ambiguousWide) ?? TERMINALS.map((terminal) => judgeFor(terminal, ambiguousWide));
  judges.set(ambiguousWide, all);
  return all;
}

/** The standard width, unless no terminal gives it; then the one that most do. Tables are padded by this. */
export function usualWidth(ambiguousWide: boolean): WidthOf {
  return remembered((glyph) => opinionsOn([glyph], allJudges(ambiguousWide))[0].cells);
}

/** The opinions on some clusters together. That for `expected` cells comes first, and the others by their support. */
export function opinionsOn(
  glyphs: readonly Glyph[],
  among: readonly Judge[],
  expected = glyphs[0].width,
): Opinion[] {
  const titles = new Map<number, string[]>();
  for (const { title, widthOf } of among) {
    const cells = glyphs.reduce((sum, glyph) => sum + widthOf(glyph), 0);
    titles.set(cells, [...(titles.get(cells) ?? []), title]);
  }
  const rank = ({ cells, titles }: Opinion): number => (cells === expected ? among.length : titles.length);
  return Array.from(titles, ([cells, titles]) => ({ cells, titles })).sort((a, b) => rank(b) - rank(a));
}

/** `a, b and c`, or `a, b and 5 more`. */
function listOf(items: readonly string[], most = Infinity): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** `2 cells in kitty 0.43.1 and 6 more, but 1 in xterm 390 and 9 more`. */
export function verdictOf([first, ...others]: readonly Opinion[], most = FEW): string {
  if (others.length === 0)
    return `${plural(first.cells, 'cell')} in ${first.titles.length > 1 ? 'every terminal' : first.titles[0]}`;
  const dissent = others.map(({ cells, titles }) => `${cells} in ${listOf(titles, most)}`);
  return `${plural(first.cells, 'cell')} in ${listOf(first.titles, Math.ceil(most / 2))}, but ${dissent.join('; ')}`;
}

/** The newest character of a cluster, if some terminal is too old to know that it is wide. */
export function newestUnknown(cluster: string): string | undefined {
  return [...cluster]
    .filter((character) => TERMINALS.some((terminal) => isTooNew(character, terminal)))
    .sort((a, b) => (wideSince(b) ?? 0) - (wideSince(a) ?? 0))[0];
}

/** `new in Unicode 15`, for such a character. */
export function noveltyOf(character: string): string {
  const since = wideSince(character);
  return `${since === ageOf(character) ? 'new in' : 'wide only since'} Unicode ${since}`;
}

/** A sentence on the character of a cluster that some terminals are too old for; empty if it has none. */
export function explainAge(cluster: string): string {
  const character = newestUnknown(cluster);
  if (!character) return '';
  const unaware = TERMINALS.filter((terminal) => isTooNew(character, terminal)).map(titleWithVersion);
  const subject = character === cluster ? 'It' : labelOf(character);
  return `${subject} is ${noveltyOf(character)}, which ${listOf(unaware, FEW)} ${unaware.length > 1 ? 'do' : 'does'} not know.`;
}

/** The age of a cluster and the verdict on it, with as many terminals named as fit in `room` characters. */
export function briefVerdict(glyph: Glyph, ambiguousWide: boolean, room: number): string {
  const [newest, age] = [newestUnknown(glyph.text), clusterAgeOf(glyph.text)];
  const since = newest ? noveltyOf(newest) : age ? `Unicode ${age}` : 'unassigned';
  // A version is given only where two of one terminal are known.
  const judges = allJudges(ambiguousWide).map((judge, index) => {
    const { title } = TERMINALS[index];
    return TERMINALS.filter((other) => other.title === title).length > 1 ? judge : { ...judge, title };
  });
  const opinions = opinionsOn([glyph], judges);
  const choices = [FEW, 3, 2, 1].map(
    (most) => `${since[0].toUpperCase()}${since.slice(1)}; ${verdictOf(opinions, most)}`,
  );
  return choices.find(({ length }) => length <= room) ?? choices[choices.length - 1];
}
