import { LONGEST_ESCAPE, octalEscapeAt, readEscape } from '../../notation/escapes.js';
import { HEX_VALUES, ScanError, type ByteSink, type Scanner } from '../../notation/scan.js';
import { loadPackage } from '../../support/packages.js';
import { isSurrogate } from '../../text/encoding.js';

const [LINE_FEED, RETURN] = Buffer.from('\n\r');

/** Reads the escape at `index` and returns the index after it; undefined if more text could change it. */
type EscapeReader = (text: Buffer, index: number, isLast: boolean, sink: ByteSink) => number | undefined;

function emitText(sink: ByteSink, text: string): void {
  for (const byte of Buffer.from(text)) sink.bytes[sink.length++] = byte;
}

const UNFINISHED_ESCAPE =
  /^\\(?:c|[0-7]{0,2}|x[\da-fA-F]?|u[\da-fA-F]{0,3}|u\{[\da-fA-F]{0,6}|U[\da-fA-F]{0,7}|u[dD][89abAB]..(?:\\(?:u.{0,3})?)?)$/;

const backslashEscape: EscapeReader = (text, index, isLast, sink) => {
  const [high, low] = [HEX_VALUES[text[index + 2] ?? 0], HEX_VALUES[text[index + 3] ?? 0]];
  const whole =
    text[index + 1] === 0x78 && (high | low) >= 0 ? (high << 4) | low : octalEscapeAt(text, index);
  if (whole >= 0) {
    sink.bytes[sink.length++] = whole;
    return index + 4;
  }
  const ahead = text.toString('latin1', index, index + LONGEST_ESCAPE);
  if (!isLast && ahead.length < LONGEST_ESCAPE && UNFINISHED_ESCAPE.test(ahead)) return undefined;
  const { length, byte = 0, codePoint } = readEscape(ahead, index);
  if (codePoint === undefined) sink.bytes[sink.length++] = byte;
  else emitText(sink, String.fromCodePoint(codePoint));
  return index + length;
};

const percentEscape: EscapeReader = (text, index, isLast, sink) => {
  const [high, low] = [HEX_VALUES[text[index + 1] ?? 0], HEX_VALUES[text[index + 2] ?? 0]];
  if ((high | low) < 0) {
    if (!isLast && index + 3 > text.length) return undefined;
    throw new ScanError('% needs two hex digits after it; write %25 for a percent sign', index);
  }
  sink.bytes[sink.length++] = (high << 4) | low;
  return index + 3;
};

const LONGEST_REFERENCE = 40;

const characterReference: EscapeReader = (text, index, isLast, sink) => {
  const ahead = text.toString('latin1', index, index + LONGEST_REFERENCE);
  const [reference] = /^&#?[a-z\d]*[;=]?/i.exec(ahead) as RegExpExecArray;
  if (!isLast && index + reference.length === text.length && !reference.endsWith(';')) return undefined;
  const [, hex, decimal] = /^&#(?:x([\da-f]+)|(\d+));/i.exec(reference) ?? [];
  const value = hex ? parseInt(hex, 16) : Number(decimal);
  if (value > 0x10ffff || isSurrogate(value)) throw new ScanError(`${reference} is no character`, index);
  // HTML gives U+FFFD for &#0;, which would lose the byte.
  const isPlainNumber = value < 0x80 || value > 0x9f;
  const decoded = isPlainNumber
    ? String.fromCodePoint(value)
    : loadPackage('entities').decodeHTMLAttribute(reference);
  if (decoded === reference && /^&.+;$/.test(reference))
    throw new ScanError(`${reference} is no known character reference; write &amp; for an ampersand`, index);
  emitText(sink, decoded);
  return index + reference.length;
};

const READERS = { '\\': backslashEscape, '%': percentEscape, '&': characterReference };

/** A longer run of white space is text like any other. */
const LONGEST_BLANK = 512;

const isBreak = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;
const isBlank = (byte: number): boolean => byte === 0x20 || byte === 0x09 || isBreak(byte);

/**
 * Text that stands for itself, but for its escapes. The line breaks at its very end belong to the file,
 * not to the text, and so do those in a text that has been nothing but escapes.
 */
export class EscapedText implements Scanner {
  private hasLiteral = false;

  constructor(private readonly lead: keyof typeof READERS) {}

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    const [lead, readOne] = [this.lead.charCodeAt(0), READERS[this.lead]];
    let index = from;
    while (index < text.length) {
      const byte = text[index];
      if (byte === lead || isBlank(byte)) {
        const next =
          byte === lead ? readOne(text, index, isLast, sink) : this.blanks(text, index, isLast, sink);
        if (next === undefined) break;
        index = next;
      } else {
        this.hasLiteral = true;
        sink.bytes[sink.length++] = text[index++];
      }
    }
    return index;
  }

  private blanks(text: Buffer, start: number, isLast: boolean, sink: ByteSink): number | undefined {
    let [end, firstBreak] = [start, -1];
    for (; end < start + LONGEST_BLANK && isBlank(text[end]); end++)
      if (firstBreak < 0 && isBreak(text[end])) firstBreak = end;
    if (end === text.length && !isLast) return undefined;
    // HTML is written with its spaces as they are, and a URL never is.
    const isLayout = !this.hasLiteral && this.lead !== '&';
    const atEnd = isLayout || this.lead === '%' ? start : firstBreak;
    const kept = firstBreak < 0 ? end : end === text.length ? atEnd : isLayout ? start : end;
    this.hasLiteral ||= kept > start;
    sink.length += text.copy(sink.bytes, sink.length, start, kept);
    return end;
  }
}
