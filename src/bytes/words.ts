// Operations on each word of a block, in place. The block must be a whole number of words.

/** Reverses the bytes of each word. */
export function swapWords(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Adds to each word, wrapping round. `addend` is one word, in the same byte order as the others. */
export function addToWords(bytes: Uint8Array, addend: Uint8Array, isLittleEndian: boolean): void {
  const width = addend.length;
  for (let start = 0; start < bytes.length; start += width) {
    for (let place = 0, carry = 0; place < width; place++) {
      const index = isLittleEndian ? place : width - 1 - place;
      const sum = bytes[start + index] + addend[index] + carry;
      bytes[start + index] = sum;
      carry = sum >> 8;
    }
  }
}
