import { formatValue, type Algorithm } from '../../../analysis/checksums/algorithm.js';
import {
  besideField,
  describeChecksum,
  fieldOf,
  impliedEndian,
  inOrder,
  overlap,
  rightValue,
  type StoredChecksum,
} from '../../../analysis/checksums/stored.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { parseOffset } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { hexOffset, paddedOffset } from '../../../support/units.js';
import { editFile } from '../../io/edit-file.js';
import { openBytes } from '../../io/image-input.js';
import { writeAll } from '../../io/output.js';
import { finishInterruptibly } from '../../io/rewrite.js';
import type { Options } from './command.js';
import { requireStored, subjectOf, type Subject } from './subject.js';

function checksumFor(
  subject: Subject,
  algorithm: Algorithm,
  offset: string,
  options: Options,
): StoredChecksum {
  const { endian = impliedEndian(algorithm), own } = options;
  if (!endian) throw new HexvError('say in which order the bytes are stored: --endian le or --endian be');
  const at = parseOffset(offset, subject.context);
  const field = fieldOf({ algorithm, at });
  // An edge that was not asked for gives way to the value.
  const beside = besideField(subject.range, field);
  const isAsked = beside.from === subject.range.from ? options.length : (options.skip ?? options.length);
  const range = own || isAsked !== undefined ? subject.range : beside;
  if (overlap(range, field) && !own) {
    throw new HexvError(
      `the value at ${hexOffset(at)} would lie within the range that it covers, ${hexOffset(range.from)}..${hexOffset(range.to)}`,
      {
        details: ['Choose the range with -s and -l, or say how its own bytes count: --own skip, zero or ff.'],
      },
    );
  }
  return { algorithm, at, endian, range, own };
}

/** The keys that describe a stored checksum in JSON. */
export function factsOf({ algorithm, at, endian, range, own }: StoredChecksum): object {
  return { algorithm: algorithm.name, at, endian, offset: range.from, length: range.to - range.from, own };
}

/** Compares the right value with the stored one. The line words that for --put or --verify. */
function compare(
  checksum: StoredChecksum,
  value: Buffer,
  stored: PieceTree | undefined,
  { put, json }: Options,
): { isRight: boolean; line: string } {
  const { algorithm, at, endian } = checksum;
  const old = stored && inOrder(readRange(stored, 0, stored.size), endian);
  const isRight = old?.equals(value) ?? false;
  const right = formatValue(algorithm, value);
  // A wrong value may have bits above those of the algorithm.
  const found = isRight ? right : old?.toString('hex');
  if (json)
    return {
      isRight,
      line: JSON.stringify({ ...factsOf(checksum), value: right, stored: found ?? null, wasRight: isRight }),
    };
  const change =
    put === undefined ? `${found}, but should be ${right}` : found ? `${found} -> ${right}` : right;
  const line = `${paddedOffset(at)}: ${describeChecksum(checksum, hexOffset)}: ${isRight ? `${right} is right` : change}`;
  return { isRight, line };
}

export async function put(
  path = '-',
  algorithm: Algorithm,
  offset: string,
  options: Options,
): Promise<number> {
  if (options.text !== undefined) throw new HexvError('--put needs a file or standard input, not -t');
  let report = '';
  function* withChecksum(file: PieceTree): Job<PieceTree> {
    const subject = subjectOf(file, path, options);
    const checksum = checksumFor(subject, algorithm, offset, options);
    const field = fieldOf(checksum);
    const stored = subject.storedAt(field);
    const value = yield* rightValue(subject.bytesAt, checksum);
    const { isRight, line } = compare(checksum, value, stored, options);
    report = line;
    return isRight ? file : subject.withValue(field, PieceTree.from(inOrder(value, checksum.endian)));
  }
  writeAll(await editFile(path, withChecksum, options), `${report}\n`);
  return 0;
}

export async function verify(
  path: string | undefined,
  algorithm: Algorithm,
  offset: string,
  options: Options,
): Promise<number> {
  const { name, bytes } = openBytes(path, options);
  const subject = subjectOf(bytes, name, options);
  const checksum = checksumFor(subject, algorithm, offset, options);
  const stored = requireStored(subject, fieldOf(checksum));
  const value = await finishInterruptibly(rightValue(subject.bytesAt, checksum));
  const { isRight, line } = compare(checksum, value, stored, options);
  writeAll(1, `${line}\n`);
  return isRight ? 0 : 1;
}
