// Reads one passage from bytes, and gathers what each check finds in it.
import { CODE_POINT_MASK, INVALID, lengthOf, type Encoding } from '../encoding.js';
import { lazyPattern } from '../width.js';
import { codePages, sequenceAt, type CodePage } from './code-pages.js';
import { characterAt, INVALID_UNIT, Place, type Passage, type Suspect } from './finding.js';
import { invisiblesIn } from './invisible.js';
import { lookAlikesIn } from './look-alikes.js';
import { mojibakeIn } from './mojibake.js';
import { punctuationIn } from './punctuation.js';

/** In UTF-16 units. A longer line is cut into passages, which keeps time linear and memory constant. */
const LONGEST_PASSAGE = 8192;
const LONGEST_CHARACTER = 4;
const joining = lazyPattern(String.raw`[\p{M}\p{DI}\p{Emoji_Modifier}]`);

const units = Buffer.alloc(2 * (LONGEST_PASSAGE + 2));
/** Where each unit of the latest passage starts in its bytes, and then where the passage ends. */
const starts = new Int32Array(LONGEST_PASSAGE + 3);

/** Decoded text. It is valid until the next is read. */
export interface DecodedPassage {
  readonly text: string;
  readonly starts: Int32Array;
  /** Empty if the line goes on, or the input has ended. */
  readonly lineEnd: string;
  /** Where the next passage starts. */
  readonly next: number;
  /** Whether it was cut from the rest of its line. */
  readonly isCut?: boolean;
}

function cutShort(text: string): DecodedPassage {
  const upTo = (end: number): DecodedPassage => ({
    text: text.slice(0, end),
    starts,
    lineEnd: '',
    next: starts[end],
    isCut: true,
  });
  const isAscii = (index: number): boolean => text[index] >= ' ' && text[index] < '\x7f';
  const amidAscii = (end: number): boolean =>
    isAscii(end - 2) && isAscii(end - 1) && isAscii(end) && isAscii(end + 1);
  const keepsCluster = (end: number): boolean =>
    starts[end] !== starts[end - 1] &&
    !joining().test(characterAt(text, end)) &&
    !/[\u200c\u200d]/.test(text[end - 1]);
  const keepsMojibake = (end: number, pages: readonly CodePage[]): boolean =>
    pages.every((page) =>
      [1, 2, 3].every((back) => (sequenceAt(text, end - back, page)?.length ?? 0) <= back),
    );
  // The best place that there is, as near to the end as may be.
  const choices: [reach: number, fits: (end: number) => boolean][] = [
    [LONGEST_PASSAGE / 2, (end) => text[end - 1] === ' ' && amidAscii(end)],
    [LONGEST_PASSAGE / 2, (end) => isAscii(end - 1) && text[end - 1] !== ' ' && keepsCluster(end)],
    [64, (end) => keepsCluster(end) && keepsMojibake(end, codePages())],
    [64, (end) => keepsCluster(end) && keepsMojibake(end, codePages().slice(0, 1))],
  ];
  for (const [reach, fits] of choices)
    for (let end = text.length - 4; end > text.length - reach; end--) if (fits(end)) return upTo(end);
  return upTo(text.length);
}

/** The passage at `from`, or undefined if more bytes are needed to tell where it ends. */
export function readPassage(
  bytes: Buffer,
  from: number,
  encoding: Encoding,
  isLast: boolean,
): DecodedPassage | undefined {
  const { length } = bytes;
  const { keepsAscii } = encoding;
  let count = 0;
  const put = (unit: number, start: number): void => {
    units[2 * count] = unit;
    units[2 * count + 1] = unit >> 8;
    starts[count++] = start;
  };
  const endedBy = (lineEnd: string, next: number): DecodedPassage => ({
    text: units.toString('utf16le', 0, 2 * count),
    starts,
    lineEnd,
    next,
  });
  for (let index = from; ;) {
    starts[count] = index;
    if (count >= LONGEST_PASSAGE) return cutShort(endedBy('', index).text);
    if (index >= length) return isLast ? endedBy('', index) : undefined;
    let codePoint = bytes[index];
    let next = index + 1;
    if (codePoint >= 0x80 || !keepsAscii) {
      const character = encoding.decode(bytes, index, length);
      codePoint = character & CODE_POINT_MASK;
      next = index + lengthOf(character);
      if (codePoint === INVALID && !isLast && index + LONGEST_CHARACTER > length) return undefined;
    }
    if (codePoint === 0x0a) return endedBy('\n', next);
    if (codePoint === 0x0d) {
      const following = next < length ? encoding.decode(bytes, next, length) : INVALID;
      if ((following & CODE_POINT_MASK) === 0x0a) return endedBy('\r\n', next + lengthOf(following));
      return isLast || next + LONGEST_CHARACTER <= length ? endedBy('\r', next) : undefined;
    }
    if (codePoint === INVALID) put(INVALID_UNIT.charCodeAt(0), index);
    else if (codePoint <= 0xffff) put(codePoint, index);
    else {
      put(0xd7c0 + (codePoint >> 10), index);
      put(0xdc00 + (codePoint & 0x3ff), index);
    }
    index = next;
  }
}

const QUOTE_PAIR = /^(?:""|''|``)$/;
/** A line of a program that is longer than this is generated, and its strings may be packed data. */
const LONGEST_WRITTEN_LINE = 1000;

/** Takes the repair from mojibake that may be there on purpose, as an example or as data. */
function spareDeliberate(passage: Passage, mojibake: Suspect[], isGarbled: Uint8Array): Suspect[] {
  const { text } = passage;
  const mayBeData =
    text.length > LONGEST_WRITTEN_LINE &&
    isGarbled.some((flag, index) => !flag && /[^\t -~]/.test(text[index]));
  return mojibake.map((suspect) => {
    const { from, to, fix = '' } = suspect;
    const isExample = [...fix].length === 1 && QUOTE_PAIR.test(text.charAt(from - 1) + text.charAt(to));
    const isSpared =
      (isExample && !passage.garbledBy()) || (mayBeData && passage.placeAt(from) === Place.String);
    return isSpared ? { ...suspect, fix: undefined } : suspect;
  });
}

/** All that is suspicious in a passage, in order. */
export function suspectsIn(passage: Passage): Suspect[] {
  const { text } = passage;
  let mojibake = mojibakeIn(text, passage.garbledBy);
  let others = [...invisiblesIn(passage), ...lookAlikesIn(passage), ...punctuationIn(passage)];
  if (mojibake.length > 0) {
    // The characters of garbled text are no findings of their own.
    const isGarbled = new Uint8Array(text.length);
    for (const { from, to, isOrdinary } of mojibake) if (!isOrdinary) isGarbled.fill(1, from, to);
    others = others.filter(({ from, partner = from }) => !isGarbled[from] && !isGarbled[partner]);
    mojibake = spareDeliberate(passage, mojibake, isGarbled);
  }
  let found = mojibake.concat(others);
  const invalid = text.includes(INVALID_UNIT) ? [...text.matchAll(/\udc80/gu)] : [];
  // Beside invalid bytes nothing is certain, and closing a gap could even join them into a character.
  if (invalid.length > 0)
    found = found
      .map((suspect): Suspect => ({ ...suspect, fix: undefined }))
      .concat(invalid.map(({ index }) => ({ from: index, to: index + 1, kind: 'invalid' })));
  return found.sort((a, b) => a.from - b.from);
}
