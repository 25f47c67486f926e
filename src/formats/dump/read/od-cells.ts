import { NotationError } from '../../../notation/notation-error.js';
import type { Row } from './address.js';
import type { Reading } from './row-reading.js';

/** The ways other than hex in which od shows single bytes: `-b`, `-tu1`, `-td1` and `-c`. */
export const CELL_NOTATIONS = ['octal', 'unsigned', 'signed', 'characters'] as const;
export type CellNotation = (typeof CELL_NOTATIONS)[number];

const ESCAPES = new Map([...'abtnvfr'].map((letter, index) => [`\\${letter}`, 7 + index])).set('\\0', 0);

function decimal(cell: string, least: number): number | undefined {
  const value = Number(cell);
  return Number.isInteger(value) && String(value) === cell && value >= least && value < least + 256
    ? value & 0xff
    : undefined;
}

const octal = (cell: string): number | undefined =>
  /^[0-3][0-7]{2}$/.test(cell) ? parseInt(cell, 8) : undefined;

function character(cell: string): number | undefined {
  if (/^[!-~]?$/.test(cell)) return (cell || ' ').charCodeAt(0);
  const value = octal(cell);
  return value === undefined ? ESCAPES.get(cell) : value < 0x20 || value >= 0x7f ? value : undefined;
}

const PARSERS: Record<CellNotation, (cell: string) => number | undefined> = {
  octal,
  unsigned: (cell) => decimal(cell, 0),
  signed: (cell) => decimal(cell, -128),
  characters: character,
};

/** The bytes of a row whose cells are all of one width and end on the right, or else undefined. */
export function cellBytes({ line, bodyStart }: Row, notation: CellNotation): Buffer | undefined {
  let body = line.slice(bodyStart);
  if (notation !== 'characters' && body.endsWith('<')) body = body.split('  >', 1)[0].trimEnd();
  // hexdump fills out its last row with spaces.
  if (notation === 'octal') body = body.trimEnd();
  const width = notation === 'signed' ? 5 : 4;
  if (body.length % width !== 0) return undefined;
  const bytes = Buffer.allocUnsafe(body.length / width);
  for (let index = 0; index < bytes.length; index++) {
    const cell = body.slice(index * width, (index + 1) * width);
    const value = cell[0] === ' ' ? PARSERS[notation](cell.trimStart()) : undefined;
    if (value === undefined) return undefined;
    bytes[index] = value;
  }
  return bytes;
}

export function readCells(row: Row, notation: CellNotation): Reading {
  const bytes = cellBytes(row, notation);
  if (bytes) return { bytes, places: [], groupSize: 1 };
  throw new NotationError(
    'this row is not like those before it; make the dump with od -tx1',
    row.line,
    row.dataStart,
  );
}
