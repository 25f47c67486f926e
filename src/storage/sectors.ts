import { FillSource, type ByteSource, type Range } from '../bytes/source.js';
import { KiB, MiB } from '../support/units.js';

/** The usual unit in which file systems allocate, and so the smallest hole. */
const SECTOR = 4 * KiB;

let zeros: Buffer | undefined;

/** Up to a MiB of zeros, not to be written to. */
export function zeroBlock(length: number): Buffer {
  return (zeros ??= Buffer.alloc(MiB)).subarray(0, length);
}

/** Whether a source is known to be all zeros without reading it. */
export function isZeroFill(source: ByteSource): boolean {
  return source instanceof FillSource && source.pattern.every((byte) => byte === 0);
}

/** Where two blocks of one length differ: runs of sectors, trimmed to their first and last differing byte. */
export function* differingRuns(a: Buffer, b: Buffer): Generator<Range> {
  if (a.equals(b)) return;
  const differs = (start: number): boolean => {
    const end = Math.min(a.length, start + SECTOR);
    return start < a.length && a.compare(b, start, end, start, end) !== 0;
  };
  for (let start = 0; start < a.length; start += SECTOR) {
    if (!differs(start)) continue;
    let from = start;
    do start += SECTOR;
    while (differs(start));
    let to = Math.min(a.length, start);
    while (a[from] === b[from]) from++;
    while (a[to - 1] === b[to - 1]) to--;
    yield { from, to };
  }
}
