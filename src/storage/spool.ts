import { createReadStream, fstatSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { PagedFile } from '../bytes/paged-file.js';
import { causeOf } from '../support/errors.js';
import { loadBuiltin } from '../support/packages.js';
import { GiB, MiB } from '../support/units.js';
import { append, closeQuietly, scratchFile } from './files.js';

/** How much of an endless input is taken before pausing, unless the user says otherwise. */
export const DEFAULT_SPOOL_LIMIT = GiB;

export type SpoolStatus = 'reading' | 'paused' | 'ended' | 'failed';

/** Copies an input that cannot be read twice, such as a pipe, into a temporary file as it arrives. */
export class Spool {
  readonly file: PagedFile;
  status: SpoolStatus = 'reading';
  failure: string | undefined;
  private stream: Readable | undefined;
  private limit = 0;

  constructor(
    private readonly fd: number,
    name: string,
    /** How much more each `resume` allows. */
    readonly step: number,
  ) {
    this.file = scratchFile(name);
  }

  /** Starts reading. `onChange` is called whenever `file` grows or `status` changes. */
  start(onChange: () => void): void {
    const stream = this.openStream();
    const stop = (status: SpoolStatus, error?: unknown): void => {
      this.status = status;
      this.failure = error === undefined ? undefined : causeOf(error);
      stream.pause();
      onChange();
    };
    stream.on('data', (chunk: Buffer) => {
      const room = this.limit - this.file.size;
      try {
        append(this.file, chunk.subarray(0, room));
      } catch (error) {
        stop('failed', error);
        return stream.unshift(chunk);
      }
      if (chunk.length <= room) return onChange();
      stop('paused');
      stream.unshift(chunk.subarray(room));
    });
    stream.on('end', () => stop('ended'));
    stream.on('error', (error) => stop('failed', error));
    this.stream = stream;
    this.resume();
  }

  private openStream(): Readable {
    const { fd } = this;
    const stats = fstatSync(fd);
    // A pipe is known by what it is not, since on Windows Node never says that it is one.
    if (stats.isFile() || stats.isCharacterDevice()) return createReadStream('', { fd, highWaterMark: MiB });
    // A socket never blocks a thread, so hexv can quit while the pipe is silent. Node allows one for each descriptor.
    return fd === 0
      ? process.stdin
      : new (loadBuiltin('node:net').Socket)({ fd, readable: true, writable: false });
  }

  /** Stops reading for good. What has arrived stays readable. */
  stop(): void {
    if (this.stream) this.stream.destroy();
    else closeQuietly(this.fd);
  }

  resume(): void {
    if (this.stream?.destroyed) return;
    this.limit = this.file.size + this.step;
    this.status = 'reading';
    this.stream?.resume();
  }
}
