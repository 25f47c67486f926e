// Reads rows of a dump that all have one shape. src/formats/dump/read/row-pattern.ts works the shape out.
import {
  SHAPE_BYTE_COUNT,
  SHAPE_DIGIT_VALUES,
  SHAPE_IS_BITS,
  SHAPE_IS_OPEN,
  SHAPE_LABEL_BASE,
  SHAPE_LABEL_END,
  SHAPE_LABEL_START,
  SHAPE_LENGTH,
  SHAPE_MAY_BE_PADDED,
  SHAPE_MODEL,
  SHAPE_PLACES,
  SHAPE_SHOWN,
  SHAPE_TEXT_START,
  VECTOR,
} from '../constants';

const LINE_FEED: u8 = 10;
const RETURN: u8 = 13;

let rowCount = 0;

/** How many rows the last `readRows` took. */
export function lastRowCount(): i32 {
  return rowCount;
}

function digitAt(at: usize, shape: usize): i32 {
  return load<i8>(shape + <usize>load<u8>(at), SHAPE_DIGIT_VALUES);
}

function fitsModel(row: usize, shape: usize): bool {
  let wrong = i8x16.splat(0);
  for (let done: usize = 0; done < load<usize>(shape, SHAPE_LENGTH); done += VECTOR) {
    const differing = v128.xor(v128.load(row + done), v128.load(shape + 2 * done, SHAPE_MODEL));
    wrong = v128.or(wrong, v128.and(differing, v128.load(shape + 2 * done + VECTOR, SHAPE_MODEL)));
  }
  return !v128.any_true(wrong);
}

/** The address of a row, or -1. */
function labelOf(row: usize, shape: usize): i32 {
  const base = load<i32>(shape, SHAPE_LABEL_BASE);
  const end = row + load<usize>(shape, SHAPE_LABEL_END);
  let label = 0;
  for (let at = row + load<usize>(shape, SHAPE_LABEL_START); at < end; at++) {
    const digit = digitAt(at, shape);
    if (<u32>digit >= <u32>base) return -1;
    label = label * base + digit;
  }
  return label;
}

/** The value of four binary digits, or -1. */
function nibbleAt(at: usize): i32 {
  const bits = load<u32>(at) ^ 0x30303030;
  // The product has the four bits side by side in its top byte.
  return bits & 0xfefefefe ? -1 : <i32>((bits * 0x08040201) >> 24);
}

/** Writes the bytes of a row, and returns whether they are well formed and agree with the text. */
function readBytes(row: usize, out: usize, shape: usize): bool {
  const count = load<usize>(shape, SHAPE_BYTE_COUNT);
  const isBits = load<bool>(shape, SHAPE_IS_BITS);
  const textStart = load<i32>(shape, SHAPE_TEXT_START);
  for (let i: usize = 0; i < count; i++) {
    const at = row + load<usize>(shape + 4 * i, SHAPE_PLACES);
    const byte = isBits
      ? (nibbleAt(at) << 4) | nibbleAt(at + 4)
      : (digitAt(at, shape) << 4) | digitAt(at + 1, shape);
    if (byte < 0) return false;
    if (textStart >= 0 && load<u8>(row + textStart + i) !== load<u8>(shape + byte, SHAPE_SHOWN)) return false;
    store<u8>(out + i, byte);
  }
  return true;
}

/**
 * Reads whole lines whose addresses follow on from `address`, and returns where the first is that it cannot
 * take. `out` needs room for half as many bytes as there is text.
 */
export function readRows(from: usize, to: usize, out: usize, shape: usize, address: i32): usize {
  const length = load<usize>(shape, SHAPE_LENGTH);
  const count = load<i32>(shape, SHAPE_BYTE_COUNT);
  const step = load<i32>(shape, SHAPE_LABEL_END) > load<i32>(shape, SHAPE_LABEL_START) ? count : 0;
  for (rowCount = 0; from + length < to; rowCount++, out += count, address += step) {
    if (!fitsModel(from, shape) || labelOf(from, shape) !== address || !readBytes(from, out, shape)) break;
    if (load<bool>(shape, SHAPE_MAY_BE_PADDED) && load<u8>(out + count - 1) === 0) break;
    let end = from + length;
    if (load<bool>(shape, SHAPE_IS_OPEN))
      while (end < to && load<u8>(end) !== LINE_FEED && load<u8>(end) !== RETURN) end++;
    if (load<u8>(end) === RETURN) end++;
    if (end >= to || load<u8>(end) !== LINE_FEED) break;
    from = end + 1;
  }
  return from;
}
