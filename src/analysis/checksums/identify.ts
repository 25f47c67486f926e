// Finds the algorithm, byte order and range that give a stored value. docs/checksums.md has the method.
import { readRange, type Range } from '../../bytes/source.js';
import { OWN_BYTES, type Endian, type OwnBytes } from '../../notation/checksum.js';
import { HexvError } from '../../support/errors.js';
import { withProgress, type Job } from '../../support/job.js';
import { KiB, MiB, plural, withCommas } from '../../support/units.js';
import { sizeOf, type Algorithm } from './algorithm.js';
import { checksumOf } from './compute.js';
import { allAlgorithms } from './index.js';
import { coveredBytes, inOrder, overlap, type BytesAt, type StoredChecksum } from './stored.js';

const BLOCK = 256 * KiB;
const FURTHEST = 16 * MiB;
const KEPT_OF_A_SCAN = 3;
/** A usual range that is this unlikely to match by chance ends the search. */
const CONVINCING = 1e-5;
/** These give what their little-endian twins do, in the other byte order. */
const MIRRORS = ['xor16be', 'xor32be'];

export interface Match extends StoredChecksum {
  /** How many matches as plain as this one a random value would have. */
  readonly expectedByChance: number;
}

export interface Question {
  readonly bytesAt: BytesAt;
  /** Where the value is. */
  readonly field: Range;
  /** The stretches, with no gaps, in which to look. */
  readonly regions: readonly Range[];
  readonly algorithm?: Algorithm;
  readonly endian?: Endian;
}

const lengthOf = ({ from, to }: Range): number => to - from;

export function chanceOf({ expectedByChance }: Match): number {
  return -Math.expm1(-expectedByChance);
}

/** `1 in 40,000 by chance`. */
export function describeChance(match: Match): string {
  const odds = 1 / chanceOf(match);
  if (odds < 2) return 'probably chance';
  return odds > 1e12
    ? 'not by chance'
    : `1 in ${withCommas(Number(Math.round(odds).toPrecision(2)))} by chance`;
}

function algorithmsFor({ field, algorithm }: Question): Algorithm[] {
  const size = lengthOf(field);
  if (algorithm && sizeOf(algorithm) !== size)
    throw new HexvError(`${algorithm.name} takes ${plural(sizeOf(algorithm), 'byte')}, not ${size}`);
  if (algorithm) return [algorithm];
  const fitting = allAlgorithms().filter((other) => sizeOf(other) === size && !MIRRORS.includes(other.name));
  if (fitting.length === 0)
    throw new HexvError(`no checksum takes ${plural(size, 'byte')}; give just the stored value`);
  return fitting;
}

/** The parts of the regions on either side of the field. */
function partsBeside({ field, regions }: Question): Range[] {
  return regions
    .flatMap(({ from, to }) => [
      { from, to: Math.min(to, field.from) },
      { from: Math.max(from, field.to), to },
    ])
    .filter((part) => lengthOf(part) > 0);
}

function usualRanges(question: Question): { range: Range; own?: OwnBytes }[] {
  const { field, regions } = question;
  const isOnBothSides = (range: Range): boolean => range.from < field.from && field.to < range.to;
  return [
    ...partsBeside(question).map((range) => ({ range })),
    ...regions
      .filter((range) => overlap(range, field) && lengthOf(range) > lengthOf(field))
      .flatMap((range) =>
        OWN_BYTES.filter((own) => own !== 'skip' || isOnBothSides(range)).map((own) => ({ range, own })),
      ),
  ];
}

/** The largest power of two that divides a number. */
function alignmentOf(value: number): number {
  let alignment = 1;
  while (alignment < FURTHEST && value % (2 * alignment) === 0) alignment *= 2;
  return alignment;
}

/** A range and how far down the list of plain ones it comes. */
interface Ranked {
  readonly range: Range;
  readonly rank: number;
}

/** Holds one end of `part` still and tries every place for the other, as far as `reach`. Returns the plainest. */
function* scan(
  { bytesAt, field }: Question,
  scanner: ReturnType<NonNullable<Algorithm['scanner']>>,
  part: Range,
  backwards: boolean,
  reach: number,
): Job<Ranked[]> {
  const span = Math.min(lengthOf(part), reach);
  const found: Ranked[] = [];
  let previous = { length: -Infinity, best: undefined as Ranked | undefined };
  const onMatch = (length: number): void => {
    // The whole part is a usual range, and a sum of one word is only a copy of it.
    if (length === lengthOf(part) || length <= lengthOf(field)) return;
    const edge = backwards ? part.to - length : part.from + length;
    const range = backwards ? { from: edge, to: part.to } : { from: part.from, to: edge };
    // A range is plain if it is short, leaves out little, or has a round edge or length.
    const rank = Math.min(
      length,
      lengthOf(part) - length,
      span / alignmentOf(edge),
      span / alignmentOf(length),
    );
    // A sum stays the same over zeros, and all those ranges count as one.
    const rival = length - previous.length <= 4 ? previous.best : undefined;
    previous = { length, best: rival && rival.rank <= rank ? rival : { range, rank } };
    if (previous.best === rival) return;
    const kept = [...found.filter((other) => other !== rival), previous.best as Ranked];
    found.splice(0, Infinity, ...kept.sort((a, b) => a.rank - b.rank).slice(0, KEPT_OF_A_SCAN));
  };
  for (let done = 0; done < span; done += BLOCK) {
    const size = Math.min(BLOCK, span - done);
    const from = backwards ? part.to - done - size : part.from + done;
    scanner(readRange(bytesAt({ from, to: from + size }), 0, size), (count) => onMatch(done + count));
    yield { done, total: span };
  }
  return found;
}

/** The matches, least likely by chance first. */
export function* identify(question: Question): Job<Match[]> {
  const { bytesAt, field } = question;
  const algorithms = algorithmsFor(question);
  const stored = readRange(bytesAt(field), 0, lengthOf(field));
  if (stored.length > 1 && /^(?:0+|f+)$/.test(stored.toString('hex')))
    throw new HexvError(
      `the stored value is all ${stored.toString('hex', 0, 1)}, so it is blank rather than a checksum`,
    );
  const orders: Endian[] = stored.length === 1 ? ['be'] : question.endian ? [question.endian] : ['le', 'be'];
  const [usual, parts] = [usualRanges(question), partsBeside(question)];

  const matches: Match[] = [];
  const add = (checksum: StoredChecksum, rangesAsPlain: number): void => {
    const { algorithm, range } = checksum;
    const values = Math.min(2 ** algorithm.bits, algorithm.spread?.(lengthOf(range)) ?? Infinity);
    matches.push({
      ...checksum,
      expectedByChance: (algorithms.length * orders.length * rangesAsPlain) / values,
    });
  };
  const sorted = (): Match[] => matches.sort((a, b) => a.expectedByChance - b.expectedByChance);
  const total = 2 * algorithms.length;

  for (const [done, algorithm] of algorithms.entries()) {
    for (const place of usual) {
      const checksum = { ...place, algorithm, at: field.from, endian: orders[0] };
      const bytes = coveredBytes(bytesAt, checksum);
      if (bytes.size % (algorithm.wordSize ?? 1) !== 0) continue;
      const value = yield* withProgress(checksumOf(algorithm, bytes), { done, total });
      for (const endian of orders)
        if (inOrder(value, endian).equals(stored)) add({ ...checksum, endian }, usual.length);
    }
  }
  if (sorted()[0]?.expectedByChance < CONVINCING) return matches;

  // Further than this, a short value would match by chance hundreds of times.
  const reach = Math.min(FURTHEST, 64 * 256 ** stored.length);
  for (const [index, algorithm] of algorithms.entries()) {
    for (const endian of orders) {
      for (const [part, backwards] of parts.flatMap((part) => [
        [part, false] as const,
        [part, true] as const,
      ])) {
        const scanner = algorithm.scanner?.(inOrder(stored, endian).readUIntBE(0, stored.length), backwards);
        if (!scanner) continue;
        const progress = { done: algorithms.length + index, total };
        // Each part is scanned from two ends, and there are four ways to be plain.
        for (const { range, rank } of yield* withProgress(
          scan(question, scanner, part, backwards, reach),
          progress,
        ))
          add(
            { algorithm, at: field.from, endian, range },
            usual.length + parts.length * 2 * 4 * Math.max(1, rank),
          );
      }
    }
  }
  return sorted();
}
