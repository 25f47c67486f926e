// A field's value as one would type it: parse-value.ts reads it back to the same bytes.
import { ignoreErrors } from '../../support/errors.js';
import { KiB, spacedHex } from '../../support/units.js';
import { printable } from '../../text/printable.js';
import { Float } from '../language/values.js';
import type { Node } from '../reader/node.js';
import type { Codec } from '../reader/text.js';
import { labelOf, valueText } from '../tree/display.js';
import { BYTES_FORMATS } from '../tree/formats.js';
import { contentOf } from './content.js';
import { codecOf, isBoolean, namesIn, parseContent, parseNumber } from './parse-value.js';
import type { Slot } from './slot.js';

/** A longer value is not offered for editing in a prompt. */
const LONGEST = 4 * KiB;
const ESCAPES: Record<string, string | undefined> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function escaped(character: string): string {
  if (printable(character) === character) return ESCAPES[character] ?? character;
  return ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** As characters, and failing that with an escape for each byte that is not ASCII. */
function quotings(bytes: Buffer, codec: Codec): string[] {
  const escapedByte = (byte: number): string =>
    byte >= 0x20 && byte < 0x7f ? escaped(String.fromCharCode(byte)) : `\\x${spacedHex(Buffer.of(byte))}`;
  const raw = Array.from(bytes, (byte) => `\\x${spacedHex(Buffer.of(byte))}`);
  return [Array.from(codec.decode(bytes), escaped), Array.from(bytes, escapedByte), raw].map(
    (parts) => `"${parts.join('')}"`,
  );
}

function numberText(node: Node, slot: Slot): string {
  const { field, value } = node;
  const plain = valueText(node)!;
  if (value instanceof Float) return Object.is(value.value, -0) ? '-0' : plain;
  const codec = codecOf(slot, field);
  const label = labelOf(node);
  const candidates = codec && !field.enum ? quotings(slot.stored, codec) : label ? [label, `${label}.0`] : [];
  return (
    candidates.find((text) => ignoreErrors(() => parseNumber(text, slot, field))?.equals(slot.stored)) ??
    plain
  );
}

function contentText(node: Node, slot: Slot): string {
  const { field } = node;
  const bytes = contentOf(node, slot, LONGEST);
  if (!bytes) return '';
  const codec = codecOf(slot, field);
  const candidates = codec ? quotings(bytes, codec) : [BYTES_FORMATS[field.format ?? '']?.(bytes)];
  const found = candidates.find(
    (text) => text && ignoreErrors(() => parseContent(text, slot, field))?.equals(bytes),
  );
  return found ?? (spacedHex(bytes) || '""');
}

export function typedText(node: Node, slot: Slot): string {
  return slot.type.kind === 'text' || slot.type.kind === 'bytes'
    ? contentText(node, slot)
    : numberText(node, slot);
}

export function choicesFor({ field }: Node, slot: Slot): string[] {
  const names = field.enum ?? field.flags;
  return names ? namesIn(names) : isBoolean(slot, field) ? ['true', 'false'] : [];
}
