// Writes runs of bytes that each have an offset, such as the rows of a dump, to a pipe, a device or a file.
import { fstatSync } from 'node:fs';
import { applyChange, splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, FillSource } from '../../bytes/source.js';
import { parseCount } from '../../notation/number.js';
import { ByteStore } from '../../storage/byte-store.js';
import { isZeroFill } from '../../storage/sectors.js';
import { HexvError, ignoreErrors } from '../../support/errors.js';
import { isOpenForUpdate, writePosition } from '../../support/platform/seeking.js';
import { GiB, hexOffset, MiB, roughSize } from '../../support/units.js';
import { ByteOutput } from './byte-output.js';
import type { Input } from './input.js';
import { warn } from './report.js';
import { SeekingOutput } from './seeking-output.js';
import { isStream, withStream, writeDocument } from './streams.js';

/** `size` bytes at `offset`. If `bytes` is shorter than that, it repeats. */
export interface Run {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly size: number;
}

/** Turns the blocks of an input into runs. */
export type RunReader = (blocks: Iterable<Buffer>, emit: (run: Run) => void) => void;

interface Options {
  readonly maxGap?: string;
  readonly force?: boolean;
  /** How to do without a gap before the first run. If it is given, a large one gets a note. */
  readonly gapAdvice?: string;
}

const ZERO = Uint8Array.of(0);

/** Refuses a run that would take more filling in than the limit allows, beyond `end`. */
function gapGuard({ maxGap, gapAdvice }: Options): (run: Run, end: number) => void {
  const limit = maxGap === undefined ? GiB : parseCount(maxGap);
  let isFirst = true;
  return ({ offset, size, bytes }, end) => {
    const reached = offset + size - bytes.length;
    if (reached - end > limit)
      throw new HexvError(
        `the offset jumps from ${hexOffset(end)} to ${hexOffset(reached)}; --max-gap allows more than ${roughSize(limit)}`,
        { details: gapAdvice ? [`${gapAdvice}.`] : [] },
      );
    if (isFirst && gapAdvice && offset - end > MiB)
      warn(
        `${roughSize(offset - end)} of zeros come before the first row, at ${hexOffset(offset)}; ${gapAdvice}`,
      );
    isFirst = false;
  };
}

/** The input's blocks. While another program is still writing them, the output keeps up. */
function* blocksFlushing(input: Input, output: ByteOutput): Generator<Buffer> {
  for (const block of input.blocks()) {
    yield block;
    if (input.isLive) output.flush();
  }
}

/** Writes runs in order, with zeros where they skip ahead. `write` leads to `output`. */
export function streamRuns(
  input: Input,
  read: RunReader,
  output: ByteOutput,
  write: (bytes: Uint8Array) => void,
  options: Options,
): void {
  const checkGap = gapGuard(options);
  const repeat = (pattern: Uint8Array, size: number): void => {
    for (const { bytes } of blocksOf(new FillSource(pattern, size))) write(bytes);
  };
  let end = 0;
  read(blocksFlushing(input, output), (run) => {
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

/** Reads every run, for a target of `size` bytes. Runs that follow on become one piece. */
export function gather(input: Input, read: RunReader, size: number, options: Options): [number, PieceTree][] {
  const checkGap = gapGuard(options);
  const store = new ByteStore();
  const pieces: [offset: number, bytes: PieceTree][] = [];
  let [offset, start, reach] = [0, 0, size];
  read(input.blocks(), (run) => {
    checkGap(run, reach);
    reach = Math.max(reach, run.offset + run.size);
    const isRepeated = run.size > run.bytes.length;
    if (run.offset !== offset + store.size - start || isRepeated) {
      pieces.push([offset, store.since(start)]);
      [offset, start] = [run.offset + (isRepeated ? run.size : 0), store.size];
    }
    if (isRepeated)
      pieces.push([run.offset, PieceTree.of(new FillSource(Uint8Array.from(run.bytes), run.size))]);
    else store.add(run.bytes);
  });
  return [...pieces, [offset, store.since(start)]];
}

/** A file with the runs written over it, in the order in which they come. */
function patched(original: PieceTree, input: Input, read: RunReader, options: Options): PieceTree {
  return gather(input, read, original.size, options).reduce((document, [at, bytes]) => {
    const padding = PieceTree.of(new FillSource(ZERO, Math.max(0, at - document.size)));
    const padded = PieceTree.concat([document, padding]);
    return applyChange(padded, [splice(padded, at, Math.min(padded.size, at + bytes.size), bytes)]);
  }, original);
}

function writePiece(output: SeekingOutput, offset: number, piece: PieceTree): void {
  const [first] = piece.pieces();
  const isZeros = first !== undefined && isZeroFill(first.source);
  // Zeros past the end of a file need no writing.
  const to = isZeros ? Math.min(piece.size, output.reach - offset) : piece.size;
  for (const block of blocksOf(piece, { from: 0, to })) output.writeAt(offset + block.offset, block.bytes);
  output.writeAt(offset + piece.size, new Uint8Array(0));
}

function seekAndWrite(input: Input, read: RunReader, output: SeekingOutput, options: Options): void {
  if (output.holdsData) {
    // A mistake on the last line must not leave the target half patched.
    for (const [offset, piece] of gather(input, read, output.reach, options))
      writePiece(output, offset, piece);
  } else {
    const checkGap = gapGuard(options);
    read(blocksFlushing(input, output), (run) => {
      checkGap(run, output.reach === Infinity ? run.offset : output.reach);
      if (run.size === run.bytes.length) output.writeAt(run.offset, run.bytes);
      else writePiece(output, run.offset, PieceTree.of(new FillSource(run.bytes, run.size)));
    });
  }
  output.end();
}

/** Where the system does not say how far an output has got, a gap can be neither sought over nor zeroed. */
function refusingGaps(read: RunReader, fd: number): RunReader {
  const stats = ignoreErrors(() => fstatSync(fd));
  const holdsData = stats?.isBlockDevice() || (stats?.isFile() && isOpenForUpdate(fd));
  if (!holdsData || writePosition(fd) !== undefined) return read;
  let end = 0;
  return (blocks, emit) =>
    read(blocks, (run) => {
      if (run.offset > end)
        throw new HexvError('cannot seek in standard output on this system; name the file after the dump');
      end = run.offset + run.size;
      emit(run);
    });
}

/** Writes the runs of an input to `target`, which is `-` for standard output. It seeks wherever it can. */
export async function writeRuns(
  input: Input,
  read: RunReader,
  target: string,
  options: Options,
): Promise<void> {
  if (!isStream(target)) {
    const { rewrite } = await import('./rewrite.js');
    return rewrite(target, (original) => patched(original, input, read, options), true);
  }
  withStream(target, (fd, isInherited) => {
    const seeking = SeekingOutput.on(fd, isInherited);
    if (seeking) return seekAndWrite(input, read, seeking, options);
    const reader = refusingGaps(read, fd);
    // A named output takes the runs in any order, so it waits for the last.
    if (target !== '-')
      return writeDocument(fd, patched(PieceTree.empty, input, reader, options), options.force);
    const output = new ByteOutput(options.force);
    streamRuns(input, reader, output, (bytes) => output.add(bytes), options);
    output.end();
  });
}
