// Where everything will lie, and what lengths and pointers will hold, once some fields have other sizes.
import type { Integer } from '../language/integers.js';
import { growthOf, type Slot, type Span, type Write } from './slot.js';

/** Two fields that read the same bits are one number. */
export const keyOf = ({ from, skipped }: Slot): number => from + skipped / 8;

export class Layout {
  /** The numbers that change, by `keyOf`. */
  readonly numbers = new Map<number, Integer>();
  /** The writes that change a size, by path. */
  readonly resizes = new Map<string, Write>();

  /** Takes note of a write whose size may or may not be new. */
  place(write: Write): void {
    if (growthOf(write) === 0) this.resizes.delete(write.slot.path);
    else this.resizes.set(write.slot.path, write);
  }

  startOf({ from, path }: Span): number {
    let start = from;
    for (const write of this.resizes.values())
      if (write.slot.to <= from && !write.slot.holders.includes(path)) start += growthOf(write);
    return start;
  }

  endOf({ from, to, path }: Span): number {
    let end = to;
    for (const write of this.resizes.values()) {
      const { slot } = write;
      if (slot.holders.includes(path) || slot.to <= from || (slot.to <= to && slot.from < to))
        end += growthOf(write);
    }
    return end;
  }

  sizeOf(span: Span): number {
    return this.endOf(span) - this.startOf(span);
  }
}

/** The file as it is. */
export const UNCHANGED = new Layout();
