// The instructions of a VCDIFF window, under the default code table of RFC 3284, sections 5.1 to 5.6.
import type { PieceTree } from '../../bytes/piece-tree.js';
import type { ByteSource } from '../../bytes/source.js';
import { DamagedPatch, PatchReader } from '../patch-reader.js';
import { LONG_COPY } from '../result-builder.js';
import type { Window } from './windows.js';

const [NEAR_SLOTS, SAME_SLOTS] = [4, 3 * 256];
const [SELF_MODE, HERE_MODE, FIRST_NEAR_MODE, FIRST_SAME_MODE, LAST_MODE] = [0, 1, 2, 6, 8];

/** A size of 0 means that the size follows. */
interface Instruction {
  readonly kind: 'run' | 'add' | 'copy';
  readonly size: number;
  readonly mode: number;
}

function defaultCodeTable(): Instruction[][] {
  const through = (first: number, last: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const add = (size: number): Instruction => ({ kind: 'add', size, mode: 0 });
  const copy = (size: number, mode: number): Instruction => ({ kind: 'copy', size, mode });
  const modes = through(0, LAST_MODE);
  return [
    [{ kind: 'run', size: 0, mode: 0 }],
    ...through(0, 17).map((size) => [add(size)]),
    ...modes.flatMap((mode) => [0, ...through(4, 18)].map((size) => [copy(size, mode)])),
    ...modes.flatMap((mode) =>
      through(1, 4).flatMap((added) =>
        through(4, mode < FIRST_SAME_MODE ? 6 : 4).map((copied) => [add(added), copy(copied, mode)]),
      ),
    ),
    ...modes.map((mode) => [copy(4, mode), add(1)]),
  ];
}

const CODE_TABLE = defaultCodeTable();

/** Reads addresses, most of which are given relative to recent ones. */
class AddressReader extends PatchReader {
  private readonly near = new Float64Array(NEAR_SLOTS);
  private readonly same = new Float64Array(SAME_SLOTS);
  private count = 0;

  next(mode: number, here: number): number {
    let address: number;
    if (mode === SELF_MODE) address = this.vcdiffNumber();
    else if (mode === HERE_MODE) address = here - this.vcdiffNumber();
    else if (mode < FIRST_SAME_MODE) address = this.near[mode - FIRST_NEAR_MODE] + this.vcdiffNumber();
    else address = this.same[(mode - FIRST_SAME_MODE) * 256 + this.byte()];
    if (address < 0 || address >= here) throw new DamagedPatch('it copies bytes that are not yet written');
    this.near[this.count++ % NEAR_SLOTS] = this.same[address % SAME_SLOTS] = address;
    return address;
  }
}

/** Where a window holds a long stretch of what it copies from. */
export interface LongCopy {
  readonly at: number;
  readonly from: number;
  readonly length: number;
}

/** Fills `target` with a window's bytes. `sections` are its own, expanded; its segment lies in `source`. */
export function decodeWindow(
  { segment }: Window,
  sections: readonly PieceTree[],
  source: ByteSource,
  target: Buffer,
): LongCopy[] {
  const data = new PatchReader(sections[0], 'a window runs out of data');
  const codes = new PatchReader(sections[1], "a window's last instruction is cut short");
  const addresses = new AddressReader(sections[2], 'a window runs out of addresses');
  const longCopies: LongCopy[] = [];

  // Addresses count through the segment, and then on through the window itself.
  const copy = (address: number, at: number, end: number): void => {
    if (address < segment.size) {
      const [from, length] = [segment.from + address, Math.min(end - at, segment.size - address)];
      source.read(target.subarray(at, at + length), from);
      if (length >= LONG_COPY) longCopies.push({ at, from, length });
      [address, at] = [address + length, at + length];
    }
    // A copy that overlaps its own output repeats, so each round can take twice as much.
    for (const from = address - segment.size; at < end;) {
      const length = Math.min(end - at, at - from);
      target.copyWithin(at, from, from + length);
      at += length;
    }
  };

  let at = 0;
  while (codes.remaining > 0) {
    for (const { kind, size, mode } of CODE_TABLE[codes.byte()]) {
      const end = at + (size || codes.vcdiffNumber());
      if (end > target.length) throw new DamagedPatch('a window writes past the size that it states');
      if (kind === 'add') target.set(data.read(end - at), at);
      else if (kind === 'run') target.fill(data.byte(), at, end);
      else copy(addresses.next(mode, segment.size + at), at, end);
      at = end;
    }
  }
  if (at < target.length) throw new DamagedPatch('a window gives fewer bytes than it states');
  if (data.remaining + addresses.remaining > 0) throw new DamagedPatch('a window has data that nothing uses');
  return longCopies;
}
