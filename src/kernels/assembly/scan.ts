/** The first index at which `text` differs from a masked pattern, or `length`. */
function mismatchAt(text: usize, pattern: usize, mask: usize, length: usize): usize {
  for (let i: usize = 0; i < length; i += 16) {
    const masked = v128.and(v128.load(text + i), v128.load(mask + i));
    const differing = i8x16.bitmask(i8x16.ne(masked, v128.load(pattern + i)));
    if (differing) return min<usize>(length, i + ctz(differing));
  }
  return length;
}

function passing(
  at: usize,
  near: usize,
  far: usize,
  bytes: v128,
  masks: v128,
  farBytes: v128,
  farMasks: v128,
): v128 {
  return v128.and(
    i8x16.eq(v128.and(v128.load(at + near), masks), bytes),
    i8x16.eq(v128.and(v128.load(at + far), farMasks), farBytes),
  );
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
  let near = <usize>load<u32>(probes);
  let far = <usize>load<u32>(probes, 4);
  while (from < to) {
    const a = v128.load8_splat(pattern + near);
    const aMask = v128.load8_splat(mask + near);
    const b = v128.load8_splat(pattern + far);
    const bMask = v128.load8_splat(mask + far);
    for (; from < to; from += 64) {
      const first = passing(from, near, far, a, aMask, b, bMask);
      const second = passing(from + 16, near, far, a, aMask, b, bMask);
      const third = passing(from + 32, near, far, a, aMask, b, bMask);
      const fourth = passing(from + 48, near, far, a, aMask, b, bMask);
      if (!v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)))) continue;
      const low = <u32>(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
      const high = <u32>(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16));
      from += low ? ctz(low) : 32 + ctz(high);
      break;
    }
    if (from >= to) break;
    const mismatch = mismatchAt(from, pattern, mask, length);
    if (mismatch === length) return from;
    far = near;
    near = mismatch;
    store<u32>(probes, near);
    store<u32>(probes, far, 4);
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
