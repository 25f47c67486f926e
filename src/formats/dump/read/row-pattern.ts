import * as field from '../../../kernels/constants.js';
import { workspace, type Workspace } from '../../../kernels/workspace.js';
import { HEX_VALUES } from '../../../notation/scan.js';
import { KiB } from '../../../support/units.js';
import type { Row } from './address.js';
import { isGroupNotation, type Layout } from './layouts.js';
import { WIDEST_ROW, type Reading } from './row-reading.js';
import { ASCII_TEXT, TCPDUMP_TEXT } from './text-column.js';

/** In UTF-16 units, each of which is up to three bytes. */
const LONGEST_MODEL = 16 * WIDEST_ROW;
/** The most text that is read at once. */
const WINDOW = 32 * KiB;
/** Only so many digits of an address are read, which a small integer holds. Those before must not change. */
const COUNTED_DIGITS = 7;

/** Where everything is in a row, in bytes from its start. */
interface Shape {
  /** The row that it was taken from, up to its end or to text that is not checked. */
  readonly model: Buffer;
  /** 1 for each byte in which a row may differ from the model. */
  readonly varies: Uint8Array;
  /** Where the digits of each byte start. */
  readonly digits: Int32Array;
  readonly isBits: boolean;
  readonly labelStart: number;
  readonly labelEnd: number;
  readonly base: number;
  /** Where the text is, and what it shows for each byte, if it is checked. */
  readonly textStart: number;
  readonly shown: Uint8Array | undefined;
  /** Whether anything may follow the model, up to the end of the line. */
  readonly isOpen: boolean;
  /** Whether a row that ends in a zero has to be left alone, as that may be padding. */
  readonly mayBePadded: boolean;
}

/** The record that tells the kernel a shape. */
function recordOf(shape: Shape): Buffer {
  const { model, varies, digits, shown } = shape;
  const { VECTOR } = field;
  const record = Buffer.alloc(field.SHAPE_MODEL + 2 * (model.length + VECTOR));
  record.writeInt32LE(model.length, field.SHAPE_LENGTH);
  record.writeInt32LE(digits.length, field.SHAPE_BYTE_COUNT);
  record.writeInt32LE(shape.labelStart, field.SHAPE_LABEL_START);
  record.writeInt32LE(shape.labelEnd, field.SHAPE_LABEL_END);
  record.writeInt32LE(shape.base, field.SHAPE_LABEL_BASE);
  record.writeInt32LE(shown ? shape.textStart : -1, field.SHAPE_TEXT_START);
  record[field.SHAPE_IS_BITS] = Number(shape.isBits);
  record[field.SHAPE_IS_OPEN] = Number(shape.isOpen);
  record[field.SHAPE_MAY_BE_PADDED] = Number(shape.mayBePadded);
  record.set(HEX_VALUES, field.SHAPE_DIGIT_VALUES);
  record.set(shown ?? [], field.SHAPE_SHOWN);
  digits.forEach((place, index) => record.writeInt32LE(place, field.SHAPE_PLACES + 4 * index));
  model.forEach((byte, place) => {
    const at = field.SHAPE_MODEL + 2 * place - (place % VECTOR);
    record[at] = byte;
    record[at + VECTOR] = varies[place] ? 0 : 255;
  });
  return record;
}

let space: Workspace<'window' | 'out' | 'shape'> | undefined;

/** Reads rows that are laid out exactly as one that was proved, and follow on from it, through a kernel. */
export class RowPattern {
  /** The bytes of the rows that the last `read` took. They are valid until any pattern reads again. */
  bytes: Buffer = Buffer.alloc(0);
  readonly rowSize: number;
  private readonly record: Buffer;
  private readonly hasLabel: boolean;

  constructor(
    shape: Shape,
    private address: number,
  ) {
    this.rowSize = shape.digits.length;
    this.record = recordOf(shape);
    this.hasLabel = shape.labelEnd > shape.labelStart;
  }

  /** Reads some whole lines from `at`, and returns where the next starts. */
  read(text: Buffer, at: number): number {
    const { window, out, shape, kernels } = (space ??= workspace({
      window: WINDOW,
      out: WINDOW / 2,
      shape: field.SHAPE_MODEL + 2 * (3 * LONGEST_MODEL + field.VECTOR),
    }));
    shape.set(this.record);
    const from = window.byteOffset;
    const to = from + text.copy(window, 0, at);
    const end = kernels.readRows(from, to, out.byteOffset, shape.byteOffset, this.address);
    this.bytes = out.subarray(0, kernels.lastRowCount() * this.rowSize);
    if (this.hasLabel) this.address += this.bytes.length;
    return at + end - from;
  }
}

/** Where the line has exactly the text of the bytes, and by which table. */
function exactText({ line }: Row, { bytes, text }: Reading): [number, Uint8Array] | undefined {
  for (const shown of [ASCII_TEXT, TCPDUMP_TEXT]) {
    const expected = Buffer.from(bytes.map((byte) => shown[byte])).toString('latin1');
    const blanks = expected.length - expected.trimStart().length;
    const start = (text?.start ?? 0) + (text?.isFramed ? 1 : -blanks);
    if (blanks < expected.length && line.startsWith(expected, start)) return [start, shown];
  }
  return undefined;
}

/** The pattern of the rows that would follow this one, if it is of a kind that can be read so. */
export function patternAfter(row: Row, reading: Reading, { notation, base }: Layout): RowPattern | undefined {
  const { bytes, text, groupSize } = reading;
  const isBits = notation === 'bits';
  if (
    !isGroupNotation(notation) ||
    row.hasSymbol ||
    reading.allHex ||
    bytes.length === 0 ||
    bytes.length > WIDEST_ROW
  )
    return undefined;
  // Behind a border, the text of single bytes can change nothing.
  const isOpen = text !== undefined && text.isFramed && groupSize === 1 && row.style !== 'colon';
  const exact = text && !isOpen ? exactText(row, reading) : undefined;
  // The end of a row with no text might match the bytes before it, unless it is at least as long as they are.
  if (text ? !isOpen && !exact : bytes.length % 8 !== 0) return undefined;

  const line = isOpen ? row.line.slice(0, text.start + 1) : row.line;
  if (line.length > LONGEST_MODEL) return undefined;
  const model = Buffer.from(line);
  const placeOf = (index: number): number =>
    model.length === line.length ? index : Buffer.byteLength(line.slice(0, index));
  const labelLength = Math.min(row.label.length, COUNTED_DIGITS);
  const labelEnd = placeOf(row.labelEnd);
  const digits = Int32Array.from(reading.places.slice(0, bytes.length), placeOf);
  const textStart = exact ? placeOf(exact[0]) : 0;

  const varies = new Uint8Array(model.length).fill(1, labelEnd - labelLength, labelEnd);
  for (const place of digits) varies.fill(1, place, place + (isBits ? 8 : 2));
  if (exact) varies.fill(1, textStart, textStart + bytes.length);
  const mayBePadded = notation === 'little-endian' && row.style === 'plain';
  const labelStart = labelEnd - labelLength;
  return new RowPattern(
    {
      model,
      varies,
      digits,
      isBits,
      labelStart,
      labelEnd,
      base,
      textStart,
      shown: exact?.[1],
      isOpen,
      mayBePadded,
    },
    labelLength === 0 ? 0 : parseInt(row.label.slice(-labelLength), base) + bytes.length,
  );
}
