// xdelta3 keeps one xz stream for each kind of section. It runs on from window to window, and is never ended.
import { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { ByteStore } from '../../storage/byte-store.js';
import { isExpected } from '../../support/errors.js';
import { runToEnd } from '../../support/job.js';
import { loadPackage } from '../../support/packages.js';
import { KiB } from '../../support/units.js';
import { crc32Of } from '../checks.js';
import { DamagedPatch } from '../patch-reader.js';

const STREAM_HEADER = 12;

function littleEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function xzNumber(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...xzNumber(Math.floor(value / 128))];
}

const crcField = (bytes: Buffer): Buffer => littleEndian(runToEnd(crc32Of(PieceTree.from(bytes))));
const paddingAfter = (size: number): number[] => Array<number>((4 - (size % 4)) % 4).fill(0);

/** What would end a stream of one block with no check: an end mark, an index and a footer. */
function ending(streamSize: number, expandedSize: number): Buffer {
  const blockSize = streamSize - STREAM_HEADER + 1;
  const records = [0, 1, ...xzNumber(blockSize), ...xzNumber(expandedSize)];
  const index = Buffer.of(...records, ...paddingAfter(records.length));
  const footer = Buffer.of(...littleEndian(index.length / 4), 0, 0);
  const endMark = Buffer.of(0, ...paddingAfter(blockSize));
  return Buffer.concat([endMark, index, crcField(index), crcField(footer), footer, Buffer.from('YZ')]);
}

/** Expands the joined sections of one kind, which must give exactly `expandedSize` bytes. */
export async function expand(stream: PieceTree, expandedSize: number): Promise<PieceTree> {
  const damaged = new DamagedPatch('its LZMA data cannot be expanded');
  if (stream.size === 0 && expandedSize === 0) return PieceTree.empty;
  if (stream.size < STREAM_HEADER) throw damaged;
  const whole = PieceTree.concat([stream, PieceTree.from(ending(stream.size, expandedSize))]);
  let position = 0;
  const input = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (position >= whole.size) return controller.close();
      controller.enqueue(readRange(whole, position, (position += 64 * KiB)));
    },
  });
  const store = new ByteStore();
  try {
    for await (const bytes of new (loadPackage('xz-decompress').XzReadableStream)(input)) {
      store.add(bytes);
      if (store.size > expandedSize) break;
    }
  } catch (error) {
    throw isExpected(error) ? error : damaged;
  }
  if (store.size !== expandedSize) throw damaged;
  return store.since(0);
}
