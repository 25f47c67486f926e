// Where lint gets its bytes.
import { fstatSync, readSync } from 'node:fs';
import { MemorySource, type ByteSource } from '../../../bytes/source.js';
import { closeQuietly } from '../../../storage/files.js';
import { ignoreErrors, withContext } from '../../../support/errors.js';
import { openSync } from '../../../support/fs.js';
import { MiB } from '../../../support/units.js';
import { openWhole } from '../../io/whole-file.js';
import type { Target } from './walk.js';

const buffer = Buffer.allocUnsafe(MiB);

/** A tree has thousands of small files, so each costs only the calls that it must. */
function readSmallFile(path: string): ByteSource | undefined {
  const fd = openSync(path, 'r');
  try {
    let size = 0;
    for (let count; (count = readSync(fd, buffer, size, buffer.length - size, size)) > 0;)
      if ((size += count) === buffer.length) return undefined;
    return new MemorySource(buffer.subarray(0, size));
  } finally {
    closeQuietly(fd);
  }
}

/** The bytes of a file, which may be valid only until the next call. */
export function sourceOf({ path, isNamed }: Target): ByteSource {
  return (isNamed ? undefined : withContext(path, () => readSmallFile(path))) ?? openWhole(path).content;
}

/** How standard input is connected, if it may bring text. Programs that start others often leave a socket there. */
export function standardInputKind(): 'file' | 'pipe' | 'socket' | undefined {
  const stats = ignoreErrors(() => fstatSync(0));
  return stats?.isFile() ? 'file' : stats?.isFIFO() ? 'pipe' : stats?.isSocket() ? 'socket' : undefined;
}
