import { PLAN_FIXED, PLAN_HIGH_DIGITS, PLAN_LOW_DIGITS, PLAN_STEP, PLAN_TEXT, VECTOR } from '../constants';

function digitsFor(isUpper: bool): v128 {
  return isUpper
    ? i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 65, 66, 67, 68, 69, 70)
    : i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
}

function highDigits(bytes: v128, digits: v128): v128 {
  return i8x16.swizzle(digits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(15)));
}

function lowDigits(bytes: v128, digits: v128): v128 {
  return i8x16.swizzle(digits, v128.and(bytes, i8x16.splat(15)));
}

function firstPairs(high: v128, low: v128): v128 {
  return i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** Writes two digits for each byte. */
export function encodeHex(from: usize, to: usize, out: usize, isUpper: bool): void {
  const digits = digitsFor(isUpper);
  do {
    const bytes = v128.load(from);
    const high = highDigits(bytes, digits);
    const low = lowDigits(bytes, digits);
    v128.store(out, firstPairs(high, low));
    v128.store(
      out,
      i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
    out += 32;
  } while ((from += 16) < to);
}

let written: usize = 0;
let runStart: usize = 0;

/** How many bytes the last `decodeHex` wrote. */
export function lastWritten(): usize {
  return written;
}

/** Where its last unbroken run of digits began, or 0 if it passed no white space. */
export function lastRunStart(): usize {
  return runStart;
}

/** Reads pairs of digits, and spaces and line breaks between pairs. Returns the address of anything else. */
export function decodeHex(from: usize, to: usize, out: usize): usize {
  const outStart = out;
  let afterSpace: usize = 0;
  while (from + 1 < to) {
    const text = v128.load(from);
    const digit = i8x16.sub(text, i8x16.splat(48));
    const letter = i8x16.sub(v128.or(text, i8x16.splat(32)), i8x16.splat(97));
    const isValid = v128.or(i8x16.le_u(digit, i8x16.splat(9)), i8x16.le_u(letter, i8x16.splat(5)));
    const values = i8x16.min_u(digit, i8x16.add(letter, i8x16.splat(10)));
    const pairs = v128.and(v128.or(i16x8.shl(values, 4), i16x8.shr_u(values, 8)), i16x8.splat(255));
    v128.store64_lane(out, i8x16.narrow_i16x8_u(pairs, pairs), 0);
    const valid = i8x16.bitmask(isValid);
    if (valid === 0xffff && from + 16 <= to) {
      from += 16;
      out += 8;
      continue;
    }
    const count = min<usize>(ctz(~valid), to - from) >> 1;
    from += 2 * count;
    out += count;
    const next = load<u8>(from);
    if (from === to || (next !== 32 && next !== 10 && next !== 13)) break;
    afterSpace = ++from;
  }
  written = out - outStart;
  runStart = afterSpace;
  return from;
}

/**
 * Writes `count` rows of up to 16 bytes: the offset in lower-case hex, then `width` characters.
 * constants.ts gives the layout of `plan`, which says what those characters are.
 */
export function formatRows(
  from: usize,
  count: i32,
  columns: usize,
  out: usize,
  firstOffset: f64,
  offsetDigits: usize,
  plan: usize,
  width: usize,
  isUpper: bool,
): void {
  const digits = digitsFor(isUpper);
  const lower = digitsFor(false);
  const shift = <u64>(64 - 4 * offsetDigits);
  for (let offset = <u64>firstOffset; count > 0; count--, from += columns, offset += columns) {
    const native = i64x2.splat(offset << shift);
    const label = i8x16.shuffle(native, native, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
    v128.store(out, firstPairs(highDigits(label, lower), lowDigits(label, lower)));
    out += offsetDigits;

    const bytes = v128.load(from);
    const high = highDigits(bytes, digits);
    const low = lowDigits(bytes, digits);
    const isPrintable = i8x16.gt_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(32));
    const text = v128.bitselect(bytes, i8x16.splat(46), isPrintable);
    for (let done: usize = 0, step = plan; done < width; done += VECTOR, step += PLAN_STEP) {
      const hex = v128.or(
        i8x16.swizzle(high, v128.load(step, PLAN_HIGH_DIGITS)),
        i8x16.swizzle(low, v128.load(step, PLAN_LOW_DIGITS)),
      );
      v128.store(
        out + done,
        v128.or(hex, v128.or(i8x16.swizzle(text, v128.load(step, PLAN_TEXT)), v128.load(step, PLAN_FIXED))),
      );
    }
    out += width;
  }
}
