// The format of the checksums that are remembered with a file, version 1. docs/formats.md describes it.
import { join } from 'node:path';
import type { Range } from '../bytes/source.js';
import { ENDIANS, OWN_BYTES, type Endian, type OwnBytes } from '../notation/checksum.js';
import { HexvError } from '../support/errors.js';
import { readSmallText, realTarget, removeQuietly } from './files.js';
import { pathKey, stateFolderPath, writeStateFile } from './state-folder.js';

const FORMAT = 'hexv-checksums';
const VERSION = 1;

/** What the user has said of a checksum that a file holds. */
export interface Declaration {
  readonly algorithm: string;
  readonly endian: Endian;
  /** Where the value is. */
  readonly field: Range;
  /** What it covers. `to` is Infinity if that is all the rest of the file, however long it gets. */
  readonly range: Range;
  readonly own?: OwnBytes;
  /** What the range counts as where there are no bytes. */
  readonly fill?: number;
}

export interface ChecksumFile {
  /** The size of the file that the offsets were right for. An image's addresses need none. */
  readonly size?: number;
  readonly checksums: readonly Declaration[];
}

export function checksumsPath(path: string, byAddress: boolean): string {
  return join(stateFolderPath('files'), `${pathKey(realTarget(path))}${byAddress ? '.image' : ''}.checksums`);
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function declarationOf(entry: unknown): Declaration | undefined {
  const { algorithm, at, size, offset, length, fill, ...words } = fieldsOf(entry);
  const endian = ENDIANS.find((word) => word === words.endian);
  const own = OWN_BYTES.find((word) => word === words.own);
  if (typeof algorithm !== 'string' || !endian || own !== words.own) return undefined;
  if (!isCount(at) || !isCount(size) || !isCount(offset) || !(length === undefined || isCount(length)))
    return undefined;
  if (!(fill === undefined || (isCount(fill) && fill <= 0xff))) return undefined;
  const range = { from: offset, to: offset + (length ?? Infinity) };
  return { algorithm, endian, field: { from: at, to: at + size }, range, own, fill };
}

export function readChecksums(path: string): ChecksumFile {
  const text = readSmallText(path);
  const { format, version, size, checksums } = fieldsOf(parsed(text));
  if (format === FORMAT && isCount(version) && version > VERSION)
    throw new HexvError(`${path}: version ${version} of the format needs a newer hexv`);
  const entries =
    format === FORMAT && version === VERSION && Array.isArray(checksums)
      ? checksums.map(declarationOf)
      : [undefined];
  if (!entries.every((entry) => entry !== undefined)) throw new HexvError(`${path}: it is damaged`);
  return { size: isCount(size) ? size : undefined, checksums: entries };
}

export function writeChecksums(path: string, { size, checksums }: ChecksumFile): void {
  if (checksums.length === 0) return removeQuietly(path);
  const entries = checksums.map(({ algorithm, endian, field, range, own, fill }) => ({
    algorithm,
    endian,
    at: field.from,
    size: field.to - field.from,
    offset: range.from,
    length: range.to === Infinity ? undefined : range.to - range.from,
    own,
    fill,
  }));
  writeStateFile(
    'files',
    path,
    `${JSON.stringify({ format: FORMAT, version: VERSION, size, checksums: entries })}\n`,
  );
}
