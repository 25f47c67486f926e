import { HexvError } from '../../../support/errors.js';
import { hexOffset, plural } from '../../../support/units.js';
import { addressIn, isClosing, type Row } from './address.js';
import { isGroupNotation, type Layout } from './layouts.js';
import type { Reading } from './row-reading.js';

/** `size` bytes at an offset: `bytes`, repeated if a `*` says so. They are valid only until the next run. */
export interface DumpRun {
  readonly offset: number;
  readonly bytes: Buffer;
  readonly size: number;
}

/** Where rows go. */
export interface Placement {
  /** The address that is offset 0. If it is undefined, that is the first row's. */
  readonly origin: bigint | undefined;
  /** The offset that no row may come before. */
  readonly floor: number;
}

const USUAL_ROW = 16;
/** No program has fewer bytes in a row, unless it is told to. */
export const SHORT_ROW = 6;

const hexAddress = (address: bigint): string => `0x${address.toString(16)}`;

/** A layout that the rows so far allow, and the bytes that it makes of those not yet passed on. */
export class Candidate {
  readonly runs: DumpRun[] = [];
  origin: bigint | undefined;
  /** The offset after its last row. */
  end: number | undefined;
  /** How many rows did not start where the one before ended. */
  jumps = 0;
  /** Its reading of the last row. */
  reading: Reading | undefined;
  /** Where the text column started, when it last matched. */
  textStart: number | undefined;
  /** Whether the last word may have been filled out with zeros, which the closing address will tell. */
  mayBePadded = false;
  private fullLength = 0;

  constructor(
    readonly layout: Layout,
    private readonly placement: Placement,
  ) {
    this.origin = placement.origin;
  }

  /** Takes a row whose bytes start `skipped` bytes after its address. Throws if the layout cannot explain it. */
  add(row: Row, reading: Reading, followsStar: boolean, skipped: number): void {
    const { bytes, text } = reading;
    const offset = this.offsetOf(row, followsStar, skipped);
    if (followsStar) this.repeatUpTo(offset);
    else if (isClosing(row)) this.closeAt(offset);
    else if (this.end !== undefined && offset !== this.end) this.jumpTo(offset, row, bytes.length);
    this.runs.push({ offset, bytes, size: bytes.length });
    [this.reading, this.end] = [reading, offset + bytes.length];
    this.fullLength = Math.max(this.fullLength, bytes.length);
    if (text && (text.isFramed || text.differences === 0) && !reading.allHex)
      this.textStart = Math.min(this.textStart ?? Infinity, text.start);
    this.mayBePadded =
      this.layout.notation === 'little-endian' && row.style === 'plain' && bytes.at(-1) === 0;
  }

  /** A gap that starts where the rows have reached explains the step to the next, which is then no jump. */
  passGap(label: string): void {
    const { origin, end, layout } = this;
    if (origin !== undefined && end !== undefined && addressIn(label, layout.base) === origin + BigInt(end))
      this.end = undefined;
  }

  /** Takes rows that were read elsewhere, and follow on. `last` is the last of them. */
  advance(size: number, last: Buffer): void {
    this.end = (this.end ?? 0) + size;
    this.reading &&= { ...this.reading, bytes: last };
  }

  private offsetOf({ style, label }: Row, followsStar: boolean, skipped: number): number {
    if (style === 'bare') {
      if (followsStar)
        throw new HexvError('without offsets, the length of a * is not known; make the dump with -v');
      return this.end ?? 0;
    }
    const written = addressIn(label, this.layout.base);
    if (written === undefined)
      throw new HexvError(`the offset ${label} is not in ${this.layout.base === 8 ? 'octal' : 'decimal'}`);
    const address = written + BigInt(skipped);
    this.origin ??= address;
    const offset = Number(address - this.origin);
    if (offset < 0)
      throw new HexvError(`the address ${hexAddress(address)} is before the first row's, which is offset 0`);
    if (offset < this.placement.floor)
      throw new HexvError(
        `this part starts at ${hexAddress(address)}, over those before it; dump one section or device at a time`,
      );
    if (!Number.isSafeInteger(offset + 2 ** 32))
      throw new HexvError(
        `the offset ${label} is too large; --rebase makes the first row's address offset 0`,
      );
    return offset;
  }

  private repeatUpTo(offset: number): void {
    const { end = 0, reading } = this;
    const size = offset - end;
    if (!reading || size <= 0 || size % reading.bytes.length !== 0)
      throw new HexvError(
        `* must stand for whole rows, but it is between ${hexOffset(end)} and ${hexOffset(offset)}`,
      );
    this.runs.push({ offset: end, bytes: reading.bytes, size });
  }

  private closeAt(offset: number): void {
    const { end = offset, reading } = this;
    if (offset === end) return;
    const last = this.runs.at(-1);
    const padding = end - offset;
    const isPadding = this.mayBePadded && padding > 0 && padding < (reading?.groupSize ?? 0);
    if (!last || !isPadding || last.bytes.subarray(-padding).some((byte) => byte !== 0))
      throw new HexvError(`the dump closes at ${hexOffset(offset)}, but its rows reach ${hexOffset(end)}`);
    const bytes = last.bytes.subarray(0, -padding);
    this.runs[this.runs.length - 1] = { offset: last.offset, bytes, size: bytes.length };
  }

  /** Rows may be left out of a dump, but only a patch, which has colons, may leave out part of one. */
  private jumpTo(offset: number, row: Row, length: number): void {
    const { end = 0, reading } = this;
    const before = reading?.bytes.length ?? 0;
    const step = offset - end + before;
    if (step === 0 && before > 0 && row.style === 'plain')
      throw new HexvError('this offset comes twice; make the dump with one format alone');
    const isPrinted = row.style !== 'colon' && reading?.text !== undefined;
    const isShort = step === Math.max(this.fullLength, length) || (step === USUAL_ROW && step % before !== 0);
    // In od -c, spaces at the end of a row are data, and are easily lost.
    const mustFollow = !isGroupNotation(this.layout.notation);
    // A long row that runs into the next may have had its text taken for hex.
    const isLong = !reading?.text && row.label.length >= 8 && step >= SHORT_ROW && offset < end;
    // xxd -e writes its text over a last word that is not whole.
    const lacksWord =
      this.layout.notation === 'little-endian' &&
      reading?.text !== undefined &&
      offset > end &&
      offset - end < reading.groupSize;
    if (before > 0 && (mustFollow || lacksWord || isLong || (isPrinted && offset > end && isShort)))
      throw new HexvError(
        `the row before has ${plural(before, 'byte')}, but this offset is ${step} after it`,
      );
    this.jumps++;
  }
}
