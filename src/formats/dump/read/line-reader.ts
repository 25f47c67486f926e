import { NotationError } from '../../../notation/notation-error.js';
import { HexvError, OutputError } from '../../../support/errors.js';
import { isBareHex, isClosing, skippedBytes, splitRow, type Row } from './address.js';
import type { DumpRun, Placement } from './candidate.js';
import { cleanLine, gapAddressOf, headingOf, isBlank, isRuler, isStar, type Heading } from './headings.js';
import type { Stated } from './layouts.js';
import { refuseCutRow, refuseFirmware } from './recognise.js';
import { patternAfter, type RowPattern } from './row-pattern.js';
import { Section } from './section.js';

export interface ReadOptions extends Stated {
  /** The first row's address is offset 0. */
  readonly rebase?: boolean;
}

const NOT_A_ROW = 'expected a row of a dump, which starts with an offset; for bare hex use decode hex';

/** Turns the lines of a dump into runs of bytes. It sorts rows from the lines around them, and joins the parts. */
export class LineReader {
  private lineNumber = 0;
  private section: Section | undefined;
  /** The last line, if it was a row that needed no cleaning. */
  private lastRow: Row | undefined;
  private hasStar = false;
  /** What has come since the last row. */
  private between: { starts?: Heading['starts']; hasBlank?: boolean; hasHeading?: boolean } = {};
  private headingGoesOn: RegExp | undefined;
  private statedByHeading: Stated = {};
  /** A line that counts off columns. It is a ruler if an address follows, and otherwise a row. */
  private counting: string | undefined;
  private origin: bigint | undefined;
  private reached = 0;

  constructor(
    private readonly emit: (run: DumpRun) => void,
    private readonly options: ReadOptions,
  ) {
    this.origin = options.rebase ? undefined : 0n;
  }

  line(raw: string): void {
    this.lineNumber++;
    this.lastRow = undefined;
    this.located(() => this.take(raw));
  }

  end(): void {
    this.located(() => {
      this.takeCountingAsRow();
      if (this.hasStar) throw new HexvError('the dump ends with *, so its length is not known');
      if (!this.section && this.between.hasHeading)
        throw new HexvError('there are headings or prompts, but no row of a dump');
      this.endSection();
    });
  }

  /** The pattern of the rows to come, once the layout is proved. What it reads is given to `addRows`. */
  pattern(): RowPattern | undefined {
    const { section, lastRow } = this;
    if (!section?.isProved || !lastRow || !section.best.reading) return undefined;
    return patternAfter(lastRow, section.best.reading, section.best.layout);
  }

  /** Takes the bytes of `count` rows that follow on from the last. */
  addRows(bytes: Buffer, count: number): void {
    const { best } = this.section as Section;
    const offset = best.end ?? 0;
    this.lineNumber += count;
    best.advance(bytes.length, Buffer.from(bytes.subarray(-bytes.length / count)));
    this.located(() => this.pass({ offset, bytes, size: bytes.length }));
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

  private take(raw: string): void {
    const line = cleanLine(raw);
    if (this.headingGoesOn?.test(line)) return;
    this.headingGoesOn = undefined;
    const gapAddress = this.hasStar ? undefined : gapAddressOf(line);
    if (gapAddress !== undefined) return this.section?.passGap(gapAddress);
    const row = splitRow(line);
    const hasAddress = row !== undefined && row.style !== 'bare';
    if (!row && isBlank(line)) return this.takeBlank(line);
    if (!hasAddress) {
      if (this.counting !== undefined && !row && !isStar(line) && headingOf(line, false)) return;
      this.takeCountingAsRow();
      if (this.section?.first.style !== 'bare' && isRuler(line)) return void (this.counting = line);
    }
    if (!row && isStar(line)) {
      if (!this.section?.best.reading?.bytes.length) throw new HexvError('* has no row before it to repeat');
      return void (this.hasStar = true);
    }
    const heading = headingOf(line, row !== undefined);
    if (heading) return this.takeHeading(heading, line);
    if (!row) {
      refuseFirmware(line);
      throw new NotationError(NOT_A_ROW, line, 0);
    }
    if (this.takeRow(row) === 0 && line === raw) this.lastRow = row;
  }

  private takeBlank(line: string): void {
    // od -tx1 -c spaces its hex as decimal, and under it shows a row of spaces as a blank line.
    if (line.length > 8 && this.section?.best.layout.notation === 'unsigned')
      throw new HexvError('od shows each row twice here; make the dump with od -tx1 alone');
    this.between.hasBlank = true;
  }

  private takeHeading({ starts, goesOn, states }: Heading, line: string): void {
    if (this.hasStar) throw new NotationError('expected a row after *, to give its length', line, 0);
    this.between = { ...this.between, starts: starts ?? this.between.starts, hasHeading: true };
    this.headingGoesOn = goesOn;
    if (states || starts) this.statedByHeading = states ?? {};
  }

  private takeCountingAsRow(): void {
    const line = this.counting;
    if (line === undefined) return;
    this.counting = undefined;
    // Among rows with addresses, it is a ruler wherever it is.
    if (this.section) return;
    const row = splitRow(line);
    if (row?.style !== 'bare') throw new NotationError(NOT_A_ROW, line, 0);
    this.takeRow(row);
  }

  /** Returns how many bytes the row leaves out at its start. */
  private takeRow(row: Row): number {
    const first = this.section?.first;
    if (first && (first.style === 'bare') !== (row.style === 'bare'))
      throw new NotationError('some rows have an offset and some have none', row.line, row.indent);
    if (!first && !this.statedByHeading.hasText) {
      refuseCutRow(row);
      if (isBareHex(row)) throw new NotationError(NOT_A_ROW, row.line, 0);
    }
    const isPacket = this.startsPacket(row);
    const isNew = isPacket || this.between.hasHeading || first?.style !== row.style;
    const skipped = isNew ? skippedBytes(row, this.between.hasHeading === true) : 0;
    if (!this.section || (isNew && !this.hasStar && !isClosing(row))) {
      this.endSection();
      const floor = this.between.starts === 'section' ? this.reached : 0;
      this.startSection(row, { origin: isPacket ? -BigInt(this.reached) : this.origin, floor });
    }
    this.section?.add(row, this.lineNumber, this.hasStar, skipped);
    [this.hasStar, this.between, this.counting] = [false, {}, undefined];
    return skipped;
  }

  private startsPacket({ style, label, hasPrefix, indent, bodyStart, dataStart }: Row): boolean {
    if (!this.section || /[^0]/.test(label) || style === 'bare') return false;
    if (this.between.starts) return this.between.starts === 'packet';
    if (label.length !== 4) return false;
    // Without their headings, tcpdump's packets are known by their spacing, and Wireshark's by an empty line.
    const isSpaced = indent > 0 || dataStart === bodyStart + 2;
    const isPacket = style === 'colon' ? hasPrefix && isSpaced : this.between.hasBlank === true;
    return isPacket && this.section.best.jumps === 0;
  }

  private startSection(row: Row, placement: Placement): void {
    const { base, notation, ...rest } = this.options;
    const heading = this.statedByHeading;
    const stated = {
      ...heading,
      ...rest,
      base: base ?? heading.base,
      notation: notation ?? heading.notation,
    };
    this.section = new Section(row, stated, placement, (run) => this.pass(run));
  }

  private endSection(): void {
    const { section, lineNumber } = this;
    if (!section) return;
    // An error here is about the row that could not be decided.
    this.lineNumber = section.disputedLine ?? lineNumber;
    section.end();
    [this.lineNumber, this.origin] = [lineNumber, section.best.origin];
  }

  private pass(run: DumpRun): void {
    this.reached = Math.max(this.reached, run.offset + run.size);
    this.emit(run);
  }
}
