import { NotationError, parsePart } from './notation-error.js';
import { evaluate } from './number.js';

const TYPE = /^([uif])(8|16|24|32|64)(le|be)?$/;
const FLOAT = /^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)$/i;

function floatBytes(type: string, bits: number, text: string): Buffer {
  if (!FLOAT.test(text)) throw new NotationError('expected a decimal number, such as 1.5 or -2e9', text, 0);
  const isInfinite = /inf/i.test(text);
  const value = isInfinite ? (text.startsWith('-') ? -Infinity : Infinity) : Number(text);
  const stored = bits === 32 ? Math.fround(value) : value;
  const overflows = Math.abs(stored) === Infinity && !isInfinite;
  if (overflows || (stored === 0 && /^[^e]*[1-9]/i.test(text)))
    throw new NotationError(`${text} does not fit in ${type}`, text, 0);
  const bytes = Buffer.alloc(bits / 8);
  if (bits === 32) bytes.writeFloatBE(value);
  else bytes.writeDoubleBE(value);
  return bytes;
}

function integerBytes(type: string, bits: number, text: string): Buffer {
  const value = evaluate(text);
  const lowest = type.startsWith('i') ? -(1n << BigInt(bits - 1)) : 0n;
  const highest = lowest + (1n << BigInt(bits)) - 1n;
  if (value < lowest || value > highest)
    throw new NotationError(`${text} does not fit in ${type} (${lowest} to ${highest})`, text, 0);
  return Buffer.from(
    BigInt.asUintN(bits, value)
      .toString(16)
      .padStart(bits / 4, '0'),
    'hex',
  );
}

/** The bytes of `u16le:513` and the like. */
export function parseTypedNumber(input: string): Buffer {
  const type = input.slice(0, input.indexOf(':'));
  const [, kind, width, order] = TYPE.exec(type.toLowerCase()) ?? [];
  const bits = Number(width);
  if (!kind || (kind === 'f' && bits < 32)) {
    throw new NotationError(
      'unknown type; use u8, i8, or u16 i16 u24 i24 u32 i32 u64 i64 f32 f64 with le or be',
      input,
      0,
    );
  }
  if (!order && bits > 8)
    throw new NotationError(`give the byte order: ${type}le or ${type}be`, input, type.length);
  const toBytes = kind === 'f' ? floatBytes : integerBytes;
  const bytes = parsePart(input, type.length + 1, () =>
    toBytes(type.toLowerCase(), bits, input.slice(type.length + 1)),
  );
  return order === 'le' ? bytes.reverse() : bytes;
}
