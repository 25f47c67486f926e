import { FAR_PROBE, NEAR_PROBE } from '../constants';

/** The first index at which `text` differs from a masked pattern, or `length`. */
function mismatchAt(text: usize, pattern: usize, mask: usize, length: usize): usize {
  for (let i: usize = 0; i < length; i += 16) {
    const masked = v128.and(v128.load(text + i), v128.load(mask + i));
    const differing = i8x16.bitmask(i8x16.ne(masked, v128.load(pattern + i)));
    if (differing) return min<usize>(length, i + ctz(differing));
  }
  return length;
}

function firstLane(first: v128, second: v128, third: v128, fourth: v128): u32 {
  const low = <u32>(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  return low ? ctz(low) : 32 + ctz(<u32>(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16)));
}

/** The first distance, below `length` or just past it, at which `near` has the byte `a` and `far` has `b`. */
function findPair(near: usize, far: usize, length: usize, a: v128, b: v128): usize {
  const gap = far - near;
  for (let at = near, end = near + length; at < end; at += 64) {
    const other = at + gap;
    const first = v128.and(i8x16.eq(v128.load(at), a), i8x16.eq(v128.load(other), b));
    const second = v128.and(i8x16.eq(v128.load(at, 16), a), i8x16.eq(v128.load(other, 16), b));
    const third = v128.and(i8x16.eq(v128.load(at, 32), a), i8x16.eq(v128.load(other, 32), b));
    const fourth = v128.and(i8x16.eq(v128.load(at, 48), a), i8x16.eq(v128.load(other, 48), b));
    if (v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth))))
      return at - near + firstLane(first, second, third, fourth);
  }
  return length;
}

/** The same where only the bits of `aMask` and `bMask` count. */
function findMaskedPair(
  near: usize,
  far: usize,
  length: usize,
  a: v128,
  b: v128,
  aMask: v128,
  bMask: v128,
): usize {
  for (let i: usize = 0; i < length; i += 16) {
    const isNear = i8x16.eq(v128.and(v128.load(near + i), aMask), a);
    const lanes = i8x16.bitmask(v128.and(isNear, i8x16.eq(v128.and(v128.load(far + i), bMask), b)));
    if (lanes) return i + ctz(lanes);
  }
  return length;
}

/**
 * The first address from `from` up to `to` at which the pattern starts, or `to`. Two of its bytes, whose
 * indexes are kept at `probes`, filter 64 places at a time. The byte that exposes a false hit becomes
 * a probe, so the filter settles on whatever is rare in this data.
 */
export function findMasked(
  from: usize,
  to: usize,
  pattern: usize,
  mask: usize,
  length: usize,
  probes: usize,
): usize {
  let near = <usize>load<u32>(probes, NEAR_PROBE);
  let far = <usize>load<u32>(probes, FAR_PROBE);
  let misses = 0;
  while (from < to) {
    const a = v128.load8_splat(pattern + near);
    const b = v128.load8_splat(pattern + far);
    from +=
      (load<u8>(mask + near) & load<u8>(mask + far)) === 0xff
        ? findPair(from + near, from + far, to - from, a, b)
        : findMaskedPair(
            from + near,
            from + far,
            to - from,
            a,
            b,
            v128.load8_splat(mask + near),
            v128.load8_splat(mask + far),
          );
    if (from >= to) break;
    const mismatch = mismatchAt(from, pattern, mask, length);
    if (mismatch === length) return from;
    // A whole byte filters far better than half of one, so it is given up only if it keeps failing.
    if (load<u8>(mask + mismatch) >= load<u8>(mask + far) || ++misses > 64) {
      far = near;
      near = mismatch;
      misses = 0;
      store<u32>(probes, near, NEAR_PROBE);
      store<u32>(probes, far, FAR_PROBE);
    }
    from++;
  }
  return to;
}

export function countByte(from: usize, to: usize, byte: i32): i32 {
  const wanted = i8x16.splat(<i8>byte);
  let count = 0;
  for (; from + 16 <= to; from += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(from), wanted)));
  for (; from < to; from++) count += <i32>(<i32>load<u8>(from) === byte);
  return count;
}

/** How many bytes, up to `length`, are the same at `a` and at `b`. */
export function commonLength(a: usize, b: usize, length: usize): usize {
  let i: usize = 0;
  for (; i + 32 <= length; i += 32) {
    const first = v128.xor(v128.load(a + i), v128.load(b + i));
    if (v128.any_true(v128.or(first, v128.xor(v128.load(a + i, 16), v128.load(b + i, 16))))) break;
  }
  while (i < length && load<u8>(a + i) === load<u8>(b + i)) i++;
  return i;
}
