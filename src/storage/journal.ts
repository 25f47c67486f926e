// The journal format, version 1. docs/formats.md describes it.
import { fstatSync, fsyncSync } from 'node:fs';
import { join } from 'node:path';
import { PagedFile } from '../bytes/paged-file.js';
import { blocksOf, readRange } from '../bytes/source.js';
import { withContext, HexvError, isExpected } from '../support/errors.js';
import { openSync, renameSync } from '../support/fs.js';
import { loadBuiltin } from '../support/packages.js';
import { syncFolder } from '../support/platform/files.js';
import { KiB, MiB } from '../support/units.js';
import { append, removeQuietly, closingOnFailure } from './files.js';
import type { Stamp } from './stamp.js';
import { fileKey, prepareStateFolder } from './state-folder.js';

const VERSION = 1;
const EXTENT_HEADER_SIZE = 16;
const DIGEST_SIZE = 32;

/** What a save set out to do. */
export interface JournalHeader {
  readonly path: string;
  readonly device: string;
  readonly inode: string;
  /** When the inode was made, in nanoseconds. This and `sample` may be absent. */
  readonly birth?: string;
  /** See sample.ts. */
  readonly sample?: string;
  readonly oldSize: number;
  readonly newSize: number;
  /** Set if the save goes to this temporary file and renames it; there are then no extents. */
  readonly temporary?: string;
}

/** Where some of the file's bytes are within the journal. */
export interface Stored {
  readonly at: number;
  readonly length: number;
}

/** One run of the file, before and after. A side is short, or empty, where it passes that side's end. */
export interface Extent {
  readonly offset: number;
  readonly old: Stored;
  readonly new: Stored;
}

export interface Journal {
  readonly path: string;
  readonly header: JournalHeader;
  /** In order of offset. */
  readonly extents: readonly Extent[];
  readonly file: PagedFile;
}

export function identify(
  path: string,
  stamp: Stamp | undefined,
): Pick<JournalHeader, 'path' | 'device' | 'inode' | 'birth'> {
  return {
    path,
    device: String(stamp?.dev ?? ''),
    inode: String(stamp?.ino ?? ''),
    birth: stamp && String(stamp.birthtimeNs),
  };
}

export function storedBytes(journal: Journal, { at, length }: Stored): Buffer {
  return readRange(journal.file, at, at + length);
}

function extentAt(offset: number, at: number, oldLength: number, newLength: number): Extent {
  return { offset, old: { at, length: oldLength }, new: { at: at + oldLength, length: newLength } };
}

/** Builds a journal under a draft name. It takes its real name only once it is whole and on disk. */
export class JournalWriter {
  private readonly folder = prepareStateFolder('journals');
  private readonly digest = loadBuiltin('node:crypto').createHash('sha256');
  private readonly extents: Extent[] = [];
  private readonly stem: string;
  readonly file: PagedFile;
  private pending: Buffer[] = [];
  private length = 0;

  constructor(
    private readonly header: JournalHeader,
    stamp: Stamp | undefined,
  ) {
    this.stem = join(this.folder, fileKey(header.path, stamp));
    const fd = this.guarded(() => openSync(`${this.stem}.draft`, 'w+', 0o600));
    this.file = new PagedFile(fd, 0, 'the journal');
    this.write(Buffer.from(`hexv-journal ${VERSION}\n${JSON.stringify(header)}\n`));
  }

  add(offset: number, oldBytes: Uint8Array, newBytes: Uint8Array): void {
    const head = Buffer.alloc(EXTENT_HEADER_SIZE);
    head.writeBigUInt64BE(BigInt(offset), 0);
    head.writeUInt32BE(oldBytes.length, 8);
    head.writeUInt32BE(newBytes.length, 12);
    this.extents.push(extentAt(offset, this.length + head.length, oldBytes.length, newBytes.length));
    this.write(Buffer.concat([head, oldBytes, newBytes]));
    if (this.length - this.file.size >= MiB) this.flush();
  }

  commit(): Journal {
    this.flush();
    this.guarded(() => {
      append(this.file, this.digest.digest());
      fsyncSync(this.file.fd);
      renameSync(`${this.stem}.draft`, `${this.stem}.journal`);
      syncFolder(this.folder);
    });
    return { path: `${this.stem}.journal`, header: this.header, extents: this.extents, file: this.file };
  }

  /** Removes the journal, committed or not. Its bytes stay readable until `close`. */
  remove(): void {
    removeQuietly(`${this.stem}.draft`);
    removeQuietly(`${this.stem}.journal`);
  }

  close(): void {
    this.file.close();
  }

  /** Puts what has been written so far on disk, so that `commit` has little left to wait for. */
  sync(): void {
    this.guarded(() => fsyncSync(this.file.fd));
  }

  private write(bytes: Buffer): void {
    this.pending.push(bytes);
    this.length += bytes.length;
  }

  private flush(): void {
    const bytes = Buffer.concat(this.pending);
    this.pending = [];
    this.digest.update(bytes);
    this.guarded(() => append(this.file, bytes));
  }

  private guarded<T>(action: () => T): T {
    return withContext(`cannot write a journal in ${this.folder}`, action);
  }
}

function openJournal(path: string): PagedFile {
  const fd = openSync(path, 'r');
  return closingOnFailure(fd, () => new PagedFile(fd, fstatSync(fd).size, path));
}

/** The two lines that a journal begins with. */
function headOf(file: PagedFile): { length: number; version: number; json: string } {
  const start = readRange(file, 0, 64 * KiB).toString('latin1');
  const [lines = '', version, json = ''] = /^hexv-journal (\d+)\n(.*)\n/.exec(start) ?? [];
  return { length: lines.length, version: Number(version), json: Buffer.from(json, 'latin1').toString() };
}

/** A journal's header, unchecked, for a quick look at what it is about. Undefined if it cannot be read. */
export function readJournalHeader(path: string): JournalHeader | undefined {
  let file: PagedFile | undefined;
  try {
    const { version, json } = headOf((file = openJournal(path)));
    const header = version <= VERSION ? (JSON.parse(json) as JournalHeader | null) : undefined;
    return typeof header?.path === 'string' ? header : undefined;
  } catch (error) {
    if (!isExpected(error) && !(error instanceof SyntaxError)) throw error;
    return undefined;
  } finally {
    file?.close();
  }
}

/** Reads a committed journal, checking that it is whole. The caller closes its `file`. */
export function readJournal(path: string): Journal {
  const file = openJournal(path);
  try {
    return parseJournal(path, file);
  } catch (error) {
    file.close();
    throw error;
  }
}

function parseJournal(path: string, file: PagedFile): Journal {
  const { length, version, json } = headOf(file);
  if (version > VERSION) throw new HexvError(`its journal, ${path}, needs a newer hexv`);

  const end = Math.max(0, file.size - DIGEST_SIZE);
  const digest = loadBuiltin('node:crypto').createHash('sha256');
  for (const { bytes } of blocksOf(file, { from: 0, to: end })) digest.update(bytes);
  if (length === 0 || !digest.digest().equals(readRange(file, end, file.size))) {
    throw new HexvError(`its journal, ${path}, is damaged; check the file, then delete the journal`);
  }

  const extents: Extent[] = [];
  for (let at = length; at < end;) {
    const head = readRange(file, at, at + EXTENT_HEADER_SIZE);
    const extent = extentAt(
      Number(head.readBigUInt64BE(0)),
      at + head.length,
      head.readUInt32BE(8),
      head.readUInt32BE(12),
    );
    extents.push(extent);
    at = extent.new.at + extent.new.length;
  }
  return { path, header: JSON.parse(json) as JournalHeader, extents, file };
}
