import { HexvError } from '../../../support/errors.js';
import { hexOffset, MiB, roughSize } from '../../../support/units.js';
import { DumpReader } from './dump-reader.js';
import { firstRowOfDump, refuseFirmware } from './recognise.js';

/** A `*` can stand for any number of bytes. */
const LARGEST = 256 * MiB;

/**
 * The bytes of a dump, from its first row on, or undefined if the text is no dump. It throws if the dump cannot
 * be read for certain, or its rows do not follow on.
 */
export function bytesOfDump(text: string): Uint8Array | undefined {
  refuseFirmware(text);
  if (!firstRowOfDump(text).row) return undefined;
  const parts: Buffer[] = [];
  let end = 0;
  const reader = new DumpReader(
    ({ offset, bytes, size }) => {
      if (offset !== end)
        throw new HexvError(
          `the rows of the dump jump from ${hexOffset(end)} to ${hexOffset(offset)} after its start; paste each part alone`,
        );
      end += size;
      if (end > LARGEST) throw new HexvError(`a pasted dump may hold up to ${roughSize(LARGEST)}`);
      if (size > 0) parts.push(Buffer.alloc(size, bytes));
    },
    { rebase: true },
  );
  reader.push(Buffer.from(text));
  reader.end();
  return Buffer.concat(parts);
}
