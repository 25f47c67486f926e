// The outer layer of VCDIFF (RFC 3284), with xdelta3's additions: a header of its own, and an Adler-32 for each window.
import type { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import { KiB, MiB, roughSize } from '../../support/units.js';
import { DamagedPatch, PatchReader } from '../patch-reader.js';

const [HAS_COMPRESSOR, HAS_CODE_TABLE, HAS_APPLICATION_HEADER] = [1, 2, 4];
const [FROM_SOURCE, FROM_TARGET, HAS_ADLER] = [1, 2, 4];
const LZMA = 2;
const OTHER_COMPRESSORS: Record<number, string> = { 1: 'DJW', 16: 'FGK' };
const EXTERNAL_COMPRESSORS: Record<string, string> = { B: 'bzip2', G: 'gzip', Y: 'xz', Z: 'compress' };
/** A window is built in memory. xdelta3 and open-vcdiff stop at 64 MiB. */
const LARGEST_WINDOW = 256 * MiB;

export interface Section {
  readonly bytes: PieceTree;
  /** If the bytes are compressed, how many they stand for. */
  readonly expandedSize?: number;
}

/** A stretch of the result, and how to make it. */
export interface Window {
  /** What it may copy from, besides itself: a range of the old file, or of the result so far. */
  readonly segment: { readonly isInResult: boolean; readonly from: number; readonly size: number };
  readonly size: number;
  readonly adler?: number;
  /** Data, instructions and addresses. */
  readonly sections: readonly Section[];
}

/** xdelta3 quietly unpacks a .gz or the like, and notes that as NEW/HOW/OLD/HOW. */
function checkApplicationHeader(header: PieceTree): void {
  const fields = readRange(header, 0, 8 * KiB)
    .toString('latin1')
    .split('/');
  if (fields.length !== 2 && fields.length !== 4) return;
  const letter = [fields[1], fields[3]].find((field) => Object.hasOwn(EXTERNAL_COMPRESSORS, field));
  if (letter === undefined) return;
  throw new HexvError(
    `the patch is between the unpacked forms of ${EXTERNAL_COMPRESSORS[letter]} files; apply it with xdelta3, or make it with xdelta3 -D`,
  );
}

/** Returns whether sections may be compressed. */
function readHeader(reader: PatchReader): boolean {
  const version = reader.read(4)[3];
  if (version === 0x53)
    throw new HexvError("the patch uses open-vcdiff's extensions, which hexv does not read");
  if (version !== 0) throw new DamagedPatch(`it has the unknown version ${version}`);
  const flags = reader.byte();
  if (flags > 7) throw new DamagedPatch('its header has unknown flags');
  const compressor = flags & HAS_COMPRESSOR ? reader.byte() : undefined;
  if (compressor !== undefined && compressor !== LZMA) {
    throw new HexvError(
      `the patch uses ${OTHER_COMPRESSORS[compressor] ?? `an unknown (${compressor})`} compression, and hexv reads only LZMA or none`,
      { details: ['xdelta3 recode -S lzma PATCH NEW-PATCH converts it.'] },
    );
  }
  if (flags & HAS_CODE_TABLE)
    throw new HexvError('the patch has a code table of its own, which hexv does not read');
  if (flags & HAS_APPLICATION_HEADER) checkApplicationHeader(reader.take(reader.vcdiffNumber()));
  return compressor !== undefined;
}

function compressedSection(bytes: PieceTree, windowSize: number): Section {
  const reader = new PatchReader(bytes, 'a compressed section has no size');
  const expandedSize = reader.vcdiffNumber();
  // Even the addresses of the shortest copies take less than this.
  if (expandedSize > 3 * windowSize + KiB) throw new DamagedPatch('a section is too large for its window');
  return { bytes: reader.take(reader.remaining), expandedSize };
}

function readWindow(patch: PatchReader, mayBeCompressed: boolean): Window {
  const flags = patch.byte();
  if (flags > 7 || (flags & FROM_SOURCE && flags & FROM_TARGET))
    throw new DamagedPatch('a window has unknown flags');
  const hasSegment = flags & (FROM_SOURCE | FROM_TARGET);
  const [segmentSize, from] = hasSegment ? [patch.vcdiffNumber(), patch.vcdiffNumber()] : [0, 0];

  const reader = new PatchReader(patch.take(patch.vcdiffNumber()), 'a window is shorter than its sections');
  const size = reader.vcdiffNumber();
  if (size > LARGEST_WINDOW)
    throw new HexvError(
      `the patch has a window of ${roughSize(size)}; the limit is ${roughSize(LARGEST_WINDOW)}`,
    );
  const compressed = reader.byte();
  if (compressed > (mayBeCompressed ? 7 : 0))
    throw new DamagedPatch('a window has unknown compression flags');
  const lengths = [reader.vcdiffNumber(), reader.vcdiffNumber(), reader.vcdiffNumber()];
  const adler = flags & HAS_ADLER ? reader.bigEndian(4) : undefined;
  const sections = lengths.map((length, index) =>
    compressed & (1 << index) ? compressedSection(reader.take(length), size) : { bytes: reader.take(length) },
  );
  if (reader.remaining > 0) throw new DamagedPatch('a window is longer than its sections');
  return {
    segment: { isInResult: (flags & FROM_TARGET) !== 0, from, size: segmentSize },
    size,
    adler,
    sections,
  };
}

export function* windowsOf(patch: PieceTree): Generator<Window> {
  const reader = new PatchReader(patch);
  const mayBeCompressed = readHeader(reader);
  // A header alone is refused as cut short; taken at its word, it would empty the file.
  do yield readWindow(reader, mayBeCompressed);
  while (reader.remaining > 0);
}
