import { HexvError } from '../../support/errors.js';
import type { Format } from '../names.js';
import { Base64Encoder } from './base64-encoder.js';
import { ENCODE_BLOCK, type EncodeOptions, type Encoder } from './encoder.js';
import { HexEncoder } from './hex-encoder.js';
import { HtmlEncoder } from './html-encoder.js';
import { TokenEncoder, type Spelling } from './token-encoder.js';
import { Wrapped } from './wrapped.js';

const LONGEST_SEPARATOR = 32;

/** The formats that each option means something for. */
const TAKERS: Record<keyof EncodeOptions, readonly Format[]> = {
  sep: ['hex', 'decimal', 'binary'],
  upper: ['hex', 'escape', 'shell', 'url', 'python', 'js', 'rust'],
  wrap: ['hex', 'escape', 'octal', 'shell', 'decimal', 'binary', 'base64', 'c', 'python', 'js', 'rust'],
  all: ['url', 'html', 'shell', 'c', 'python', 'rust'],
};

const SHORT_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function spellingOf(
  format: Exclude<Format, 'base64' | 'html'>,
  { sep, upper, all, wrap }: EncodeOptions,
): Spelling {
  const hex = (byte: number): string => {
    const digits = byte.toString(16).padStart(2, '0');
    return upper ? digits.toUpperCase() : digits;
  };
  const hexEscape = (byte: number): string => `\\x${hex(byte)}`;
  const octalEscape = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;
  const quoted = (special: string, escape: (byte: number) => string) => (byte: number) => {
    const character = String.fromCharCode(byte);
    if (all || !/[ -~\t\n\r]/.test(character)) return escape(byte);
    return SHORT_ESCAPES[character] ?? (special.includes(character) ? `\\${character}` : character);
  };
  const separated = (separator: string): Omit<Spelling, 'token'> => ({
    separator,
    lineBreak: `${separator.trimEnd()}\n`,
  });

  switch (format) {
    case 'hex':
      return { token: hex, ...separated(sep ?? '') };
    case 'decimal':
      return { token: String, ...separated(sep ?? ' ') };
    case 'binary':
      return { token: (byte) => byte.toString(2).padStart(8, '0'), ...separated(sep ?? ' ') };
    case 'escape':
      return { token: hexEscape };
    case 'octal':
      return { token: octalEscape };
    case 'url':
      return {
        token: (byte) =>
          !all && /[\w.~-]/.test(String.fromCharCode(byte))
            ? String.fromCharCode(byte)
            : `%${hex(byte).toUpperCase()}`,
      };
    case 'shell':
      return { token: quoted("\\'", hexEscape), opening: "$'", closing: "'", lineBreak: "'\\\n$'" };
    case 'c':
      // A hex escape would swallow the digits after it, and two question marks could start a trigraph.
      return { token: quoted('\\"?', octalEscape), opening: '"', closing: '"', lineBreak: '"\n"' };
    case 'python':
      return { token: quoted("\\'", hexEscape), opening: "b'", closing: "'", lineBreak: "' \\\nb'" };
    case 'rust': {
      const token = quoted('\\"', hexEscape);
      // Rust skips the spaces that start a continued line.
      return {
        token: (byte) => (wrap && byte === 0x20 ? hexEscape(byte) : token(byte)),
        opening: 'b"',
        closing: '"',
        lineBreak: '\\\n',
      };
    }
    case 'js':
      return {
        token: (byte) => `0x${hex(byte)}`,
        opening: 'new Uint8Array([',
        closing: '])',
        separator: ', ',
        lineBreak: ',\n  ',
      };
  }
}

function checkOptions(format: Format, options: EncodeOptions): void {
  for (const [name, takers] of Object.entries(TAKERS)) {
    if (options[name as keyof EncodeOptions] !== undefined && !takers.includes(format))
      throw new HexvError(`--${name} is for ${takers.join(', ')}; not for ${format}`);
  }
  const { sep = ' ' } = options;
  if (sep.length > LONGEST_SEPARATOR)
    throw new HexvError(`--sep takes up to ${LONGEST_SEPARATOR} characters`);
  if (format === 'decimal' && /^\d*$/.test(sep))
    throw new HexvError('decimal needs a --sep that keeps its numbers apart');
}

/** `offset` is that of the first byte, for errors. */
export function encoderFor(format: Format, options: EncodeOptions = {}, offset = 0): Encoder {
  checkOptions(format, options);
  const { wrap = 0, sep, upper, all } = options;
  const wrapped = (encoder: Encoder, width: number): Encoder =>
    wrap ? new Wrapped(encoder, width) : encoder;
  if (format === 'html') return new HtmlEncoder(all, offset);
  if (format === 'base64') return wrapped(new Base64Encoder(), wrap);
  if (format === 'hex' && !sep) return wrapped(new HexEncoder(upper), Math.max(2, wrap - (wrap % 2)));
  return new TokenEncoder(spellingOf(format, options), wrap);
}

/** Feeds any number of bytes to an encoder. */
export function encodeInto(encoder: Encoder, bytes: Uint8Array, write: (text: Uint8Array) => void): void {
  for (let start = 0; start < bytes.length; start += ENCODE_BLOCK)
    write(encoder.push(bytes.subarray(start, start + ENCODE_BLOCK)));
}

export function encodeAll(bytes: Uint8Array, format: Format, options?: EncodeOptions): Buffer {
  const encoder = encoderFor(format, options);
  const parts: Uint8Array[] = [];
  encodeInto(encoder, bytes, (text) => parts.push(Buffer.from(text)));
  return Buffer.concat([...parts, encoder.end()]);
}
