// Reads the labels of tree/formats.ts back. Each reader is undefined for text that is not in its form.
import { isIPv4, isIPv6 } from 'node:net';
import { HexvError } from '../../support/errors.js';

const SECONDS_FROM_1904 = 2_082_844_800;
const DATE = /^(\d{4})-(\d\d?)-(\d\d?)/;
const MOMENT = /^(?:[ T](\d\d?):(\d\d)(?::(\d\d))?)? ?(?:UTC|Z|([+-]\d\d):?([0-5]\d))?$/i;

/** Seconds since 1970. A time with no zone is in UTC, as the tree shows it. */
function parseMoment(text: string): number | undefined {
  const date = DATE.exec(text);
  if (!date) return undefined;
  const time = MOMENT.exec(text.slice(date[0].length));
  const parts = [...date.slice(1), ...(time?.slice(1, 4) ?? [])].map((part) => Number(part ?? 0));
  const [year, month, day, hour, minute, second] = parts;
  const moment = new Date(0);
  moment.setUTCFullYear(year, month - 1, day);
  if (!time || moment.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59)
    throw new HexvError(`there is no such time as ${text}; write it like 2024-12-31 23:59:00 UTC`);
  const [zoneHours = '0', zoneMinutes = '0'] = time.slice(4);
  const zone = Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours.startsWith('-') ? -1 : 1);
  return moment.getTime() / 1000 + hour * 3600 + (minute - zone) * 60 + second;
}

function parseDosDate(text: string): number | undefined {
  if (parseMoment(text) === undefined) return undefined;
  const [whole, year, month, day] = DATE.exec(text)!;
  if (whole !== text || Number(year) < 1980 || Number(year) > 2107)
    throw new HexvError('this field holds a date from 1980-01-01 to 2107-12-31, and no time');
  return ((Number(year) - 1980) << 9) | (Number(month) << 5) | Number(day);
}

function parseDosTime(text: string): number | undefined {
  const parts = /^(\d\d?):(\d\d)(?::(\d\d))?$/.exec(text);
  if (!parts) return undefined;
  const [hour, minute, second] = parts.slice(1).map((part) => Number(part ?? 0));
  if (hour > 23 || minute > 59 || second > 59) throw new HexvError(`there is no such time as ${text}`);
  if (second % 2 === 1) throw new HexvError('this field holds only even seconds');
  return (hour << 11) | (minute << 5) | (second >> 1);
}

export const NUMBER_READERS: Record<string, ((text: string) => number | undefined) | undefined> = {
  'unix-time': parseMoment,
  'mac-time': (text) => (DATE.test(text) ? parseMoment(text)! + SECONDS_FROM_1904 : undefined),
  'dos-date': parseDosDate,
  'dos-time': parseDosTime,
  'fixed-16.16': (text) => (/^-?\d{1,20}\.\d+$/.test(text) ? Math.round(Number(text) * 0x10000) : undefined),
};

function parseIpv4(text: string): Buffer | undefined {
  if (!/^[\d.]*\.[\d.]*$/.test(text)) return undefined;
  if (!isIPv4(text)) throw new HexvError(`${text} is not an IPv4 address`);
  return Buffer.from(text.split('.').map(Number));
}

function parseIpv6(text: string): Buffer | undefined {
  if (!/^[\da-f.]*:[\da-f:.]*$/i.test(text)) return undefined;
  if (!isIPv6(text)) throw new HexvError(`${text} is not an IPv6 address`);
  const hexOf = (group: string): string => parseIpv4(group)?.toString('hex') ?? group.padStart(4, '0');
  const [head, tail = ''] = text.split('::').map((half) => (half ? half.split(':').map(hexOf).join('') : ''));
  return Buffer.from(head.padEnd(32 - tail.length, '0') + tail, 'hex');
}

function parseUuid(text: string): Buffer | undefined {
  const digits = /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i.exec(text)?.[1];
  return digits === undefined ? undefined : Buffer.from(digits.replaceAll('-', ''), 'hex');
}

function parseGuid(text: string): Buffer | undefined {
  const bytes = parseUuid(text);
  bytes?.subarray(0, 4).swap32();
  bytes?.subarray(4, 8).swap16();
  return bytes;
}

function parseOid(text: string): Buffer | undefined {
  if (!/^\d+(\.\d+)+$/.test(text)) return undefined;
  const [first, second, ...rest] = text.split('.').map(BigInt);
  if (first > 2n || (first < 2n && second >= 40n))
    throw new HexvError(`no object identifier begins with ${first}.${second}`);
  const bytesOf = (arc: bigint, mark: number): number[] => [
    ...(arc >= 0x80n ? bytesOf(arc >> 7n, 0x80) : []),
    Number(arc & 0x7fn) | mark,
  ];
  return Buffer.from([first * 40n + second, ...rest].flatMap((arc) => bytesOf(arc, 0)));
}

export const BYTES_READERS: Record<string, ((text: string) => Buffer | undefined) | undefined> = {
  ipv4: parseIpv4,
  ipv6: parseIpv6,
  mac: (text) =>
    /^[\da-f]{2}([:-][\da-f]{2})+$/i.test(text) ? Buffer.from(text.replace(/[:-]/g, ''), 'hex') : undefined,
  uuid: parseUuid,
  guid: parseGuid,
  oid: parseOid,
};
