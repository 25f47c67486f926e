// Node has no lseek. It reads and writes at a given position, but can neither ask nor set a descriptor's own.
import { constants, fstatSync, readSync, readvSync, writevSync } from 'node:fs';
import { errorCode, ignoreErrors } from '../errors.js';
import { readFileSync } from '../fs.js';
import { loadBuiltin } from '../packages.js';
import { isLinux, isWindows } from './system.js';

/** Whether a device or a generated file takes a position, which a transfer of no bytes finds out. */
export function canSeek(fd: number, purpose: 'read' | 'write'): boolean {
  if (isWindows) return false;
  try {
    (purpose === 'read' ? readvSync : writevSync)(fd, [new Uint8Array(0)], 0);
    return true;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return errorCode(error) !== 'ESPIPE' && errorCode(error) !== 'ENXIO';
  }
}

/** Where the next write to an inherited descriptor would go. Only Linux tells. */
export function writePosition(fd: number): number | 'end' | undefined {
  const info = isLinux ? ignoreErrors(() => readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1')) : undefined;
  const [, position, flags] = /^pos:\s*(\d+)\nflags:\s*([0-7]+)/.exec(info ?? '') ?? [];
  if (position === undefined) return undefined;
  return parseInt(flags, 8) & constants.O_APPEND ? 'end' : Number(position);
}

/** Where the next read of an inherited file would start. A system that does not tell is asked by reading to the end. */
export function readPosition(fd: number): number {
  const position = writePosition(fd);
  if (typeof position === 'number') return position;
  const buffer = Buffer.allocUnsafe(1 << 20);
  let left = 0;
  for (let count; (count = readSync(fd, buffer)) > 0;) left += count;
  return fstatSync(fd).size - left;
}

/** Moves an inherited descriptor forward, for the next program that reads it. */
export function advanceReadPosition(fd: number, distance: number): void {
  const args = ['bs=1', `skip=${distance}`, 'count=0'];
  loadBuiltin('node:child_process').spawnSync('dd', args, { stdio: [fd, 'ignore', 'ignore'] });
}

/** Whether a shell opened a file that has bytes with `1<>`, rather than with `>>`. */
export function isOpenForUpdate(fd: number): boolean {
  return !isWindows && ignoreErrors(() => readSync(fd, new Uint8Array(1), 0, 1, 0)) === 1;
}

/** Moves an inherited descriptor forward, for the next program that writes to it. Returns whether that worked. */
export function advancePosition(fd: number, distance: number): boolean {
  const args = ['bs=1', `seek=${distance}`, 'count=0', 'conv=notrunc'];
  const { spawnSync } = loadBuiltin('node:child_process');
  return ['/bin/dd', 'dd'].some(
    (dd) => spawnSync(dd, args, { stdio: ['ignore', fd, 'ignore'] }).status === 0,
  );
}
