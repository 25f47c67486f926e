import { HexvError } from '../support/errors.js';

/** The BYTE of `--fill`: `ff` or `0xff`. */
export function parseFill(text: string): number {
  const digits = /^(?:0x)?([\da-f]{1,2})$/i.exec(text.trim())?.[1];
  if (digits === undefined) throw new HexvError(`--fill takes one byte in hex, such as ff, not "${text}"`);
  return parseInt(digits, 16);
}
