import { fstatSync } from 'node:fs';
import { PagedFile } from '../bytes/paged-file.js';
import { HexvError, ignoreErrors } from '../support/errors.js';
import { changeBetween, isSameFile, onlyStatusChanged, type Stamp } from './stamp.js';

let opened: WeakRef<UserFile>[] = [];

/** A paged file that other programs can write to while hexv reads it. */
export class UserFile extends PagedFile {
  /** How many times hexv has taken on new content from the disk. */
  revision = 0;
  /** If set, a read fails once the file has changed. If not, it gives whatever is on disk now. */
  isStrict = false;
  /** Set once a copy refers to this file, which must then stay open for as long as that is in use. */
  isShared = false;
  /** The journal that `formerContent` reads, if nothing else does. */
  journal: PagedFile | undefined;

  constructor(
    fd: number,
    public stamp: Stamp,
    size: number,
    name: string,
  ) {
    super(fd, size, name);
    opened = [...opened.filter((file) => file.deref()?.isOpen), new WeakRef(this)];
  }

  override read(target: Uint8Array, position: number): void {
    super.read(target, position);
    if (this.isStrict) this.assertUnchanged();
  }

  /** Whether the file still holds what it held at this revision. */
  get isUnchanged(): boolean {
    if (this.formerContent) return true;
    const now = this.currentStamp();
    if (now && onlyStatusChanged(this.stamp, now)) this.stamp = now;
    return now !== undefined && !changeBetween(this.stamp, now);
  }

  assertUnchanged(revision = this.revision): void {
    if (revision !== this.revision || !this.isUnchanged)
      throw new HexvError(`${this.name} has changed on disk, so the bytes taken from it are gone`);
  }

  /** Takes the file as it is now to hold what it held before, as after `touch` or a save that was taken back. */
  renewStamp(): void {
    this.stamp = this.currentStamp() ?? this.stamp;
  }

  /** Shows what is on disk now. Copies that refer to the old content can no longer be read. */
  takeNewContent(): void {
    this.renewStamp();
    this.forget();
    this.revision++;
  }

  override close(): void {
    super.close();
    this.journal?.close();
  }

  private currentStamp(): Stamp | undefined {
    return this.isOpen ? ignoreErrors(() => fstatSync(this.fd, { bigint: true })) : undefined;
  }
}

/** The open files that would show a write to this one. After a reload or a save as, there can be several. */
export function readersOf(stamp: Stamp | undefined): UserFile[] {
  return opened
    .flatMap((file) => file.deref() ?? [])
    .filter(
      (file) => isSameFile(file.stamp, stamp) && file.isOpen && !file.formerContent && file.isUnchanged,
    );
}
