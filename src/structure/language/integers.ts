import { Fault } from '../reader/fault.js';

/** A double while it is exact, and a BigInt beyond. Each value has one form, so `===` compares. */
export type Integer = number | bigint;

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);
const MOST_BITS = 1024n;
const TOO_LARGE = 1n << MOST_BITS;

export function narrow(value: bigint): Integer {
  if (value <= LARGEST && value >= -LARGEST) return Number(value);
  if (value >= TOO_LARGE || value <= -TOO_LARGE) throw new Fault(`a number has more than ${MOST_BITS} bits`);
  return value;
}

export function isInteger(value: unknown): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

type Operation = (a: Integer, b: Integer) => Integer;

/** `quick` gives NaN or an inexact number where `exact` is needed. */
function operation(
  quick: (a: number, b: number) => number,
  exact: (a: bigint, b: bigint) => bigint,
): Operation {
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = quick(a, b);
      // Adding zero turns -0 into 0.
      if (Number.isSafeInteger(result)) return result + 0;
    }
    return narrow(exact(BigInt(a), BigInt(b)));
  };
}

function remainder(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new Fault('division by zero');
  return ((a % b) + b) % b;
}

function shiftCount(bits: bigint): bigint {
  if (bits < 0n || bits > MOST_BITS) throw new Fault(`cannot shift by ${bits} bits`);
  return bits;
}

const areWords = (a: number, b: number): boolean => a >>> 0 === a && b >>> 0 === b;

/** Division and remainder round down. */
export const INTEGER_OPERATIONS: Record<string, Operation> = {
  '+': operation(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': operation(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': operation(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': operation(
    (a, b) => (a >= 0 && b > 0 ? (a - (a % b)) / b : NaN),
    (a, b) => (a - remainder(a, b)) / b,
  ),
  '%': operation((a, b) => (a >= 0 && b > 0 ? a % b : NaN), remainder),
  '&': operation(
    (a, b) => (areWords(a, b) ? (a & b) >>> 0 : NaN),
    (a, b) => a & b,
  ),
  '|': operation(
    (a, b) => (areWords(a, b) ? (a | b) >>> 0 : NaN),
    (a, b) => a | b,
  ),
  '^': operation(
    (a, b) => (areWords(a, b) ? (a ^ b) >>> 0 : NaN),
    (a, b) => a ^ b,
  ),
  '<<': operation(
    (a, b) => (b >= 0 && b < 31 ? a * (1 << b) : NaN),
    (a, b) => a << shiftCount(b),
  ),
  '>>': operation(
    (a, b) => (b >= 0 && b < 31 ? Math.floor(a / (1 << b)) : NaN),
    (a, b) => a >> shiftCount(b),
  ),
};

/** The number that text spells in a base, or undefined. */
export function parseInteger(text: string, base: number): Integer | undefined {
  const digits = text.replace(/^[-+]/, '');
  if (!digits) return undefined;
  let value: Integer = 0;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) return undefined;
    value = INTEGER_OPERATIONS['+'](INTEGER_OPERATIONS['*'](value, base), digit);
  }
  return text[0] === '-' ? INTEGER_OPERATIONS['-'](0, value) : value;
}
