import { Decoder } from '../../../formats/decode/decoder.js';
import { DumpCheck } from '../../../formats/dump/read/recognise.js';
import { encodeInto, encoderFor } from '../../../formats/encode/encoders.js';
import { FORMATS } from '../../../formats/names.js';
import { HexvError } from '../../../support/errors.js';
import { parseChoice } from '../../../support/suggest.js';
import { MiB } from '../../../support/units.js';
import { SavedText } from '../../../text/saved-text.js';
import { ByteOutput } from '../../io/byte-output.js';
import { encodeOptions } from '../../options/format.js';
import { openInput } from '../../io/open-input.js';
import type { Options } from './command.js';

const NEWLINE = Buffer.from('\n');

interface TextReader {
  push(block: Buffer): void;
  end(): void;
}

/** Gives each line to the decoder as a text of its own. */
function byLines(decoder: Decoder, endText: () => void): TextReader {
  let isOpen = false;
  const endLine = (): void => {
    decoder.end();
    endText();
  };
  return {
    push(block) {
      for (let start = 0; start < block.length;) {
        const end = block.indexOf(NEWLINE[0], start) + 1;
        decoder.push(block.subarray(start, end || block.length));
        isOpen = end === 0;
        if (!isOpen) endLine();
        start = end || block.length;
      }
    },
    end: () => void (isOpen && endLine()),
  };
}

function asWhole(decoder: Decoder, endText: () => void, isLive: boolean): TextReader {
  return {
    push(block) {
      decoder.push(block);
      if (isLive) decoder.flush();
    },
    end() {
      decoder.end();
      endText();
    },
  };
}

export async function run([name, path]: string[], options: Options): Promise<number> {
  const format = parseChoice('format', name, [...FORMATS, 'dump'] as const);
  const unused = (['sep', 'upper', 'wrap', 'all'] as const).find((flag) => options[flag] !== undefined);
  if (options.to === undefined && unused) throw new HexvError(`--${unused} needs --to FORMAT`);
  if (options.lines && (format === 'dump' || options.wrap))
    throw new HexvError(`--lines does not go with ${options.wrap ? '--wrap' : 'dump'}`);
  if (options.rebase && format !== 'dump') throw new HexvError('--rebase goes only with dump');
  const encoder =
    options.to === undefined
      ? undefined
      : encoderFor(parseChoice('format', options.to, FORMATS), encodeOptions(options));
  const input = await openInput(path, options);
  const output = new ByteOutput(options.force);
  const write = (bytes: Uint8Array): void =>
    encoder ? encodeInto(encoder, bytes, (text) => output.add(text)) : output.add(bytes);
  const endText = (): void => {
    if (encoder) output.add(encoder.end());
    if (encoder || options.lines) output.add(NEWLINE);
  };

  if (format === 'dump') {
    (await import('../dump/revert.js')).streamDump(input, output, write, {
      maxGap: options.maxGap,
      rebase: options.rebase,
    });
    endText();
  } else {
    const decoder = new Decoder(format, write);
    const reader = options.lines ? byLines(decoder, endText) : asWhole(decoder, endText, input.isLive);
    const text = new SavedText();
    const check = format === 'hex' ? new DumpCheck() : undefined;
    try {
      await input.feed(
        Array.from({ length: 4 }, () => Buffer.allocUnsafe(MiB)),
        (block) => {
          const converted = text.convert(block);
          check?.push(converted);
          reader.push(converted);
          if (block.length === 0) reader.end();
          else if (input.isLive) output.flush();
          return block.length > 0;
        },
      );
    } finally {
      // The lines before a mistake are good.
      if (options.lines) output.flush();
    }
  }
  output.end();
  return 0;
}
