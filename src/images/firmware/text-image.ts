import { splice, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { readRange, type ByteSource } from '../../bytes/source.js';
import type { Job } from '../../support/job.js';
import { utf16Lane } from '../detect.js';
import type { Image } from '../image.js';
import { imageOfRecords } from './record-image.js';
import type { TextReader } from './text-reader.js';

const MARK = 2;

/** UTF-16 as a byte for each code unit, with `?` for all that is not ASCII. */
function narrowed(file: PieceTree, lane: number): ByteSource {
  return {
    size: Math.floor((file.size - MARK) / 2),
    read(target, position) {
      const wide = readRange(file, MARK + 2 * position, MARK + 2 * (position + target.length));
      for (let i = 0; i < target.length; i++)
        target[i] = wide[2 * i + 1 - lane] === 0 && wide[2 * i + lane] < 0x80 ? wide[2 * i + lane] : 0x3f;
    },
  };
}

/** The splice to a UTF-16 file that does what one to its narrowed text does. */
function widened(file: PieceTree, lane: number, { from, removed, inserted }: Splice): Splice {
  const [start, end] = [MARK + 2 * from, MARK + 2 * (from + removed.size)];
  const old = readRange(file, start, end);
  const wide = Buffer.alloc(2 * inserted.size);
  readRange(inserted, 0, inserted.size).forEach((byte, i) => {
    // No record has a question mark, so this one is in a comment between two, which is kept.
    if (byte === 0x3f) old.copy(wide, 2 * i, 2 * i, 2 * i + 2);
    else wide[2 * i + lane] = byte;
  });
  return splice(file, start, end, PieceTree.from(wide));
}

/** Reads Intel HEX, S-records or TI-TXT; also as UTF-16, which is what `>` writes in Windows PowerShell. */
export function* readTextImage(file: PieceTree, readerFor: (text: PieceTree) => TextReader): Job<Image> {
  const lane = utf16Lane(file);
  const text = lane === undefined ? file : PieceTree.of(narrowed(file, lane));
  const reader = readerFor(text);
  yield* reader.read();
  const { format, entry, warnings, records } = reader;
  const image = imageOfRecords(text, records, reader, { format, entry, warnings }, (at) => reader.lineAt(at));
  if (lane === undefined) return image;
  return {
    ...image,
    fileOffsetOf: (offset) => MARK + 2 * image.fileOffsetOf(offset),
    offsetNear: (position) => image.offsetNear(Math.floor((position - MARK) / 2)),
    changeFor: (writes) => image.changeFor(writes).map((each) => widened(file, lane, each)),
  };
}
