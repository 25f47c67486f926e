import { constants } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { withContext, ignoreErrors } from '../support/errors.js';
import { accessSync, mkdirSync, readdirSync } from '../support/fs.js';
import { loadBuiltin } from '../support/packages.js';
import type { Stamp } from './stamp.js';

/** A folder under hexv's state folder. */
export type StateFolder = 'journals' | 'recovery' | 'files';

/** hexv's folder under an XDG base directory. The specification says to ignore a relative one. */
export function xdgFolder(variable: string, underHome: string): string {
  const base = process.env[variable];
  return join(
    base && isAbsolute(base) ? base : join(process.env.HOME || loadBuiltin('node:os').homedir(), underHome),
    'hexv',
  );
}

export function stateFolderPath(kind: StateFolder): string {
  return join(xdgFolder('XDG_STATE_HOME', '.local/state'), kind);
}

/** Makes sure that a state folder exists, for its owner alone, and can be written. */
export function prepareStateFolder(kind: StateFolder): string {
  const folder = stateFolderPath(kind);
  withContext(`cannot write to ${folder}`, () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  });
  return folder;
}

/** 64-bit FNV-1a. It only names files, and node:crypto would slow every start. */
export function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

/** Names a file by both inode and path: hard links share the one, and a replaced file keeps the other. */
export function fileKey(realPath: string, stamp: Stamp | undefined): string {
  return `${stamp?.ino ?? 'new'}-${shortHash(realPath)}`;
}

/** The names in a state folder that may be about the file with this key. */
export function namesFor(kind: StateFolder, key: string): string[] {
  const [inode, pathHash] = key.split('-');
  const names = ignoreErrors(() => readdirSync(stateFolderPath(kind))) ?? [];
  return names.filter((name) => {
    const [otherInode, otherHash] = name.split(/[-.]/);
    return otherHash === pathHash || (otherInode === inode && inode !== 'new');
  });
}
