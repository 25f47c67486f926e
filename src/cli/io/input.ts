import { fstatSync, read, readSync } from 'node:fs';
import { MemorySource, readRange, type ByteSource } from '../../bytes/source.js';
import type { Image } from '../../images/image.js';
import { parseCount, parseOffset, type NumberContext } from '../../notation/number.js';
import { append, closeQuietly, scratchFile } from '../../storage/files.js';
import { sizeOf, STANDARD_INPUT } from '../../storage/open-file.js';
import { pendingSaveWarning } from '../../storage/pending-save.js';
import { withContext, addContext, errorCode, HexvError, ignoreErrors } from '../../support/errors.js';
import { openSync } from '../../support/fs.js';
import { pause } from '../../support/job.js';
import { canSeek } from '../../support/platform/seeking.js';
import { clamp, KiB, MiB } from '../../support/units.js';
import { ProgressLine } from './progress.js';
import { readAhead } from './read-ahead.js';
import { warn } from './report.js';
import { isStandardOutput, type Stamp } from '../../storage/stamp.js';

const IDLE_MS = 50;
/** From this size on, reading ahead pays for its threads. */
const LARGE = 16 * MiB;

/** The flags that say what a command reads. */
export interface InputOptions {
  readonly text?: string;
  readonly skip?: string;
  readonly length?: string;
}

/** Bytes of an image, already chosen, and the address of the first. */
export interface PlacedBytes {
  readonly name: string;
  readonly image: Image;
  readonly context: NumberContext;
  readonly address: number;
  readonly bytes: ByteSource;
}

/** A command's input: a file, a pipe or `-t TEXT`, cut down by `-s` and `-l`, and read once from start to end. */
export class Input {
  readonly name: string;
  /** The offset of the first byte that `read` gives. */
  readonly start: number;
  /** For parsing any other offset or range within it. */
  readonly context: NumberContext = { size: () => this.fullSize() };
  /** The image that it is part of, if its offsets are addresses. */
  readonly image: Image | undefined;
  /** Whether a read may have to wait for another program. */
  isLive = false;
  private fd = -1;
  /** Bytes that come from no descriptor, and the offset of the first. */
  private given: { readonly bytes: ByteSource; readonly address: number } | undefined;
  private knownSize: number | undefined;
  /** Null to read from wherever the descriptor is. */
  private position: number | null = null;
  private readonly limit: number;
  private delivered = 0;
  /** Bytes that `-s` passed over in an input of unknown size. They count towards that size. */
  private discarded = 0;
  /** A terminal reports its end only once. */
  private hasEnded = false;
  /** The input's first bytes, and those of them that `head` read before `read` did. */
  private first = Buffer.alloc(0);
  private unread = Buffer.alloc(0);
  private readonly progress = new ProgressLine(true);
  /** Holds on to a temporary copy, whose descriptor would be closed with it. */
  private spooled: unknown;

  constructor(path: string | undefined, { text, skip, length }: InputOptions, placed?: PlacedBytes) {
    if (placed) {
      [this.name, this.image, this.context, this.given] = [placed.name, placed.image, placed.context, placed];
      [this.start, this.position, this.limit] = [placed.address, placed.address, Infinity];
      this.knownSize = placed.address + placed.bytes.size;
      return;
    }
    if (text !== undefined && path !== undefined)
      throw new HexvError('give either a FILE or -t TEXT, not both');
    const isStdin = path === undefined || path === '-';
    this.name = text !== undefined ? 'the text' : isStdin ? STANDARD_INPUT : path;
    try {
      if (text !== undefined) this.given = { bytes: new MemorySource(Buffer.from(text)), address: 0 };
      if (this.given) this.knownSize = this.given.bytes.size;
      else withContext(this.name, () => this.open(isStdin ? undefined : path));
      const { context } = this;
      this.start = skip === undefined ? 0 : parseOffset(skip, context);
      this.limit = length === undefined ? Infinity : parseCount(length, context);
      this.moveToStart(skip !== undefined);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The offset after the last byte, if that is known in advance. */
  get end(): number | undefined {
    return this.knownSize === undefined
      ? undefined
      : Math.max(this.start, Math.min(this.knownSize, this.start + this.limit));
  }

  /** The size of the whole input. A pipe has to be copied to a temporary file to learn it. */
  fullSize(): number {
    if (this.knownSize !== undefined) return this.knownSize;
    const copy = scratchFile(this.name);
    const buffer = Buffer.allocUnsafe(MiB);
    for (let count; (count = this.readRaw(buffer)) > 0;) {
      withContext('cannot keep a temporary copy of the input', () => append(copy, buffer.subarray(0, count)));
    }
    this.close();
    [this.spooled, this.fd, this.position, this.isLive] = [copy, copy.fd, 0, false];
    return (this.knownSize = this.discarded + copy.size);
  }

  /** Enough of the input's very beginning, whatever `-s` says, to see a byte-order mark. */
  head(): Uint8Array {
    if (this.given) return readRange(this.image?.content ?? this.given.bytes, 0, 4);
    const bytes = Buffer.alloc(4);
    // The first bytes of a process's memory, for one, cannot be read.
    if (this.position !== null && this.knownSize === undefined)
      return bytes.subarray(0, ignoreErrors(() => readSync(this.fd, bytes, 0, 4, 0)) ?? 0);
    if (this.position !== null)
      return bytes.subarray(
        0,
        withContext(this.name, () => readSync(this.fd, bytes, 0, 4, 0)),
      );
    if (this.start > 0) return this.first;
    let length = this.readRaw(bytes);
    // A live input is kept waiting only if it may be in the middle of a mark.
    const mayBeMark = (): boolean =>
      /^(?:fe|ff|fffe|fffe00|00|0000|0000fe)$/.test(bytes.toString('hex', 0, length));
    for (let count = length; count > 0 && mayBeMark(); length += count)
      count = this.readRaw(bytes.subarray(length));
    this.hasEnded = length === 0;
    return (this.unread = bytes.subarray(0, length));
  }

  /** Reads what is there, waiting only if nothing is. Returns 0 at the end. */
  read(target: Uint8Array): number {
    return this.counted(this.readRaw(this.within(target)));
  }

  /** As `read`, but calls `onIdle` if the wait is long. */
  async readOrIdle(target: Uint8Array, onIdle: () => void): Promise<number> {
    const buffer = this.within(target);
    if (this.unread.length > 0 || buffer.length === 0) return this.read(target);
    const reading = new Promise<number | undefined>((resolve) => {
      read(this.fd, buffer, 0, buffer.length, null, (error, count) => resolve(error ? undefined : count));
    });
    let timer: NodeJS.Timeout | undefined;
    const idling = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, IDLE_MS, undefined)));
    if ((await Promise.race([reading, idling])) === undefined) onIdle();
    clearTimeout(timer);
    // A read that failed is tried again the usual way, which waits or reports as it should.
    return this.counted((await reading) ?? this.readRaw(buffer));
  }

  /** Gives each block to `take`, and an empty one at the end, until it wants no more. Blocks are read into `slots`. */
  async feed(slots: readonly Buffer[], take: (block: Buffer) => boolean): Promise<void> {
    const { end = 0, start, fd } = this;
    if (fd <= 0 || end - start < LARGE) {
      // A block this small is still in the processor's cache when it is used.
      const slot = slots[0].subarray(0, 256 * KiB);
      while (take(slot.subarray(0, this.read(slot))));
      return;
    }
    const range = { from: start, to: start + this.limit };
    const counting = (block: Buffer): boolean => (this.counted(block.length), take(block));
    await readAhead(fd, range, slots, counting).catch((error: unknown) =>
      Promise.reject(addContext(this.name, error)),
    );
  }

  /** Each block as it arrives. They share one buffer. */
  *blocks(size = 256 * KiB): Generator<Buffer> {
    const buffer = Buffer.allocUnsafe(size);
    for (let count; (count = this.read(buffer)) > 0;) yield buffer.subarray(0, count);
  }

  close(): void {
    this.progress.clear();
    if (this.fd <= 0 || this.spooled) return;
    closeQuietly(this.fd);
    this.fd = -1;
  }

  private open(path: string | undefined): void {
    this.fd = path === undefined ? 0 : openSync(path, 'r');
    const status = (): Stamp => fstatSync(this.fd, { bigint: true });
    // Standard input may have no status and yet be readable, as under Wine. If it is not, the read says so.
    const stamp = path === undefined ? ignoreErrors(status) : status();
    this.isLive = !stamp?.isFile() && !stamp?.isBlockDevice();
    if (!stamp) return;
    if (stamp.isDirectory()) throw new HexvError(`${this.name}: is a directory`);
    if (stamp.isFile() && isStandardOutput(stamp))
      throw new HexvError(`${this.name}: it is also the output; patch and replace -i change a file in place`);
    // Files under /proc and /sys misstate their size; they take up no blocks, and are small.
    const isGenerated = stamp.isFile() && stamp.blocks === 0n && stamp.size <= 64 * KiB;
    if ((stamp.isFile() && !isGenerated) || stamp.isBlockDevice()) this.knownSize = sizeOf(this.fd, stamp);
    const warning = path !== undefined && pendingSaveWarning(path);
    if (warning) warn(warning);
  }

  private moveToStart(isGiven: boolean): void {
    const { start } = this;
    if (this.given || (this.knownSize !== undefined && (isGiven || this.spooled))) this.position = start;
    else if (start > 0 && this.canSeekTo(start))
      [this.position, this.discarded, this.isLive] = [start, start, false];
    else this.discard(start);
  }

  /** Whether an input of unknown size, such as /dev/zero or /proc/PID/mem, can be read from `offset` at once. */
  private canSeekTo(offset: number): boolean {
    const stats = ignoreErrors(() => fstatSync(this.fd));
    if (!(stats?.isFile() || stats?.isCharacterDevice()) || !canSeek(this.fd, 'read')) return false;
    // A file that ends before the offset is read through, which tells its size.
    return !stats.isFile() || ignoreErrors(() => readSync(this.fd, new Uint8Array(1), 0, 1, offset)) !== 0;
  }

  private within(target: Uint8Array): Uint8Array {
    return target.subarray(0, Math.min(target.length, this.limit - this.delivered));
  }

  private counted(count: number): number {
    this.delivered += count;
    if (count === 0) this.progress.clear();
    else if (this.delivered > 16 * MiB)
      this.progress.update(this.delivered, this.end && this.end - this.start);
    return count;
  }

  private readRaw(target: Uint8Array): number {
    if (target.length === 0 || this.hasEnded) return 0;
    if (this.unread.length > 0) {
      const count = this.unread.copy(target);
      this.unread = this.unread.subarray(count);
      return count;
    }
    for (;;) {
      try {
        const count = this.readGiven(target) ?? readSync(this.fd, target, 0, target.length, this.position);
        if (this.position !== null) this.position += count;
        return count;
      } catch (error) {
        // Windows may report the end of a pipe as an error.
        if (errorCode(error) === 'EOF') return 0;
        if (errorCode(error) !== 'EAGAIN') throw addContext(this.name, error);
        pause(2);
      }
    }
  }

  private readGiven(target: Uint8Array): number | undefined {
    if (!this.given) return undefined;
    const position = (this.position ?? 0) - this.given.address;
    const count = clamp(this.given.bytes.size - position, 0, target.length);
    this.given.bytes.read(target.subarray(0, count), position);
    return count;
  }

  private discard(count: number): void {
    const buffer = Buffer.allocUnsafe(Math.min(count, MiB));
    while (count > 0) {
      const got = this.readRaw(buffer.subarray(0, Math.min(count, MiB)));
      if (this.first.length < 4)
        this.first = Buffer.concat([this.first, buffer.subarray(0, Math.min(got, 4))]);
      this.discarded += got;
      count = got === 0 ? 0 : count - got;
    }
  }
}
