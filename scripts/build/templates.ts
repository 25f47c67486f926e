// Turns the built-in templates into JSON, which loads many times as fast as YAML.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Entry, type Yaml } from '../../src/structure/template/entry.js';
import { parseTemplateFile } from '../../src/structure/template/yaml.js';

const FOLDER = 'src/structure/templates';

export default function makeTemplates(): Record<string, string> {
  const files: Record<string, string> = {};
  const index: Record<string, Record<string, Yaml | undefined>> = {};
  const names = existsSync(FOLDER) ? readdirSync(FOLDER).filter((name) => name.endsWith('.ksy')) : [];
  for (const name of names.sort()) {
    const path = join(FOLDER, name);
    const file = parseTemplateFile(path, readFileSync(path, 'utf8'));
    const meta = new Entry(file).need('meta');
    files[`${name}.json`] = JSON.stringify(file.content);
    index[basename(name, '.ksy')] = {
      title: meta.get('title')?.value,
      '-hexv-detect': meta.get('-hexv-detect')?.value,
    };
  }
  return { ...files, 'index.json': JSON.stringify(index) };
}
