// Checks and repairs a whole file, for `hexv lint` and the editor alike.
import { isUtf8 } from 'node:buffer';
import type { PieceTree } from '../bytes/piece-tree.js';
import { asBuffer, blocksOf, MemorySource, readRange, type ByteSource, type Range } from '../bytes/source.js';
import { ByteStore } from '../storage/byte-store.js';
import type { Job } from '../support/job.js';
import { KiB, MiB } from '../support/units.js';
import { utf8, type Encoding } from '../text/encoding.js';
import { isTablePath } from '../text/character-table/read.js';
import { chooseEncoding, encodeText } from '../text/encodings.js';
import type { Finding } from '../text/suspicious/finding.js';
import {
  decodeSample,
  guessLegacyEncoding,
  guessWideEncoding,
  looksBinary,
  tallyUtf8,
} from '../text/suspicious/guess-encoding.js';
import { SuspicionScanner, type ScanOptions } from '../text/suspicious/scanner.js';
import { WIDE_ENCODINGS } from '../text/wide-encodings.js';

const HEAD = 64 * KiB;
/** Small enough for the editor to read keys in between. */
const BLOCK = 64 * KiB;

/** What a file turns out to be. Text with a NUL may be data, so it is checked but never repaired. */
export type Survey =
  | { readonly kind: 'text'; readonly encoding: Encoding; readonly hasNul: boolean }
  | { readonly kind: 'foreign'; readonly finding: Finding }
  | { readonly kind: 'binary' };

export interface LintOptions extends Pick<ScanOptions, 'path' | 'ignored' | 'isExhaustive'> {
  /** Only findings that lie within it are reported. */
  readonly range?: Range;
}

/** A range of bytes, not copied if they are in memory already. */
function bytesOf(source: ByteSource, from: number, to: number): Buffer {
  return source instanceof MemorySource
    ? asBuffer(source.bytes).subarray(from, to)
    : readRange(source, from, to);
}

/** Gives the start of a text, for the scanner to tell its scripts by. */
function headOf(source: ByteSource, encoding: Encoding): () => string {
  return () => decodeSample(bytesOf(source, 0, HEAD), encoding);
}

function foreign(
  name: string | undefined,
  lack: string,
  place = { offset: 0, length: 1, line: 1, column: 1 },
): Survey {
  const message = name
    ? `likely ${name}${lack}; --encoding ${name} reads it so`
    : 'not UTF-8, nor any encoding that hexv can guess';
  return { kind: 'foreign', finding: { ...place, kind: 'encoding', name: message } };
}

function* placeOf(source: ByteSource, offset: number): Job<{ line: number; column: number }> {
  let [line, column] = [1, 1];
  for (const block of blocksOf(source, { from: 0, to: offset })) {
    for (const byte of block.bytes) {
      if (byte === 0x0a) line++;
      column = byte === 0x0a ? 1 : byte >> 6 === 2 ? column : column + 1;
    }
    yield { done: block.offset, total: source.size };
  }
  return { line, column };
}

/** Decides whether a file is text, and in what encoding. `named` is one that the user has chosen. */
export function* surveyText(source: ByteSource, named?: string): Job<Survey> {
  // A character table is for the text within a ROM.
  if (named !== undefined && isTablePath(named)) return { kind: 'binary' };
  const head = bytesOf(source, 0, HEAD);
  const encoding =
    named === undefined && head[0] > 0 && head[0] < 0xfe ? utf8 : chooseEncoding(named, () => head);
  if (WIDE_ENCODINGS.includes(encoding))
    return decodeSample(head.subarray(0, 8000), encoding).includes('\0')
      ? { kind: 'binary' }
      : { kind: 'text', encoding, hasNul: false };

  let [hasNul, valid, invalid, firstInvalid] = [false, 0, 0, -1];
  for (let from = 0; from < source.size;) {
    let block = bytesOf(source, from, from + MiB + 3);
    let end = Math.min(MiB, block.length);
    while (end < block.length && block[end] >> 6 === 2) end++;
    block = block.subarray(0, end);
    const isValid = isUtf8(block);
    hasNul ||= block.includes(0);
    if (from === 0 && (hasNul || !isValid)) {
      const wide = head.includes(0) && guessWideEncoding(head);
      if (wide) return foreign(wide.name, ' with no byte-order mark');
      if (looksBinary(head, isValid)) return { kind: 'binary' };
    }
    if (!isValid && encoding === utf8) {
      const tally = tallyUtf8(block);
      if (firstInvalid < 0) firstInvalid = from + tally.firstInvalid;
      [valid, invalid] = [valid + tally.valid, invalid + tally.invalid];
    }
    yield { done: (from += end), total: source.size };
  }
  if (invalid <= valid) return { kind: 'text', encoding, hasNul };

  const sample = bytesOf(source, Math.max(0, firstInvalid - 80), firstInvalid + HEAD);
  // A single stray byte shows an encoding only where a letter or a quote could be.
  const stray = bytesOf(source, firstInvalid, firstInvalid + 2);
  if (invalid === 1 && (stray[0] > 0xfc || stray.length < 2 || stray[1] > 0x7f))
    return { kind: 'text', encoding, hasNul };
  const place = { offset: firstInvalid, length: 1, ...(yield* placeOf(source, firstInvalid)) };
  return foreign(guessLegacyEncoding(sample), ', not UTF-8', place);
}

/** Reports what is suspicious in a file, in order. */
export function* lintText(
  source: ByteSource,
  survey: Survey,
  options: LintOptions,
  report: (finding: Finding) => void,
): Job {
  if (survey.kind === 'foreign' && !options.ignored?.has('encoding')) report(survey.finding);
  if (survey.kind !== 'text') return;
  const { encoding, hasNul } = survey;
  const { from, to } = options.range ?? { from: 0, to: source.size };
  const scanner = new SuspicionScanner(
    { ...options, encoding, head: headOf(source, encoding) },
    (finding) => {
      const { offset, length, partner = offset } = finding;
      if (offset + length <= from || offset >= to) return;
      const isWithin = Math.min(offset, partner) >= from && offset + length <= to && partner < to;
      report(isWithin && !hasNul ? finding : { ...finding, fix: undefined });
    },
  );
  // Bytes in memory go in at once, which spares most files the lexer. A range needs the rest of its last line.
  const step = source instanceof MemorySource ? MiB : BLOCK;
  const end = Math.min(source.size, to + BLOCK);
  for (let offset = 0; offset < end; offset += step) {
    scanner.add(bytesOf(source, offset, offset + step), offset + step >= source.size);
    yield { done: offset, total: end };
  }
}

export interface Repaired {
  readonly document: PieceTree;
  readonly repairs: number;
}

/** A file with each sure repair made and all other bytes as they were, in constant memory. */
export function* repairText(source: ByteSource, survey: Survey, options: LintOptions): Job<Repaired> {
  const store = new ByteStore();
  let [copied, repairs] = [0, 0];
  const copyUpTo = (to: number): void => {
    for (const { bytes } of blocksOf(source, { from: copied, to })) store.add(bytes);
  };
  yield* lintText(source, survey, options, ({ offset, length, fix }) => {
    if (fix === undefined || survey.kind !== 'text' || offset < copied) return;
    copyUpTo(offset);
    store.add(encodeText(fix, survey.encoding));
    copied = offset + length;
    repairs++;
  });
  copyUpTo(source.size);
  return { document: store.since(0), repairs };
}
