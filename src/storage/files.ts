import { isUtf8 } from 'node:buffer';
import { closeSync, writeSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { PagedFile } from '../bytes/paged-file.js';
import { withContext, ignoreErrors, errorCode, HexvError } from '../support/errors.js';
import { openSync, readlinkSync, realpathSync, unlinkSync } from '../support/fs.js';
import { removeFile } from '../support/platform/files.js';
import { startOfName, temporaryFolder } from '../support/platform/paths.js';
import type { Job } from '../support/job.js';
import { readSavedText } from '../text/saved-text.js';

/** Writes all of `bytes`; one call may write only a part. */
export function writeFully(fd: number, bytes: Uint8Array, position: number): void {
  for (let written = 0; written < bytes.length;) {
    written += writeSync(fd, bytes, written, bytes.length - written, position + written);
  }
}

export function closeQuietly(fd: number): void {
  ignoreErrors(() => closeSync(fd));
}

/** Runs a step that takes over a descriptor, and closes that if the step fails. */
export function closingOnFailure<T>(fd: number, step: () => T): T {
  try {
    return step();
  } catch (error) {
    closeQuietly(fd);
    throw error;
  }
}

/** Runs a job on an open file, which is closed however the job ends. */
export function* withDescriptor<Result>(
  path: string,
  flags: string,
  job: (fd: number) => Job<Result>,
): Job<Result> {
  const fd = openSync(path, flags);
  try {
    return yield* job(fd);
  } finally {
    closeQuietly(fd);
  }
}

export function removeQuietly(path: string): void {
  ignoreErrors(() => removeFile(path));
}

/** The absolute path that a write to `path` would reach, even through a link to a file yet to be made. */
export function realTarget(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || startOfName(path) === path.length) throw error;
  }
  const folder = realpathSync(dirname(path));
  const link = ignoreErrors(() => readlinkSync(path));
  if (link === undefined) return join(folder, basename(path));
  return realTarget(isAbsolute(link) ? link : `${folder}/${link}`);
}

export function randomTag(): string {
  return Math.random().toString(36).slice(2, 10).padEnd(8, '0');
}

/** A private temporary file with no name, so that it goes when the process does, however that ends. */
export function scratchFile(name: string): PagedFile {
  const folder = temporaryFolder();
  return withContext(`cannot make a temporary file in ${folder}`, () => {
    const path = join(folder, `hexv-${randomTag()}`);
    const fd = openSync(path, 'wx+', 0o600);
    closingOnFailure(fd, () => unlinkSync(path));
    return new PagedFile(fd, 0, name);
  });
}

/** Adds bytes to the end of a file that hexv is building. */
export function append(file: PagedFile, bytes: Uint8Array): void {
  writeFully(file.fd, bytes, file.size);
  file.size += bytes.length;
}

/** Reads a small file of text, however it was saved. */
export function readSmallText(path: string): string {
  const text = readSavedText(path);
  if (!isUtf8(text)) throw new HexvError(`${path}: its encoding is not known; save it as UTF-8`);
  return text.toString();
}
