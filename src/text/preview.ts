import { CODE_POINT_MASK, INVALID, lengthOf, type Encoding } from './encoding.js';

/** The text of some bytes, with `invalid` standing in for each sequence that is no character. */
export function decodeText(
  bytes: Uint8Array,
  encoding: Encoding,
  invalid: (index: number) => string,
): string {
  let text = '';
  for (let index = 0; index < bytes.length;) {
    const character = encoding.decode(bytes, index, bytes.length);
    const codePoint = character & CODE_POINT_MASK;
    text +=
      codePoint === INVALID
        ? invalid(index)
        : (encoding.table?.textAt(bytes, index) ?? String.fromCodePoint(codePoint));
    index += lengthOf(character);
  }
  return text;
}

/** Bytes as text to glance at: controls and invalid bytes are dots. */
export function previewOf(bytes: Uint8Array, encoding: Encoding): string {
  return decodeText(bytes, encoding, () => '.').replace(/[\0-\x1f\x7f-\x9f]/g, '.');
}
