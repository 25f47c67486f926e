// A listing has no line numbers, so the panel remembers the address at its top and decodes from there.
import type { Instruction } from '../../../code/instruction-set.js';
import type { Listing } from '../../../code/listing.js';
import { clamp } from '../../../support/units.js';

/** An instruction's own line, or with `label`, the one above it. */
export interface Line {
  readonly instruction: Instruction;
  readonly label?: string;
}

/** How many lines are kept in sight on either side of the selected one, where there is room. */
const MARGIN = 3;

/** The instruction that is so many lines further on or back, or as near to that as there is one. */
export function linesAway(listing: Listing, from: Instruction, lines: number): Instruction {
  let reached = from;
  for (let left = Math.abs(lines); left > 0;) {
    const next = lines > 0 ? listing.after(reached) : listing.before(reached);
    if (!next) break;
    left -= listing.program.labelAt((lines > 0 ? next : reached).address) === undefined ? 1 : 2;
    reached = next;
  }
  return reached;
}

function linesOf({ program }: Listing, instruction: Instruction): Line[] {
  const label = program.labelAt(instruction.address);
  return label === undefined ? [{ instruction }] : [{ instruction, label }, { instruction }];
}

/** Up to `count` lines next to an instruction, in order of address. */
function linesBeside(listing: Listing, from: Instruction, side: 'before' | 'after', count: number): Line[] {
  const found: Line[] = [];
  let next: Instruction | undefined = from;
  while (found.length < count && (next = listing[side](next)))
    found.push(...(side === 'after' ? linesOf(listing, next) : linesOf(listing, next).reverse()));
  return side === 'after' ? found.slice(0, count) : found.slice(0, count).reverse();
}

class Scroll {
  /** The lines that were last shown. */
  lines: readonly Line[] = [];
  /** The row that the selection is to be on next, if not where its instruction is now. */
  private wantedRow: number | undefined;

  clear(): void {
    this.lines = [];
  }

  /** Makes the next selection appear on the row of this one, as when a page is turned. */
  keepRowOf({ address }: Instruction): void {
    this.wantedRow = this.rowOf(address) ?? this.wantedRow;
  }

  /** The lines to show around an instruction. It keeps its row if it is on screen, but for the margins. */
  reveal(listing: Listing, selected: Instruction, rows: number): readonly Line[] {
    const margin = Math.min(MARGIN, Math.floor(rows / 3));
    const wanted = this.wantedRow ?? this.rowOf(selected.address) ?? Math.floor(rows / 3);
    const highest = clamp(wanted, margin, rows - 1 - margin);
    const below = linesBeside(listing, selected, 'after', rows - 1 - highest);
    // Near the end, no more than the margin is left empty.
    const row = Math.max(highest, rows - 1 - margin - below.length);
    const own = linesOf(listing, selected).slice(-row - 1);
    const upToOwn = [...linesBeside(listing, selected, 'before', row + 1 - own.length), ...own];
    this.wantedRow = undefined;
    // Near the start, there is room for more below.
    const rest =
      upToOwn.length > row ? below : linesBeside(listing, selected, 'after', rows - upToOwn.length);
    return (this.lines = [...upToOwn, ...rest]);
  }

  /** The row of the instruction that held an address. An edit may since have moved its start. */
  private rowOf(address: number): number | undefined {
    const row = this.lines.findIndex(
      ({ instruction, label }) =>
        label === undefined &&
        instruction.address <= address &&
        address < instruction.address + instruction.size,
    );
    return row < 0 ? undefined : row;
  }
}

export const scroll = new Scroll();
