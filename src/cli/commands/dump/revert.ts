import { Decoder } from '../../../formats/decode/decoder.js';
import { DumpReader, type DumpRun, type ReadOptions } from '../../../formats/dump/read/dump-reader.js';
import { DumpCheck } from '../../../formats/dump/read/recognise.js';
import { evaluate, parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { asUtf8 } from '../../../text/saved-text.js';
import type { ByteOutput } from '../../io/byte-output.js';
import { usesAddresses } from '../../io/open-input.js';
import { streamRuns, writeRuns, type RunReader } from '../../io/write-runs.js';
import type { DumpOptions } from './options.js';
import { Input } from '../../io/input.js';

type Options = Pick<
  DumpOptions,
  'maxGap' | 'rebase' | 'decimal' | 'bits' | 'littleEndian' | 'group' | 'columns' | 'plain' | 'include'
>;

function readOptions({ rebase, decimal, bits, littleEndian, group, columns }: Options): ReadOptions {
  return {
    rebase,
    base: decimal ? 10 : undefined,
    notation: bits ? 'bits' : littleEndian ? 'little-endian' : undefined,
    prefersFileOrder: group !== undefined,
    columns: columns === undefined ? undefined : parseCount(columns),
  };
}

function withGapAdvice<T extends Options>(options: T): T & { gapAdvice?: string } {
  return options.rebase
    ? options
    : { ...options, gapAdvice: "--rebase makes the first row's address offset 0" };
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
    const check = options.plain ? new DumpCheck() : undefined;
    for (const block of asUtf8(blocks)) {
      check?.push(block);
      decoder.push(block);
      decoder.flush();
    }
    return decoder.end();
  }
  const reader = new DumpReader(shifted, readOptions(options));
  for (const block of asUtf8(blocks)) reader.push(block);
  reader.end();
}

/** Writes the bytes of a dump in order, with zeros where it skips ahead. `write` leads to `output`. */
export function streamDump(
  input: Input,
  output: ByteOutput,
  write: (bytes: Uint8Array) => void,
  options: Options,
): void {
  streamRuns(
    input,
    (blocks, emit) => readRuns(blocks, options, 0, emit),
    output,
    write,
    withGapAdvice(options),
  );
}

/** `hexv dump -r`. */
export async function revert([path, target = '-']: string[], options: DumpOptions): Promise<number> {
  const shift = Number(evaluate(options.skip ?? '0'));
  const input = new Input(path, { text: options.text });
  const read: RunReader = (blocks, emit) => readRuns(blocks, options, shift, emit);
  if (usesAddresses(options))
    await (await import('./revert-image.js')).writeIntoImage(input, read, target, options);
  else await writeRuns(input, read, target, withGapAdvice(options));
  return 0;
}
