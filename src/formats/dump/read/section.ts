import { NotationError } from '../../../notation/notation-error.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { addressIn, type Row } from './address.js';
import { Candidate, SHORT_ROW, type DumpRun, type Placement } from './candidate.js';
import type { GroupNotation } from './groups.js';
import {
  isGroupNotation,
  isOdOrHexdump,
  layoutsFor,
  readAs,
  startsLikeOd,
  type Notation,
  type Stated,
} from './layouts.js';
import { readRow, type Reading } from './row-reading.js';

/** Rows are held back for no longer than this while two layouts make different bytes of them. */
const MOST_HELD = 16_384;
/** Short rows may follow on in decimal by chance, so it takes more steps than this to prove that. */
const CHANCE_STEPS = 2;

const OTHER_NOTATIONS: Record<GroupNotation, string> = {
  'little-endian': 'the text shows little-endian groups (xxd -e); hexv dump -r -e reads those',
  bits: 'the text shows that these are bits (xxd -b); hexv dump -r -b reads those',
  hex: 'the text shows plain hex, which the rows before it are not',
};

const isSpaces = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0x20);

const isSameRun = (a: DumpRun, b: DumpRun | undefined): boolean =>
  a.offset === b?.offset && a.size === b.size && (a.bytes === b.bytes || a.bytes.equals(b.bytes));

/** Says what two readings disagree on, and how to settle it. */
function describeDispute({ layout, reading }: Candidate, rival: Candidate): string {
  const [first, second] = [layout.notation, rival.layout.notation];
  if (first === second && layout.base !== rival.layout.base)
    return 'these offsets could be octal, as in od, or hex, as in hexdump; make the dump with hexdump -C or od -tx1';
  if (!isGroupNotation(first) || !isGroupNotation(second))
    return `these bytes could be ${first} or ${second}; make the dump with od -tx1`;
  if (first === second)
    return `the end of this row could be hex or its text; give the bytes in a row, as in hexv dump -r -c ${rival.runs[0].size}`;
  if (second === 'bits')
    return 'these could be hex or bits; use hexv dump -r -b for bits, or -r -g 4 for hex';
  const size = reading?.groupSize || 4;
  return `nothing shows the byte order of these groups; use hexv dump -r -e if it is little-endian, or -r -g ${size} if they are in the file's order`;
}

/** Rows of one style. It tries each layout on them, and passes on only bytes that all those left agree on. */
export class Section {
  private candidates: Candidate[];
  private readonly usualBase: number;
  private mayBeOdOrHexdump = false;
  /** Whether a row was filled out with spaces, which hexdump does and od does not. */
  private hasFilledRow = false;
  /** Whether a byte was one that `od -a` shows by name, and `od -c` does not. */
  private hasNamedByte = false;
  /** Where the last row would end if its address were decimal. */
  private decimalEnd: bigint | undefined;
  /** The first row on which the layouts differ. */
  private disputed: { readonly row: Row; readonly lineNumber: number } | undefined;

  constructor(
    readonly first: Row,
    private readonly stated: Stated,
    placement: Placement,
    private readonly emit: (run: DumpRun) => void,
  ) {
    this.candidates = layoutsFor(first, stated).map((layout) => new Candidate(layout, placement));
    this.usualBase = this.candidates[0].layout.base;
  }

  /** The likeliest layout, which is the right one once the section has ended. */
  get best(): Candidate {
    return this.candidates[0];
  }

  /** Whether one layout is left, and no row is held back. */
  get isProved(): boolean {
    return this.candidates.length === 1 && this.best.runs.length === 0;
  }

  /** The number of the line that an error from `end` is about. */
  get disputedLine(): number | undefined {
    return this.disputed?.lineNumber;
  }

  add(row: Row, lineNumber: number, followsStar: boolean, skipped: number): void {
    let readings: Map<Notation, Reading>;
    try {
      readings = this.read(row);
    } catch (error) {
      this.refuseOtherNotation(row);
      throw error;
    }
    const readingOf = ({ layout }: Candidate): Reading => readings.get(layout.notation) as Reading;
    this.weighText(readingOf);
    const jumpsBefore = this.best.jumps;
    if (this.isSuspect(row, readingOf(this.best))) this.refuseOtherNotation(row);
    // While the usual base is possible, any other has to explain every step.
    const mayBeUsual =
      this.best.layout.base === this.usualBase && addressIn(row.label || '0', this.usualBase) !== undefined;
    this.keepThoseThatCan((candidate) => {
      const reading = readingOf(candidate);
      const chosen = candidate.layout.hasText ? reading : (reading.allHex ?? reading);
      candidate.add(row, chosen, followsStar, skipped);
      if (mayBeUsual && candidate.layout.base !== this.usualBase && candidate.jumps > 0)
        throw new HexvError('the offsets do not follow on');
    });
    this.weighSteps();
    this.refuseBrokenDecimal(row, readingOf(this.best), this.best.jumps > jumpsBefore);
    this.refuseRightAligned(row, readingOf(this.best));
    if (row === this.first) this.mayBeOdOrHexdump = isOdOrHexdump(row, this.best.layout, this.best.reading);
    this.hasFilledRow ||= row.line.endsWith('   ') && this.best.layout.notation !== 'characters';
    if (this.best.layout.notation === 'characters')
      this.hasNamedByte ||= readingOf(this.best).bytes.some((byte) => byte <= 0x20 || byte >= 0x7f);
    if (this.best.runs.length > MOST_HELD) this.choose();
    this.release(false);
    this.disputed = this.best.runs.length === 0 ? undefined : (this.disputed ?? { row, lineNumber });
  }

  /** Takes the row that stands for a gap in an image. */
  passGap(label: string): void {
    for (const candidate of this.candidates) candidate.passGap(label);
  }

  end(): void {
    this.choose();
    const { mayBePadded, reading } = this.best;
    if (mayBePadded && startsLikeOd(this.first) && !reading?.text && (reading?.bytes.length ?? 0) % 16 !== 0)
      throw new HexvError('the last byte may be padding, and the closing offset that would tell is missing');
    if (this.best.layout.notation === 'characters' && !this.hasNamedByte)
      throw new HexvError(
        'this could be from od -c, or from od -a, which drops the top bit of each byte; make the dump with od -tx1',
      );
    this.release(true);
  }

  private prefer(isBetter: (candidate: Candidate) => boolean): void {
    if (this.candidates.length === 1) return;
    const better = this.candidates.filter(isBetter);
    if (better.length > 0) this.candidates = better;
  }

  /** Drops those for which `action` fails. If it fails for all, the likeliest one's error is thrown. */
  private keepThoseThatCan(action: (candidate: Candidate) => void): void {
    const errors: HexvError[] = [];
    const able = this.candidates.filter((candidate) => {
      try {
        action(candidate);
        return true;
      } catch (error) {
        if (!(error instanceof HexvError)) throw error;
        errors.push(error);
        return false;
      }
    });
    if (able.length === 0) throw errors[0];
    this.candidates = able;
  }

  private read(row: Row): Map<Notation, Reading> {
    const readings = new Map<Notation, Reading>();
    this.keepThoseThatCan(({ layout: { notation }, textStart }) => {
      if (!readings.has(notation)) readings.set(notation, readAs(row, notation, textStart));
    });
    return readings;
  }

  private weighText(readingOf: (candidate: Candidate) => Reading): void {
    if (this.candidates.length === 1) return;
    const wrong = (candidate: Candidate): number => readingOf(candidate).text?.differences ?? Infinity;
    const least = Math.min(...this.candidates.map(wrong));
    // If no text matches, the hex was edited, and only a clear difference counts.
    this.prefer((candidate) => wrong(candidate) <= (least === 0 ? 0 : 2 * least + 2));
    this.prefer((candidate) => {
      const { notation } = candidate.layout;
      const { alignment } = readingOf(candidate);
      return alignment === 'right'
        ? notation !== 'hex'
        : alignment !== 'left' || notation !== 'little-endian';
    });
    this.prefer((candidate) => {
      const { text, allHex, bytes } = readingOf(candidate);
      const mayBeBlank = !text && isSpaces(bytes);
      return allHex !== undefined || mayBeBlank || candidate.layout.hasText === (text !== undefined);
    });
  }

  private isSuspect(row: Row, { text, groupSize }: Reading): boolean {
    if (groupSize === 1 && this.best.layout.notation === 'hex') return false;
    // With collapsed spaces, the text of xxd -e can pass for more hex.
    if (!text) return row === this.first && row.style === 'colon' && row.label.length >= 8;
    // The text in a frame may be in any encoding, so it is weaker proof.
    return text.differences > (text.isFramed ? 4 : 0);
  }

  /** Text that does not match is taken for an edit, unless it matches another notation exactly. */
  private refuseOtherNotation(row: Row): void {
    if (this.stated.notation) return;
    for (const [notation, problem] of Object.entries(OTHER_NOTATIONS)) {
      if (notation === this.best.layout.notation) continue;
      if (ignoreErrors(() => readRow(row, notation as GroupNotation))?.text?.differences === 0)
        throw new NotationError(problem, row.line, row.dataStart);
    }
  }

  /** Only `xxd -e` keeps a short last group to the right. */
  private refuseRightAligned(row: Row, { alignment, groupSize }: Reading): void {
    const isOpen =
      !this.stated.notation && !this.stated.prefersFileOrder && this.best.layout.notation === 'hex';
    if (isOpen && alignment === 'right' && groupSize > 1 && row.style === 'colon' && row.label.length >= 8)
      throw new NotationError(
        'this is spaced as little-endian groups are (xxd -e); hexv dump -r -e reads those',
        row.line,
        row.dataStart,
      );
  }

  /** `xxd -d` with a row cut out is not decimal by its steps, but in hex its other rows would be scattered. */
  private refuseBrokenDecimal(row: Row, { bytes, text }: Reading, hasJumped: boolean): void {
    const address = row.label.length >= 8 ? addressIn(row.label, 10) : undefined;
    const followsOn = address !== undefined && address === this.decimalEnd;
    const isPrinted = text && bytes.length >= SHORT_ROW && !row.hasPrefix;
    this.decimalEnd = isPrinted && address !== undefined ? address + BigInt(bytes.length) : undefined;
    if (followsOn && hasJumped && this.candidates.every(({ layout }) => layout.base === 16))
      throw new HexvError(
        'this offset follows on only in decimal, but not all do; use hexv dump -r -d, or write 0x before hex offsets',
      );
  }

  private weighSteps(): void {
    if (this.candidates.length === 1) return;
    const least = Math.min(...this.candidates.map(({ jumps }) => jumps));
    const isShort = (this.best.reading?.bytes.length ?? 0) < SHORT_ROW && !startsLikeOd(this.first);
    this.prefer(({ jumps }) => jumps <= least + (isShort ? CHANCE_STEPS : 0));
  }

  /** No more rows will tell, so flags and what is usual decide, or else the dump is refused. */
  private choose(): void {
    const { prefersFileOrder, columns } = this.stated;
    const least = Math.min(...this.candidates.map(({ jumps }) => jumps));
    this.prefer(({ jumps }) => jumps === least);
    const { base } = this.best.layout;
    if (!this.mayBeOdOrHexdump) this.prefer(({ layout }) => layout.base === base);
    else this.prefer(({ layout }) => layout.base === 16 || (layout.base === 8 && !this.hasFilledRow));
    // With no text, bits are taken for hex, unless their text would be blank.
    const isBlank = ({ runs }: Candidate): boolean => runs.every(({ bytes }) => isSpaces(bytes));
    this.prefer((candidate) => candidate.layout.notation !== 'bits' || isBlank(candidate));
    if (prefersFileOrder) this.prefer(({ layout }) => layout.notation === 'hex');
    this.prefer(({ runs }) => runs[0]?.size === columns);

    const { runs } = this.best;
    const rival = this.candidates.find((other) =>
      runs.some((run, index) => !isSameRun(run, other.runs[index])),
    );
    if (!rival) return void (this.candidates = [this.best]);
    const { line, dataStart } = this.disputed?.row ?? this.first;
    throw new NotationError(describeDispute(this.best, rival), line, dataStart);
  }

  private release(isLast: boolean): void {
    const { candidates } = this;
    const { runs } = this.best;
    const ready = runs.length - Number(!isLast && candidates.some(({ mayBePadded }) => mayBePadded));
    let count = 0;
    while (count < ready && candidates.every((other) => isSameRun(runs[count], other.runs[count])))
      this.emit(runs[count++]);
    if (count > 0) for (const candidate of candidates) candidate.runs.splice(0, count);
  }
}
