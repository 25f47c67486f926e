import { Decoder } from '../formats/decode/decoder.js';
import { encodeInto, encoderFor } from '../formats/encode/encoders.js';
import { FORMATS } from '../formats/names.js';
import { HexvError } from '../support/errors.js';
import { chosen } from '../support/suggest.js';
import { asUtf8 } from '../text/saved-text.js';
import { ByteOutput } from './byte-output.js';
import { encodeOptions, type FormatFlags } from './format-options.js';
import { Input, type InputOptions } from './input.js';

interface Options extends InputOptions, FormatFlags {
  readonly to?: string;
  readonly lines?: boolean;
  readonly maxGap?: string;
}

const NEWLINE = Buffer.from('\n');

/** Decodes each line by itself, and calls `onLineEnd` after it. */
function decodeLines(blocks: Iterable<Buffer>, decoder: Decoder, onLineEnd: () => void): void {
  let isOpen = false;
  for (const block of blocks) {
    for (let start = 0; start < block.length;) {
      const end = block.indexOf(NEWLINE[0], start) + 1;
      decoder.push(block.subarray(start, end || block.length));
      isOpen = end === 0;
      if (!isOpen) onLineEnd();
      start = end || block.length;
    }
  }
  if (isOpen) onLineEnd();
}

export async function run([name, path]: string[], options: Options): Promise<number> {
  const format = chosen('format', name, [...FORMATS, 'dump'] as const);
  const unused = (['sep', 'upper', 'wrap', 'all'] as const).find((flag) => options[flag] !== undefined);
  if (options.to === undefined && unused) throw new HexvError(`--${unused} needs --to FORMAT`);
  if (options.lines && (format === 'dump' || options.wrap))
    throw new HexvError(`--lines does not go with ${options.wrap ? '--wrap' : 'dump'}`);
  const encoder =
    options.to === undefined
      ? undefined
      : encoderFor(chosen('format', options.to, FORMATS), encodeOptions(options));
  const input = new Input(path, options);
  const output = new ByteOutput(options.force);
  const write = (bytes: Uint8Array): void =>
    encoder ? encodeInto(encoder, bytes, (text) => output.add(text)) : output.add(bytes);
  const endText = (): void => {
    if (encoder) output.add(encoder.end());
    if (encoder || options.lines) output.add(NEWLINE);
  };
  function* blocks(beforeWait?: () => void): Generator<Buffer> {
    for (const block of asUtf8(input.blocks())) {
      yield block;
      if (!input.isLive) continue;
      beforeWait?.();
      output.flush();
    }
  }

  if (format === 'dump') {
    (await import('./undump.js')).streamDump(blocks(), write, { maxGap: options.maxGap });
    endText();
  } else if (options.lines) {
    const decoder = new Decoder(format, write);
    try {
      decodeLines(blocks(), decoder, () => {
        decoder.end();
        endText();
      });
    } finally {
      // The lines before a mistake are good.
      output.flush();
    }
  } else {
    const decoder = new Decoder(format, write);
    for (const block of blocks(() => decoder.flush())) decoder.push(block);
    decoder.end();
    endText();
  }
  output.end();
  return 0;
}
