import type { Splice } from '../../../bytes/change.js';
import { describeSplice } from '../../../bytes/describe.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { paddedOffset } from '../../../support/units.js';

const BYTES_PRINTED = 6;
const BYTES_IN_JSON = 64;

/** The line for a difference: a splice to the first file, and where its bytes are in the second. */
export function differenceLine(change: Splice, secondOffset: number, isJson = false): string {
  const { from, removed, inserted } = change;
  if (!isJson)
    return `${paddedOffset(from)}:${removed.size} ${paddedOffset(secondOffset)}:${inserted.size}  ${describeSplice(change, BYTES_PRINTED)}`;
  const side = (offset: number, bytes: PieceTree): object => ({
    offset,
    length: bytes.size,
    hex: readRange(bytes, 0, BYTES_IN_JSON).toString('hex'),
  });
  const kind = removed.size === 0 ? 'insert' : inserted.size === 0 ? 'delete' : 'replace';
  return JSON.stringify({ kind, a: side(from, removed), b: side(secondOffset, inserted) });
}
