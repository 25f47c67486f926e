// Where everything will lie, and what lengths and pointers will hold, once some fields have other sizes.
import type { Integer } from '../language/integers.js';
import { growthOf, type Slot, type Span, type Write } from './slot.js';

/** Two fields that read the same bits are one number. */
export const keyOf = ({ from, skipped }: Slot): number => from + skipped / 8;

/** A node that is taken elsewhere, with all that is in it. */
export interface Move {
  readonly span: Span;
  readonly by: number;
}

export class Layout {
  /** The numbers that change, by `keyOf`. */
  readonly numbers = new Map<number, Integer>();
  /** The writes that change a size, by path. */
  readonly resizes = new Map<string, Write>();

  constructor(private readonly move?: Move) {}

  /** Takes note of a write whose size may or may not be new. */
  place(write: Write): void {
    if (growthOf(write) === 0) this.resizes.delete(write.slot.path);
    else this.resizes.set(write.slot.path, write);
  }

  startOf({ from, path }: Span): number {
    let start = from + this.movementOf(path);
    let isBefore = false;
    for (const write of this.resizes.values()) {
      const { slot } = write;
      // Of several insertions at one point, those that were placed later come later.
      if (slot.holders.includes(path)) isBefore = true;
      else if (slot.to <= from && !(isBefore && slot.from === from)) start += growthOf(write);
    }
    return start;
  }

  endOf(span: Span): number {
    const { from, to, path } = span;
    let end = this.startOf(span) + to - from;
    for (const write of this.resizes.values()) {
      const { slot } = write;
      if (slot.holders.includes(path) || (slot.to > from && slot.to <= to && slot.from < to))
        end += growthOf(write);
    }
    return end;
  }

  private movementOf(path: string): number {
    const { move } = this;
    return move && path.startsWith(move.span.path) && /^$|^[.[]/.test(path.slice(move.span.path.length))
      ? move.by
      : 0;
  }

  sizeOf(span: Span): number {
    return this.endOf(span) - this.startOf(span);
  }
}

/** The file as it is. */
export const UNCHANGED = new Layout();
