import type { Range } from '../bytes/source.js';

/** Splits a range into runs of one byte, of at least `shortest`, and the stretches between them. */
export function* runsIn(
  bytes: Uint8Array,
  { from, to }: Range,
  shortest: number,
): Generator<Range & { isRun: boolean }> {
  for (let start = from, end = from; start < to; start = end) {
    while (end < to && bytes[end] === bytes[start]) end++;
    if (end - start < shortest) continue;
    if (from < start) yield { from, to: start, isRun: false };
    yield { from: start, to: end, isRun: true };
    from = end;
  }
  if (from < to) yield { from, to, isRun: false };
}
