import { NotationError } from '../../../notation/notation-error.js';
import type { Row } from './address.js';
import {
  gapBetween,
  notAGroup,
  scanGroups,
  widthOf,
  type Group,
  type GroupNotation,
  type Groups,
} from './groups.js';
import {
  differences,
  EBCDIC_TEXT,
  framedDifferences,
  HEXYL_TEXTS,
  showsBytes,
  showsInPanels,
  USUAL_TEXTS,
} from './text-column.js';

/** What a row holds, if it is in a certain notation. */
export interface Reading {
  readonly bytes: Buffer;
  /** Where the digits of each byte are in the line. */
  readonly places: readonly number[];
  /** The bytes in its first group. */
  readonly groupSize: number;
  readonly text?: TextColumn;
  /** The side that a short last group keeps to. On the right, it is a little-endian word. */
  readonly alignment?: 'left' | 'right';
  /** The other way to read a row whose text column could be more hex. */
  readonly allHex?: Reading;
}

export interface TextColumn {
  /** Where its border or first character is in the line. */
  readonly start: number;
  readonly isFramed: boolean;
  /** How many of its characters disagree with the bytes. */
  readonly differences: number;
}

/** No program writes more bytes in a row that has text, and the limit keeps the search for it linear. */
export const WIDEST_ROW = 256;
const CLOSING_BORDERS: Record<string, string | undefined> = { '│': '│', '|': '|', '>': '<' };

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

function isRightAligned(row: Row, list: readonly Group[], index: number): boolean {
  const usualGap = index === 0 && row.style === 'plain' ? 2 : 1;
  const padding = list[index].gap - usualGap;
  const width = padding + widthOf(list[index]);
  return padding >= 2 && (index === 0 ? isPowerOfTwo(width) : width === widthOf(list[0]));
}

function alignmentOf(row: Row, list: readonly Group[], count: number): Reading['alignment'] {
  const last = list[count - 1];
  if (isRightAligned(row, list, count - 1)) return 'right';
  const isShort = count > 1 ? widthOf(last) < widthOf(list[0]) : !isPowerOfTwo(widthOf(last));
  // In hexyl, and where spaces were collapsed, every group is on the left.
  const mayBeHexyl = row.style === 'boxed' || (row.style === 'plain' && row.indent === 1);
  return isShort && !mayBeHexyl && last.next - last.end > 1 ? 'left' : undefined;
}

/** The first `count` groups as the data of a row. */
function take(row: Row, { list, bytes, places }: Groups, count: number, text?: TextColumn): Reading {
  const { total } = list[count - 1];
  return {
    bytes: bytes.subarray(0, total),
    places,
    groupSize: list[0].total,
    text,
    alignment: text && alignmentOf(row, list, count),
  };
}

function textTables({ style, label, line, bodyStart, dataStart }: Row, gap: number): readonly Uint8Array[] {
  if (style === 'colon' && label.length >= 8) return [...USUAL_TEXTS, EBCDIC_TEXT];
  // hexyl shows a zero byte as 0, so its text is looked for only where hexyl could have put it.
  const mayBeHexyl = style === 'plain' && label.length === 8 && (gap > 1 || line[bodyStart + 1] !== ' ');
  return mayBeHexyl && dataStart - bodyStart <= 2 ? [...USUAL_TEXTS, ...HEXYL_TEXTS] : USUAL_TEXTS;
}

/** The reading in which the end of the row is the text of the bytes before it. */
function withMatchingText(row: Row, groups: Groups): Reading | undefined {
  const { list, bytes } = groups;
  const line = row.line.trimEnd();
  for (let count = Math.min(list.length, WIDEST_ROW); count > 0; count--) {
    const { end, next, total } = list[count - 1];
    const gap = gapBetween(line, end, next);
    const text = line.slice(next);
    if (total > WIDEST_ROW || (text === '' && gap < 2) || line[next - 1] === '-') continue;
    // A comment may follow the text, but only after the last group that could be data.
    if (text.length > total + (total >> 3) && count < list.length && !text.includes(';')) break;
    const data = bytes.subarray(0, total);
    const tables = text === '' ? USUAL_TEXTS.slice(0, 1) : textTables(row, gap);
    if (!tables.some((shown) => showsBytes(text, data, shown))) continue;

    const reading = take(row, groups, count, { start: next, isFramed: false, differences: 0 });
    const isAllHex = count < list.length && list[list.length - 1].next >= line.length;
    const isRegular = list.every(
      (group, index) =>
        widthOf(group) === widthOf(list[0]) ||
        (index === list.length - 1 && widthOf(group) < widthOf(list[0])),
    );
    return isAllHex && isRegular && gap === 1
      ? { ...reading, allHex: take(row, groups, list.length) }
      : reading;
  }
  return undefined;
}

/** The reading in which a border ends the hex. */
function withFramedText(row: Row, groups: Groups): Reading | undefined {
  const { next } = groups.list[groups.list.length - 1];
  const rest = row.line.slice(next).trimEnd();
  const closing = CLOSING_BORDERS[rest[0]];
  const isClosed = closing !== undefined && rest.length > 1 && rest.endsWith(closing);
  if (!closing || (row.style === 'colon' && !isClosed)) return undefined;
  const isCompared = groups.bytes.length <= WIDEST_ROW && rest.length <= 16 * WIDEST_ROW;
  const text = rest.slice(1, isClosed ? -1 : undefined);
  if (row.style === 'boxed' && groups.list[0].total > 1 && text !== '') {
    if (!showsInPanels(text, groups.bytes, !row.line.includes('  ')))
      throw new NotationError(
        'this is not the text of the groups before it; make the dump with hexyl -g1 in hex',
        row.line,
        next,
      );
    return take(row, groups, groups.list.length, { start: next, isFramed: true, differences: 0 });
  }
  const count = isCompared ? framedDifferences(text, groups.bytes) : rest.length;
  return take(row, groups, groups.list.length, { start: next, isFramed: true, differences: count });
}

/** Whether the hex goes on after the wide gap before a group. */
function goesOn(row: Row, { list }: Groups, index: number): boolean {
  const { gap } = list[index];
  const width = widthOf(list[0]);
  let last = index;
  while (list[last + 1]?.gap === 1) last++;
  const { end, next } = list[last];
  const isWhole = next === row.line.length || gapBetween(row.line, end, next) > 1;
  if (!isWhole || row.style === 'bare') return false;
  if (last === index && next < row.line.length && isRightAligned(row, list, index)) return true;
  if (list.slice(index, last + 1).some((group) => widthOf(group) !== width)) return false;
  // Many programs put a wider gap after every four or eight bytes.
  return width === 2 && gap <= 3 && list[index - 1].total % 4 === 0;
}

/** Whether all of a row is groups of one width, set that far apart, as in `hexdump -x`. */
function isEvenlySpaced({ line }: Row, { list }: Groups): boolean {
  const width = widthOf(list[0]);
  return (
    list[list.length - 1].next === line.length &&
    list.every((group) => widthOf(group) === width && group.gap === width)
  );
}

/** Whether `count` groups are followed by a short word on the right that has the text column against it. */
function runsIntoText({ line }: Row, { list }: Groups, count: number): boolean {
  const { end, next, total } = list[count - 1];
  const wordEnd = end + 1 + widthOf(list[0]);
  const isShortWord =
    next - end > 2 && (next - end) % 2 === 1 && /^[\da-f]+$/i.test(line.slice(next, wordEnd));
  return isShortWord && line.length - next > total && !line.startsWith('  ', wordEnd);
}

/** Whether the text has more characters than `count` whole words, and starts where the rest of them should be. */
function isUnderText({ line, style, label }: Row, { list }: Groups, count: number): boolean {
  const { end, next, total } = list[count - 1];
  const width = widthOf(list[count - 1]);
  if (style !== 'colon' || label.length < 8 || width < 8 || width !== widthOf(list[0])) return false;
  const room = line.length - end;
  return (
    next - end > 2 &&
    next - end <= width + 2 &&
    room > total + 3 &&
    room < total + 2 * width &&
    !/^(?:#|;|\/\/) /.test(line.slice(next))
  );
}

/**
 * The reading in which only spacing ends the hex. What follows may be a comment, or a text column that was left
 * as it was when the hex was edited. If it could be more hex, the row is refused.
 */
function bySpacing(
  row: Row,
  groups: Groups,
  notation: GroupNotation,
  textStart: number | undefined,
): Reading {
  const { line } = row;
  const { list, bytes } = groups;
  const lineEnd = line.trimEnd().length;
  const isAllData = groups.hasPrefixes || (row.style !== 'bare' && isEvenlySpaced(row, groups));
  for (let count = 1; ; count++) {
    const { end, next, total } = list[count - 1];
    if (next >= lineEnd) return take(row, groups, count);
    const gap = gapBetween(line, end, next);
    const hasMore = count < list.length;
    if (hasMore && (gap === 1 || isAllData)) continue;
    if (gap === 1 || row.style === 'bare' || line.startsWith('??', next))
      throw notAGroup(line, next, notation);

    const text = line.slice(next, lineEnd);
    const compare = (length: number): number => differences(text.slice(0, length), bytes.subarray(0, total));
    const asText = (): Reading =>
      take(row, groups, count, { start: next, isFramed: false, differences: compare(Infinity) || 1 });
    if (runsIntoText(row, groups, count) || isUnderText(row, groups, count))
      throw new NotationError(
        'the hex runs into the text, as it does in xxd -e if a row is not whole groups',
        line,
        next,
      );
    if (textStart !== undefined && end < textStart && textStart <= next) return asText();
    if (!hasMore && !/^[\da-f \t]+$|^\d[\da-fx]/i.test(text)) return asText();
    const fits = text.length <= total;
    const resembles = (): boolean => total <= WIDEST_ROW && 2 * compare(total) <= total;
    const isMoreHex = hasMore && goesOn(row, groups, count);
    // This is the gap between hexyl's panels.
    if (isMoreHex && gap === 3 && total === 8 && row.style === 'plain') continue;
    if ((fits && resembles()) || (total >= 16 && line.length - end === total + 2)) return asText();
    if (isMoreHex) continue;
    const isAtTextColumn = gap > 2 && row.label.length >= 4;
    const isUnlikeData = isAtTextColumn || !hasMore || widthOf(list[count]) > widthOf(list[0]);
    if (fits ? isUnlikeData : gap > 2 && resembles()) return asText();
    // This is spaced just as xxd would space a row, so the other rows can tell.
    const isAllHex = list[list.length - 1].next >= lineEnd;
    if (isAllHex && gap === 2 && text.length === total && row.label.length >= 8)
      return { ...asText(), allHex: take(row, groups, list.length) };
    throw new NotationError(
      'this could be more hex or a text column, which does not match; use single spaces in hex, or remove the text',
      line,
      next,
    );
  }
}

/** Reads a row, or throws. `textStart` is where the rows before it had their text. */
export function readRow(row: Row, notation: GroupNotation, textStart?: number): Reading {
  const { line, dataStart } = row;
  const groups = scanGroups(row, notation);
  if (groups.list.length === 0) {
    const isEmpty =
      dataStart === line.length || (row.style === 'boxed' && /^[│|┊ ]*$/.test(line.slice(dataStart)));
    if (isEmpty) return { bytes: groups.bytes, places: [], groupSize: 0 };
    throw notAGroup(line, dataStart, notation);
  }
  const hasTab = row.style === 'colon' && line[row.bodyStart] === '\t';
  if ((row.hasSymbol || (hasTab && row.hasPrefix)) && !groups.hasPrefixes && notation !== 'bits')
    throw new NotationError('these may not be in hex; in gdb, show bytes with x/xb', line, dataStart);

  const framed = withFramedText(row, groups);
  const mayHaveText = row.style !== 'bare' && row.style !== 'boxed';
  if (framed && (!mayHaveText || (framed.groupSize === 1 && framed.text?.start === textStart))) return framed;
  if (row.style === 'boxed') throw notAGroup(line, groups.list[groups.list.length - 1].next, notation);
  const reading =
    (mayHaveText ? withMatchingText(row, groups) : undefined) ??
    framed ??
    bySpacing(row, groups, notation, textStart);
  if (hasTab && reading.text?.differences)
    throw new NotationError('this is not the text of the bytes before it', line, reading.text.start);
  return reading;
}
