import { detectionRules } from '../detect.js';
import { narrow, type Integer } from '../language/integers.js';
import { mentions } from '../language/syntax.js';
import { EnumValue, type Enum } from '../language/values.js';
import { codecFor } from '../reader/text.js';
import { integerIn, type Entry } from './entry.js';
import { Field, Type } from './model.js';
import { readField } from './read-field.js';
import { readAssertions, readExpression, readSummary, readSwitch } from './read-parts.js';

const TYPE_KEYS = [
  ...['meta', 'doc', 'doc-ref', 'to-string', 'params', 'seq', 'instances', 'types', 'enums'],
  ...['-hexv-summary', '-hexv-assert', '-hexv-fixed'],
];
const META_KEYS = [
  ...['id', 'title', 'application', 'file-extension', 'xref', 'tags', 'license', 'imports'],
  ...[
    'encoding',
    'endian',
    'bit-endian',
    'ks-version',
    'ks-debug',
    'ks-opaque-types',
    'ks-zero-copy-substream',
  ],
  ...['-hexv-detect', '-hexv-fixed'],
];
const LANGUAGE_VERSION = 11;

function readEnum(entry: Entry): Enum {
  const members = new Map<Integer, EnumValue>();
  const named = new Map<string, EnumValue>();
  const type = { name: entry.identifier(entry.key), members, named };
  for (const member of entry.entries()) {
    const key =
      integerIn(member.key) ?? member.fail(`the key of an enum must be an integer, not "${member.key}"`);
    const value = member.within(() => narrow(key));
    const name = (member.isMap ? member.need('id') : member).identifier();
    if (named.has(name)) member.fail(`${type.name} has two members named "${name}"`);
    if (members.has(value)) member.fail(`${type.name} has two members with the value ${value}`);
    named.set(name, new EnumValue(type, value, name));
    members.set(value, named.get(name)!);
  }
  return type;
}

function checkVersion(entry: Entry): void {
  const [, major, minor] =
    /^(\d+)\.(\d+)(\.\d+)?$/.exec(entry.text()) ?? entry.fail('ks-version must be like 0.10');
  if (Number(major) > 0 || Number(minor) > LANGUAGE_VERSION)
    entry.fail(`it needs version ${entry.text()} of the language, and hexv reads 0.${LANGUAGE_VERSION}`);
}

function readMeta(meta: Entry, type: Type): void {
  const [endian, encoding, version] = ['endian', 'encoding', 'ks-version'].map((key) =>
    meta.allow(META_KEYS).get(key),
  );
  const isLittle = (entry: Entry): boolean => entry.choice(['le', 'be']) === 'le';
  if (endian) type.endian = endian.isMap ? readSwitch(endian, type, isLittle) : isLittle(endian);
  if (version) checkVersion(version);
  meta.get('bit-endian')?.choice(['le', 'be']);
  encoding?.within(() => codecFor(encoding.text()));
  for (const { condition } of detectionRules(meta)) if (condition) readExpression(condition, type);
}

function declareField(type: Type, entry: Entry, role: Field['role'], name: string): Field {
  if (type.fields.has(name)) entry.fail(`${type.name} has two fields named "${name}"`);
  const field = new Field(name, type, entry);
  field.role = role;
  field.slot = type.fields.size;
  type.fields.set(name, field);
  return field;
}

/** Makes a type and those in it, with the names of their fields, so that any may then refer to any other. */
export function declareType(entry: Entry, outer?: Type): Type {
  const meta = entry.allow(TYPE_KEYS).get('meta');
  const name = outer
    ? entry.identifier(entry.key)
    : (meta ?? entry.fail('a template needs "meta" with an "id"')).need('id').identifier();
  const type = new Type(name, outer, entry);
  type.endian = typeof outer?.endian === 'object' ? 'inherited' : outer?.endian;
  if (meta) readMeta(meta, type);
  for (const param of entry.get('params')?.items() ?? [])
    type.params.push(declareField(type, param, 'param', param.need('id').identifier()));
  for (const field of entry.get('seq')?.items() ?? [])
    type.seq.push(declareField(type, field, 'seq', field.get('id')?.identifier() ?? `_unnamed${field.key}`));
  for (const instance of entry.get('instances')?.entries() ?? [])
    type.instances.push(declareField(type, instance, 'instance', instance.identifier(instance.key)));
  for (const each of entry.get('enums')?.entries() ?? []) type.enums.set(each.key, readEnum(each));
  for (const each of entry.get('types')?.entries() ?? []) type.types.set(each.key, declareType(each, type));
  return type;
}

export function fillType(type: Type): void {
  const { entry, seq, instances } = type;
  for (const field of type.fields.values()) readField(field);
  type.shown = [...seq, ...instances].filter(({ isHidden }) => !isHidden);
  type.rules = readAssertions(entry, type);
  type.summary = readSummary(entry, type);
  type.fixed = (entry.get('-hexv-fixed') ?? entry.get('meta')?.get('-hexv-fixed'))?.text();
  type.usesPosition = instances.some(({ value, pos, size, condition }) =>
    [value, pos, size, condition].some(
      (each) => each && mentions(each.syntax, '_io') && mentions(each.syntax, 'pos', 'eof'),
    ),
  );
  seq.forEach((field, i) => {
    const before = seq[i - 1]?.type;
    field.isAligned =
      before?.kind === 'bits' && field.type?.kind === 'bits' && before.isLittle !== field.type.isLittle;
  });
}
