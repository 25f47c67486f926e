import { constants, fstatSync, readSync } from 'node:fs';
import { readFully } from '../bytes/paged-file.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { MemorySource, type ByteSource } from '../bytes/source.js';
import { withContext, ignoreErrors, causeOf, HexvError } from '../support/errors.js';
import { accessSync, openSync } from '../support/fs.js';
import { loadBuiltin } from '../support/packages.js';
import { MiB } from '../support/units.js';
import { closeQuietly, closingOnFailure } from './files.js';
import { UserFile } from './user-file.js';
import { DEFAULT_SPOOL_LIMIT, Spool } from './spool.js';
import type { Stamp } from './stamp.js';

/** A file as it was when opened or last saved. */
export interface OpenFile {
  /** As the user gave it. It may hold controls. */
  readonly name: string;
  /** Where it is saved. Absent for pipes and generated files, which can only be saved elsewhere. */
  readonly path?: string;
  readonly source: ByteSource;
  /** Absent until a new file is first saved. A save that was rolled back renews it. */
  stamp?: Stamp;
  /** Why it cannot be written. */
  readonly readOnly?: string;
  /** Set while the content comes from a pipe or the like; `source` then grows. */
  readonly spool?: Spool;
}

export interface OpenOptions {
  readonly spoolLimit?: number;
  /** Files up to this size are read whole, so that no other program can take bytes from under an edit. */
  readonly snapshotLimit?: number;
}

export const STANDARD_INPUT = 'standard input';

export function contentOf(file: OpenFile): PieceTree {
  return PieceTree.of(file.source);
}

export function isDevice(file: OpenFile): boolean {
  return file.stamp?.isBlockDevice() ?? false;
}

/** The size of a regular file or a block device. The status of a device says 0, so search for its end. */
export function sizeOf(fd: number, stamp: Stamp): number {
  if (!stamp.isBlockDevice()) return Number(stamp.size);
  const byte = new Uint8Array(1);
  let [size, beyond] = [0, 2 ** 52];
  while (size < beyond) {
    const middle = Math.floor((size + beyond) / 2);
    // A bad sector fails to read, but is still part of the device.
    if (ignoreErrors(() => readSync(fd, byte, 0, 1, middle)) === 0) beyond = middle;
    else size = middle + 1;
  }
  return size;
}

function whyReadOnly(path: string): string | undefined {
  try {
    accessSync(path, constants.W_OK);
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

function openDescriptor(fd: number, name: string, path: string | undefined, options: OpenOptions): OpenFile {
  const { spoolLimit = DEFAULT_SPOOL_LIMIT, snapshotLimit = MiB } = options;
  const spooled = (): OpenFile => {
    const spool = new Spool(fd, name, spoolLimit);
    return { name, source: spool.file, spool };
  };
  const stamp = fstatSync(fd, { bigint: true });
  if (stamp.isDirectory()) throw new HexvError(`${name}: is a directory`);
  if (stamp.isCharacterDevice() && loadBuiltin('node:tty').isatty(fd))
    throw new HexvError(`${name}: is a terminal`);
  if (!stamp.isFile() && !stamp.isBlockDevice()) return spooled();

  const onDisk = { name, path, stamp, readOnly: path === undefined ? undefined : whyReadOnly(path) };
  const size = sizeOf(fd, stamp);
  if (size > snapshotLimit || stamp.isBlockDevice())
    return { ...onDisk, source: new UserFile(fd, stamp, size, name) };

  // Files under /proc and /sys misstate their size, so read until the end.
  const buffer = Buffer.allocUnsafeSlow(MiB + 8);
  const length = readFully(fd, buffer, 0);
  if (length > MiB && stamp.size === 0n) return spooled();
  const isGenerated = length !== size && fstatSync(fd, { bigint: true }).size === stamp.size;
  closeQuietly(fd);
  const source = new MemorySource(new Uint8Array(buffer.subarray(0, length)));
  return isGenerated ? { name, source, readOnly: 'the system generates it' } : { ...onDisk, source };
}

/** Opens a path, or standard input for `-`, at a cost that does not grow with its size. */
export function openFile(path: string, options: OpenOptions = {}): OpenFile {
  if (path === '-')
    return withContext(STANDARD_INPUT, () => openDescriptor(0, STANDARD_INPUT, undefined, options));
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
  return withContext(path, () => {
    const fd = openSync(path, flags);
    return closingOnFailure(fd, () => openDescriptor(fd, path, path, options));
  });
}

/** A file that exists only once it is saved. */
export function newFile(path: string): OpenFile {
  return { name: path, path, source: new MemorySource(new Uint8Array(0)) };
}
