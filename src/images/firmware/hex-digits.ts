/** The value of each character as a hex digit, or -1. */
export const DIGIT_VALUES = Int8Array.from({ length: 256 }, (_, code) =>
  '0123456789abcdef'.indexOf(code < 128 ? String.fromCharCode(code).toLowerCase() : '?'),
);

const [UPPER, LOWER] = [Buffer.from('0123456789ABCDEF'), Buffer.from('0123456789abcdef')];

export function putHex(text: Uint8Array, at: number, byte: number, isLower = false): void {
  const digits = isLower ? LOWER : UPPER;
  text[at] = digits[(byte >> 4) & 15];
  text[at + 1] = digits[byte & 15];
}

/** Makes the last pair of digits of a record bring the sum of all from `from` on to `total`. */
export function mendSum(record: Uint8Array, from: number, total: number, isLower: boolean): void {
  let sum = 0;
  for (let at = from; at < record.length - 2; at += 2)
    sum += DIGIT_VALUES[record[at]] * 16 + DIGIT_VALUES[record[at + 1]];
  putHex(record, record.length - 2, total - sum, isLower);
}

/** The big-endian number in `size` bytes from `from`. */
export function numberAt(bytes: Uint8Array, from: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[from + i];
  return value;
}
