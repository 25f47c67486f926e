import { ScanError } from './scan.js';

/** The longest declaration that is recognised. */
export const LONGEST_DECLARATION = 400;

/** What a program says of its data before the `=`, as in `unsigned char data[4] =`. */
export interface Declaration {
  /** How much of the text it takes. */
  readonly length: number;
  readonly name: string;
  /** Whether it ends with `+=`. */
  readonly appends: boolean;
  /** The sizes of the array, outermost first. One that is left out or given by name is undefined. */
  readonly dimensions: readonly (number | undefined)[];
  readonly isPointer: boolean;
  /** Whether this is a whole statement that only gives a length, such as `xxd -i` puts after its array. */
  readonly isLength: boolean;
}

const wordsOf = (list: string): Set<string> => new Set(list.split(' '));

const BYTE_TYPES = wordsOf(
  'char char8_t uint8_t int8_t uint8 int8 u8 i8 s8 __u8 byte sbyte Byte Bytef BYTE CHAR UCHAR UINT8 INT8 UInt8 Uint8 ' +
    'U8 uchar u_char u_int8_t guchar guint8 gchar quint8 jbyte GLubyte bytes bytearray str string String ' +
    'string_view Buffer Uint8Array',
);
/** Words that say nothing of the size of an element. */
const QUALIFIERS = wordsOf(
  'static const constexpr volatile extern inline signed unsigned final public private protected internal ' +
    'readonly let var val mut pub export auto local my our Final number',
);
const WIDE_TYPE =
  /^(?:u?int(?:16|32|64)(?:_t)?|[ui](?:16|32|64|128|size)|f32|f64|short|int|long|float|double|size_t|wchar_t|[DQ]?WORD|\w+(?:16|32|64)Array)$/;

const DECLARATION = /^([A-Za-z_$](?:[\w$\s*&[\]<>:;,.()]|(?<=&)'|(?<=\[[^\]]*)[-+/])*?)(\+?)=(?!=)/;
const UNFINISHED = /^[A-Za-z_$](?:[\w$ \t*&[\]<>:;,.()+/-]*|[\w$\s*&[\]<>:;,.]*|[\w \t:]*&'[\w \t;[\]]*)$/;
const LENGTH_STATEMENT =
  /^(?:(?:static|const|constexpr|unsigned|int|long|size_t|uint32_t)\s+)+\w*(?:len|size|count|sz)\w*\s*=\s*\d+[ul]*\s*;/i;
const ATTRIBUTE =
  /\b(?:__attribute__\s*\(\((?:[^()]|\([^()]*\))*\)\)|(?:alignas|_Alignas|pub|__\w+|[A-Z_]+)\s*\(\w+\))/g;
/** The size in `[4]`, `[u8; 4]` or `array<uint8_t, 4>`. */
const SIZE = /\[([^[\];]*)\]|;([^[\];]*)(?=\])|,([^<>]*)(?=>)/g;

/** Refuses a type whose values are not single bytes. */
function checkByteType(type: string, index: number): void {
  const words = (type.match(/[A-Za-z_$][\w$]*/g) ?? []).filter((word) => !QUALIFIERS.has(word));
  const hasByteType = words.some((word) => BYTE_TYPES.has(word));
  const wide =
    words.find((word) => WIDE_TYPE.test(word)) ?? (!hasByteType && /\b(?:un)?signed\b/.exec(type)?.[0]);
  if (wide) throw new ScanError(`each ${wide} is more than one byte, and its byte order is not known`, index);
  if (words.length > 0 && !hasByteType)
    throw new ScanError(
      `the size of a ${words.at(-1)} is not known; declare it as bytes, such as uint8_t`,
      index,
    );
}

function dimensionOf(text: string, index: number): number | undefined {
  if (/^(?:|\.\.\.|[A-Za-z_][\w:]*)$/.test(text)) return undefined;
  const digits = /^(0x[\da-f]+|[1-9][\d_]*|0)(?:[ul]*|usize)$/i.exec(text)?.[1];
  if (digits) return Number(digits.replaceAll('_', ''));
  throw new ScanError(`the size "${text}" is not a plain number; write it as one, or leave it out`, index);
}

/**
 * Reads the declaration that `ahead` starts with; `index` is only for errors. If the text is cut short and more
 * of it could make a declaration, the result is `unfinished`.
 */
export function readDeclaration(
  ahead: string,
  index: number,
  isLast: boolean,
): Declaration | 'unfinished' | undefined {
  const isCutShort = !isLast && ahead.length < LONGEST_DECLARATION;
  const match = DECLARATION.exec(ahead);
  if (!match) return isCutShort && UNFINISHED.test(ahead) ? 'unfinished' : undefined;
  const [{ length }, head, plus] = match;
  if (isCutShort && /^\s*\w*\s*$/.test(ahead.slice(length))) return 'unfinished';
  const statement = LENGTH_STATEMENT.exec(ahead)?.[0];
  if (statement)
    return {
      length: statement.length,
      name: '',
      appends: false,
      dimensions: [],
      isPointer: false,
      isLength: true,
    };

  const plain = head.replace(ATTRIBUTE, ' ').replace(/'\w+|(?<=\])[\sA-Z_]+$/g, ' ');
  const sizes: string[] = [];
  const rest = plain.replace(SIZE, (whole, ...parts: (string | undefined)[]) => {
    const size = (parts[0] ?? parts[1] ?? parts[2] ?? '').trim();
    // In `&[u8]` and `list[int]` the brackets hold the type.
    if (BYTE_TYPES.has(size) || WIDE_TYPE.test(size) || size.includes(',')) return whole;
    sizes.push(size);
    return ' ';
  });
  // A call, a number or another statement before the `=` is data, and must not be skipped with the name.
  if (/[();,]|(?<![\w$])\d/.test(rest)) return undefined;
  const [, before, annotation = ''] = /^((?:[^:]|::)*)(?::([^]*))?$/.exec(rest) as RegExpExecArray;
  const [, type, name] = /^([^]*?)([\w$.]*)\s*$/.exec(before) as RegExpExecArray;
  const isImplicitInt = sizes.length > 0 && /^\s*(?:(?:static|const)\s+)+$/.test(type) && annotation === '';
  checkByteType(isImplicitInt ? 'int' : `${type} ${annotation.replace(/\bint\b/, 'byte')}`, index);
  const dimensions = sizes.map((size) => dimensionOf(size, index));
  return {
    length,
    name,
    appends: plus !== '',
    dimensions: annotation === '' ? dimensions : dimensions.reverse(),
    isPointer: type.includes('*'),
    isLength: false,
  };
}

const ARRAY_TYPE = /^(?:new\s+(\w+)\s*\[(\d*)\]|\[(\d*|\.\.\.)\](\w+)|\(([\w ]+)\[(\d*)\]\))(?=\s*\{)/;

/** Reads the type in front of an array's braces: `new byte[4]`, `[]byte` or `(char[])`. */
export function readArrayType(ahead: string, index: number): { length: number; size?: number } | undefined {
  const match = ARRAY_TYPE.exec(ahead);
  if (!match) return undefined;
  checkByteType(match[1] ?? match[4] ?? match[5], index);
  return { length: match[0].length, size: dimensionOf(match[2] ?? match[3] ?? match[6], index) };
}

/** The length of the cast to a byte, such as `(byte)`, that `ahead` starts with, or 0. */
export function castLength(ahead: string): number {
  const [cast = '', type] = /^\(\s*(?:(?:un)?signed\s+)?(\w+)\s*\)/.exec(ahead) ?? [];
  return BYTE_TYPES.has(type) ? cast.length : 0;
}

/** How many bytes an array of these dimensions holds, if all are known. */
export function sizeOf(dimensions: Declaration['dimensions']): number | undefined {
  const size = dimensions.reduce((product: number, each) => product * (each ?? NaN), 1);
  return dimensions.length === 0 || Number.isNaN(size) ? undefined : size;
}
