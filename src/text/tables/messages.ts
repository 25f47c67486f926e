// What `hexv table` says of each cause: the character, why, and the cure.
import { plural } from '../../support/units.js';
import { glyphOf, type Glyph } from '../glyph.js';
import { labelOf } from '../names.js';
import type { Judge } from '../terminals/judges.js';
import { newestUnknown, noveltyOf, opinionsOn, verdictOf } from '../terminals/verdict.js';
import { glyphsIn, type Stretch } from './rows.js';

const MOST_GLYPHS_SHOWN = 24;

const join = (glyphs: readonly Glyph[]): string => glyphs.map(({ text }) => text || '\ufffd').join('');

export const textOf = (stretch: Stretch): string => join(glyphsIn(stretch));

/** A stretch as a message names it: cut short if it is long, and quoted if it could be read as part of the sentence. */
function shown(stretch: Stretch): string {
  const glyphs = glyphsIn(stretch);
  const text = join(glyphs.slice(0, MOST_GLYPHS_SHOWN)) + (glyphs.length > MOST_GLYPHS_SHOWN ? '...' : '');
  return /[ -~]/.test(text) ? `"${text}"` : text;
}

const distance = (excess: number): string =>
  `${plural(Math.abs(excess), 'cell')} too far ${excess > 0 ? 'right' : 'left'}`;

export function cure(excess: number, lack: number, isRule: boolean): string {
  if (lack > 0) return `widen the column by ${lack}`;
  if (isRule) return `${excess > 0 ? 'shorten' : 'lengthen'} the rule by ${Math.abs(excess)}`;
  return `${excess > 0 ? 'remove' : 'add'} ${plural(Math.abs(excess), 'space')}`;
}

export function miscounted(
  culprit: Stretch,
  cells: number,
  paddedAs: number,
  terminal: string | undefined,
  how: string | undefined,
  cure: string,
): string {
  return `${shown(culprit)} takes ${plural(cells, 'cell')}${terminal ? ` in ${terminal}` : ''} and was padded as ${paddedAs}${how ? ` (${how})` : ''}: ${cure}`;
}

export function tabCounted(tabSize: number, cure: string): string {
  return `a tab was padded as one character, but goes to the next multiple of ${tabSize}: use a space, or ${cure}`;
}

export function misplaced(content: Stretch, excess: number, lack: number, cure: string): string {
  return `${lack > 0 ? `${shown(content)} is too long for its column` : `the bar after ${shown(content)} is ${distance(excess)}`}: ${cure}`;
}

export function wrongBlank(isIndentation: boolean, excess: number, cure: string): string {
  return `${isIndentation ? 'the row starts' : 'the bar after an empty cell is'} ${distance(excess)}: ${cure}`;
}

export function wrongRule(excess: number): string {
  return `the rule is ${plural(Math.abs(excess), 'cell')} too ${excess > 0 ? 'long' : 'short'} here: ${excess > 0 ? 'shorten' : 'lengthen'} it`;
}

export function displacedBar(excess: number): string {
  return `this bar is ${distance(excess)}: move it ${excess > 0 ? 'left' : 'right'}`;
}

export function unpadded(rows: number): string {
  return `this table of ${plural(rows, 'row')} is not padded to any common widths: hexv table --fix lines it up`;
}

export function extraBars(found: number, expected: number): string {
  return `this row has ${found} bars and the table ${expected}, and which are content cannot be told: escape those as \\|, or pad it by hand`;
}

/** What to use in place of a disputed cluster: its first character, if all agree on that. */
function replacement(glyphs: readonly Glyph[], judges: readonly Judge[]): string {
  if (/^\p{L}/u.test(glyphs[0].text) && !newestUnknown(join(glyphs)))
    return 'no padding suits them all; pad for one with --terminal, or put this column last';
  if (glyphs.every(({ width }) => width === 0)) return 'remove it';
  const [first, ...rest] = glyphs[0].text;
  const isAgreed =
    glyphs.length === 1 &&
    rest.length > 0 &&
    first > '\x7f' &&
    opinionsOn([glyphOf(first, false)], judges).length === 1;
  return `use a character that all agree on${isAgreed ? `, such as ${first} (${labelOf(first)} alone)` : ''}`;
}

export function disputed(
  span: Stretch,
  paddedAs: number,
  judges: readonly Judge[],
  mostNamed: number,
): string {
  const glyphs = glyphsIn(span);
  const newest = newestUnknown(join(glyphs));
  const standard = glyphs.reduce((sum, { width }) => sum + width, 0);
  const opinions = opinionsOn(glyphs, judges, paddedAs);
  const padded =
    paddedAs === standard && opinions[0].cells === standard ? '' : ` was padded as ${paddedAs}, and`;
  return `${shown(span)}${newest ? ` (${noveltyOf(newest)})` : ''}${padded} takes ${verdictOf(opinions, mostNamed)}: ${replacement(glyphs, judges)}`;
}
