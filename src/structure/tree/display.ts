// A node's value and label, as text. The file's own characters are in them: pass them through `printable`.
import { asBuffer } from '../../bytes/source.js';
import { plural } from '../../support/units.js';
import { compile, locator, type Expression } from '../language/compile.js';
import { isInteger, type Integer } from '../language/integers.js';
import type { Syntax } from '../language/syntax.js';
import { Blob, EnumValue, Float, Io, isList, isStruct, type Enum, type Value } from '../language/values.js';
import { asFault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';
import type { Struct } from '../reader/struct.js';
import { spend } from '../reader/work.js';
import { BYTES_FORMATS, joinedHex, NUMBER_FORMATS } from './formats.js';

const SHOWN_BYTES = 16;
const SHOWN_CHARACTERS = 80;
const FORMATTED_BYTES = 256;

const shortened = (text: string, isPart = false): string =>
  isPart || text.length > SHOWN_CHARACTERS
    ? `${text.slice(0, SHOWN_CHARACTERS).replace(/[\ud800-\udbff]$/, '')}...`
    : text;

/** The first bytes of a value, without finding the size of one that is inflated. */
function headOf(value: Blob | Uint8Array, count: number): Buffer {
  if (value instanceof Uint8Array) return asBuffer(value.subarray(0, count));
  return value.stream.view(0, Math.min(count, value.stream.size));
}

/** The fewest digits that give the same float of 32 bits, if it is one. */
function floatText(value: number, isSingle: boolean): string {
  for (let digits = 1; isSingle && digits < 9; digits++)
    if (Math.fround(Number(value.toPrecision(digits))) === value)
      return String(Number(value.toPrecision(digits)));
  return String(value);
}

/** A value in a line: text is quoted, and what is long is cut. Undefined for a type or an array. */
export function briefText(value: Value, isSingle = false): string | undefined {
  if (typeof value === 'string') return `"${shortened(value).replace(/["\\]/g, '\\$&')}"`;
  if (typeof value !== 'object') return String(value);
  if (value instanceof EnumValue) return String(value.value);
  if (value instanceof Float) return floatText(value.value, isSingle);
  if (value instanceof Blob && value.codec)
    return briefText(value.codec.decode(headOf(value, 4 * SHOWN_CHARACTERS + 4)));
  if (value instanceof Blob || value instanceof Uint8Array) {
    const head = headOf(value, SHOWN_BYTES + 1);
    const text = joinedHex(head, ' ', Math.min(head.length, SHOWN_BYTES));
    return head.length > SHOWN_BYTES ? `${text} ...` : text;
  }
  if (value instanceof Io) return 'a stream';
  if (!Array.isArray(value)) return undefined;
  const items = value.slice(0, SHOWN_BYTES);
  spend(items.length);
  return `[${shortened(items.map((item) => briefText(item) ?? '...').join(', '), value.length > SHOWN_BYTES)}]`;
}

/** The node whose value stands for this one: with `-hexv-inline`, its type's `value`. */
export function shownNode(node: Node): Node {
  const { value } = node;
  if (!node.field.isInline || !isStruct(value)) return node;
  const field = value.type.fields.get('value');
  return (field && value.nodeOf(field)) ?? node;
}

export function valueText(node: Node): string | undefined {
  const { value, start, end } = shownNode(node);
  return briefText(value, end - start === 4);
}

function flagNames(value: Integer, { members }: Enum): string | undefined {
  const bits = BigInt(value);
  spend(members.size >> 3);
  let rest = bits;
  const names: string[] = [];
  for (const [key, { name }] of members) {
    const mask = BigInt(key);
    if (mask === 0n ? bits !== 0n : (bits & mask) !== mask) continue;
    names.push(name!);
    rest &= ~mask;
  }
  if (rest > 0n) names.push(`0x${rest.toString(16)}`);
  return names.join(' | ') || undefined;
}

function formatted(node: Node | undefined, value: Value, format: string): string | undefined {
  const size = node?.io ? Math.ceil(node.end - node.start) : 0;
  const number = value instanceof EnumValue ? value.value : value;
  const ofBytes = BYTES_FORMATS[format];
  if (!ofBytes)
    return isInteger(number)
      ? NUMBER_FORMATS[format]!(number, node?.field.type?.kind === 'integer' ? size : 0)
      : undefined;
  if (isInteger(number) && size <= FORMATTED_BYTES)
    return node?.io && ofBytes(node.io.view(Math.floor(node.start), size));
  if (!(value instanceof Blob || value instanceof Uint8Array)) return undefined;
  const head = headOf(value, FORMATTED_BYTES + 1);
  const text = head.length <= FORMATTED_BYTES || format === 'text' ? ofBytes(head) : undefined;
  return text && shortened(text, format !== 'text' && head.length > FORMATTED_BYTES);
}

/** What the field's own keys say of its value: an enum's name, flags or a format. */
function valueLabel(node: Node): string | undefined {
  const { flags, format } = node.field;
  const { value } = shownNode(node);
  if (value instanceof EnumValue && value.name) return value.name;
  if (flags && isInteger(value)) return flagNames(value, flags);
  return format ? formatted(node, value, format) : undefined;
}

const summaryParts = new WeakMap<Expression, ((scope: Struct) => string)[]>();

/** In a summary, a field stands for its label if it has one. A body of any kind with none stands for its size. */
function summaryPart(syntax: Syntax, scope: Struct): (scope: Struct) => string {
  if (syntax.kind === 'text') return () => syntax.value;
  const format = syntax.kind === 'formatted' ? syntax.format : undefined;
  const locate = locator(syntax.kind === 'formatted' ? syntax.target : syntax, scope.type);
  const evaluate = compile(syntax, scope.type);
  return (each) => {
    const node = locate(each);
    if (format) {
      const value = evaluate(each);
      return (
        formatted(undefined, value, format) ??
        (node && formatted(node, value, format)) ??
        briefText(value) ??
        ''
      );
    }
    const label = node && (node.container ? node.depth > each.node.depth && labelOf(node) : valueLabel(node));
    if (label) return label;
    if (node?.field.flags) return '';
    if (
      node?.field.choice &&
      node.field.isBounded &&
      (node.container || (node.value instanceof Blob && !node.value.codec))
    )
      return node.end > node.start ? plural(node.end - node.start, 'byte') : '';
    const value = node ? shownNode(node).value : evaluate(each);
    return typeof value === 'string' ? shortened(value) : (briefText(value) ?? '');
  };
}

/** The field that cannot be read says so itself, and the rest of the summary is still of use. */
function readable(part: (scope: Struct) => string, scope: Struct): string {
  try {
    return part(scope);
  } catch (error) {
    asFault(error);
    return '';
  }
}

function summaryOf(summary: Expression, scope: Struct): string {
  const { syntax } = summary;
  let parts = summaryParts.get(summary);
  if (!parts) {
    parts = (syntax.kind === 'format' ? syntax.items : [syntax]).map((part) => summaryPart(part, scope));
    summaryParts.set(summary, parts);
  }
  let text = '';
  let last: string | undefined;
  for (let i = 0; i < parts.length; i++) {
    if (syntax.kind === 'format' && i % 2 === 0) {
      let words = parts[i](scope);
      // An empty part takes its unit and its punctuation with it.
      if (last === '') words = words.replace(/^ \w+\(s\)/, '');
      if (last === '' && /(^|[ ,:])$/.test(text)) words = words.replace(/^[ ,:]+/, '');
      text += words.includes('(s)') ? words.replace('(s)', last === '1' ? '' : 's') : words;
    } else text += last = readable(parts[i], scope);
  }
  if (last === '') text = text.replace(/[ ,:]+$/, '');
  spend(1 + (text.length >> 4));
  return text.length > 4 * SHOWN_CHARACTERS ? shortened(text) : text;
}

/** An enum's name, flags, a format, a summary, or the count of an array that has been counted. */
export function labelOf(node: Node): string | undefined {
  const { container, field, owner } = node;
  try {
    if (container && isList(container))
      return container.isComplete ? plural(container.count, 'item') : undefined;
    const { summary } = field;
    if (summary) return owner.withItem(node.value, node.index, () => summaryOf(summary, owner)) || undefined;
    if (container?.type.summary) return summaryOf(container.type.summary, container) || undefined;
    return valueLabel(node);
  } catch (error) {
    // The field that cannot be read says so itself.
    asFault(error);
    return undefined;
  }
}
