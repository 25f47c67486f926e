import { read } from 'node:fs';
import { readFully } from '../../bytes/paged-file.js';
import type { Range } from '../../bytes/source.js';
import { clamp } from '../../support/units.js';

/**
 * Gives a range of a file to `take` in order, and then an empty block, until it returns false.
 * Other threads fill the next slots, all of one size, while this one works on a block.
 */
export async function readAhead(
  fd: number,
  { from, to }: Range,
  slots: readonly Buffer[],
  take: (block: Buffer) => boolean,
): Promise<void> {
  const [{ length: size }] = slots;
  const slotFor = (position: number): Buffer =>
    slots[((position - from) / size) % slots.length].subarray(0, clamp(to - position, 0, size));
  const start = (position: number): Promise<number> => {
    const slot = slotFor(position);
    return new Promise((resolve) =>
      read(fd, slot, 0, slot.length, position, (error, count) => resolve(error ? 0 : count)),
    );
  };
  const reads = slots.map((_, index) => start(from + index * size));
  try {
    for (let position = from; ; position += size) {
      const slot = slotFor(position);
      const early = (await reads.shift()) ?? 0;
      // What a short or failed read left out is read here, where an error can be thrown.
      const count = early + readFully(fd, slot.subarray(early), position + early);
      if (!take(slot.subarray(0, count))) return;
      if (count < size) return void take(slot.subarray(0, 0));
      reads.push(start(position + slots.length * size));
    }
  } finally {
    await Promise.all(reads);
  }
}
