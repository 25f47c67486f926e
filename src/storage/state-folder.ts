import { constants } from 'node:fs';
import { join } from 'node:path';
import { withContext, ignoreErrors } from '../support/errors.js';
import { accessSync, mkdirSync, readdirSync, existsSync, renameSync, writeFileSync } from '../support/fs.js';
import { userFolder } from '../support/platform/paths.js';
import { encodeName, hasRawBytes } from '../support/raw-names.js';
import { randomTag, removeQuietly } from './files.js';
import type { Stamp } from './stamp.js';

/** A folder under hexv's state folder. */
export type StateFolder = 'journals' | 'recovery' | 'files';

export function stateFolderPath(kind: StateFolder): string {
  return join(userFolder('state'), kind);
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

/** Replaces a file in a state folder, whole or not at all. */
export function writeStateFile(kind: StateFolder, path: string, text: string): void {
  const draft = join(prepareStateFolder(kind), `${randomTag()}.draft`);
  try {
    withContext(path, () => {
      writeFileSync(draft, text, { mode: 0o600, flush: true });
      renameSync(draft, path);
    });
  } finally {
    removeQuietly(draft);
  }
}

/** 64-bit FNV-1a. It only names files, and node:crypto would slow every start. */
export function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of encodeName(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

/**
 * Version 1 hashed a path with U+FFFD for the bytes that are not UTF-8, so that several files could share
 * a name. This renames what it stored for `realPath`, which is `prefix`, the hash and an extension.
 */
function adoptVersion1Names(kind: StateFolder, realPath: string, prefix: string): void {
  if (!hasRawBytes(realPath)) return;
  const decoded = encodeName(realPath).toString();
  if (existsSync(decoded)) return;
  const folder = stateFolderPath(kind);
  const [oldStem, stem] = [prefix + shortHash(decoded), prefix + shortHash(realPath)];
  for (const name of namesIn(kind).filter((found) => found.startsWith(oldStem))) {
    const target = join(folder, name.replace(oldStem, stem));
    if (!existsSync(target)) ignoreErrors(() => renameSync(join(folder, name), target));
  }
}

/** Names a file by its path alone. */
export function pathKey(realPath: string): string {
  adoptVersion1Names('files', realPath, '');
  return shortHash(realPath);
}

/** Names a file by both inode and path: hard links share the one, and a replaced file keeps the other. */
export function fileKey(realPath: string, stamp: Stamp | undefined): string {
  const prefix = `${stamp?.ino ?? 'new'}-`;
  adoptVersion1Names('recovery', realPath, prefix);
  return prefix + shortHash(realPath);
}

export function namesIn(kind: StateFolder): string[] {
  return ignoreErrors(() => readdirSync(stateFolderPath(kind))) ?? [];
}

/** The names in a state folder that may be about the file with this key. */
export function namesFor(kind: StateFolder, key: string): string[] {
  const [inode, pathHash] = key.split('-');
  return namesIn(kind).filter((name) => {
    const [otherInode, otherHash] = name.split(/[-.]/);
    return otherHash === pathHash || (otherInode === inode && inode !== 'new' && inode !== '0');
  });
}
