// The calls of node:fs that take or return a path, made to work with names that are not UTF-8 (see raw-names.ts).
// No other file in src may import them from node:fs. Calls that take a descriptor come straight from there.
import * as fs from 'node:fs';
import { decodeName, encodeName, hasRawBytes } from './raw-names.js';

/** What a folder holds under one name. A link is not followed. */
export type FolderEntry = Pick<fs.Dirent, 'name' | 'isDirectory' | 'isFile' | 'isSymbolicLink'>;

type PathCall =
  | 'accessSync'
  | 'appendFileSync'
  | 'existsSync'
  | 'mkdirSync'
  | 'openSync'
  | 'readFileSync'
  | 'statSync'
  | 'unlinkSync'
  | 'writeFileSync';

function systemPath<Path>(path: Path): Path | Buffer {
  return typeof path === 'string' && hasRawBytes(path) ? encodeName(path) : path;
}

/** The call of this name, whose first argument is a path. */
function takingAnyName<Name extends PathCall>(name: Name): (typeof fs)[Name] {
  const call = (path: unknown, ...rest: unknown[]): unknown =>
    (fs[name] as (...args: unknown[]) => unknown)(systemPath(path), ...rest);
  return call as (typeof fs)[Name];
}

export const accessSync = takingAnyName('accessSync');
export const appendFileSync = takingAnyName('appendFileSync');
export const existsSync = takingAnyName('existsSync');
export const mkdirSync = takingAnyName('mkdirSync');
export const openSync = takingAnyName('openSync');
export const readFileSync = takingAnyName('readFileSync');
export const statSync = takingAnyName('statSync');
export const unlinkSync = takingAnyName('unlinkSync');
export const writeFileSync = takingAnyName('writeFileSync');

export function renameSync(from: string, to: string): void {
  fs.renameSync(systemPath(from), systemPath(to));
}

export function readlinkSync(path: string): string {
  return decodeName(fs.readlinkSync(systemPath(path), 'buffer'));
}

/** The absolute path with every link resolved. Unlike path.resolve, it keeps the working folder's name whole. */
export function realpathSync(path: string): string {
  return decodeName(fs.realpathSync.native(systemPath(path), 'buffer'));
}

export function readdirSync(path: string): string[] {
  return fs.readdirSync(systemPath(path), 'buffer').map(decodeName);
}

/** As `readdirSync`, with the kind of each entry. */
export function folderEntries(path: string): FolderEntry[] {
  // Node takes this encoding together with `withFileTypes`, though its types do not say so.
  const options = { encoding: 'buffer' as BufferEncoding, withFileTypes: true } as const;
  return fs
    .readdirSync(systemPath(path), options)
    .map((entry) => Object.assign(entry, { name: decodeName(Buffer.from(entry.name)) }));
}
