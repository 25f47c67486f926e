import { PagedFile } from '../bytes/paged-file.js';
import { isSameFile, type Stamp } from './stamp.js';

let readers: { stamp: Stamp; file: WeakRef<PagedFile> }[] = [];

/** Pages a user's file, and keeps track of it so that a save in place can find everything that reads it. */
export function pagedReader(fd: number, stamp: Stamp, size: number, name: string): PagedFile {
  const file = new PagedFile(fd, size, name);
  readers = [...readers.filter((reader) => reader.file.deref()), { stamp, file: new WeakRef(file) }];
  return file;
}

/** The paged files that would show a write to this file. After a reload or a save as, there can be several. */
export function readersOf(stamp: Stamp | undefined): PagedFile[] {
  const files = readers
    .filter((reader) => isSameFile(reader.stamp, stamp))
    .flatMap((reader) => reader.file.deref() ?? []);
  return files.filter((file) => !file.formerContent && file.fd >= 0);
}
