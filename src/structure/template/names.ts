// Finds types and enums by name: in the type itself, in those around it, and then in the imports.
import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { Enum, EnumValue } from '../language/values.js';
import type { DataType, Type } from './model.js';

function scopesOf(type: Type): Type[] {
  return type.outer ? [type, ...scopesOf(type.outer)] : [type];
}

/** A template and all that it imports, however indirectly. */
export function withImports(top: Type): Set<Type> {
  const all = new Set([top]);
  for (const each of all) for (const imported of each.imports) all.add(imported);
  return all;
}

/** The types of one file. */
export function typesWithin(type: Type): Type[] {
  return [type, ...[...type.types.values()].flatMap(typesWithin)];
}

function typesNamed(from: Type, [first, ...rest]: readonly string[]): Type[] {
  const near = scopesOf(from).map(
    (scope) => scope.types.get(first) ?? (scope.name === first ? scope : undefined),
  );
  const far = [...withImports(from.top)].filter(({ name }) => name === first);
  return [...near, ...far].flatMap(
    (start) => rest.reduce((type, name) => type?.types.get(name), start) ?? [],
  );
}

const C_TYPES = new Map(
  Object.entries({ byte: 'u1', char: 'u1', word: 'u2', dword: 'u4', qword: 'u8', float: 'f4', double: 'f8' }),
);

/** A hint for a type as C and other hex editors write it. They count bits, and Kaitai counts bytes. */
function kaitaiSpelling(name: string): string | undefined {
  const [, letter, bits, order = ''] =
    /^(u|uint|s|i|int|f|float)(8|16|32|64)(?:_t)?(le|be)?$/.exec(name.toLowerCase()) ?? [];
  if (!bits)
    return C_TYPES.has(name.toLowerCase()) ? `; write ${C_TYPES.get(name.toLowerCase())}` : undefined;
  const kind = letter[0] === 'i' ? 's' : letter[0];
  if (kind === 'f' && Number(bits) < 32) return undefined;
  return `; write ${kind}${Number(bits) / 8}${bits === '8' ? '' : order}, since the number counts bytes`;
}

export function findType(from: Type, name: string): Type {
  const [found] = typesNamed(from, name.split('::'));
  if (found) return found;
  const known = [
    ...scopesOf(from).flatMap(({ types }) => [...types.keys()]),
    ...from.top.imports.map((type) => type.name),
  ];
  const hint = kaitaiSpelling(name) ?? didYouMean(name, [...known, 'str', 'strz']);
  throw new HexvError(`unknown type "${name}"${hint}`);
}

export function findEnum(from: Type, path: readonly string[]): Enum {
  const name = path[path.length - 1];
  const scopes = path.length > 1 ? typesNamed(from, path.slice(0, -1)) : scopesOf(from);
  const found = scopes.find(({ enums }) => enums.has(name))?.enums.get(name);
  if (found) return found;
  const known = scopes.flatMap(({ enums }) => [...enums.keys()]);
  throw new HexvError(`unknown enum "${path.join('::')}"${didYouMean(name, known)}`);
}

export function findEnumMember(from: Type, path: readonly string[], name: string): EnumValue {
  const { named } = findEnum(from, path);
  const found = named.get(name);
  if (found) return found;
  const known = [...named.keys()];
  throw new HexvError(`the enum ${path.join('::')} has no "${name}"${didYouMean(name, known)}`);
}

/** `u4le`, `f8`, `b3` and the like. `isLittle` is undefined unless the name says. */
export function numberTypeNamed(
  name: string,
):
  | (DataType & { kind: 'integer' | 'float' })
  | { kind: 'bits'; count: number; isLittle: boolean | undefined }
  | undefined {
  const [isNumber, letter, digits, order] =
    /^(?=[us]1$|[us][248]\D*$|f[48]\D*$|b)([usfb])([1-9]\d*)([lb]e)?$/.exec(name) ?? [];
  if (!isNumber) return undefined;
  const isLittle = order ? order === 'le' : undefined;
  if (letter === 'b') return { kind: 'bits', count: Number(digits), isLittle };
  return {
    kind: letter === 'f' ? 'float' : 'integer',
    size: Number(digits),
    isSigned: letter === 's',
    isLittle,
  };
}
