export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

/** `0x1f40`. */
export function hexOffset(offset: number): string {
  return `0x${offset.toString(16)}`;
}

/** `0x00001f40`, for offsets in a column. */
export function paddedOffset(offset: number): string {
  return `0x${offset.toString(16).padStart(8, '0')}`;
}

/** `de ad be ef`. */
export function spacedHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

/** `U+1F60B`. */
export function codePointLabel(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** `1,234,567`, without the start-up cost of Intl. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 byte`, `2 bytes`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

/** `512 bytes`, `1.5 MiB`. */
export function roughSize(size: number): string {
  if (size < 10 * KiB) return plural(size, 'byte');
  const power = Math.min(5, Math.floor(Math.log2(size) / 10));
  return `${Number((size / KiB ** power).toFixed(1))} ${'KMGTP'[power - 1]}iB`;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

/** The largest multiple of `step` that is not above `value`. */
export function roundDown(value: number, step: number): number {
  return value - (value % step);
}

/** The first index below `length` that fails a test, or `length`. All that pass must come before all that fail. */
export function binarySearch(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
