import type { BytesAt } from '../../../analysis/checksums/stored.js';
import { applyChange, splice } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import { addressContext, bytesAt, gapError } from '../../../images/addresses.js';
import { parseCount, parseOffset, type NumberContext } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { imageOf } from '../../io/image-input.js';
import { usesAddresses } from '../../io/open-input.js';
import { parseFill } from '../../../notation/fill.js';
import type { Options } from './command.js';
import { GAP_ADVICE } from './gaps.js';

/** A file that holds a checksum, read by offset or by address. */
export interface Subject {
  readonly context: NumberContext;
  /** What -s and -l ask for, or else everything. */
  readonly range: Range;
  /** The parts of that which have no gap. */
  readonly regions: readonly Range[];
  readonly bytesAt: BytesAt;
  /** The bytes at the place of a value, or undefined if there are none yet. */
  storedAt(field: Range): PieceTree | undefined;
  /** The file with a value put in. */
  withValue(field: Range, bytes: PieceTree): PieceTree;
}

function chosenRange({ skip, length }: Options, context: NumberContext, start: number, end: number): Range {
  const from = skip === undefined ? start : parseOffset(skip, context);
  return { from, to: length === undefined ? Math.max(from, end) : from + parseCount(length, context) };
}

function plainSubject(file: PieceTree, options: Options): Subject {
  const context = { size: () => file.size };
  const range = chosenRange(options, context, 0, file.size);
  const slice = ({ from, to }: Range): PieceTree => {
    if (to <= file.size) return file.slice(from, to);
    throw new HexvError(
      `${hexOffset(from)}..${hexOffset(to)} runs past the end of the file, ${hexOffset(file.size)}`,
    );
  };
  const storedAt = (field: Range): PieceTree | undefined =>
    field.from === file.size ? undefined : slice(field);
  return {
    context,
    range,
    regions: [range],
    bytesAt: slice,
    storedAt,
    withValue: (field, bytes) =>
      applyChange(file, [splice(file, field.from, field.from + (storedAt(field)?.size ?? 0), bytes)]),
  };
}

function imageSubject(file: PieceTree, name: string, options: Options): Subject {
  const image = imageOf(file, name, options);
  const { map } = image;
  const context = addressContext(image);
  const range = chosenRange(options, context, map.start, map.end);
  const fill = options.fill === undefined ? undefined : parseFill(options.fill);
  const stretches = map.within(range).map(({ address, size }) => ({ from: address, to: address + size }));
  return {
    context,
    range,
    regions: fill === undefined ? stretches : [range],
    bytesAt: (part) => bytesAt(image, part, { fill, advice: GAP_ADVICE }),
    storedAt: (field) => (map.gapsIn(field).length > 0 ? undefined : bytesAt(image, field)),
    withValue(field, bytes) {
      const [gap] = map.gapsIn(field);
      if (gap && field.from !== map.end && !options.extend)
        throw gapError(image, gap.from, '--extend adds bytes there');
      return applyChange(file, image.changeFor([{ address: field.from, bytes }]));
    },
  };
}

export function subjectOf(file: PieceTree, name: string, options: Options): Subject {
  return usesAddresses(options) ? imageSubject(file, name, options) : plainSubject(file, options);
}

export function requireStored(subject: Subject, field: Range): PieceTree {
  const bytes = subject.storedAt(field);
  if (!bytes)
    throw new HexvError(`the file has no value at ${hexOffset(field.from)}..${hexOffset(field.to)}`);
  return bytes;
}
