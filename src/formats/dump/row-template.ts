/** What a cell of a row shows of its byte. A bit is `Bit` plus its place, from the highest. */
export enum Shows {
  HighDigit,
  LowDigit,
  Text,
  Bit,
}

/** A row after its offset: each entry is a character, or some part of the byte in a column. */
export type Template = readonly (string | { readonly column: number; readonly shows: Shows })[];

/** Which rows a `*` stands for: those equal to the one before, or as in xxd, runs of zeros. */
export type Squeeze = 'repeats' | 'zeros';

/** How one of the classic programs writes a dump. */
export interface DumpStyle {
  readonly columns: number;
  readonly offsetDigits: number;
  readonly offsetBase: 10 | 16;
  readonly upper?: boolean;
  /** Whether the text column reads the bytes as EBCDIC. */
  readonly ebcdic?: boolean;
  /** For a row of `count` bytes. */
  template(count: number): Template;
}

export interface XxdLayout {
  readonly columns: number;
  readonly group: number;
  readonly upper?: boolean;
  readonly ebcdic?: boolean;
  readonly bits?: boolean;
  readonly littleEndian?: boolean;
  readonly offsetBase: 10 | 16;
}

const spaces = (count: number): Template[number][] => Array<string>(count).fill(' ');
const textCells = (count: number): Template =>
  Array.from({ length: count }, (_, column) => ({ column, shows: Shows.Text }));

function withDigits(
  cells: Template[number][],
  count: number,
  placeOf: (column: number) => number,
  bits = false,
): Template {
  for (let column = 0; column < count; column++) {
    for (let digit = 0; digit < (bits ? 8 : 2); digit++)
      cells[placeOf(column) + digit] = { column, shows: (bits ? Shows.Bit : Shows.HighDigit) + digit };
  }
  return cells;
}

export function xxdStyle({
  columns,
  group,
  upper,
  ebcdic,
  bits,
  littleEndian,
  offsetBase,
}: XxdLayout): DumpStyle {
  const groupWidth = group * (bits ? 8 : 2) + 1;
  const placeOf = (column: number): number =>
    Math.floor((groupWidth * (littleEndian ? column ^ (group - 1) : column)) / group);
  const width = Math.floor((groupWidth * columns - 1) / group) + 2;
  return {
    columns,
    offsetDigits: 8,
    offsetBase,
    upper,
    ebcdic,
    template: (count) => [
      ...': ',
      ...withDigits(spaces(width), count, placeOf, bits),
      ...textCells(count),
      '\n',
    ],
  };
}

export const HEXDUMP_STYLE: DumpStyle = {
  columns: 16,
  offsetDigits: 8,
  offsetBase: 16,
  template: (count) => [
    ...withDigits(spaces(52), count, (column) => 2 + 3 * column + (column >> 3)),
    '|',
    ...textCells(count),
    ...'|\n',
  ],
};

export const OD_STYLE: DumpStyle = {
  columns: 16,
  offsetDigits: 6,
  offsetBase: 16,
  template: (count) => [
    ...withDigits(spaces(50), count, (column) => 1 + 3 * column),
    '>',
    ...textCells(count),
    ...'<\n',
  ],
};
