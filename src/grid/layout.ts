import { parseCount } from '../notation/number.js';
import { HexvError } from '../support/errors.js';

/** How rows are written. The names follow xxd's flags where it has one. */
export interface RowFormat {
  readonly columns: number;
  /** Bytes written with no space between them. */
  readonly group: number;
  readonly upper: boolean;
  readonly offsetBase: 8 | 10 | 16;
  readonly bits?: boolean;
  readonly littleEndian?: boolean;
  /** The cells that a byte has in the text column; 1 unless a character table needs more. */
  readonly textCells?: 1 | 2;
}

/** Where each part of a row goes, in cells from its left edge. */
export interface RowLayout extends RowFormat {
  readonly textCells: 1 | 2;
  readonly offsetDigits: number;
  readonly byteDigits: number;
  /** For each column, where its digits start. */
  readonly byteX: readonly number[];
  /** The first cell of the text column; the border is just before it. */
  readonly textX: number;
  readonly width: number;
}

const MAX_COLUMNS = 256;

/** Enough digits for the offset of the last byte, and never fewer than eight. */
export function offsetDigitsFor(size: number, base: number): number {
  return Math.max(8, Math.max(0, size - 1).toString(base).length);
}

/** An offset as the first column shows it. */
export function offsetLabel({ offsetBase, offsetDigits }: RowLayout, offset: number): string {
  return offset.toString(offsetBase).padStart(offsetDigits, '0');
}

export function rowLayout(format: RowFormat, offsetDigits: number): RowLayout {
  const { columns, group, littleEndian, textCells = 1 } = format;
  const byteDigits = format.bits ? 8 : 2;
  const byteX = Array.from({ length: columns }, (_, column) => {
    const [groupIndex, within] = [Math.floor(column / group), column % group];
    const wideGaps = group === 1 ? column >> 3 : 0;
    const place = littleEndian ? group - 1 - within : within;
    return offsetDigits + 2 + (groupIndex * group + place) * byteDigits + groupIndex + wideGaps;
  });
  const textX = Math.max(...byteX) + byteDigits + 2;
  // After the text come the spare cell and the border.
  return {
    ...format,
    offsetDigits,
    byteDigits,
    byteX,
    textX,
    textCells,
    width: textX + columns * textCells + 2,
  };
}

/**
 * The widest layout within `width` cells. It has `format.columns` columns or fewer, or if that is 0, a multiple
 * of sixteen, so that the rows start at round offsets. Little-endian words are never split between rows.
 */
export function fittedLayout(format: RowFormat, offsetDigits: number, width: number): RowLayout | undefined {
  const step = format.columns ? 8 : 16;
  const fewer = (columns: number): number =>
    columns > step ? Math.ceil(columns / step) * step - step : columns >> 1;
  for (let wanted = format.columns || 128; wanted > 0; wanted = fewer(wanted)) {
    const group = format.littleEndian ? Math.min(format.group, wanted) : format.group;
    const columns = format.littleEndian ? wanted - (wanted % group) : wanted;
    const layout = columns * 3 < width ? rowLayout({ ...format, group, columns }, offsetDigits) : undefined;
    if (layout && layout.width <= width) return layout;
  }
  return undefined;
}

export function parseColumns(text: string): number {
  const columns = parseCount(text);
  if (columns < 1 || columns > MAX_COLUMNS)
    throw new HexvError(`a row takes 1 to ${MAX_COLUMNS} columns, not ${columns}`);
  return columns;
}
