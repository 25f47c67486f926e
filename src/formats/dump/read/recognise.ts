import { findFirmwareRecord, stepsBetween } from '../../../notation/addresses.js';
import { pointAt } from '../../../notation/notation-error.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { KiB } from '../../../support/units.js';
import { isClosing, splitRow, type Row } from './address.js';
import { scanGroups, widthOf } from './groups.js';
import { cleanLine, headingOf, isBlank, isRuler, isStar } from './headings.js';
import { readRow, type Reading } from './row-reading.js';

/** How much of the start of a text is enough to know it by. */
const HEAD_SIZE = 16 * KiB;
/** A text that comes in tiny blocks is looked over no more often than this. */
const MOST_LOOKS = 200;

const USUAL_ROW = 16;

const linesOfHead = (text: string): string[] =>
  text
    .slice(0, HEAD_SIZE)
    .split(/\r\n?|\n/)
    .map(cleanLine);

/** Throws if a text starts with a firmware record. */
export function refuseFirmware(text: string): void {
  const record = findFirmwareRecord(linesOfHead(text).find((line) => !/^\s*(?:#|;|\/\/|$)/.test(line)) ?? '');
  if (record) throw new HexvError(record.problem);
}

/** Throws if a line is a row whose offset was cut off, so that its text is that of all the hex before it. */
export function refuseCutRow({ line, indent, style }: Row): void {
  if (style !== 'plain' && style !== 'bare') return;
  const matchingText = (text: string): Reading | undefined => {
    const reading = ignoreErrors(() => readRow(splitRow(text) as Row, 'hex'));
    return reading?.text?.differences === 0 && !reading.text.isFramed && !reading.allHex
      ? reading
      : undefined;
  };
  const whole = matchingText(`0: ${line.slice(indent)}`);
  // Where `cut -d:` took the offset, it may have taken the end of the text too.
  const isCut =
    (whole !== undefined && whole.bytes.length > 1) ||
    (/^ (?:[\da-f]{4} ){3}.* {2}\S/.test(line) && /[^\da-f ]/.test(line));
  if (isCut && !(style === 'plain' && matchingText(line)))
    throw new HexvError(
      'these rows of a dump have lost their offsets; cut off their text too, and use decode hex',
    );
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
  const steps =
    next?.style === style && next.label.length >= label.length ? stepsBetween(label, next.label) : [];
  // od -Ax has six digits, like its words in octal, and closes with an address.
  if (label.length === 6 && label.startsWith('00') && next?.label.length === 6)
    if (
      isClosing(next)
        ? steps[0] <= USUAL_ROW && label.endsWith('0')
        : steps[0] === USUAL_ROW && list.length >= 4
    )
      return true;
  const isUnlikeData = label.length !== width || row.hasPrefix !== hasPrefixes;
  if (!isUnlikeData) return ignoreErrors(() => readRow(row, 'little-endian'))?.text?.differences === 0;
  const isSetApart = style === 'dash' || dataStart > bodyStart + 1 || line[bodyStart] === '\t';
  if (isSetApart && /^0{8,}$/.test(label) && label.length > width) return true;
  // A dump has groups of one width, but for the last.
  const data = list.filter(({ total }) => total <= (reading?.bytes.length ?? Infinity));
  if (
    data.some((group, index) => (index < data.length - 1 ? widthOf(group) !== width : widthOf(group) > width))
  )
    return false;
  if (list.some(({ total }) => steps.includes(total))) return true;
  if (reading?.allHex && label.startsWith('00')) return true;
  if (label.length <= width || !(label.endsWith('0') || row.hasPrefix)) return false;
  const isFull = list.length >= 8;
  if (label.startsWith('00') && (isFull || next?.label.length === label.length)) return true;
  // With so little to go by, the number itself has to look like an address.
  const isRound = isFull || row.hasPrefix || /^00|000$/.test(label);
  const hasCollapsedSpaces = label.length >= 6 && width <= 4 && /^00|000$/.test(label);
  return (isSetApart || hasCollapsedSpaces) && isRound && (next === undefined || reading?.text !== undefined);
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
    if (row && !isAnnounced) refuseCutRow(row);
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
      {
        details: [
          ...pointAt(row.line, row.labelEnd),
          ...(row.style === 'plain' ? ['If that number is data too, take out the spaces after it.'] : []),
        ],
      },
    );
  }
}
