import { Decoder } from '../../src/formats/decode/decoder.js';
import type { Format } from '../../src/formats/names.js';

/** Decodes a text that arrives `step` bytes at a time. */
export function decoded(format: Format, text: string | Buffer, step = Infinity) {
  const parts: Buffer[] = [];
  const decoder = new Decoder(format, (bytes) => parts.push(Buffer.from(bytes)));
  for (let rest = Buffer.from(text); rest.length > 0; rest = rest.subarray(step))
    decoder.push(rest.subarray(0, step));
  decoder.end();
  return Buffer.concat(parts);
}
