// Where templates are: built in, or in the user's folders.
import { basename, delimiter, join } from 'node:path';
import { HexvError, ignoreErrors, withContext } from '../../support/errors.js';
import { folderEntries, readFileSync, realpathSync, statSync } from '../../support/fs.js';
import { readBundled } from '../../support/packages.js';
import { userFolder } from '../../support/platform/paths.js';
import { didYouMean } from '../../support/suggest.js';
import { MiB } from '../../support/units.js';
import { asUtf8 } from '../../text/saved-text.js';
import type { TemplateFile, Yaml } from './entry.js';
import { parseTemplateFile } from './yaml.js';

const LARGEST_FILE = 4 * MiB;

/** A template that has not been read yet. */
export interface TemplateSource {
  readonly name: string;
  /** None if it is built in. */
  readonly path?: string;
}

let builtInMeta: Record<string, Yaml> | undefined;

/** The title and the rules of detection of each built-in template. */
export function builtInIndex(): Record<string, Yaml> {
  return (builtInMeta ??= JSON.parse(readBundled('templates/index.json').toString()) as Record<string, Yaml>);
}

export function userFolders(): string[] {
  const listed = process.env.HEXV_TEMPLATES?.split(delimiter).filter(Boolean) ?? [];
  return [...listed, join(userFolder('settings'), 'templates')];
}

export const sourceAt = (path: string): TemplateSource => ({
  name: basename(path).replace(/\.ksy$/i, ''),
  path,
});

/** The shallowest first, so that it wins among those of one name. */
export function userTemplates(): TemplateSource[] {
  const found: TemplateSource[] = [];
  const seen = new Set<string>();
  for (const top of userFolders()) {
    const folders = [top];
    for (const folder of folders) {
      const real = ignoreErrors(() => realpathSync(folder));
      if (real === undefined || seen.has(real)) continue;
      seen.add(real);
      const entries = ignoreErrors(() => folderEntries(folder)) ?? [];
      for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        if (entry.name.startsWith('.')) continue;
        if (/\.ksy$/i.test(entry.name) && !entry.isDirectory())
          found.push(sourceAt(join(folder, entry.name)));
        else if (!entry.isFile()) folders.push(join(folder, entry.name));
      }
    }
  }
  return found;
}

/** One of each name. A user's template hides the built-in one. */
export function allTemplates(): TemplateSource[] {
  const all = [...userTemplates(), ...Object.keys(builtInIndex()).map((name) => ({ name }))];
  return [...new Map(all.reverse().map((source) => [source.name, source])).values()].reverse();
}

/** What `--template` names: a file if it ends in .ksy or has a slash. */
export function findTemplate(given: string): TemplateSource {
  if (/\.(ksy|ya?ml)$|[\\/]/i.test(given)) return sourceAt(given);
  const all = allTemplates();
  const found =
    all.find(({ name }) => name === given) ?? all.find(({ name }) => name === given.toLowerCase());
  if (found) return found;
  const hint =
    didYouMean(
      given,
      all.map(({ name }) => name),
    ) || '; `hexv struct --list` names them';
  throw new HexvError(`unknown template "${given}"${hint}`);
}

export function readTemplateText(path: string): string {
  return withContext(path, () => {
    const stats = statSync(path);
    if (stats.size > LARGEST_FILE || stats.isCharacterDevice() || stats.isBlockDevice())
      throw new HexvError(`${path}: a template must be a file of 4 MiB at most`);
    return Buffer.concat([...asUtf8([readFileSync(path)])]).toString();
  });
}

export function readTemplateFile({ name, path }: TemplateSource): TemplateFile {
  if (path !== undefined) return parseTemplateFile(path, readTemplateText(path));
  const content = JSON.parse(readBundled(`templates/${name}.ksy.json`).toString()) as Yaml;
  return { name: `${name}.ksy`, content, lineOf: () => undefined };
}
