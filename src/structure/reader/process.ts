import { FlacDecoder } from '../decoders/flac.js';
import { Lzma2Decoder } from '../decoders/lzma2.js';
import { ZlibDecoder } from '../decoders/zlib.js';
import { ZstdDecoder } from '../decoders/zstd.js';
import { bytesOf, integerOf, type Value } from '../language/values.js';
import { isInteger } from '../language/integers.js';
import { Fault } from './fault.js';
import { Inflated } from './inflate.js';
import { Stream } from './stream.js';

/** How many arguments each `process` takes. */
export const PROCESSES: Record<string, number> = {
  zlib: 0,
  deflate: 0,
  zstd: 0,
  lzma2: 1,
  flac: 1,
  xor: 1,
  rol: 1,
  ror: 1,
};

function mapped(input: Stream, change: (byte: number, position: number) => number): Stream {
  return Stream.of({
    size: input.size,
    read(target, position) {
      input.read(target, position);
      for (let i = 0; i < target.length; i++) target[i] = change(target[i], position + i);
    },
  });
}

/** What a `process` makes of some bytes. Nothing is worked out until it is read. */
export function processed(input: Stream, name: string, argument: Value): Stream {
  if (!Object.hasOwn(PROCESSES, name)) {
    const fault = new Fault(
      `hexv cannot run the process "${name}"; it has ${Object.keys(PROCESSES).join(', ')}`,
    );
    return Stream.of({ size: 0, read: () => {}, fault }).slice(0, 0, fault);
  }
  if (name === 'zlib' || name === 'deflate')
    return Stream.of(new Inflated(input, () => new ZlibDecoder(input, name === 'deflate')));
  if (name === 'zstd') return Stream.of(new Inflated(input, () => new ZstdDecoder(input)));
  if (name === 'lzma2')
    return Stream.of(new Inflated(input, () => new Lzma2Decoder(input, Number(integerOf(argument)))));
  if (name === 'flac')
    return Stream.of(new Inflated(input, () => new FlacDecoder(input, Number(integerOf(argument)))));
  if (name === 'xor') {
    const key = isInteger(argument) ? [Number(BigInt(argument) & 0xffn)] : bytesOf(argument);
    if (key.length === 0) throw new Fault('the key of xor is empty');
    return mapped(input, (byte, position) => byte ^ key[position % key.length]);
  }
  const left = ((name === 'rol' ? 1 : -1) * Number(integerOf(argument))) & 7;
  return mapped(input, (byte) => (byte << left) | (byte >> (8 - left)));
}
