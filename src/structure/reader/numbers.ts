// Integers that are stored as text, or in a varying number of bytes.
import { narrow, parseInteger, type Integer } from '../language/integers.js';
import { Fault } from './fault.js';
import type { Stream } from './stream.js';

export const TEXT_BASES: Record<string, number> = { octal: 8, decimal: 10, hex: 16 };
export const VARYING = ['uleb128', 'sleb128', 'ebml', 'ebml-id', 'der', 'sqlite'];

export function readTextNumber(bytes: Buffer, form: string): Integer {
  // GNU tar stores what octal cannot hold in base 256, marked by the top bit.
  if (form === 'octal' && bytes[0] >= 0x80)
    return narrow(BigInt.asIntN(bytes.length * 8 - 1, BigInt(`0x${bytes.toString('hex')}`)));
  const digits = bytes
    .toString('latin1')
    .replace(/\0[^]*/, '')
    .trim();
  const value = digits ? parseInteger(digits, TEXT_BASES[form]) : 0;
  if (value === undefined) throw new Fault(`"${digits}" is not a number in ${form}`);
  return value;
}

export function readVarying(io: Stream, start: number, form: string): { value: Integer; size: number } {
  let size = 0;
  const next = (): number => io.integer(start + size++, 1, false, false) as number;
  const more = (high: number, count: number): bigint => {
    let value = BigInt(high);
    while (count-- > 0) value = (value << 8n) | BigInt(next());
    return value;
  };
  let byte = next();
  if (byte < 0x80 && (form === 'uleb128' || form === 'der' || form === 'sqlite'))
    return { value: byte, size };
  let value = BigInt(byte & 0x7f);
  if (form === 'der') value = byte === 0x80 ? -1n : more(0, byte & 0x7f);
  else if (form === 'sqlite') {
    while (byte >= 0x80 && size < 8) value = (value << 7n) | BigInt((byte = next()) & 0x7f);
    if (byte >= 0x80) value = BigInt.asIntN(64, (value << 8n) | BigInt(next()));
  } else if (form.startsWith('ebml')) {
    if (byte === 0) throw new Fault('an EBML number cannot begin with a zero byte');
    value = more(byte, Math.clz32(byte) - 24);
    if (form === 'ebml') value = BigInt.asUintN(7 * size, value);
    if (form === 'ebml' && value === (1n << BigInt(7 * size)) - 1n) value = -1n;
  } else {
    while (byte >= 0x80) {
      if (size === 19) throw new Fault('a LEB128 number runs past 128 bits');
      value |= BigInt((byte = next()) & 0x7f) << BigInt(7 * (size - 1));
    }
    if (form === 'sleb128') value = BigInt.asIntN(7 * size, value);
  }
  return { value: narrow(value), size };
}
