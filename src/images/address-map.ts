import type { Range } from '../bytes/source.js';
import { binarySearch } from '../support/units.js';

/** Bytes at consecutive addresses. `offset` is where they are in the document, which has no gaps. */
export interface Stretch {
  readonly address: number;
  readonly offset: number;
  readonly size: number;
}

/** Says at which address each byte of a document lies. A gap between two stretches costs nothing. */
export class AddressMap {
  /** In order, with a gap between each two. */
  readonly stretches: readonly Stretch[];
  /** How many bytes there are. */
  readonly size: number;
  /** The lowest address, and the one after the highest. */
  readonly start: number;
  readonly end: number;

  /** The parts must be in order of address, and must not overlap. Those that touch are joined. */
  constructor(parts: Iterable<{ readonly address: number; readonly size: number }>, emptyAt = 0) {
    const stretches: { address: number; offset: number; size: number }[] = [];
    let [offset, end] = [0, emptyAt];
    for (const { address, size } of parts) {
      if (size === 0) continue;
      if (offset > 0 && address === end) stretches[stretches.length - 1].size += size;
      else stretches.push({ address, offset, size });
      [offset, end] = [offset + size, address + size];
    }
    [this.stretches, this.size, this.start, this.end] = [
      stretches,
      offset,
      stretches[0]?.address ?? end,
      end,
    ];
  }

  /** The index of the stretch that holds an offset. The end of the document counts as in the last. */
  indexAt(offset: number): number {
    return binarySearch(this.stretches.length, (index) => this.stretches[index].offset <= offset) - 1;
  }

  addressOf(offset: number): number {
    const stretch = this.stretches[this.indexAt(offset)];
    return stretch ? stretch.address + (offset - stretch.offset) : this.start;
  }

  /** Undefined in a gap. */
  offsetOf(address: number): number | undefined {
    const stretch = this.stretches[this.countBefore(address)];
    return stretch?.address <= address ? stretch.offset + (address - stretch.address) : undefined;
  }

  /** The offset of the first byte at or after an address, or the size if there is none. */
  offsetFrom(address: number): number {
    const stretch = this.stretches[this.countBefore(address)];
    return stretch ? stretch.offset + Math.max(0, address - stretch.address) : this.size;
  }

  /** The stretches within a range of addresses, cut to fit it. */
  within({ from, to }: Range): Stretch[] {
    const parts: Stretch[] = [];
    for (let index = this.countBefore(from); from < to && this.stretches[index]?.address < to; index++) {
      const { address, offset, size } = this.stretches[index];
      const first = Math.max(from, address);
      const end = Math.min(to, address + size);
      parts.push({ address: first, offset: offset + (first - address), size: end - first });
    }
    return parts;
  }

  /** The stretches within a range of offsets, cut to fit it. */
  covering({ from, to }: Range): Stretch[] {
    return from < to ? this.within({ from: this.addressOf(from), to: this.addressOf(to - 1) + 1 }) : [];
  }

  /** The addresses within a range at which there are no bytes. */
  gapsIn({ from, to }: Range): Range[] {
    const gaps: Range[] = [];
    for (const { address, size } of [...this.within({ from, to }), { address: to, size: 0 }]) {
      if (from < address) gaps.push({ from, to: address });
      from = address + size;
    }
    return gaps;
  }

  /** The whole of the gap that an address is in. The one after the last stretch ends at Infinity. */
  gapAround(address: number): Range {
    const index = this.countBefore(address);
    const [before, after] = [this.stretches[index - 1], this.stretches[index]];
    return { from: before ? before.address + before.size : 0, to: after?.address ?? Infinity };
  }

  /** How many stretches end at or before an address. */
  private countBefore(address: number): number {
    const { stretches } = this;
    return binarySearch(
      stretches.length,
      (index) => stretches[index].address + stretches[index].size <= address,
    );
  }
}
