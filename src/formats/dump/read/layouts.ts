import { NotationError } from '../../../notation/notation-error.js';
import { ignoreErrors } from '../../../support/errors.js';
import type { Row } from './address.js';
import { scanGroups, widthOf, type GroupNotation } from './groups.js';
import { CELL_NOTATIONS, cellBytes, readCells, type CellNotation } from './od-cells.js';
import { readRow, type Reading } from './row-reading.js';
import { ASCII_TEXT, showsBytes } from './text-column.js';

export type Notation = GroupNotation | CellNotation;

/** One way to read all the rows of a dump. */
export interface Layout {
  readonly notation: Notation;
  /** The base of the addresses. */
  readonly base: number;
  /** Decides a row whose end could be either hex or text. */
  readonly hasText: boolean;
}

/** What is known of a dump apart from its rows, from flags or from a heading. */
export interface Stated {
  readonly base?: number;
  readonly notation?: GroupNotation;
  readonly hasText?: boolean;
  /** If the rows cannot tell, groups are in the file's order. */
  readonly prefersFileOrder?: boolean;
  /** If the rows cannot tell, this many bytes come before the text. */
  readonly columns?: number;
}

export function isGroupNotation(notation: Notation): notation is GroupNotation {
  return notation === 'hex' || notation === 'little-endian' || notation === 'bits';
}

export function readAs(row: Row, notation: Notation, textStart?: number): Reading {
  return isGroupNotation(notation) ? readRow(row, notation, textStart) : readCells(row, notation);
}

/** Whether a row starts as those of od and of plain hexdump do. */
export function startsLikeOd({ style, label, hasPrefix, indent, bodyStart, dataStart }: Row): boolean {
  if (style !== 'plain' || hasPrefix || label.length < 6) return false;
  // Their addresses pass seven digits only when they have to.
  return label.length <= 7
    ? indent === 0 || dataStart === bodyStart + 1
    : label[0] !== '0' && dataStart === bodyStart + 1;
}

/** Whether both od and hexdump print such rows, the one with octal addresses and the other with hex. */
export function isOdOrHexdump(row: Row, { notation }: Layout, reading: Reading | undefined): boolean {
  const isWords = notation === 'little-endian' && reading?.groupSize === 2 && !reading.text;
  return (
    startsLikeOd(row) &&
    row.label.length === 7 &&
    (isWords || notation === 'octal' || notation === 'characters')
  );
}

function cellNotations(row: Row): Notation[] {
  if (!startsLikeOd(row)) return [];
  const fitting = CELL_NOTATIONS.filter((notation) => cellBytes(row, notation)?.length);
  // Other programs have six digits and two spaces before a byte in hex.
  return fitting.length > 0 && row.label.length === 6 && !row.line.endsWith('<')
    ? [...fitting, 'hex']
    : fitting;
}

/** Whether a row of od's that passes for hex with text has more numbers there, or the text of decimal bytes. */
function showsDecimal({ line, indent, bodyStart }: Row, reading: Reading | undefined): boolean {
  if (indent > 0 || !reading?.text?.differences) return false;
  const body = line.slice(bodyStart).trimEnd();
  if (/^ {2}[-\d ]+$/.test(body)) return reading.groupSize > 2;
  const [, cells, text] = /^([\d ]+)>(.*)<$/.exec(body) ?? [];
  return (
    text !== undefined &&
    showsBytes(text.trim(), Uint8Array.from(cells.trim().split(/ +/), Number), ASCII_TEXT)
  );
}

function wordOrders(row: Row, reading: Reading | undefined): Notation[] {
  const { list, hasPrefixes } = scanGroups(row, 'hex');
  const width = list.length > 0 ? widthOf(list[0]) : 0;
  const isOdNumber = startsLikeOd(row) && reading?.text === undefined && list[0]?.gap > 3;
  if (startsLikeOd(row) && showsDecimal(row, reading))
    throw new NotationError(
      'these numbers are in decimal; make the dump with od -tx1',
      row.line,
      row.dataStart,
    );
  // A lone byte to the right is the start of a little-endian word, as where a stretch of an image has only one.
  const isLoneByte =
    reading?.bytes.length === 1 && row.label.length >= 8 && row.dataStart - row.bodyStart > 2;
  if (width <= 2 && !isOdNumber) return isLoneByte ? ['hex', 'little-endian'] : ['hex'];
  const isTextReversed = ignoreErrors(() => readRow(row, 'little-endian'))?.text?.differences === 0;
  const hasText = reading === undefined || reading.text !== undefined || isTextReversed;
  if (startsLikeOd(row) && !hasText && !hasPrefixes) {
    const isSpacedAsHex = list.every(
      (group) => widthOf(group) === width && (group.gap === 1 || group.gap === 4),
    );
    if (width === 4 && isSpacedAsHex) return ['little-endian'];
    throw new NotationError(
      'these are not single bytes in hex; make the dump with hexdump -C or od -tx1, or if they are little-endian words in hex, use hexv dump -r -e',
      row.line,
      row.dataStart,
    );
  }
  const either: Notation[] = ['hex', 'little-endian'];
  if (hasPrefixes || row.style === 'boxed') return either;
  // These are readelf and radare2, and objdump.
  if (row.style === 'plain')
    return row.hasPrefix || (row.indent > 0 && row.dataStart === row.bodyStart + 1 && hasText)
      ? ['hex']
      : either;
  // Rows typed by hand, and the pairs of bytes of xxd and tcpdump, are in the file's order.
  const text = reading?.text;
  const hasComment =
    text !== undefined && text.differences > 2 && /^(?:#|;|\/\/)/.test(row.line.slice(text.start));
  const isTyped = isTextReversed
    ? row.label.length < 8 && text?.differences === 0
    : row.label.length < 8 || hasComment;
  const isPadded = row.dataStart - row.bodyStart > 2 && reading?.alignment === 'right';
  return hasText && !isTyped && (width > 4 || isPadded) ? either : ['hex'];
}

function notationsFor(row: Row, reading: Reading | undefined): Notation[] {
  const cells = cellNotations(row);
  if (cells.length > 0) return cells;
  const mayBeBits = row.label.length >= 8 || reading?.text !== undefined;
  return [...wordOrders(row, reading), ...(mayBeBits && !row.hasPrefix ? ['bits' as const] : [])];
}

/** The usual base comes first. */
function basesFor(row: Row, notation: Notation, reading: Reading | undefined): number[] {
  if (startsLikeOd(row) && row.label.length === 7) {
    const isSpacedAsOd = notation !== 'hex' || row.dataStart === row.bodyStart + 1;
    return isSpacedAsOd ? [8, 10, 16] : [16, 10, 8];
  }
  if (row.hasPrefix || row.label.length < 8) return [16];
  if (startsLikeOd(row)) return [16, 10, 8];
  // Rows that were typed by hand are short and have no text, and are never taken to be in decimal.
  return reading === undefined || reading.text || reading.bytes.length >= 16 ? [16, 10] : [16];
}

/** Every layout that a dump with this first row could have, the most usual first. */
export function layoutsFor(row: Row, stated: Stated): Layout[] {
  const reading = ignoreErrors(() => readRow(row, 'hex'));
  const notations = stated.notation ? [stated.notation] : notationsFor(row, reading);
  return notations.flatMap((notation) =>
    (stated.base && !row.hasPrefix ? [stated.base] : basesFor(row, notation, reading)).flatMap((base) =>
      (stated.hasText ? [true] : [false, true]).map((hasText) => ({ notation, base, hasText })),
    ),
  );
}
