import { relative, sep } from 'node:path';
import { addContext, ignoreErrors } from '../../../support/errors.js';
import { folderEntries, realpathSync, statSync, type FolderEntry } from '../../../support/fs.js';
import { IgnoreRules, matcherOf } from './ignore-rules.js';

const REPOSITORY_FOLDERS = ['.git', '.hg', '.svn', '.jj'];

/** A file to check. */
export interface Target {
  readonly path: string;
  /** Whether the user named it, rather than a folder that holds it. */
  readonly isNamed: boolean;
}

/** A path from the current folder, with forward slashes. */
export function relativePath(path: string): string {
  return relative('.', path).replaceAll(sep, '/');
}

/** The files that some paths stand for, each folder in the order of its names. */
export function* targetsOf(
  paths: readonly string[],
  excluded: readonly string[],
  onError: (error: unknown) => void,
): Generator<Target> {
  const matcher =
    excluded.length > 0 ? matcherOf(excluded.map((glob) => glob.replace(/^\.\//, '/'))) : undefined;
  const matches = (path: string, isFolder: boolean): boolean =>
    path !== '' && matcher !== undefined && matcher.ignores(isFolder ? `${path}/` : path);
  const isExcluded = (path: string, isFolder: boolean): boolean =>
    matcher !== undefined && matches(relativePath(path).replace(/^(?:\.\.(?:\/|$))+/, ''), isFolder);

  /** `prefix` is empty or ends in a slash, and its first `rootLength` characters are what the user named. */
  function* walk(prefix: string, rootLength: number, inherited: IgnoreRules): Generator<Target> {
    let entries: FolderEntry[];
    try {
      entries = folderEntries(prefix || '.').sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      return onError(addContext(prefix || '.', error));
    }
    let rules = entries.some(({ name }) => name === '.git') ? IgnoreRules.atTop(prefix || '.') : inherited;
    if (entries.some((entry) => entry.name === '.gitignore' && entry.isFile()))
      rules = rules.withFile(`${prefix}.gitignore`);
    for (const entry of entries) {
      const [{ name }, isFolder] = [entry, entry.isDirectory()];
      const path = prefix + name;
      if (!(isFolder || entry.isFile()) || REPOSITORY_FOLDERS.includes(name) || rules.ignores(name, isFolder))
        continue;
      if (isExcluded(path, isFolder) || matches(path.slice(rootLength), isFolder)) continue;
      if (isFolder) yield* walk(`${path}/`, rootLength, rules.inside(name));
      else yield { path: path === '-' ? './-' : path, isNamed: false };
    }
  }

  for (const path of paths) {
    const isFolder = path !== '-' && ignoreErrors(() => statSync(path).isDirectory()) === true;
    if (path !== '-' && isExcluded(path, isFolder)) continue;
    const prefix = path === '.' ? '' : path.endsWith('/') ? path : `${path}/`;
    if (isFolder) yield* walk(prefix, prefix.length, IgnoreRules.inheritedBy(realpathSync(path)));
    else yield { path, isNamed: true };
  }
}
