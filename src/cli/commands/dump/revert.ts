import { applyChange, splice } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf, FillSource } from '../../../bytes/source.js';
import { Decoder } from '../../../formats/decode/decoder.js';
import { DumpReader, type DumpRun } from '../../../formats/dump/dump-reader.js';
import { evaluate, parseCount } from '../../../notation/number.js';
import { ByteStore } from '../../../storage/byte-store.js';
import { HexvError } from '../../../support/errors.js';
import { GiB, hexOffset, roughSize } from '../../../support/units.js';
import { asUtf8, linesOf } from '../../../text/saved-text.js';
import { ByteOutput } from '../../io/byte-output.js';
import type { DumpOptions } from './options.js';
import { Input } from '../../io/input.js';

type Options = Pick<DumpOptions, 'maxGap' | 'skip' | 'decimal' | 'bits' | 'plain' | 'include'>;

const ZERO = Uint8Array.of(0);

/** Refuses a run that would take more filling in than the limit allows, beyond `end`. */
function gapGuard({ maxGap }: Options): (run: DumpRun, end: number) => void {
  const limit = maxGap === undefined ? GiB : parseCount(maxGap);
  return ({ offset, size, bytes }, end) => {
    const reached = offset + size - bytes.length;
    if (reached - end > limit)
      throw new HexvError(
        `the offset jumps from ${hexOffset(end)} to ${hexOffset(reached)}; --max-gap allows more than ${roughSize(limit)}`,
      );
  };
}

function readRuns(
  blocks: Iterable<Buffer>,
  options: Options,
  shift: number,
  emit: (run: DumpRun) => void,
): void {
  const shifted = (run: DumpRun): void => {
    if (run.offset + shift < 0)
      throw new HexvError(`-s puts the offset ${hexOffset(run.offset)} before the start`);
    emit({ ...run, offset: run.offset + shift });
  };
  if (options.plain || options.include) {
    let offset = 0;
    const decoder = new Decoder(options.plain ? 'hex' : 'c', (bytes) => {
      shifted({ offset, bytes, size: bytes.length });
      offset += bytes.length;
    });
    for (const block of asUtf8(blocks)) {
      decoder.push(block);
      decoder.flush();
    }
    return decoder.end();
  }
  const reader = new DumpReader(shifted, { base: options.decimal ? 10 : undefined, bits: options.bits });
  for (const lines of linesOf(blocks)) for (const line of lines) reader.line(line);
  reader.finish();
}

/** Writes the bytes of a dump in order, with zeros where it skips ahead. `write` leads to `output`. */
export function streamDump(
  input: Input,
  output: ByteOutput,
  write: (bytes: Uint8Array) => void,
  options: Options,
  shift = 0,
): void {
  const checkGap = gapGuard(options);
  const repeat = (pattern: Uint8Array, size: number): void => {
    for (const { bytes } of blocksOf(new FillSource(pattern, size))) write(bytes);
  };
  function* blocks(): Generator<Buffer> {
    for (const block of input.blocks()) {
      yield block;
      if (input.isLive) output.flush();
    }
  }
  let end = 0;
  readRuns(blocks(), options, shift, (run) => {
    if (run.offset < end)
      throw new HexvError(
        `the offset ${hexOffset(run.offset)} is behind ${hexOffset(end)}, which the rows before it reach`,
      );
    checkGap(run, end);
    if (run.offset > end) repeat(ZERO, run.offset - end);
    if (run.size === run.bytes.length) write(run.bytes);
    else repeat(run.bytes, run.size);
    end = run.offset + run.size;
  });
}

/** A file with the rows of a dump written over it, in the order in which they come. */
function patched(original: PieceTree, blocks: Iterable<Buffer>, options: Options, shift: number): PieceTree {
  const checkGap = gapGuard(options);
  const store = new ByteStore();
  let document = original;
  // Rows that follow on are gathered into one piece.
  let [offset, start] = [0, 0];
  const place = (at: number, bytes: PieceTree): void => {
    document = PieceTree.concat([
      document,
      PieceTree.of(new FillSource(ZERO, Math.max(0, at - document.size))),
    ]);
    document = applyChange(document, [splice(document, at, Math.min(document.size, at + bytes.size), bytes)]);
  };
  readRuns(blocks, options, shift, (run) => {
    const end = offset + store.size - start;
    checkGap(run, Math.max(document.size, end));
    const isRepeated = run.size > run.bytes.length;
    if (run.offset !== end || isRepeated) {
      place(offset, store.since(start));
      [offset, start] = [run.offset + (isRepeated ? run.size : 0), store.size];
    }
    if (isRepeated) place(run.offset, PieceTree.of(new FillSource(run.bytes, run.size)));
    else store.add(run.bytes);
  });
  place(offset, store.since(start));
  return document;
}

/** `hexv dump -r`. */
export async function revert([path, target = '-']: string[], options: DumpOptions): Promise<number> {
  const shift = Number(evaluate(options.skip ?? '0'));
  const input = new Input(path, { text: options.text });
  if (target === '-') {
    const output = new ByteOutput(options.force);
    streamDump(input, output, (bytes) => output.add(bytes), options, shift);
    output.end();
    return 0;
  }
  const { isStream, rewrite, writeOut } = await import('../../io/rewrite.js');
  const edit = (original: PieceTree): PieceTree => patched(original, input.blocks(), options, shift);
  await (isStream(target) ? writeOut(edit(PieceTree.empty), target) : rewrite(target, edit, true));
  return 0;
}
