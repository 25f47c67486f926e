import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Terms that a package does not ship, as NAME.txt. A scoped name has + for its slash. */
const SUPPLIED = 'scripts/build/licences';

const textOf = (path: string): string => readFileSync(path, 'utf8').trim();

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(textOf(join(folder, 'package.json')));
  if (/GPL/.test(license) && !/ OR /.test(license)) throw new Error(`${name} is under the ${license}`);
  const supplied = join(SUPPLIED, `${name.replace('/', '+')}.txt`);
  const files = readdirSync(folder)
    .filter((file) => /licen[cs]e|^notice|^copying/i.test(file))
    .map((file) => join(folder, file))
    .concat(supplied)
    .filter((path) => existsSync(path) && statSync(path).isFile());
  if (files.length === 0) throw new Error(`${name} ships no licence file; put its terms in ${supplied}`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...files.map(textOf)].join('\n\n');
}

/** The full terms of Unicode's data, and of every package that one of the bundle's input files comes from. */
export function thirdPartyNotices(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = new Set([...new Set(folders)].map(notice).sort());
  const unicode = [
    'Unicode data: the names, scripts, widths and other properties of characters',
    textOf(join(SUPPLIED, 'unicode.txt')),
  ].join('\n\n');
  const sections = ['hexv bundles the following data and packages.', unicode, ...notices];
  return `${sections.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`;
}
