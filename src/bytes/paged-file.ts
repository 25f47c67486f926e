import { closeSync, read, readSync } from 'node:fs';
import { ignoreErrors, addContext, HexvError } from '../support/errors.js';
import { clamp, hexOffset, KiB, roundDown } from '../support/units.js';
import type { ByteSource } from './source.js';

const PAGE_SIZE = 32 * KiB;
const CACHED_PAGES = 128;

/** Reads until `target` is full or the file ends, and returns the count. */
export function readFully(fd: number, target: Uint8Array, position: number): number {
  let filled = 0;
  while (filled < target.length) {
    const count = readSync(fd, target, filled, target.length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

let discarded = new Uint8Array(0);

interface Page {
  readonly bytes: Uint8Array;
  readonly length: number;
}

// Undo and the clipboard can keep a replaced file in use, and then only the collector knows when it is done with.
const closer = new FinalizationRegistry<number>((fd) => ignoreErrors(() => closeSync(fd)));

/** An open file, read through a bounded cache of its most recently used pages. It owns its descriptor. */
export class PagedFile implements ByteSource {
  /** In order of use, oldest first. */
  private readonly pages = new Map<number, Page>();
  private newestStart = -1;
  /** Once the file is written over, this has what it held before, and reads go here instead. */
  formerContent: ByteSource | undefined;

  constructor(
    public fd: number,
    /** Grows while a pipe is being spooled into the file. */
    public size: number,
    protected readonly name: string,
  ) {
    closer.register(this, fd, this);
  }

  get isOpen(): boolean {
    return this.fd >= 0;
  }

  read(target: Uint8Array, position: number): void {
    try {
      const count = this.readSome(target, position);
      if (count < target.length) {
        throw new HexvError(
          `${this.name} has shrunk: its bytes from ${hexOffset(position + count)} on are gone`,
        );
      }
    } catch (error) {
      throw addContext(`cannot read ${this.name} at ${hexOffset(position)}`, error);
    }
  }

  /** Has the system fetch the pages of a range, without waiting for it on this thread. */
  prefetch(position: number, length: number): Promise<void> {
    if (!this.isOpen) return Promise.resolve();
    const start = roundDown(position, PAGE_SIZE);
    const size = roundDown(position + length, PAGE_SIZE) + PAGE_SIZE - start;
    if (discarded.length < size) discarded = new Uint8Array(size);
    // A failure is met again, and reported, by the read that follows.
    return new Promise((resolve) => read(this.fd, discarded, 0, size, start, () => resolve()));
  }

  /** Closes the descriptor now. After this only `formerContent` can be read. */
  close(): void {
    if (closer.unregister(this)) ignoreErrors(() => closeSync(this.fd));
    this.fd = -1;
    this.forget();
  }

  /** Drops the cache, for when the file has changed underneath. */
  forget(): void {
    this.pages.clear();
  }

  private readSome(target: Uint8Array, position: number): number {
    if (this.formerContent) {
      const count = clamp(this.formerContent.size - position, 0, target.length);
      this.formerContent.read(target.subarray(0, count), position);
      return count;
    }
    if (!this.isOpen) throw new HexvError(`${this.name} is no longer open`);
    // A scan would only push the pages on screen out of the cache.
    return target.length >= PAGE_SIZE
      ? readFully(this.fd, target, position)
      : this.readCached(target, position);
  }

  private readCached(target: Uint8Array, position: number): number {
    let filled = 0;
    while (filled < target.length) {
      const start = roundDown(position + filled, PAGE_SIZE);
      const from = position + filled - start;
      const wanted = Math.min(PAGE_SIZE, from + target.length - filled);
      const page = this.page(start, wanted);
      const to = Math.max(from, Math.min(wanted, page.length));
      target.set(page.bytes.subarray(from, to), filled);
      filled += to - from;
      if (to < wanted) break;
    }
    return filled;
  }

  private page(start: number, wanted: number): Page {
    let page = this.pages.get(start);
    // Moving a page to the end of the map costs more than a small read, and most reads follow on.
    if (page && page.length >= wanted && start === this.newestStart) return page;
    this.newestStart = start;
    this.pages.delete(start);
    if (!page || page.length < wanted) {
      const bytes = page?.bytes ?? this.freeBuffer();
      page = { bytes, length: readFully(this.fd, bytes, start) };
    }
    this.pages.set(start, page);
    return page;
  }

  private freeBuffer(): Uint8Array {
    if (this.pages.size < CACHED_PAGES) return new Uint8Array(PAGE_SIZE);
    const [[start, oldest]] = this.pages;
    this.pages.delete(start);
    return oldest.bytes;
  }
}
