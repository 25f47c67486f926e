import { readRange } from '../../../bytes/source.js';
import { encodeAll } from '../../../formats/encode/encoders.js';
import { FORMATS } from '../../../formats/names.js';
import { HexvError } from '../../../support/errors.js';
import { parseChoice } from '../../../support/suggest.js';
import { KiB, plural, roughSize } from '../../../support/units.js';
import { decodeText } from '../../../text/preview.js';
import { formatOffset } from '../../core/offsets.js';
import { deselect, targetOf } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';

/** Terminals drop a longer OSC 52 sequence, many of them without a word. */
const LONGEST_TEXT = 64 * KiB;
const BYTES_PER_ARRAY_LINE = 12;

export const COPY_FORMATS = ['text', ...FORMATS, 'c-array'] as const;

export function toSystemClipboard(text: Uint8Array, what: string): Outcome {
  return (session) => {
    session.host.setClipboard(text);
    session.perform((state) => say(deselect(state), `Sent ${what} to the terminal's clipboard.`, 'good'));
  };
}

function cArray(bytes: Buffer): string {
  const numbers = Array.from(bytes, (byte) => `0x${byte.toString(16).padStart(2, '0')}`);
  const lines: string[] = [];
  for (let i = 0; i < numbers.length; i += BYTES_PER_ARRAY_LINE)
    lines.push(`  ${numbers.slice(i, i + BYTES_PER_ARRAY_LINE).join(', ')}`);
  return `unsigned char data[${bytes.length}] = {\n${lines.join(',\n')}\n};\n`;
}

export function copyAs(state: EditorState, name: string, count?: number): Outcome {
  const format = parseChoice('format', name, COPY_FORMATS);
  const { from, to } = targetOf(state, count);
  const { document, segmenter } = state.buffer;
  const tooLong = new HexvError(
    `The system clipboard takes up to ${roughSize(LONGEST_TEXT)} of text; :extract writes any size to a file.`,
  );
  if (to - from > 4 * LONGEST_TEXT) throw tooLong;
  const bytes = readRange(document, from, to);
  const refuse = (index: number): never => {
    const place = formatOffset(state, from + index);
    throw new HexvError(`The bytes at ${place} are not ${segmenter.encoding.name} text; try :copy escape.`);
  };
  const text =
    format === 'text' || format === 'c-array'
      ? Buffer.from(format === 'text' ? decodeText(bytes, segmenter.encoding, refuse) : cArray(bytes))
      : encodeAll(bytes, format);
  if (text.length > LONGEST_TEXT) throw tooLong;
  return toSystemClipboard(text, `${plural(bytes.length, 'byte')} as ${format}`);
}
