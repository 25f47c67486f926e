import { withCommas, spacedHex } from '../support/units.js';
import type { Splice } from './change.js';
import { readRange, type ByteSource } from './source.js';

/** Hex for people to read: up to `limit` bytes, and a count if there are more. */
export function excerpt(bytes: ByteSource, limit: number): string {
  if (bytes.size === 0) return '(nothing)';
  const shown = spacedHex(readRange(bytes, 0, limit));
  return bytes.size > limit ? `${shown} ... (${withCommas(bytes.size)} bytes)` : shown;
}

/** `41 42 -> 43`. */
export function describeSplice({ removed, inserted }: Splice, limit: number): string {
  return `${excerpt(removed, limit)} -> ${excerpt(inserted, limit)}`;
}
