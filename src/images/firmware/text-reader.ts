import { splice, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, readRange } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { KiB } from '../../support/units.js';
import type { AddressMap } from '../address-map.js';
import type { ImageFormat, ImageOptions } from '../image.js';
import { DIGIT_VALUES, putHex } from './hex-digits.js';
import type { Addition, RecordFormat } from './record-image.js';
import { RecordList, type RecordPlace } from './records.js';

const BLOCK = 256 * KiB;
/** More than the longest record, so that one is never cut by the end of a block. */
const LOOK_AHEAD = KiB;
const [LF, CR, CTRL_Z] = [0x0a, 0x0d, 0x1a];
const COMMENT = /^(?:[;#*]|\/[/*])/;

/** What the readers of the three text formats share: lines, comments, warnings and the case of digits. */
export abstract class TextReader implements RecordFormat {
  abstract readonly format: ImageFormat;
  abstract readonly step: number;
  readonly records = new RecordList();
  entry: number | undefined;
  /** The bytes of the record in hand, and where it is. */
  protected readonly bytes = new Uint8Array(LOOK_AHEAD);
  protected readonly place: RecordPlace = { position: 0, length: 0, dataAt: 0, mode: 0 };
  /** Where the record that ends the file is, once it has been met. */
  protected endPosition: number | undefined;
  private line = 1;
  /** The first warning of each kind, and how many more there were. */
  private readonly noted = new Map<string, { text: string; more: number }>();
  private style: { isLower: boolean; lineEnd: string } | undefined;

  constructor(
    protected readonly file: PieceTree,
    private readonly options: ImageOptions,
  ) {}

  /** Reads the record at `at`, and returns where it ends, or `at` if this is not the start of one. */
  protected abstract readRecord(text: Buffer, at: number): number;
  /** Whether a line that is no record looks like one that was damaged, whose data must not be dropped. */
  protected abstract looksDamaged(line: string): boolean;
  /** Makes the checksum of a record right. */
  protected abstract mend(record: Buffer, isLower: boolean): void;
  abstract add(additions: readonly Addition[], map: AddressMap): Splice[];

  get warnings(): string[] {
    const warnings = [...this.noted.values()].map(({ text, more }) =>
      more > 0 ? `${text} (and ${more} more)` : text,
    );
    return this.endPosition === undefined
      ? [...warnings, 'it has no end record, so it may have been cut short']
      : warnings;
  }

  *read(): Job {
    const { file } = this;
    const buffer = Buffer.allocUnsafe(Math.min(file.size, BLOCK + LOOK_AHEAD));
    let position = readRange(file, 0, 3).toString('hex') === 'efbbbf' ? 3 : 0;
    for (let isSkipping = false; position < file.size;) {
      const text = buffer.subarray(0, Math.min(buffer.length, file.size - position));
      file.read(text, position);
      const end = Math.min(text.length, BLOCK);
      let at = 0;
      while (at < end) {
        const byte = text[at];
        if (byte === LF || byte === CR) {
          if (byte === LF || text[at + 1] !== LF) this.line++;
          isSkipping = false;
        } else if (
          !isSkipping &&
          byte !== 0x20 &&
          byte !== 0x09 &&
          byte !== 0 &&
          byte !== 0x0c &&
          byte !== CTRL_Z
        ) {
          this.place.position = position + at;
          const next = this.readRecord(text, at);
          if (next > at) at = next - 1;
          else if (byte === 0xc2 && text[at + 1] === 0xa0) at++;
          else if (byte === 0xef && text[at + 1] === 0xbb && text[at + 2] === 0xbf) at += 2;
          else isSkipping = (this.checkOtherText(text, at), true);
        }
        at++;
      }
      position += at;
      yield { done: position, total: file.size };
    }
  }

  store(record: Buffer, at: number, bytes: Buffer): void {
    const digits = record.toString('latin1', this.format === 'srec' ? 1 : 0);
    const isLower = /[a-f]/.test(digits) || (!/[A-F]/.test(digits) && this.styleOfFile().isLower);
    let isChanged = false;
    for (let i = 0; i < bytes.length; i++, at += this.step) {
      if (DIGIT_VALUES[record[at]] * 16 + DIGIT_VALUES[record[at + 1]] === bytes[i]) continue;
      putHex(record, at, bytes[i], isLower);
      isChanged = true;
    }
    if (isChanged) this.mend(record, isLower);
  }

  /** `line 12`, for a position in the file. */
  lineAt(position: number): string {
    let [line, previous] = [1, 0];
    for (const { bytes } of blocksOf(this.file, { from: 0, to: position })) {
      for (let i = 0; i < bytes.length; previous = bytes[i++])
        if (bytes[i] === CR || (bytes[i] === LF && previous !== CR)) line++;
    }
    return `line ${line}`;
  }

  protected fail(problem: string): never {
    throw new HexvError(`line ${this.line}: ${problem}`);
  }

  protected warn(kind: string, problem: string): void {
    const noted = this.noted.get(kind);
    if (noted) noted.more++;
    else this.noted.set(kind, { text: `line ${this.line}: ${problem}`, more: 0 });
  }

  /** An error that `--force` makes a warning. */
  protected doubt(kind: string, problem: string): void {
    if (this.options.force) this.warn(kind, problem);
    else this.fail(`${problem}; --force reads on`);
  }

  /** Decodes a record's digits into `bytes`. Its first byte is a count, which leaves out `uncounted` bytes. */
  protected decode(text: Buffer, from: number, uncounted: number): number {
    const { bytes } = this;
    let [size, at] = [0, from];
    for (const last = Math.min(text.length - 1, from + 2 * (256 + uncounted)); at < last; at += 2) {
      const value = (DIGIT_VALUES[text[at]] << 4) | DIGIT_VALUES[text[at + 1]];
      if (value < 0) break;
      bytes[size++] = value;
    }
    if (size > 0 && size === bytes[0] + uncounted && !(DIGIT_VALUES[text[at]] >= 0)) return size;
    const digits = at - from + Number(DIGIT_VALUES[text[at]] >= 0);
    const stopper = text[from + digits];
    const wanted = 2 * (bytes[0] + uncounted);
    if (stopper > 0x20 && stopper < 0x7f && (size === 0 || digits < wanted))
      this.fail(`"${String.fromCharCode(stopper)}" is not a hex digit`);
    if (size === 0) this.fail('the record is cut short');
    this.fail(
      `the record is ${digits < wanted ? 'cut short' : 'too long'}: its count calls for ${wanted} digits`,
    );
  }

  /** Checks that the last of the `size` bytes in hand brings their sum to `total`. */
  protected checkSum(size: number, total: number): void {
    const { bytes } = this;
    let sum = 0;
    for (let i = 0; i < size; i++) sum += bytes[i];
    if ((sum & 0xff) === total) return;
    const hex = (byte: number): string => (byte & 0xff).toString(16).padStart(2, '0');
    this.doubt(
      'checksum',
      `the checksum is ${hex(bytes[size - 1])}, but should be ${hex(total - sum + bytes[size - 1])}`,
    );
  }

  /** The splice that adds lines, in the file's own style, after the record of an addition. */
  protected insertLines({ after }: Addition, lines: readonly string[]): Splice {
    const { lineEnd } = this.styleOfFile();
    const text = lines.map((line) => this.inCaseOfFile(line)).join(lineEnd);
    let position = after ? after.position + after.run.length : (this.endPosition ?? this.file.size);
    // A comment stays beside its record.
    if (after)
      position += /^(?:[ \t]*[;#*/].*|[ \t]*(?=[\r\n]))?/.exec(this.textAt(position))?.[0].length ?? 0;
    const isBeforeEnd = !after && this.endPosition !== undefined;
    const inserted = Buffer.from(isBeforeEnd ? text + lineEnd : lineEnd + text, 'latin1');
    return splice(this.file, position, position, PieceTree.from(inserted));
  }

  protected inCaseOfFile(line: string): string {
    return this.styleOfFile().isLower ? line.replace(/[A-F]/g, (digit) => digit.toLowerCase()) : line;
  }

  protected textAt(position: number): string {
    return readRange(this.file, position, position + LOOK_AHEAD).toString('latin1');
  }

  private styleOfFile(): { isLower: boolean; lineEnd: string } {
    if (this.style) return this.style;
    const text = this.textAt(this.records.runs[0]?.position ?? 0);
    const letter = /^[ \t]*(?::|[Ss]\d|@)?[\d ]*([a-f])[\da-f ]*$/im.exec(text)?.[1] ?? 'A';
    return (this.style = { isLower: letter >= 'a', lineEnd: /\r*\n|\r/.exec(text)?.[0] ?? '\n' });
  }

  private checkOtherText(text: Buffer, at: number): void {
    let end = at;
    while (end < text.length && end < at + LOOK_AHEAD && text[end] !== LF && text[end] !== CR) end++;
    const line = text.toString('latin1', at, end);
    if (COMMENT.test(line)) return;
    if (this.endPosition === undefined && this.looksDamaged(line))
      this.doubt('damaged', 'this looks like a damaged record, whose bytes would be missing');
    else this.warn('text', 'this is not a record, and is passed over');
  }
}
