import { Decoder } from '../../../formats/decode/decoder.js';
import { DumpReader, type DumpRun } from '../../../formats/dump/dump-reader.js';
import { evaluate } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { asUtf8, linesOf } from '../../../text/saved-text.js';
import type { ByteOutput } from '../../io/byte-output.js';
import { streamRuns, writeRuns } from '../../io/write-runs.js';
import type { DumpOptions } from './options.js';
import { Input } from '../../io/input.js';

type Options = Pick<DumpOptions, 'maxGap' | 'skip' | 'decimal' | 'bits' | 'plain' | 'include'>;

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
  streamRuns(input, (blocks, emit) => readRuns(blocks, options, shift, emit), output, write, options);
}

/** `hexv dump -r`. */
export async function revert([path, target = '-']: string[], options: DumpOptions): Promise<number> {
  const shift = Number(evaluate(options.skip ?? '0'));
  const input = new Input(path, { text: options.text });
  await writeRuns(input, (blocks, emit) => readRuns(blocks, options, shift, emit), target, options);
  return 0;
}
