// Reads a value as people write it, for the field that is to hold it.
import { parseBytes } from '../../notation/bytes.js';
import { evaluate } from '../../notation/number.js';
import { parseTypedNumber } from '../../notation/typed-number.js';
import { NotationError } from '../../notation/notation-error.js';
import { HexvError, ignoreErrors } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { plural } from '../../support/units.js';
import { utf8, type Encoding } from '../../text/encoding.js';
import { encodeText } from '../../text/encodings.js';
import type { Enum } from '../language/values.js';
import { codecFor, type Codec } from '../reader/text.js';
import type { Field } from '../template/model.js';
import { encodeInteger } from './encode-integer.js';
import { BYTES_READERS, NUMBER_READERS } from './parse-format.js';
import type { Slot } from './slot.js';

const NAMES_LISTED = 12;
const FORMAT_CODECS: Record<string, string | undefined> = { text: 'UTF-8', fourcc: 'ISO-8859-1' };

export const namesIn = ({ members }: Enum): string[] => [...members.values()].map(({ name }) => name!);

export const isBoolean = ({ type }: Slot, field: Field): boolean =>
  type.kind === 'bits' && type.count === 1 && !field.enum;

/** The encoding of a field of text, or of one that is shown as text. */
export function codecOf({ type }: Slot, { format = '' }: Field): Codec | undefined {
  const name = FORMAT_CODECS[format];
  return type.kind === 'text' ? type.codec : name === undefined ? undefined : codecFor(name);
}

/** A codec as the notations take one. They only encode. */
function encodingOf(codec: Codec): Encoding {
  return {
    ...utf8,
    name: codec.name,
    encode(codePoint) {
      const character = String.fromCodePoint(codePoint);
      const bytes = codec.encode(character);
      return codec.decode(bytes) === character ? bytes : undefined;
    },
  };
}

function parseMember(text: string, type: Enum): bigint {
  const name = text.replace(/^(\w+::)+/, '').replace(/^"(.*)"$/, '$1');
  const members = [...type.members.values()];
  const member =
    members.find((each) => each.name === name) ??
    members.find((each) => each.name!.toLowerCase() === name.toLowerCase());
  if (member) return BigInt(member.value);
  if (!/^[a-z_]\w*$/i.test(name)) return evaluate(text);
  const names = namesIn(type);
  const listed = names.slice(0, NAMES_LISTED).join(', ') + (names.length > NAMES_LISTED ? ', ...' : '');
  throw new HexvError(`${type.name} has no "${name}"${didYouMean(name, names) || `; it has ${listed}`}`);
}

function parseInteger(text: string, slot: Slot, field: Field): bigint {
  if (field.enum) return parseMember(text, field.enum);
  const { flags, format = '' } = field;
  if (flags && /(^|[|,+])\s*[a-z_]/i.test(text))
    return text.split(/[|,+]/).reduce((all, name) => all | parseMember(name.trim(), flags), 0n);
  if (!isBoolean(slot, field)) return BigInt(NUMBER_READERS[format]?.(text) ?? evaluate(text));
  if (!/^(true|false|0|1)$/i.test(text)) throw new HexvError(`${slot.path} is true or false`);
  return /^(true|1)$/i.test(text) ? 1n : 0n;
}

function parseFloat({ stored, isLittle }: Slot, text: string): Buffer {
  const decimal = /^[+-]?0[xob]/i.test(text) ? String(evaluate(text)) : text;
  try {
    const bytes = parseTypedNumber(`f${stored.length * 8}be:${decimal}`);
    return isLittle ? bytes.reverse() : bytes;
  } catch (error) {
    throw error instanceof NotationError ? new NotationError(error.problem, text, 0) : error;
  }
}

/** The bytes of a number. One that is shown as an address or as letters may be written so. */
export function parseNumber(text: string, slot: Slot, field: Field): Buffer {
  if (slot.type.kind === 'float') return parseFloat(slot, text);
  const codec = codecOf(slot, field);
  const isLetters = codec && ignoreErrors(() => evaluate(text)) === undefined && !field.enum;
  const bytes =
    isLetters || (codec && text.startsWith('"'))
      ? parseText(text, codec)
      : BYTES_READERS[field.format ?? '']?.(text);
  if (!bytes || slot.type.kind !== 'integer') return encodeInteger(slot, parseInteger(text, slot, field));
  if (bytes.length === slot.stored.length) return bytes;
  throw new HexvError(`${slot.path} takes ${plural(slot.stored.length, 'byte')}, not ${bytes.length}`);
}

/** A shell takes the quotes off, so bare words are text, unless they could as well be bytes. */
function parseText(text: string, codec: Codec): Buffer {
  const encoding = encodingOf(codec);
  if (/^(['"]|\$'|0x|\\x|U\+)/.test(text) || /["\\]/.test(text)) return parseBytes(text, encoding);
  if (!ignoreErrors(() => parseBytes(text, encoding))?.length) return encodeText(text, encoding);
  throw new HexvError(`${text} could be text or bytes; put text in double quotes, or 0x before bytes`, {
    details: [`In a shell, quote the quotes: '"${text}"'.`],
  });
}

/** The content of a field of text or bytes, without its terminator or padding. */
export function parseContent(text: string, slot: Slot, field: Field): Buffer {
  const codec = codecOf(slot, field);
  if (codec) return parseText(text, codec);
  return BYTES_READERS[field.format ?? '']?.(text) ?? parseBytes(text, utf8);
}
