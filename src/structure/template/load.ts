import { basename, dirname, join, sep } from 'node:path';
import { existsSync, realpathSync, statSync } from '../../support/fs.js';
import { ignoreErrors } from '../../support/errors.js';
import { titleOf } from '../detect.js';
import { Entry, type TemplateFile } from './entry.js';
import { builtInIndex, readTemplateFile, sourceAt, userFolders, userTemplates, type TemplateSource } from './library.js';
import type { Type } from './model.js';
import { typesWithin } from './names.js';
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
function findImport(entry: Entry, { path }: TemplateSource): TemplateSource {
  const name = entry.text();
  if (path !== undefined) {
    const near = name.startsWith('/') ? foldersAbove(ignoreErrors(() => realpathSync(path)) ?? path) : [];
    const places = [dirname(path), ...userFolders(), ...near].map((folder) => join(folder, `${name}.ksy`));
    const found = [...places, join(dirname(path), `${basename(name)}.ksy`)].find((each) => existsSync(each) && statSync(each).isFile());
    const source = found ? sourceAt(found) : userTemplates().find((each) => each.path!.endsWith(join(sep, `${name}.ksy`)));
    if (source) return source;
  }
  if (Object.hasOwn(builtInIndex(), name)) return { name };
  return entry.fail(`cannot find ${name}.ksy beside this template or in the folders of templates`);
}

/** Reads a template and its imports, or throws a `TemplateError`. */
export function loadTemplate(source: TemplateSource, read: (source: TemplateSource) => TemplateFile = readTemplateFile): Template {
  const loaded = new Map<string, Type>();
  const files: string[] = [];
  const declare = (each: TemplateSource): Type => {
    const { name, path } = each;
    const key = path === undefined ? name : (ignoreErrors(() => realpathSync(path)) ?? path);
    let type = loaded.get(key);
    if (type) return type;
    loaded.set(key, (type = declareType(new Entry(read(each)))));
    if (path !== undefined) files.push(path);
    for (const entry of type.entry.need('meta').get('imports')?.items() ?? [])
      type.imports.push(declare(findImport(entry, each)));
    return type;
  };
  const root = declare(source);
  const types = [...loaded.values()].flatMap(typesWithin);
  types.forEach(fillType);
  return { name: root.name, title: titleOf(root.entry.get('meta')), files, root };
}
