// A file's name is bytes, and need not be UTF-8. hexv keeps it in a string all the same: each byte that
// cannot be decoded becomes a lone surrogate, U+DC80 to U+DCFF, which no valid text holds.
import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
// Under the u flag, half of a surrogate pair does not match.
const RAW_BYTE = /([\udc80-\udcff])/u;

/** Whether a name holds a byte that is not UTF-8. */
export function hasRawBytes(name: string): boolean {
  return RAW_BYTE.test(name);
}

/** A name from the system as a string, from which `encodeName` gets the same bytes back. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(ESCAPE_BASE + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

/** The bytes that a name stands for. */
export function encodeName(name: string): Buffer {
  const parts = name.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** Writes the bytes that are not UTF-8 as `\xe9`. */
export function spellRawBytes(name: string): string {
  const parts = name.split(RAW_BYTE);
  return parts
    .map((part, index) => (index % 2 ? `\\x${(part.charCodeAt(0) - ESCAPE_BASE).toString(16)}` : part))
    .join('');
}
