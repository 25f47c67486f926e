import { Expression } from '../language/compile.js';
import { parseCall, type Syntax } from '../language/syntax.js';
import { TEXT_BASES, VARYING } from '../reader/numbers.js';
import { PROCESSES } from '../reader/process.js';
import { codecFor } from '../reader/text.js';
import { BytePattern } from './byte-pattern.js';
import { integerIn, type Entry } from './entry.js';
import type { DataType, Field, Rule, Type } from './model.js';
import { findEnum, findType, numberTypeNamed } from './names.js';
import { FIELD_EXTENSIONS, readExtensions, readPiece, VALUE_EXTENSIONS } from './read-extensions.js';
import { optional, placed, readExpression, readSwitch } from './read-parts.js';

const COMMON_KEYS = ['doc', 'doc-ref', 'if', 'enum'];
const READING_KEYS = [
  ...COMMON_KEYS,
  ...['id', 'type', 'contents', 'valid', 'size', 'size-eos', 'process', 'encoding', 'parent'],
  ...['terminator', 'consume', 'include', 'eos-error', 'pad-right', 'repeat', 'repeat-expr', 'repeat-until'],
  ...FIELD_EXTENSIONS,
];
const INSTANCE_KEYS = [...READING_KEYS, 'pos', 'io', '-hexv-join', '-hexv-next'];
const WIDEST_BITS = 64;

/** A key of `meta`, in a type or the nearest around it. */
function inherited(type: Type | undefined, key: string): Entry | undefined {
  return type && (type.entry.get('meta')?.get(key) ?? inherited(type.outer, key));
}

function readType(entry: Entry, field: Field): DataType {
  const { owner } = field;
  const name = entry.text().trim();
  const number = numberTypeNamed(name);
  if (number?.kind === 'bits') {
    if (number.count > WIDEST_BITS) entry.fail(`a field may have ${WIDEST_BITS} bits at most`);
    return { ...number, isLittle: number.isLittle ?? inherited(owner, 'bit-endian')?.value === 'le' };
  }
  if (number) {
    if (number.isLittle !== undefined || number.size === 1) return number;
    if (owner.endian === undefined)
      entry.fail(`${name} needs a byte order: write ${name}le or ${name}be, or set endian under meta`);
    return { ...number, isLittle: typeof owner.endian === 'boolean' ? owner.endian : undefined };
  }
  if (name === 'str' || name === 'strz') {
    const encoding: Entry =
      field.entry.get('encoding') ??
      inherited(owner, 'encoding') ??
      entry.fail(`${name} needs an encoding, here or under meta`);
    if (name === 'str' && !field.isBounded) entry.fail('str needs size, size-eos or terminator');
    return {
      kind: 'text',
      codec: encoding.within(() => codecFor(encoding.text())),
      isTerminated: name === 'strz',
    };
  }
  const call = entry.within(() => parseCall(name, '::'));
  const type = entry.within(() => findType(owner, call.name));
  if (call.args.length !== type.params.length)
    entry.fail(`${type.name} takes ${type.params.length} parameters, not ${call.args.length}`);
  return {
    kind: 'struct',
    type,
    args: call.args.map((syntax) => placed(new Expression(syntax, owner), entry)),
  };
}

function readContents(entry: Entry): Buffer {
  const bytesOf = (item: Entry): Buffer =>
    integerIn(item.text()) === undefined ? Buffer.from(item.text()) : Buffer.of(item.byte());
  return Array.isArray(entry.value) ? Buffer.concat(entry.items().map(bytesOf)) : Buffer.from(entry.text());
}

function readExtent(field: Field): void {
  const { entry, owner } = field;
  const [contents, terminator, until] = ['contents', 'terminator', '-hexv-until'].map((key) =>
    entry.get(key),
  );
  field.size = optional(entry, 'size', owner);
  field.isToEnd = entry.get('size-eos')?.boolean() ?? false;
  if (field.size && field.isToEnd) entry.fail('size and size-eos cannot go together');
  if (contents) {
    if (entry.get('type') || entry.get('valid')) contents.fail('contents cannot go with type or valid');
    field.contents = readContents(contents);
    field.size = new Expression({ kind: 'integer', value: field.contents.length }, owner);
  }
  field.terminator = terminator && Buffer.from(terminator.oneOrMore().map((byte) => byte.byte()));
  field.includes = entry.get('include')?.boolean() ?? false;
  field.consumes = entry.get('consume')?.boolean() ?? true;
  field.mustTerminate = entry.get('eos-error')?.boolean() ?? true;
  field.padRight = entry.get('pad-right')?.byte();
  field.until =
    until?.value === 'end-of-deflate' ? until.value : until?.within(() => new BytePattern(until.text()));
}

function readJoin(join: Entry, field: Field): void {
  if (field.pos || field.io || field.isBounded || field.entry.get('repeat'))
    join.fail('-hexv-join cannot go with a position, a size or repeat');
  field.join = join.oneOrMore().map((piece) => readPiece(piece, field.owner));
  field.isToEnd = true;
}

function readNext(next: Entry, field: Field): void {
  const { type, pos, repeat } = field;
  if (type?.kind !== 'struct' || !pos || (repeat !== 'until' && repeat !== 'expr'))
    next.fail('-hexv-next needs pos, a type with fields, and repeat-until or repeat-expr');
  field.next = readExpression(next, type.type);
}

function readProcess(entry: Entry, field: Field): void {
  const { name, args } = entry.within(() => parseCall(entry.text(), '.'));
  if (Object.hasOwn(PROCESSES, name) && args.length !== PROCESSES[name])
    entry.fail(`${name} takes ${PROCESSES[name] ? 'one argument' : 'no arguments'}`);
  if (!field.isBounded) entry.fail('process needs size, size-eos or terminator');
  field.process = { name, argument: args[0] && placed(new Expression(args[0], field.owner), entry) };
}

function readRepeat(field: Field): void {
  const { entry } = field;
  field.repeat = entry.get('repeat')?.choice(['eos', 'expr', 'until']);
  for (const kind of ['expr', 'until']) {
    const by = entry.get(`repeat-${kind}`);
    if (field.repeat !== kind) by?.fail(`repeat-${kind} needs "repeat: ${kind}"`);
    else
      field.repeatBy = readExpression(
        by ?? entry.need('repeat').fail(`"repeat: ${kind}" needs repeat-${kind}`),
        field.owner,
      );
  }
}

function readValidation(valid: Entry, field: Field): void {
  const rule = (entry: Entry, syntax: Syntax, otherwise: string): Rule => ({
    that: placed(new Expression(syntax, field.owner), entry),
    otherwise,
    isOfValue: true,
  });
  const syntaxOf = (entry: Entry): Syntax => readExpression(entry, field.owner).syntax;
  const test = (operator: string, entry: Entry): Syntax => ({
    kind: 'binary',
    operator,
    left: { kind: 'name', name: '_' },
    right: syntaxOf(entry),
  });
  const written = (entry: Entry): string =>
    Array.isArray(entry.value) ? `[${entry.value.join(', ')}]` : entry.text().trim();
  const anyOf = (items: Entry[], half = items.length >> 1): Syntax =>
    half === 0
      ? test('==', items[0])
      : {
          kind: 'binary',
          operator: 'or',
          left: anyOf(items.slice(0, half)),
          right: anyOf(items.slice(half)),
        };
  if (!valid.isMap)
    return void field.rules.push(rule(valid, test('==', valid), `it must be ${written(valid)}`));
  for (const entry of valid.allow(['eq', 'min', 'max', 'any-of', 'expr', 'in-enum']).entries()) {
    const [operator, words] =
      { eq: ['==', ''], min: ['>=', 'at least '], max: ['<=', 'at most '] }[entry.key] ?? [];
    if (operator)
      field.rules.push(rule(entry, test(operator, entry), `it must be ${words}${written(entry)}`));
    if (entry.key === 'expr')
      field.rules.push(rule(entry, syntaxOf(entry), `it must meet ${written(entry)}`));
    if (entry.key === 'any-of') {
      if (entry.items().length === 0) entry.fail('any-of is empty');
      const parts = entry.items().map((item) => rule(item, test('==', item), '').that);
      field.rules.push({
        ...rule(entry, anyOf(entry.items()), `it must be one of ${entry.items().map(written).join(', ')}`),
        parts,
      });
    }
    if (entry.key === 'in-enum') {
      field.mustBeInEnum = entry.choice(['true']) === 'true';
      if (!field.enum) entry.fail('in-enum needs the key "enum"');
    }
  }
}

function readStored(field: Field): void {
  const { entry, owner } = field;
  entry.allow(field.role === 'seq' ? READING_KEYS : INSTANCE_KEYS);
  [field.pos, field.io] = [optional(entry, 'pos', owner), optional(entry, 'io', owner)];
  readExtent(field);
  const join = entry.get('-hexv-join');
  if (join) readJoin(join, field);
  const [type, number, process, valid, parent] = ['type', '-hexv-number', 'process', 'valid', 'parent'].map(
    (key) => entry.get(key),
  );
  if (number) {
    const form = number.choice([...Object.keys(TEXT_BASES), ...VARYING]);
    field.type = { kind: form in TEXT_BASES ? 'text-number' : 'varying', form };
    if (field.isBounded !== form in TEXT_BASES)
      number.fail(`${form} ${field.isBounded ? 'takes no' : 'needs a'} size`);
  } else if (type?.isMap) field.choice = readSwitch(type, owner, (each) => readType(each, field));
  else field.type = type ? readType(type, field) : { kind: 'bytes' };
  if (field.type?.kind === 'bytes' && !field.isBounded)
    entry.fail(`${field.name} needs type, size, size-eos, terminator or contents`);
  if (field.type && 'isLittle' in field.type && field.isBounded)
    entry.fail(`${type!.text()} has a size of its own`);
  if (process) readProcess(process, field);
  readRepeat(field);
  const next = entry.get('-hexv-next');
  if (next) readNext(next, field);
  if (valid) readValidation(valid, field);
  field.parent = parent?.value === 'false' ? false : parent && readExpression(parent, owner);
}

/** Fills in a field. Every type, enum and field must have been declared. */
export function readField(field: Field): void {
  const { entry, owner } = field;
  const [doc, named] = [entry.get('doc')?.value, entry.get('enum')];
  field.doc = typeof doc === 'string' ? doc.trim() : undefined;
  field.enum = named?.within(() => findEnum(owner, named.text().split('::')));
  if (field.role === 'param') return void entry.allow(['id', 'type', 'enum', 'doc', 'doc-ref']);
  field.condition = optional(entry, 'if', owner);
  if (field.role === 'instance' && entry.get('value')) {
    entry.allow([...COMMON_KEYS, 'value', ...VALUE_EXTENSIONS], ' beside "value"');
    field.value = optional(entry, 'value', owner);
  } else readStored(field);
  readExtensions(field);
}
