import { readRange, type ByteSource, type Range } from '../bytes/source.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import { CODE_POINT_MASK, INVALID, lengthOf, LONGEST_CHARACTER, type Encoding } from '../text/encoding.js';
import { textWidth } from '../text/printable.js';
import { codePointWidth, lazyPattern } from '../text/width.js';

export interface TextRun {
  readonly offset: number;
  readonly text: string;
}

export const MOST_STRINGS = 100_000;
/** A longer run is listed in parts. */
const LONGEST_RUN = 200;
const BLOCK = 32 * KiB;

const readable = lazyPattern(String.raw`[\p{L}\p{M}\p{N}\p{P}\p{S}\p{Zs}\t\u200c\u200d\u{e0020}-\u{e007f}]`);

/**
 * Visits the runs of readable text that take at least `fewestCells`, so that two CJK characters count as four
 * letters. It stops at `MOST_STRINGS`, and returns their number.
 */
export function* stringsIn(
  source: ByteSource,
  { from, to }: Range,
  encoding: Encoding,
  fewestCells: number,
  visit: (run: TextRun) => void,
): Job<number> {
  let count = 0;
  // For each code point: 0 if not yet known, 1 if it is no text, or else its width plus 2.
  const kinds = new Uint8Array(INVALID + 1).fill(1, INVALID);
  let codePoints: number[] = [];
  let [start, cells] = [from, 0];
  const endRun = (): void => {
    if (cells >= fewestCells && count++ < MOST_STRINGS)
      visit({ offset: start, text: String.fromCodePoint(...codePoints) });
    [codePoints, cells] = [[], 0];
  };

  for (let offset = from; offset < to && count < MOST_STRINGS;) {
    const stretch = source.stretchesIn?.({ from: offset, to: offset })[0];
    if (stretch?.from === offset) endRun();
    const bytes = readRange(
      source,
      offset,
      Math.min(to, stretch?.to ?? to, offset + BLOCK + LONGEST_CHARACTER),
    );
    let index = 0;
    while (index < Math.min(BLOCK, bytes.length)) {
      const character = encoding.decode(bytes, index, bytes.length);
      const codePoint = character & CODE_POINT_MASK;
      if (kinds[codePoint] === 0) {
        const text = String.fromCodePoint(codePoint);
        kinds[codePoint] = readable().test(text) ? 2 + codePointWidth(text, false) : 1;
      }
      if (kinds[codePoint] > 1) {
        if (codePoints.length === 0) start = offset + index;
        codePoints.push(codePoint);
        cells += kinds[codePoint] - 2;
        const whole = encoding.table?.textAt(bytes, index);
        if (whole !== undefined) {
          codePoints.splice(-1, 1, ...Array.from(whole, (one) => one.codePointAt(0) as number));
          cells += textWidth(whole) - (kinds[codePoint] - 2);
        }
      }
      if (
        kinds[codePoint] > 1 ? codePoints.length >= Math.max(LONGEST_RUN, fewestCells) : codePoints.length > 0
      )
        endRun();
      index += lengthOf(character);
    }
    offset += index;
    yield { done: offset - from, total: to - from };
  }
  endRun();
  return Math.min(count, MOST_STRINGS);
}
