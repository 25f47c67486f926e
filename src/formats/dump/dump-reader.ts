import { NotationError } from '../../notation/notation-error.js';
import { HexvError, OutputError } from '../../support/errors.js';
import { hexOffset } from '../../support/units.js';
import { parseDumpLine, type DumpRow } from './dump-line.js';

/** `size` bytes at an offset: `bytes`, repeated if a `*` says so. */
export interface DumpRun {
  readonly offset: number;
  readonly bytes: Buffer;
  readonly size: number;
}

export interface ReadOptions {
  /** The base of the offsets, if it is known. */
  readonly base?: number;
  readonly bits?: boolean;
}

/** A time, as each packet of tcpdump starts with. */
const PACKET_HEADING =
  /^\s*(?:\d+\s+)?(?:\d{4}-\d\d-\d\d )?(?:\d\d:\d\d:\d\d|\d{9,})\.\d+ |^(?:IP6?|ARP)\b|^reading from file /;

function valueIn(label: string, base: number): number {
  return base === 16 || (base === 8 ? /^[0-7]+$/ : /^\d+$/).test(label) ? parseInt(label, base) : NaN;
}

/** Turns the lines of a dump into runs of bytes. It learns the base of the offsets from how they follow on. */
export class DumpReader {
  private bases: readonly number[] | undefined;
  private previous: DumpRow | undefined;
  /** A first row is held until the second tells the base of its offset. */
  private isHeld = false;
  private hasStar = false;
  private isInHeading = false;
  /** Where the last run ended, and where the packet being read began. */
  private end = 0;
  private packetStart = 0;
  private lineNumber = 0;

  constructor(
    private readonly emit: (run: DumpRun) => void,
    private readonly options: ReadOptions = {},
  ) {
    this.bases = options.base === undefined ? undefined : [options.base];
  }

  line(line: string): void {
    this.lineNumber++;
    // With -v, a heading goes on over indented lines.
    this.isInHeading = PACKET_HEADING.test(line) || (this.isInHeading && /^\s+(?!\s|0x)/.test(line));
    if (this.isInHeading) return;
    this.located(() => {
      const row = parseDumpLine(line, this.options.bits);
      if (row === '*' && !this.previous?.bytes.length)
        throw new HexvError('* has no row before it to repeat');
      if (row === '*') this.hasStar = true;
      else if (row) this.take(row);
    });
  }

  finish(): void {
    this.located(() => {
      if (this.hasStar) throw new HexvError('the dump ends with *, so its length is not known');
      this.release();
    });
  }

  private located(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof HexvError) || error instanceof OutputError) throw error;
      const column = error instanceof NotationError ? error.index + 1 : 1;
      throw new HexvError(`line ${this.lineNumber}, column ${column}: ${error.message}`, {
        details: error.details,
      });
    }
  }

  private take(row: DumpRow): void {
    const { previous, hasStar } = this;
    if (row.label !== undefined) this.narrowBases(row.label, row.bases);
    this.release();
    if (row.isPacket && /^0+$/.test(row.label ?? '')) this.packetStart = this.end;
    if (hasStar && previous) {
      const size = this.offsetOf(row) - this.end;
      if (size <= 0 || size % previous.bytes.length !== 0)
        throw new HexvError(
          `* must stand for whole rows, but it is between ${hexOffset(this.end)} and ${hexOffset(this.end + size)}`,
        );
      this.place({ offset: this.end, bytes: previous.bytes, size });
    }
    [this.previous, this.hasStar, this.isHeld] = [row, false, true];
    if (previous || (this.bases?.length ?? 0) < 2 || /^0+$/.test(row.label ?? '')) this.release();
  }

  private narrowBases(label: string, likely: readonly number[]): void {
    if (this.bases?.length === 1 && this.bases[0] === 16) return;
    const { label: before, bytes } = this.previous ?? {};
    const possible = (this.bases ?? likely).filter((base) => !Number.isNaN(valueIn(label, base)));
    if (possible.length === 0)
      throw new HexvError(`the offset ${label} is not in the base of those before it`);
    const followsOn = (base: number): boolean => {
      const step = before === undefined ? NaN : valueIn(label, base) - valueIn(before, base);
      return this.hasStar ? step % (bytes?.length ?? 0) === 0 : step === bytes?.length;
    };
    const fitting = possible.length > 1 ? possible.filter(followsOn) : [];
    this.bases = fitting.length > 0 ? fitting : possible;
  }

  private offsetOf({ label }: DumpRow): number {
    if (label === undefined) {
      if (this.hasStar)
        throw new HexvError('without offsets, the length of a * is not known; make the dump with -v');
      return this.end;
    }
    const offset = this.packetStart + parseInt(label, this.bases?.[0]);
    if (!Number.isSafeInteger(offset)) throw new HexvError(`the offset ${label} is too large`);
    return offset;
  }

  private release(): void {
    if (!this.isHeld || !this.previous) return;
    this.isHeld = false;
    const { bytes } = this.previous;
    this.place({ offset: this.offsetOf(this.previous), bytes, size: bytes.length });
  }

  private place(run: DumpRun): void {
    this.emit(run);
    this.end = run.offset + run.size;
  }
}
