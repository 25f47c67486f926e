/** Readings of the bytes at one place, as text. One that needs more bytes than there are is undefined. */
export type Values = Readonly<Record<string, string | undefined>>;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent === 0
        ? fraction * 2 ** -24
        : (1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}

/** A float in the fewest digits that `isSame` accepts, up to `most`. */
function shortest(value: number, most: number, isSame: (candidate: number) => boolean): string {
  if (Object.is(value, -0)) return '-0';
  let digits = 1;
  while (digits < most && !isSame(Number(value.toPrecision(digits)))) digits++;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size >= 1e9 || size < 1e-3) ? rounded.toExponential() : `${rounded}`;
}

function guid(bytes: Uint8Array, isLittle: boolean): string {
  // Microsoft's layout reverses the first three fields alone.
  const fields = [
    [0, 4],
    [4, 6],
    [6, 8],
    [8, 10],
    [10, 16],
  ].map(([from, to], index) => {
    const field = Buffer.from(bytes.subarray(from, to));
    return (isLittle && index < 3 ? field.reverse() : field).toString('hex');
  });
  return fields.join('-');
}

/** The readings that depend on byte order. */
export function orderedValues(bytes: Uint8Array, isLittle: boolean): Values {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const given = (size: number, read: () => string | number | bigint): string | undefined =>
    bytes.length < size ? undefined : `${read()}`;
  const u32 = (): number => view.getUint32(0, isLittle);
  const f32 = (): number => view.getFloat32(0, isLittle);
  const f64 = (): number => view.getFloat64(0, isLittle);
  const f16 = (): number => half(view.getUint16(0, isLittle));
  return {
    u16: given(2, () => view.getUint16(0, isLittle)),
    i16: given(2, () => view.getInt16(0, isLittle)),
    f16: given(2, () => shortest(f16(), 5, (candidate) => candidate === f16())),
    u32: given(4, u32),
    i32: given(4, () => view.getInt32(0, isLittle)),
    f32: given(4, () => shortest(f32(), 9, (candidate) => Math.fround(candidate) === f32())),
    IPv4: given(4, () => [24, 16, 8, 0].map((shift) => (u32() >>> shift) & 255).join('.')),
    u64: given(8, () => view.getBigUint64(0, isLittle)),
    i64: given(8, () => view.getBigInt64(0, isLittle)),
    f64: given(8, () => (Object.is(f64(), -0) ? '-0' : f64())),
    time: given(4, () => `${new Date(u32() * 1000).toISOString().slice(0, 19).replace('T', ' ')} UTC`),
    GUID: given(16, () => guid(bytes, isLittle)),
  };
}

const LONGEST_LEB128 = 10;

/** The readings that do not. */
export function plainValues(bytes: Uint8Array): Values {
  if (bytes.length === 0) return {};
  const length = bytes.subarray(0, LONGEST_LEB128).findIndex((byte) => byte < 0x80) + 1;
  const leb = bytes.subarray(0, length).reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  return {
    bits: bytes[0].toString(2).padStart(8, '0'),
    u8: `${bytes[0]}`,
    i8: `${(bytes[0] << 24) >> 24}`,
    ULEB128: length === 0 ? undefined : `${leb}`,
    SLEB128: length === 0 ? undefined : `${BigInt.asIntN(7 * length, leb)}`,
  };
}
