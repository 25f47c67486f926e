// A node as a line of the tree, or of JSON.
import { isUtf8Locale } from '../../../grid/symbols.js';
import { Blob, EnumValue, Float, forExpression, type Value } from '../../../structure/language/values.js';
import { LARGEST_VALUE } from '../../../structure/reader/stream.js';
import type { Description, Node } from '../../../structure/structure.js';
import { briefText, shownNode } from '../../../structure/tree/display.js';
import { printable } from '../../../text/printable.js';
import { toJson } from '../../io/json.js';

/** Longer bytes have no `value` in a tree's JSON; `--raw` gives them. */
const JSON_BYTES = 256;

/** An integer that a double would round is given as text, and so are bytes, in hex. */
export function jsonValue(value: Value, mostBytes = JSON_BYTES): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof EnumValue) return jsonValue(value.value);
  if (value instanceof Float) return Number.isFinite(value.value) ? value.value : String(value.value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (Array.isArray(value)) return briefText(value) && value.map((item) => jsonValue(item) ?? null);
  if (!(value instanceof Blob)) return undefined;
  const { stream, codec } = value;
  if (stream.size > (codec ? LARGEST_VALUE : mostBytes) || stream.cut || stream.pages.content.fault)
    return undefined;
  return codec ? forExpression(value) : value.bytes().toString('hex');
}

export function jsonRow(
  node: Node,
  { range, length, label, link }: Description,
  origin: number,
  problem?: string,
): string {
  // Joined by hand, since this is most of the time of a walk. A path has only letters, digits and punctuation.
  let row = `{"path":"${node.path}","offset":${range ? origin + range.from : null},"length":${length ?? null}`;
  const value = jsonValue(shownNode(node).value);
  if (value !== undefined) row += `,"value":${typeof value === 'number' ? value : toJson(value)}`;
  if (label !== undefined) row += `,"label":${toJson(label)}`;
  if (link !== undefined) row += `,"link":"${link}"`;
  if (problem !== undefined) row += `,"problem":${toJson(problem)}`;
  return `${row}}`;
}

export class TextRows {
  private readonly offsetWidth: number;
  private readonly lengthWidth: number;
  /** Asking the environment for each row would take a quarter of the time. */
  private readonly isAsciiOnly = !isUtf8Locale();

  constructor(
    size: number,
    private readonly origin: number,
    private readonly hasColour: boolean,
  ) {
    this.offsetWidth = Math.max(8, (origin + size).toString(16).length);
    this.lengthWidth = Math.max(4, String(size).length);
  }

  row(name: string, { range, length, value, label, link }: Description, problem?: string): string {
    const offset = range
      ? (this.origin + range.from).toString(16).padStart(this.offsetWidth, '0')
      : ' '.repeat(this.offsetWidth);
    let row = `${this.paint('2', `${offset}  ${String(length ?? '').padStart(this.lengthWidth)}`)}  ${name}`;
    if (value !== undefined) row += value ? ` = ${this.paint('36', this.safe(value))}` : ' =';
    if (label !== undefined) row += `  ${this.paint('32', `(${this.safe(label)})`)}`;
    if (link !== undefined) row += ` -> ${link}`;
    return problem === undefined ? row : `${row}  ${this.paint('1;31', `! ${this.safe(problem)}`)}`;
  }

  private safe(text: string): string {
    return printable(text, this.isAsciiOnly);
  }

  private paint(code: string, text: string): string {
    return this.hasColour ? `\x1b[${code}m${text}\x1b[m` : text;
  }
}
