import { basename, dirname, join, sep } from 'node:path';
import { existsSync, realpathSync, statSync } from '../../support/fs.js';
import { ignoreErrors } from '../../support/errors.js';
import { titleOf } from '../detect.js';
import { isStackOverflow } from '../reader/fault.js';
import { checkTypes } from './check.js';
import { Entry, TemplateError } from './entry.js';
import {
  builtInIndex,
  readTemplateFile,
  sourceAt,
  userFolders,
  userTemplates,
  type TemplateSource,
} from './library.js';
import type { Type } from './model.js';
import { findType, numberTypeNamed, typesWithin } from './names.js';
import { declareType, fillType } from './read-type.js';

/** A template that is ready to use, on any number of files. */
export interface Template {
  readonly name: string;
  readonly title: string | undefined;
  /** The user's files that it was read from, its imports too. Empty if it is built in. */
  readonly files: readonly string[];
  readonly root: Type;
}

/** The folder of a file, and each above it. */
function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** A name that begins with a slash is from the top of a collection, which may be any folder above the template. */
function findImport(name: string, { path }: TemplateSource): TemplateSource | undefined {
  if (path !== undefined) {
    const near = name.startsWith('/') ? foldersAbove(ignoreErrors(() => realpathSync(path)) ?? path) : [];
    const places = [dirname(path), ...userFolders(), ...near].map((folder) => join(folder, `${name}.ksy`));
    const found = [...places, join(dirname(path), `${basename(name)}.ksy`)].find(
      (each) => existsSync(each) && statSync(each).isFile(),
    );
    const source = found
      ? sourceAt(found)
      : userTemplates().find((each) => each.path!.endsWith(join(sep, `${name}.ksy`)));
    if (source) return source;
  }
  return Object.hasOwn(builtInIndex(), name) ? { name } : undefined;
}

/** With `ks-opaque-types`, a type that is not declared is another program's class. A template of that name stands in. */
function opaqueNames(top: Type): Set<string> {
  const names = new Set<string>();
  if (!top.entry.need('meta').get('ks-opaque-types')?.boolean()) return names;
  for (const type of typesWithin(top))
    for (const field of [...type.seq, ...type.instances]) {
      const given = field.entry.get('type');
      for (const entry of given?.isMap ? given.need('cases').entries() : given ? [given] : []) {
        const [name] = entry.text().trim().split(/[(:]/);
        if (!numberTypeNamed(name) && !ignoreErrors(() => findType(type, name))) names.add(name);
      }
    }
  return names;
}

function load(source: TemplateSource): Template {
  const loaded = new Map<string, Type>();
  const usersTypes: Type[] = [];
  const files: string[] = [];
  const declare = (each: TemplateSource): Type => {
    const { name, path } = each;
    const key = path === undefined ? name : (ignoreErrors(() => realpathSync(path)) ?? path);
    let type = loaded.get(key);
    if (type) return type;
    loaded.set(key, (type = declareType(new Entry(readTemplateFile(each)))));
    if (path !== undefined) {
      files.push(path);
      usersTypes.push(type);
    }
    for (const entry of type.entry.need('meta').get('imports')?.items() ?? []) {
      const missing = `cannot find ${entry.text()}.ksy beside this template or in the folders of templates`;
      type.imports.push(declare(findImport(entry.text(), each) ?? entry.fail(missing)));
    }
    for (const opaque of opaqueNames(type)) {
      const found = findImport(opaque, each);
      if (found) type.imports.push(declare(found));
    }
    return type;
  };
  const root = declare(source);
  const types = [...loaded.values()].flatMap(typesWithin);
  types.forEach(fillType);
  // The tests check the built-in templates, which saves the time here.
  checkTypes(usersTypes.flatMap(typesWithin), types);
  return { name: root.name, title: titleOf(root.entry.get('meta')), files, root };
}

/** Reads a template and its imports, or throws a `TemplateError`. */
export function loadTemplate(source: TemplateSource): Template {
  try {
    return load(source);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new TemplateError(`${source.path ?? source.name}:1: its parts depend on each other too deeply`);
  }
}
