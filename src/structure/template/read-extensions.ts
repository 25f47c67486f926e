// The keys that hexv adds to a field. docs/templates.md describes them.
import { findAlgorithm } from '../../analysis/checksums/index.js';
import { FORMAT_NAMES } from '../tree/formats.js';
import type { Entry } from './entry.js';
import type { Check, Field, Piece, Type } from './model.js';
import { findEnum, numberTypeNamed } from './names.js';
import { optional, readAssertions, readExpression, readSummary } from './read-parts.js';

export const VALUE_EXTENSIONS = ['format', 'flags', 'summary', 'hidden', 'assert', 'check', 'equals'].map(
  (key) => `-hexv-${key}`,
);
export const FIELD_EXTENSIONS = [
  ...VALUE_EXTENSIONS,
  ...[
    'unchecked',
    'warn',
    'follows',
    'inline',
    'number',
    'until',
    'pointer',
    'length',
    'padding',
    'fixed',
    'movable',
  ].map((key) => `-hexv-${key}`),
];

export function readPiece(entry: Entry, type: Type | undefined): Piece {
  if (!entry.isMap) return { kind: 'field', path: readExpression(entry, type) };
  const condition = optional(entry, 'if', type);
  const only = (key: string, ...others: string[]): Entry => entry.allow([key, 'if', ...others]).need(key);
  for (const kind of ['field', 'content'] as const)
    if (entry.get(kind)) return { kind, condition, path: readExpression(only(kind), type) };
  if (entry.get('each')) {
    const over = entry
      .need('over')
      .oneOrMore()
      .map((piece) => readPiece(piece, undefined));
    const path = readExpression(only('each', 'over', 'after', 'until'), type);
    const [after, until] = [optional(entry, 'after', type), optional(entry, 'until', undefined)];
    return { kind: 'each', condition, path, over, after, until };
  }
  for (const { key } of entry.entries()) {
    const number = numberTypeNamed(key);
    if (number?.kind !== 'integer') continue;
    if (number.size > 1 && number.isLittle === undefined) entry.fail(`write ${key}le or ${key}be`);
    return { kind: 'number', condition, type: number, value: readExpression(only(key), type) };
  }
  const from = readExpression(only('from', 'to', 'size', 'io'), type);
  const [to, size, io] = ['to', 'size', 'io'].map((key) => optional(entry, key, type));
  if (!to === !size) entry.fail('a range needs either "to" or "size"');
  return { kind: 'range', condition, from, to, size, io };
}

function readCheck(entry: Entry, type: Type): Check {
  const algo = entry.allow(['algo', 'over', 'self', 'zero', 'value', 'if']).need('algo');
  return {
    algorithm: algo.text() === 'length' ? 'length' : algo.within(() => findAlgorithm(algo.text())),
    over: entry
      .need('over')
      .oneOrMore()
      .map((piece) => readPiece(piece, type)),
    own: entry.get('self')?.choice(['zeros', 'spaces']) === 'spaces' ? 0x20 : 0,
    zero:
      entry
        .get('zero')
        ?.oneOrMore()
        .map((path) => readExpression(path, type)) ?? [],
    value: optional(entry, 'value', type),
    condition: optional(entry, 'if', type),
  };
}

function readEquality(entry: Entry, type: Type): Check {
  const value = readExpression(entry.isMap ? entry.allow(['value', 'if']).need('value') : entry, type);
  return {
    over: [],
    own: 0,
    zero: [],
    value,
    condition: entry.isMap ? optional(entry, 'if', type) : undefined,
  };
}

export function readExtensions(field: Field): void {
  const { entry, owner } = field;
  field.summary = readSummary(entry, owner);
  if (!Object.keys(entry.value).some((key) => key.startsWith('-hexv'))) return;
  field.checks = [
    ...(entry
      .get('-hexv-check')
      ?.oneOrMore()
      .map((check) => readCheck(check, owner)) ?? []),
    ...(entry
      .get('-hexv-equals')
      ?.oneOrMore()
      .map((check) => readEquality(check, owner)) ?? []),
    ...(entry
      .get('-hexv-follows')
      ?.oneOrMore()
      .map((check) => ({ ...readEquality(check, owner), isLoose: true })) ?? []),
  ];
  const warningsUnder = (key: string, prefix: string): Field['warnings'] =>
    (entry.get(key)?.oneOrMore() ?? []).map((each) => ({
      condition: readExpression(each.allow(['if', 'because']).need('if'), owner),
      text: prefix + each.need('because').text(),
    }));
  field.warnings = [...warningsUnder('-hexv-unchecked', 'not checked: '), ...warningsUnder('-hexv-warn', '')];
  field.rules.push(...readAssertions(entry, owner));
  const isSum =
    field.checks.some(({ algorithm }) => typeof algorithm === 'object') && !entry.get('-hexv-number');
  field.format = entry.get('-hexv-format')?.choice(FORMAT_NAMES) ?? (isSum ? 'hex' : undefined);
  const flags = entry.get('-hexv-flags');
  field.flags = flags?.within(() => findEnum(owner, flags.text().split('::')));
  field.isHidden = entry.get('-hexv-hidden')?.boolean() ?? false;
  field.isInline = entry.get('-hexv-inline')?.boolean() ?? false;
  field.pointer = optional(entry, '-hexv-pointer', owner);
  const length = entry.get('-hexv-length');
  field.length = length && readPiece(length, owner);
  field.padding = entry.get('-hexv-padding')?.byte();
  field.fixed = entry.get('-hexv-fixed')?.text();
  const movable = entry.get('-hexv-movable');
  field.movable = movable?.byte();
  if (movable && (!field.pos || field.movable === 0))
    movable.fail('-hexv-movable needs pos, and an alignment of 1 or more');
}
