// Text and bytes as a field stores them, with a terminator or padding.
import { plural, spacedHex } from '../../support/units.js';
import { Blob } from '../language/values.js';
import { terminatorOf } from '../reader/item.js';
import type { Node } from '../reader/node.js';
import { LARGEST_VALUE, needleOf, Stream } from '../reader/stream.js';
import { MemorySource } from '../../bytes/source.js';
import type { Slot } from './slot.js';
import { RefusedEdit } from './refusal.js';

/** The bytes of the value, without any terminator or padding. Undefined if there are more than `most`. */
export function contentOf(node: Node, slot: Slot, most = LARGEST_VALUE): Buffer | undefined {
  const { value, field } = node;
  if (value instanceof Blob)
    return value.stream.size > most ? undefined : value.stream.copy(0, value.stream.size);
  // Decoded text has lost any bytes that were not characters, so it is read again.
  const whole = node.io!.slice(node.start, slot.to - slot.from);
  const terminator = terminatorOf(field, slot.type);
  const stop = terminator ? whole.find(needleOf(terminator, terminator.length), 0) : -1;
  const bytes = whole.copy(0, stop < 0 ? whole.size : stop + (field.includes ? terminator!.length : 0));
  const kept =
    stop >= 0 || field.padRight === undefined
      ? bytes.length
      : bytes.findLastIndex((byte) => byte !== field.padRight) + 1;
  return kept > most ? undefined : bytes.subarray(0, kept);
}

/** Each way to store some content, the best first. */
export function storedForms(node: Node, slot: Slot, content: Buffer): Buffer[] {
  const { field } = node;
  const size = slot.to - slot.from;
  const terminator = terminatorOf(field, slot.type);
  const stop = terminator
    ? Stream.of(new MemorySource(content)).find(needleOf(terminator, terminator.length), 0)
    : -1;
  const isEnded = stop >= 0 && field.includes && stop + terminator!.length === content.length;
  if (stop >= 0 && !isEnded)
    throw new RefusedEdit(`${slot.path} cannot hold ${spacedHex(terminator!)}, which ends it`);
  const ended = terminator && !isEnded ? Buffer.concat([content, terminator]) : content;
  if (!field.size && !field.isToEnd) return [field.consumes || field.includes ? ended : content];

  const isConstant = field.size?.syntax.kind === 'integer';
  const tooLong = (limit: string): RefusedEdit =>
    new RefusedEdit(`${slot.path} takes ${limit} ${plural(size, 'byte')}, not ${content.length}`);
  if (!terminator && field.padRight === undefined) {
    // Bytes that are shown as text lose their last zeros, so shorter text is padded with them.
    const mayPad =
      field.format === 'text' && content.length < size && (isConstant || slot.fixed !== undefined);
    if (isConstant && content.length !== size && !mayPad) throw tooLong('exactly');
    return [mayPad ? Buffer.concat([content], size) : content];
  }
  const padded = (bytes: Buffer): Buffer =>
    Buffer.concat([bytes, Buffer.alloc(size - bytes.length, field.padRight ?? 0)]);
  if (isConstant) {
    if (content.length > size) throw tooLong('at most');
    return [padded(ended.subarray(0, size))];
  }
  // Where the size is free, text that had a byte to end it keeps one, and text that had room to spare keeps that.
  const spare = size - (contentOf(node, slot)?.length ?? size);
  const end = terminator ? ended.subarray(content.length) : Buffer.of(field.padRight!);
  const tight = spare > 0 || size === 0 ? Buffer.concat([content, end]) : content;
  if (tight.length >= size) return [tight];
  return spare > end.length ? [padded(ended)] : [tight, padded(ended)];
}

/** What `contentOf` gives for some content once it is stored: a terminator or zeros may have become part of it. */
export function contentAsRead({ field }: Node, slot: Slot, content: Buffer, stored: Buffer): Buffer {
  const terminator = terminatorOf(field, slot.type);
  if (!terminator) return field.padRight === undefined ? stored : content;
  const isEnded = content.subarray(-terminator.length).equals(terminator);
  return field.includes && !isEnded ? stored.subarray(0, content.length + terminator.length) : content;
}
