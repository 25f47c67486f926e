import { PieceTree } from '../../bytes/piece-tree.js';
import { ByteStore } from '../../storage/byte-store.js';
import { HexvError } from '../../support/errors.js';
import { hexOffset } from '../../support/units.js';
import { FORMAT_NAMES, type Write } from '../image.js';
import { writeIntelHex } from './intel-hex.js';
import { ADDRESS_LIMIT } from './record-image.js';
import { RecordLines } from './record-lines.js';
import { writeSRecords } from './s-record.js';
import { writeTiText } from './ti-text.js';
import { writeUf2 } from './uf2.js';

export type FirmwareFormat = 'bin' | 'ihex' | 'srec' | 'titxt' | 'uf2';

export interface WriteOptions {
  readonly entry?: number;
  readonly recordSize?: number;
  /** For S-records: the fewest bytes in an address. */
  readonly addressSize?: number;
  /** For UF2: the family, and what completes a page. */
  readonly family?: number;
  readonly fill?: number;
}

const LONGEST_RECORDS = { ihex: 255, srec: 250, titxt: 255 };

/** A new file that holds the writes, which are in order. For `bin` they must have no gaps between them. */
export function firmwareFile(
  format: FirmwareFormat,
  writes: readonly Write[],
  options: WriteOptions = {},
): PieceTree {
  if (format === 'bin') return PieceTree.concat(writes.map(({ bytes }) => bytes));
  const { entry, recordSize = 16, addressSize, family, fill = 0xff } = options;
  const last = writes.at(-1);
  const highest = Math.max(
    format === 'ihex' || format === 'srec' ? (entry ?? 0) : 0,
    last ? last.address + last.bytes.size - 1 : 0,
  );
  if (highest >= ADDRESS_LIMIT)
    throw new HexvError(
      `${FORMAT_NAMES[format]} has 32-bit addresses, and cannot reach ${hexOffset(highest)}`,
    );
  const store = new ByteStore();
  if (format === 'uf2') {
    writeUf2((block) => store.add(block), writes, fill, family);
    return store.since(0);
  }
  if (recordSize < 1 || recordSize > LONGEST_RECORDS[format])
    throw new HexvError(
      `a line of ${FORMAT_NAMES[format]} takes 1 to ${LONGEST_RECORDS[format]} bytes, not ${recordSize}`,
    );
  const lines = new RecordLines((text) => store.add(text));
  if (format === 'ihex') writeIntelHex(lines, writes, recordSize, entry);
  else if (format === 'srec') writeSRecords(lines, writes, recordSize, entry, addressSize);
  else writeTiText(lines, writes, recordSize);
  lines.flush();
  return store.since(0);
}
