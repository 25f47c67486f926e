import { ScanError } from './scan.js';

/** How much of the start of the data is looked at. */
const HEAD = 2048;

const DUMP = 'the offset of a dump; hexv decode dump reads those';

/** The problem to report at the colon after an offset. */
export const ENDS_OFFSET = `this ends ${DUMP}`;

interface Row {
  /** Where its first word is in the head. */
  readonly index: number;
  readonly address: string;
  /** The words after that, as far as they are hex, each with the white space before it. */
  readonly groups: readonly { readonly gap: string; readonly digits: number }[];
}

const RECORDS: readonly (readonly [string, RegExp])[] = [
  ['an Intel HEX record', /^[ \t]*:[\da-f]{6}0[0-5](?:[\da-f]{2})+(?![^\s])/gim],
  ['an S-record', /^[ \t]*S\d(?:[\da-f]{2}){4,}(?![^\s])/gim],
  ['an address of TI-TXT', /^[ \t]*@[\da-f]{4,8}[ \t]*$/gim],
];
/** A first word that ends in the line's only colon, and has bytes after it. */
const LABEL =
  /^[ \t]*(?:0x)?(?:[\da-f]+(?: <[^\n>]*>)?(?=:[ \t]+\w)|[\da-f]{4,}(?=:\w+[ \t]+\w))(?!:.*[\da-f]:)/gim;
/** With --lines there may be millions of short texts, and most are plainly no dump. */
const ONE_RUN = /^(?:[\da-f]*|(?:[\da-f]{2}[ :])+[\da-f]{2})\s*$/i;
const ROW = /^([ \t]*)(?:0x)?([\da-f]{4,16})((?:(?:[ \t]+(?:- )?|-)(?:0x)?[\da-f]+\b)*)(?![\w,])/gim;

function rowsOf(head: string): Row[] {
  return Array.from(head.matchAll(ROW), ({ index, 1: indent, 2: address, 3: rest }) => ({
    index: index + indent.length,
    address,
    groups: Array.from(rest.matchAll(/([ \t-]+)(?:0x)?(\w+)/gi), ([, gap, { length }]) => ({
      gap,
      digits: length,
    })),
  }));
}

const DIGITS = [
  [16, /^[\da-f]+$/i],
  [10, /^\d+$/],
  [8, /^[0-7]+$/],
] as const;

/** How far one address is past another, in each base that both can be in. */
export function stepsBetween(address: string, next: string): number[] {
  // A double holds twelve hex digits exactly, and those before them do not change from row to row.
  if (address.slice(0, -12) !== next.slice(0, -12)) return [];
  return DIGITS.filter(([, digits]) => digits.test(address + next))
    .map(([base]) => parseInt(next.slice(-12), base) - parseInt(address.slice(-12), base))
    .filter((step) => step > 0);
}

/** The first record of a firmware file in some lines, whose lengths, addresses and checksums would pass for data. */
export function findFirmwareRecord(lines: string): { problem: string; index: number } | undefined {
  for (const [name, form] of RECORDS) {
    const [record] = lines.matchAll(form);
    if (record)
      return { problem: `this is ${name}; hexv convert IN OUT.bin reads those`, index: record.index };
  }
  return undefined;
}

/** Whether the next row's first word is this one's plus its length. The last word may be a text column. */
function followsOn({ address, groups }: Row, next: Row): boolean {
  const length = groups.reduce((sum, { digits }) => sum + digits / 2, 0);
  const last = groups.at(-1);
  const lengths = last && last.gap.length > 1 ? [length, length - last.digits / 2] : [length];
  const isEven = groups.slice(0, -2).every(({ digits }) => digits === groups[0].digits);
  return (
    isEven &&
    next.address.length === address.length &&
    stepsBetween(address, next.address).some((step) => lengths.includes(step))
  );
}

function findAddress(rows: readonly Row[], isWhole: boolean): Row | undefined {
  const follows = rows.slice(1).map((next, i) => followsOn(rows[i], next));
  // Among words of one width, a step that fits may be chance, so there every step has to.
  const isUneven = ({ address, groups }: Row): boolean => groups[0].digits !== address.length;
  return rows.find((row, i) => follows[i] && (isUneven(row) || (isWhole && follows.every(Boolean))));
}

/**
 * Keeps the addresses of a dump or a firmware file from being read as hex, wherever hex is taken. It goes by
 * the digits alone; the layouts of particular programs are known to formats/dump.
 */
export class AddressGuard {
  private head = '';
  /** Where the head ends in the text that is being scanned. */
  private end = 0;
  private isDone = false;

  /** Takes the text from `from` to `to`, and throws if the lines so far have addresses. */
  add(text: Buffer, from: number, to: number, isLast: boolean): void {
    if (this.isDone) return;
    this.end = Math.min(to, from + HEAD - this.head.length);
    this.head += text.toString('latin1', from, this.end);
    this.isDone = this.head.length === HEAD;
    if (ONE_RUN.test(this.head)) return;
    const lineEnd = Math.max(this.head.lastIndexOf('\n'), this.head.lastIndexOf('\r'));
    const lines = this.head
      .slice(0, isLast && !this.isDone ? HEAD : lineEnd + 1)
      .replace(/\/\*[^]*?(?:\*\/|$)|(?:\/\/|# ).*/g, (comment) => comment.replace(/./g, ' '));
    this.check(lines.replaceAll('\xc2\xa0', ' '), isLast || this.isDone);
  }

  private check(lines: string, isWhole: boolean): void {
    const fail = (problem: string, index: number): never => {
      throw new ScanError(problem, Math.max(0, this.end - this.head.length + index));
    };
    const record = findFirmwareRecord(lines);
    if (record) fail(record.problem, record.index);
    const [label] = lines.matchAll(LABEL);
    if (label) fail(ENDS_OFFSET, label.index + label[0].length);
    const row = findAddress(rowsOf(lines), isWhole);
    if (row) fail(`${row.address} looks like ${DUMP}`, row.index);
  }
}
