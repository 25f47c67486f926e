// Outputs that are written to rather than replaced: the standard streams, pipes and character devices.
import { constants, fstatSync } from 'node:fs';
import { blocksOf, type ByteSource } from '../../bytes/source.js';
import { closeQuietly } from '../../storage/files.js';
import { isSameFile, stampOf } from '../../storage/stamp.js';
import { ignoreErrors, withContext } from '../../support/errors.js';
import { openSync } from '../../support/fs.js';
import { outputDeviceNamed } from '../../support/platform/terminal.js';
import { ByteOutput } from './byte-output.js';

const DESCRIPTOR_PATH = /^\/(?:dev\/std(?:out|err)|(?:dev|proc\/[^/]+)\/fd\/\d+)$/;

/** 1 or 2, if a path is a name for standard output or standard error. */
export function standardStreamOf(path: string): number | undefined {
  if (path === '-') return 1;
  const stamp = DESCRIPTOR_PATH.test(path) ? ignoreErrors(() => stampOf(path)) : undefined;
  return stamp && [1, 2].find((fd) => ignoreErrors(() => isSameFile(stamp, fstatSync(fd, { bigint: true }))));
}

/** Whether an output path means something that is written to and not replaced. */
export function isStream(path: string): boolean {
  if (standardStreamOf(path) || outputDeviceNamed(path)) return true;
  const stamp = ignoreErrors(() => stampOf(path));
  return stamp !== undefined && (stamp.isFIFO() || stamp.isCharacterDevice() || stamp.isSocket());
}

/** Runs `use` with a descriptor for a stream: the one that hexv inherited, or one opened for the purpose. */
export function withStream(path: string, use: (fd: number, isInherited: boolean) => void): void {
  const inherited = standardStreamOf(path);
  if (inherited) return use(inherited, true);
  const device = outputDeviceNamed(path);
  // A console is known for one only if it can be read too.
  const flags = device ? constants.O_RDWR : constants.O_WRONLY | constants.O_NOCTTY;
  const fd = withContext(path, () => openSync(device ?? path, flags));
  try {
    use(fd, false);
  } finally {
    closeQuietly(fd);
  }
}

/** Writes all of a document to a stream. A terminal gets only plain text, unless `isForced`. */
export function writeDocument(fd: number, document: ByteSource, isForced = false): void {
  const output = new ByteOutput(isForced, fd);
  for (const { bytes } of blocksOf(document)) output.add(bytes);
  output.end();
}
