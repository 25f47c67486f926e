import { HEX_VALUES } from '../../../notation/scan.js';
import type { Row } from './address.js';
import { isGroupNotation, type Layout } from './layouts.js';
import { WIDEST_ROW, type Reading } from './row-reading.js';
import { ASCII_TEXT, TCPDUMP_TEXT } from './text-column.js';

const [LINE_FEED, RETURN, ZERO] = Buffer.from('\n\r0');
/** Only so many digits of an address are read, which a small integer holds. Those before must not change. */
const COUNTED_DIGITS = 7;

/** Where everything is in a row, in bytes from its start. */
interface Shape {
  /** The row that it was taken from, up to its end or to text that is not checked. */
  readonly model: Buffer;
  /** Where the bytes are that every row shares with the model. */
  readonly fixed: Int32Array;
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

const pairTables = new Map<Uint8Array, Uint16Array>();

/** For each two characters that are hex digits, their byte, and above it the character that shows it. Else 0. */
function pairTable(shown: Uint8Array): Uint16Array {
  let pairs = pairTables.get(shown);
  if (pairs) return pairs;
  pairTables.set(shown, (pairs = new Uint16Array(1 << 16)));
  const digits = Buffer.from('0123456789abcdefABCDEF');
  for (const high of digits) {
    for (const low of digits) {
      const byte = (HEX_VALUES[high] << 4) | HEX_VALUES[low];
      pairs[high | (low << 8)] = byte | (shown[byte] << 8);
    }
  }
  return pairs;
}

/** Reads rows that are laid out exactly as one that was proved, and follow on from it, with no strings. */
export class RowPattern {
  /** How many rows the last `read` took. */
  count = 0;
  readonly rowSize: number;
  private readonly pairs: Uint16Array;

  constructor(
    private readonly shape: Shape,
    private address: number,
  ) {
    this.rowSize = shape.digits.length;
    this.pairs = pairTable(shape.shown ?? ASCII_TEXT);
  }

  /** Reads whole lines from `at` into `out`, and returns where the first is that it cannot take. */
  read(text: Uint8Array, at: number, out: Uint8Array): number {
    const { model, isBits, isOpen, mayBePadded, labelStart, labelEnd } = this.shape;
    const { rowSize } = this;
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    const step = labelEnd > labelStart ? rowSize : 0;
    let written = 0;
    while (at + model.length < text.length && written + rowSize <= out.length) {
      if (!this.hasShape(text, at)) break;
      if (!(isBits ? this.readBits(view, at, out, written) : this.readHex(view, at, out, written))) break;
      if (mayBePadded && out[written + rowSize - 1] === 0) break;
      let end = at + model.length;
      if (isOpen) while (end < text.length && text[end] !== LINE_FEED && text[end] !== RETURN) end++;
      if (text[end] === RETURN) end++;
      if (text[end] !== LINE_FEED) break;
      at = end + 1;
      written += rowSize;
      this.address += step;
    }
    this.count = written / rowSize;
    return at;
  }

  // In these three, any bit that is set in `wrong` is a difference from what is expected.

  private hasShape(text: Uint8Array, at: number): boolean {
    const { model, fixed, labelStart, labelEnd, base } = this.shape;
    let wrong = 0;
    let label = 0;
    for (let i = 0; i < fixed.length; i++) wrong |= text[at + fixed[i]] ^ model[fixed[i]];
    for (let i = at + labelStart; i < at + labelEnd; i++) {
      const digit = HEX_VALUES[text[i]];
      wrong |= (digit | (base - 1 - digit)) >> 8;
      label = (Math.imul(label, base) + digit) | 0;
    }
    return wrong === 0 && label === this.address;
  }

  private readHex(text: DataView, at: number, out: Uint8Array, to: number): boolean {
    const { digits, shown } = this.shape;
    const { pairs } = this;
    const textStart = at + this.shape.textStart;
    let wrong = 0;
    for (let i = 0; i < digits.length; i++) {
      const entry = pairs[text.getUint16(at + digits[i], true)];
      wrong |=
        shown === undefined ? Number(entry === 0) : (entry >> 8) ^ (text.getUint8(textStart + i) || -1);
      out[to + i] = entry;
    }
    return wrong === 0;
  }

  private readBits(text: DataView, at: number, out: Uint8Array, to: number): boolean {
    const { digits, shown, textStart } = this.shape;
    let wrong = 0;
    for (let i = 0; i < digits.length; i++) {
      let byte = 0;
      for (let place = at + digits[i]; place < at + digits[i] + 8; place++) {
        const bit = text.getUint8(place) ^ ZERO;
        wrong |= bit >> 1;
        byte = (byte << 1) | (bit & 1);
      }
      if (shown !== undefined) wrong |= text.getUint8(at + textStart + i) ^ shown[byte];
      out[to + i] = byte;
    }
    return wrong === 0;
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
  if (line.length > 16 * WIDEST_ROW) return undefined;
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
  const fixed = Int32Array.from([...varies.keys()].filter((place) => !varies[place]));
  const mayBePadded = notation === 'little-endian' && row.style === 'plain';
  const labelStart = labelEnd - labelLength;
  return new RowPattern(
    {
      model,
      fixed,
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
