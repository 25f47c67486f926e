import type { EncodeOptions } from '../../formats/encode/encoder.js';
import { parseCount } from '../../notation/number.js';

export interface FormatFlags {
  readonly sep?: string;
  readonly upper?: boolean;
  readonly wrap?: string;
  readonly all?: boolean;
  readonly force?: boolean;
}

export function encodeOptions({ sep, upper, wrap, all }: FormatFlags): EncodeOptions {
  return { sep, upper, all, wrap: wrap === undefined ? undefined : parseCount(wrap) };
}
