// The labels that `-hexv-format` asks for. Each is undefined for a value that it does not fit.
import type { Integer } from '../language/integers.js';

type NumberFormat = (value: Integer, size: number) => string | undefined;
type BytesFormat = (bytes: Buffer) => string | undefined;

const SECONDS_FROM_1904 = 2_082_844_800;
const two = (value: number): string => String(value).padStart(2, '0');
const dosDate = (n: number): string => `${1980 + (n >> 9)}-${two((n >> 5) & 15)}-${two(n & 31)}`;
const dosTime = (n: number): string => `${two(n >> 11)}:${two((n >> 5) & 63)}:${two((n & 31) * 2)}`;

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** For a few bytes, this is several times as fast as Buffer's own. */
export function joinedHex(bytes: Uint8Array, separator: string, count = bytes.length): string {
  let text = count > 0 ? HEX_BYTES[bytes[0]] : '';
  for (let i = 1; i < count; i++) text += separator + HEX_BYTES[bytes[i]];
  return text;
}

function inBase(prefix: string, base: number, digitsPerByte: number): NumberFormat {
  return (value, size) =>
    `${value < 0 ? '-' : ''}${prefix}${(value < 0 ? -value : value).toString(base).padStart(size * digitsPerByte, '0')}`;
}

function timeFrom(seconds: number): string | undefined {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(/T(.*)\..*/, ' $1 UTC');
}

export const NUMBER_FORMATS: Record<string, NumberFormat | undefined> = {
  hex: inBase('0x', 16, 2),
  octal: inBase('0o', 8, 0),
  binary: inBase('0b', 2, 8),
  'unix-time': (value) => timeFrom(Number(value)),
  'mac-time': (value) => timeFrom(Number(value) - SECONDS_FROM_1904),
  'dos-date': (value) => dosDate(Number(value)),
  'dos-time': (value) => dosTime(Number(value)),
  'fixed-16.16': (value) => String(Number((Number(value) / 0x10000).toFixed(5))),
};

function uuid(bytes: Buffer): string | undefined {
  return bytes.length === 16
    ? bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    : undefined;
}

function guid(bytes: Buffer): string | undefined {
  if (bytes.length !== 16) return undefined;
  return uuid(Buffer.from([3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15].map((i) => bytes[i])));
}

function ipv6(bytes: Buffer): string | undefined {
  if (bytes.length !== 16) return undefined;
  const full = Array.from({ length: 8 }, (_, i) => bytes.readUInt16BE(2 * i).toString(16)).join(':');
  const [longest] = [...full.matchAll(/(^|:)0(:0)+(:|$)/g)].sort(
    (a, b) => b[0].split('0').length - a[0].split('0').length,
  );
  return longest ? `${full.slice(0, longest.index)}::${full.slice(longest.index + longest[0].length)}` : full;
}

function oid(bytes: Buffer): string | undefined {
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of bytes) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    arcs.push(arc);
    arc = 0n;
  }
  if (arcs.length === 0 || bytes[bytes.length - 1] >= 0x80) return undefined;
  const first = arcs[0] < 80n ? arcs[0] / 40n : 2n;
  return [first, arcs[0] - first * 40n, ...arcs.slice(1)].join('.');
}

/** An integer is given to these as it is stored. */
export const BYTES_FORMATS: Record<string, BytesFormat | undefined> = {
  fourcc: (bytes) => bytes.toString('latin1'),
  text: (bytes) => bytes.toString().replace(/\0+$/, ''),
  ipv4: (bytes) => (bytes.length === 4 ? `${bytes[0]}.${bytes[1]}.${bytes[2]}.${bytes[3]}` : undefined),
  ipv6,
  mac: (bytes) => joinedHex(bytes, ':'),
  uuid,
  guid,
  oid,
};

export const FORMAT_NAMES = [...Object.keys(NUMBER_FORMATS), ...Object.keys(BYTES_FORMATS)];
