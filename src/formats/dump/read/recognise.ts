import { pointAt } from '../../../notation/notation-error.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { KiB } from '../../../support/units.js';
import { addressIn, isClosing, splitRow, type Row } from './address.js';
import { scanGroups, widthOf } from './groups.js';
import { cleanLine, headingOf, isBlank, isRuler, isStar } from './headings.js';
import { readRow } from './row-reading.js';

/** How much of the start of a text is enough to know it by. */
const HEAD_SIZE = 16 * KiB;
/** A text that comes in tiny blocks is looked over no more often than this. */
const MOST_LOOKS = 200;

const linesOfHead = (text: string): string[] =>
  text
    .slice(0, HEAD_SIZE)
    .split(/\r\n?|\n/)
    .map(cleanLine);

/** The name of the firmware format that a text starts in, if any. */
function firmwareFormatOf(text: string): string | undefined {
  const first = linesOfHead(text)
    .map((line) => line.trim())
    .find((line) => !/^(?:#|;|\/\/|$)/.test(line));
  const [record = ''] = first?.split(/\s/, 1) ?? [];
  if (/^:[\da-f]{10,}$/i.test(record) && record.length === 11 + 2 * parseInt(record.slice(1, 3), 16))
    return 'Intel HEX';
  if (/^S\d[\da-f]{8,}$/i.test(record)) return 'S-record';
  return /^@[\da-f]{2,8}$/i.test(record) ? 'TI-TXT' : undefined;
}

/** Throws if a text is firmware records, whose lengths, addresses and checksums would pass for data. */
export function refuseFirmware(text: string): void {
  const format = firmwareFormatOf(text);
  if (format)
    throw new HexvError(`this is ${format} firmware, with addresses among its hex; hexv convert reads it`);
}

function followsOn(row: Row, length: number, next: Row | undefined): boolean {
  if (next?.style !== row.style || next.label.length < row.label.length) return false;
  return [16, 10, 8].some((base) => {
    const address = addressIn(row.label, base);
    return address !== undefined && address + BigInt(length) === addressIn(next.label, base);
  });
}

/** Whether the first number of a row is surely an address, rather than bytes that are grouped oddly. */
function hasAddress(row: Row, nextLine: string, isAnnounced: boolean): boolean {
  const { line, style, label, bodyStart, dataStart } = row;
  const { list, hasPrefixes } = scanGroups(row, 'hex');
  if (style === 'boxed' || row.hasSymbol || isStar(nextLine)) return true;
  if (style === 'bare') return line.trimEnd().endsWith('<');
  const next = splitRow(nextLine);
  // Hex never has an odd number of digits, as the addresses of od and hexdump do.
  if (style === 'plain' && label.length === 7 && !row.hasPrefix && !isClosing(row)) return true;
  if (list.length === 0) return false;
  const reading = ignoreErrors(() => readRow(row, 'hex'));
  const width = widthOf(list[0]);
  if (style === 'colon')
    return label.length > 2 || row.hasPrefix || list.length > 1 || width > 2 || next?.style === style;
  const isProvedByText =
    reading?.text && !reading.allHex && (reading.text.isFramed || reading.text.differences === 0);
  if (isAnnounced || line[bodyStart - 9] === '`' || (isProvedByText && reading.text.start < line.length))
    return true;
  const isUnlikeData = label.length !== width || row.hasPrefix !== hasPrefixes;
  if (!isUnlikeData) return ignoreErrors(() => readRow(row, 'little-endian'))?.text?.differences === 0;
  if (list.some(({ total }) => followsOn(row, total, next))) return true;
  const isSetApart = style === 'dash' || dataStart > bodyStart + 1 || line[bodyStart] === '\t';
  const isRound = label.length > width && /^00.*0$/.test(label);
  if (isRound && (list.length >= 8 || next?.label.length === label.length)) return true;
  if (reading?.allHex && label.startsWith('00')) return true;
  return (
    isSetApart &&
    label.length > width &&
    (label.endsWith('0') || row.hasPrefix) &&
    (next === undefined || reading?.text !== undefined)
  );
}

/** The first line of a text that is no heading or ruler, if it is a row that starts with an address. */
export function firstRowOfDump(text: string): { row?: Row; lineNumber: number; isFinal: boolean } {
  const lines = linesOfHead(text);
  let goesOn: RegExp | undefined;
  let isAnnounced = false;
  for (const [index, line] of lines.entries()) {
    if (isBlank(line) || goesOn?.test(line)) continue;
    const row = splitRow(line);
    const heading = ignoreErrors(() => headingOf(line, row !== undefined));
    goesOn = heading?.goesOn;
    isAnnounced ||= heading?.starts !== undefined;
    if (heading || isRuler(line)) continue;
    const [next = '', third] = lines.slice(index + 1).filter((later) => !isBlank(later));
    const isDump = row !== undefined && hasAddress(row, next, isAnnounced);
    return { row: isDump ? row : undefined, lineNumber: index + 1, isFinal: third !== undefined };
  }
  return { lineNumber: lines.length, isFinal: false };
}

/** Watches the start of a text that is being decoded as hex, and throws if it is a dump or firmware. */
export class DumpCheck {
  private head = Buffer.alloc(0);
  private looksLeft = MOST_LOOKS;

  /** Takes each block, in UTF-8, before it is decoded. */
  push(block: Buffer): void {
    if (this.looksLeft === 0 || block.length === 0) return;
    this.head = Buffer.concat([this.head, block.subarray(0, HEAD_SIZE - this.head.length)]);
    const text = this.head.toString();
    refuseFirmware(text);
    const { row, lineNumber, isFinal } = firstRowOfDump(text);
    this.looksLeft = isFinal || this.head.length === HEAD_SIZE ? 0 : this.looksLeft - 1;
    if (!row) return;
    const problem = row.style === 'bare' ? 'this is a row of a dump' : 'this ends the offset of a dump';
    throw new HexvError(
      `line ${lineNumber}, column ${row.labelEnd + 1}: ${problem}; hexv decode dump reads those`,
      { details: pointAt(row.line, row.labelEnd) },
    );
  }
}
