import type { ByteSource, Range } from '../../bytes/source.js';
import { parseCount, parseOffset } from '../../notation/number.js';
import type { InputOptions } from './input.js';
import { usesAddresses, type ImageFlags } from './open-input.js';

/** The part of a text that `-s` and `-l` choose. A text from an image is that part already. */
export function textRange({ size }: ByteSource, options: InputOptions & ImageFlags): Range {
  const { skip, length } = usesAddresses(options) ? {} : options;
  const context = { size: () => size };
  const from = skip === undefined ? 0 : Math.min(size, parseOffset(skip, context));
  return { from, to: length === undefined ? size : Math.min(size, from + parseCount(length, context)) };
}
