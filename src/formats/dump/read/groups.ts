import { NotationError } from '../../../notation/notation-error.js';
import { HEX_VALUES } from '../../../notation/scan.js';
import { skipBlanks, type Row } from './address.js';

/** How a group of digits spells bytes: hex in the file's order, hex as a little-endian word, or bits. */
export type GroupNotation = 'hex' | 'little-endian' | 'bits';

/** A run of digits that spells whole bytes. */
export interface Group {
  /** Where its digits are in the line. */
  readonly start: number;
  readonly end: number;
  /** The width of the space before it. A tab counts as two. */
  readonly gap: number;
  /** Where the next thing on the line starts. */
  readonly next: number;
  /** How many bytes the row has up to the end of this group. */
  readonly total: number;
}

/** All that could be data at the start of a row. Some of it may yet prove to be the text column. */
export interface Groups {
  readonly list: readonly Group[];
  readonly bytes: Buffer;
  /** Where the digits of each byte are in the line. */
  readonly places: readonly number[];
  /** Whether each group starts with `0x`. */
  readonly hasPrefixes: boolean;
}

export const widthOf = ({ start, end }: Group): number => end - start;

export function gapBetween(line: string, from: number, to: number): number {
  return to - from === 1 && line[from] === '\t' ? 2 : to - from;
}

const digitAt = (line: string, index: number): number => HEX_VALUES[line.charCodeAt(index)] ?? -1;

/** Whether the `|` at `index` comes before another of hexyl's panels, rather than before its text. */
function startsPanel({ line, bodyStart }: Row, index: number): boolean {
  const firstEnd = line.indexOf('|', bodyStart);
  const end = line.indexOf('|', index + 1);
  const panel = line.slice(index + 1, Math.max(index, end));
  if (!/^ [\da-f ]*$/i.test(panel) || !panel.endsWith(' ') || skipBlanks(line, end + 1) === line.length)
    return false;
  return index === firstEnd || panel.length === firstEnd - bodyStart;
}

function skipDivider(row: Row, index: number): number {
  const { line } = row;
  const isDivider = (at: number): boolean => line[at] === '┊' || (line[at] === '|' && startsPanel(row, at));
  while (row.style === 'boxed' && isDivider(index)) index = skipBlanks(line, index + 1);
  return index;
}

export function scanGroups(row: Row, notation: GroupNotation): Groups {
  const { line } = row;
  const [byteDigits, radix] = notation === 'bits' ? [8, 2] : [2, 16];
  const hasPrefixes = line.startsWith('0x', row.dataStart);
  const list: Group[] = [];
  const places: number[] = [];
  for (let [before, at] = [row.bodyStart, row.dataStart]; !hasPrefixes || line.startsWith('0x', at);) {
    const start = hasPrefixes ? at + 2 : at;
    let end = start;
    while (digitAt(line, end) >= 0 && digitAt(line, end) < radix) end++;
    // openssl and WinDbg put a dash after the eighth byte.
    const hasDash = line[end] === '-' && end - start === 2 && places.length % 8 === 7;
    const after = skipBlanks(line, hasDash ? end + 1 : end);
    if (end === start || (end - start) % byteDigits !== 0 || (after === end && end < line.length)) break;
    for (let digit = 0; digit < end - start; digit += byteDigits)
      places.push(notation === 'little-endian' ? end - byteDigits - digit : start + digit);
    const next = skipDivider(row, after);
    list.push({ start, end, gap: gapBetween(line, before, at), next, total: places.length });
    [before, at] = [end, next];
  }
  const bytes = Buffer.allocUnsafe(places.length);
  places.forEach((place, index) => {
    let value = 0;
    for (let digit = 0; digit < byteDigits; digit++) value = value * radix + digitAt(line, place + digit);
    bytes[index] = value;
  });
  return { list, bytes, places, hasPrefixes };
}

/** Says why the word at `index` is not a group. */
export function notAGroup(line: string, index: number, notation: GroupNotation): NotationError {
  if (line.startsWith('??', index))
    return new NotationError('?? is memory that could not be read, so its bytes are not known', line, index);
  if (line.startsWith('<SPACES/NULS>', index))
    return new NotationError('openssl left out bytes here, which may be spaces or zeros', line, index);
  if (notation === 'bits') return new NotationError('expected eight bits for each byte', line, index);
  let end = index;
  while (digitAt(line, end) >= 0) end++;
  if (end === line.length || skipBlanks(line, end) > end) {
    const problem = (end - index) % 2 ? 'odd hex digit: each byte takes two' : 'expected a byte in hex';
    return new NotationError(problem, line, Math.max(index, end - 1));
  }
  const [stray] = line.slice(end, end + 2);
  return new NotationError(`"${stray}" is not a hex digit (0-9, a-f)`, line, end);
}
