/** Writes four characters for each three bytes. */
export function encodeBase64(from: usize, to: usize, out: usize): void {
  // What to add to a value to get its character: for A-Z, a-z, each digit, + and /.
  const shifts = i8x16(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0);
  const order = i8x16(2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9);
  do {
    // Each 32-bit lane gets one group as a number, and then each of its bytes gets six bits of that.
    const groups = i8x16.swizzle(v128.load(from), order);
    const values = v128.or(
      v128.or(
        v128.and(i32x4.shr_u(groups, 18), i32x4.splat(0x3f)),
        v128.and(i32x4.shr_u(groups, 4), i32x4.splat(0x3f00)),
      ),
      v128.or(
        v128.and(i32x4.shl(groups, 10), i32x4.splat(0x3f0000)),
        v128.and(i32x4.shl(groups, 24), i32x4.splat(0x3f000000)),
      ),
    );
    const kinds = i8x16.sub(i8x16.sub_sat_u(values, i8x16.splat(51)), i8x16.gt_s(values, i8x16.splat(25)));
    v128.store(out, i8x16.add(values, i8x16.swizzle(shifts, kinds)));
    out += 16;
  } while ((from += 12) < to);
}
