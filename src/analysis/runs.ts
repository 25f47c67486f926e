import { readRange, type ByteSource } from '../bytes/source.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import type { Direction } from './around.js';

const BLOCK = 256 * KiB;

/** The nearest offset after, or before, `start` that holds another byte than it does; undefined if there is none. */
export function* endOfRun(source: ByteSource, start: number, direction: Direction): Job<number | undefined> {
  const [byte] = readRange(source, start, start + 1);
  const [same, buffer] = [Buffer.alloc(BLOCK, byte), Buffer.allocUnsafe(BLOCK)];
  const total = direction > 0 ? source.size - start : start;
  for (let done = 0; done < total; done += BLOCK) {
    const bytes = buffer.subarray(0, Math.min(BLOCK, total - done));
    const from = direction > 0 ? start + done : start - done - bytes.length;
    source.read(bytes, from);
    const differs = (other: number): boolean => other !== byte;
    if (!bytes.equals(same.subarray(0, bytes.length)))
      return from + (direction > 0 ? bytes.findIndex(differs) : bytes.findLastIndex(differs));
    yield { done, total };
  }
  return undefined;
}
