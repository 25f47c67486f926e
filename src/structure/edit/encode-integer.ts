// An integer as a slot stores it: the reverse of reader/numbers.ts and of a stream's `integer` and `bits`.
import { ignoreErrors } from '../../support/errors.js';
import { readTextNumber, readVarying, TEXT_BASES } from '../reader/numbers.js';
import { Stream } from '../reader/stream.js';
import { MemorySource } from '../../bytes/source.js';
import type { Slot } from './slot.js';
import { RefusedEdit } from './refusal.js';

const bit = (index: number): bigint => 1n << BigInt(index);

function bigEndian(value: bigint, size: number): Buffer {
  return Buffer.from(
    BigInt.asUintN(size * 8, value)
      .toString(16)
      .padStart(size * 2, '0'),
    'hex',
  );
}

function requireWithin(slot: Slot, value: bigint, lowest: bigint, highest: bigint): void {
  if (value < lowest || value > highest)
    throw new RefusedEdit(`${value} does not fit in ${slot.path}, which holds ${lowest} to ${highest}`);
}

function inBits(slot: Slot, value: bigint, count: number, isSigned: boolean): Buffer {
  const lowest = isSigned ? -bit(count - 1) : 0n;
  requireWithin(slot, value, lowest, lowest + bit(count) - 1n);
  const { stored, isLittle, skipped } = slot;
  const ordered = (bytes: Buffer): Buffer => (isLittle ? Buffer.from(bytes).reverse() : bytes);
  const shift = BigInt(isLittle ? skipped : stored.length * 8 - skipped - count);
  const others = BigInt(`0x${ordered(stored).toString('hex')}`) & ~((bit(count) - 1n) << shift);
  return ordered(bigEndian(others | (BigInt.asUintN(count, value) << shift), stored.length));
}

/** Keeps the writer's style: zeros or spaces before the digits, and whatever ends them. */
function inDigits(slot: Slot, value: bigint, form: string): Buffer {
  const size = slot.stored.length;
  if (ignoreErrors(() => BigInt(readTextNumber(slot.stored, form))) === value) return slot.stored;
  const base = TEXT_BASES[form];
  requireWithin(slot, value, 0n, BigInt(base) ** BigInt(size) - 1n);
  const [, spaces, old, rest] = /^( *)([\da-f]*)([^]*)$/i.exec(slot.stored.toString('latin1'))!;
  const digits = /[A-F]/.test(old) ? value.toString(base).toUpperCase() : value.toString(base);
  const isLeftAligned = old ? !spaces && !/^0./.test(old) && rest !== '' : !rest;
  if (isLeftAligned)
    return Buffer.from((digits + rest).padEnd(size, rest.at(-1) ?? ' ').slice(0, size), 'latin1');
  const end = old ? rest : '\0';
  return Buffer.from((digits.padStart(size - end.length, spaces ? ' ' : '0') + end).slice(0, size), 'latin1');
}

/** Groups of seven bits, the lowest first. */
function septets(value: bigint, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Number((value >> BigInt(7 * i)) & 0x7fn));
}

const continued = (groups: number[]): Buffer =>
  Buffer.from(groups.map((group, i) => (i < groups.length - 1 ? group | 0x80 : group)));

interface VaryingForm {
  readonly lowest: bigint;
  readonly highest: bigint;
  /** Undefined if it does not fit in so many bytes. */
  encode(value: bigint, size: number): Buffer | undefined;
}

const VARYING_FORMS: Record<string, VaryingForm> = {
  uleb128: {
    lowest: 0n,
    highest: bit(128) - 1n,
    encode: (value, size) => (value < bit(7 * size) ? continued(septets(value, size)) : undefined),
  },
  sleb128: {
    lowest: -bit(127),
    highest: bit(127) - 1n,
    encode: (value, size) =>
      BigInt.asIntN(7 * size, value) === value ? continued(septets(value, size)) : undefined,
  },
  ebml: {
    lowest: -1n,
    highest: bit(56) - 2n,
    encode: (value, size) =>
      value < bit(7 * size) - 1n
        ? bigEndian(bit(7 * size) | BigInt.asUintN(7 * size, value), size)
        : undefined,
  },
  'ebml-id': {
    lowest: 0x80n,
    highest: bit(57) - 1n,
    encode: (value, size) => (value >> BigInt(7 * size) === 1n ? bigEndian(value, size) : undefined),
  },
  der: {
    lowest: -1n,
    highest: bit(64) - 1n,
    encode(value, size) {
      if (size === 1) return value < 0x80n ? Buffer.of(value < 0n ? 0x80 : Number(value)) : undefined;
      if (value < 0n || value >= bit(8 * (size - 1))) return undefined;
      return Buffer.concat([Buffer.of(0x80 + size - 1), bigEndian(value, size - 1)]);
    },
  },
  sqlite: {
    lowest: -bit(63),
    highest: bit(63) - 1n,
    encode(value, size) {
      if (size < 9)
        return value >= 0n && value < bit(7 * size) ? continued(septets(value, size).reverse()) : undefined;
      return continued([...septets(value >> 8n, 8).reverse(), Number(value & 0xffn)]);
    },
  },
};

const WIDEST_VARYING = 19;

function shortest(form: VaryingForm, value: bigint): Buffer | undefined {
  for (let size = 1; size <= WIDEST_VARYING; size++) {
    const bytes = form.encode(value, size);
    if (bytes) return bytes;
  }
  return undefined;
}

/** As short as can be, which some formats demand, unless the file shows that a longer form will do. */
function inVarying(slot: Slot, value: bigint, name: string): Buffer {
  const { stored } = slot;
  const form = VARYING_FORMS[name];
  requireWithin(slot, value, form.lowest, form.highest);
  const old = BigInt(readVarying(Stream.of(new MemorySource(stored)), 0, name).value);
  const keepsWidth = name === 'ebml' || shortest(form, old)?.length !== stored.length;
  const bytes = (keepsWidth && form.encode(value, stored.length)) || shortest(form, value);
  if (!bytes)
    throw new RefusedEdit(
      `${slot.path} cannot hold 0x${value.toString(16)}, whose first bits must give its length`,
    );
  return bytes;
}

export function encodeInteger(slot: Slot, value: bigint): Buffer {
  const { type } = slot;
  if (type.kind === 'integer') return inBits(slot, value, type.size * 8, type.isSigned);
  if (type.kind === 'bits') return inBits(slot, value, type.count, false);
  if (type.kind === 'text-number') return inDigits(slot, value, type.form);
  if (type.kind === 'varying') return inVarying(slot, value, type.form);
  throw new RefusedEdit(`${slot.path} does not hold an integer`);
}
