import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function notice(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licenceFile = readdirSync(folder).find((name) => /licen[cs]e/i.test(name));
  const author = manifest.author?.name ?? manifest.author ?? 'its authors';
  const text = licenceFile
    ? readFileSync(join(folder, licenceFile), 'utf8').trim()
    : `Copyright ${author}. Licensed under ${manifest.license}; the package ships no licence file.`;
  return `${manifest.name} ${manifest.version} (${manifest.license})\n\n${text}\n`;
}

/** The licence of every package that one of the bundle's input files comes from. */
export function thirdPartyNotices(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map(notice);
  return ['hexv bundles these packages.\n', ...notices].join(`\n${'-'.repeat(72)}\n\n`);
}
