import {
  PLAN_FIXED,
  PLAN_HIGH_DIGITS,
  PLAN_LOW_DIGITS,
  PLAN_STEP,
  PLAN_TEXT,
  VECTOR,
} from '../../kernels/constants.js';
import { workspace, type Workspace } from '../../kernels/workspace.js';
import { KiB } from '../../support/units.js';
import { Shows, type DumpStyle, type Template } from './row-template.js';

/** In a swizzle, this index picks nothing. */
const NONE = 0x80;
const LONGEST_OFFSET = 16;
/** The rows for this many bytes fill half a pipe, so neither of its ends has to wait. */
const BLOCK = 8 * KiB;
const PLAN_OFFSETS: Record<number, number> = {
  [Shows.HighDigit]: PLAN_HIGH_DIGITS,
  [Shows.LowDigit]: PLAN_LOW_DIGITS,
  [Shows.Text]: PLAN_TEXT,
};

/** For each character of a template: its column, and where its 256 spellings start in the table. */
interface Plan {
  readonly columns: Uint16Array;
  readonly starts: Uint32Array;
}

/** What `xxd -E` shows for the bytes from 0x40 on. It is no standard code page. */
const EBCDIC_TEXT =
  ' ...........<(+|&.........!$*);~-/.........,%_>?.........`:#@\'="' +
  '.abcdefghi.......jklmnopqr^.......stuvwxyz...[...............]..' +
  '{ABCDEFGHI......}JKLMNOPQR......\\.STUVWXYZ......0123456789......';

function spell(shows: Shows, byte: number, { upper, ebcdic }: DumpStyle): string {
  if (shows >= Shows.Bit) return String((byte >> (7 - (shows - Shows.Bit))) & 1);
  if (shows === Shows.Text && ebcdic) return EBCDIC_TEXT[byte - 0x40] ?? '.';
  if (shows === Shows.Text) return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
  const digit = (shows === Shows.HighDigit ? byte >> 4 : byte & 15).toString(16);
  return upper ? digit.toUpperCase() : digit;
}

/** Writes the rows of a classic dump: by SIMD where a row fits one vector, and from tables otherwise. */
export class RowWriter {
  /** Read rows into this. */
  readonly inbox: Buffer;
  /** A row of zeros. */
  readonly zeros: Buffer;
  private readonly space: Workspace<'inbox' | 'zeros' | 'out' | 'plan'>;
  private readonly full: Template;
  private readonly fitsVector: boolean;
  private readonly table = new Uint8Array(256 * 256);
  private readonly plans = new Map<number, Plan>();

  constructor(
    private readonly style: DumpStyle,
    usesSimd = true,
  ) {
    const full = (this.full = style.template(style.columns));
    const rows = Math.ceil(BLOCK / style.columns);
    this.space = workspace({
      inbox: rows * style.columns,
      zeros: style.columns,
      out: rows * (LONGEST_OFFSET + full.length),
      plan: PLAN_STEP * (Math.ceil(full.length / VECTOR) + 1),
    });
    ({ inbox: this.inbox, zeros: this.zeros } = this.space);
    const hasBits = full.some((cell) => typeof cell !== 'string' && cell.shows >= Shows.Bit);
    this.fitsVector =
      usesSimd && style.columns <= VECTOR && style.offsetBase === 16 && !hasBits && !style.ebcdic;

    const { plan } = this.space;
    for (let start = 0; start < plan.length; start += PLAN_STEP)
      plan.subarray(start, start + PLAN_FIXED).fill(NONE);
    for (const [index, cell] of this.fitsVector ? full.entries() : []) {
      const at = PLAN_STEP * Math.floor(index / VECTOR) + (index % VECTOR);
      if (typeof cell === 'string') plan[at + PLAN_FIXED] = cell.charCodeAt(0);
      else plan[at + PLAN_OFFSETS[cell.shows]] = cell.column;
    }
  }

  label(offset: number): string {
    return offset.toString(this.style.offsetBase).padStart(this.style.offsetDigits, '0');
  }

  /** The text for bytes in the inbox, the first of which is shown as at `offset`. Valid until the next call. */
  rows(bytes: Buffer, offset: number): Buffer {
    const { columns, upper = false } = this.style;
    const { out, plan, kernels } = this.space;
    let [done, length] = [0, 0];
    while (this.fitsVector && done + columns <= bytes.length) {
      const digits = this.label(offset + done).length;
      const count = Math.min(
        Math.floor((bytes.length - done) / columns),
        Math.ceil((16 ** digits - offset - done) / columns),
      );
      kernels.formatRows(
        bytes.byteOffset + done,
        count,
        columns,
        out.byteOffset + length,
        offset + done,
        digits,
        plan.byteOffset,
        this.full.length,
        upper,
      );
      done += count * columns;
      length += count * (digits + this.full.length);
    }
    for (const { table } = this; done < bytes.length; done += columns) {
      const label = this.label(offset + done);
      for (let i = 0; i < label.length; i++) out[length++] = label.charCodeAt(i);
      const { columns: from, starts } = this.planFor(Math.min(columns, bytes.length - done));
      for (let i = 0; i < from.length; i++) out[length++] = table[starts[i] + bytes[done + from[i]]];
    }
    return out.subarray(0, length);
  }

  private planFor(count: number): Plan {
    const known = this.plans.get(count);
    if (known) return known;
    const template = this.style.template(count);
    // The first half of the table is for `Shows`, and the second for constants.
    const rowOf = (cell: Template[number]): number =>
      typeof cell === 'string' ? 128 + cell.charCodeAt(0) : cell.shows;
    for (const [row, cell] of new Map(template.map((cell) => [rowOf(cell), cell]))) {
      for (let byte = 0; byte < 256; byte++)
        this.table[256 * row + byte] = (
          typeof cell === 'string' ? cell : spell(cell.shows, byte, this.style)
        ).charCodeAt(0);
    }
    const plan = {
      columns: Uint16Array.from(template, (cell) => (typeof cell === 'string' ? 0 : cell.column)),
      starts: Uint32Array.from(template, (cell) => 256 * rowOf(cell)),
    };
    this.plans.set(count, plan);
    return plan;
  }
}
