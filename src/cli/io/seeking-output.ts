import { fstatSync, ftruncateSync } from 'node:fs';
import { withContext, ignoreErrors } from '../../support/errors.js';
import { advancePosition, canSeek, writePosition } from '../../support/platform/seeking.js';
import { KiB } from '../../support/units.js';
import { ByteOutput } from './byte-output.js';
import { isTerminal, writeAll } from './output.js';
import { warn } from './report.js';

/** A shorter gap at the end of a file is written out, which costs less than a seek. */
const SMALLEST_HOLE = 32 * KiB;

/** An output that can seek: a file or a device. Offsets count from where the descriptor stood, as in xxd. */
export class SeekingOutput extends ByteOutput {
  /** How far the target's bytes reach, with those added since. A device has no end. */
  reach: number;
  /** Whether there are bytes that the output could overwrite. */
  readonly holdsData: boolean;
  /** Where the next byte added goes, and where the next one sent does. */
  private offset = 0;
  private sentOffset = 0;
  /** Where the descriptor itself stands. A write at a given position does not move it. */
  private descriptorOffset = 0;

  /** Undefined where `fd` cannot seek, always appends, or stands at a position that cannot be known. */
  static on(fd: number, isInherited: boolean): SeekingOutput | undefined {
    const stats = ignoreErrors(() => fstatSync(fd));
    const isSeekable = stats?.isCharacterDevice()
      ? !isTerminal(fd) && canSeek(fd, 'write')
      : stats?.isFile() || stats?.isBlockDevice();
    const origin = !isSeekable ? undefined : isInherited ? writePosition(fd) : 0;
    return typeof origin === 'number' ? new SeekingOutput(fd, origin) : undefined;
  }

  private constructor(
    fd: number,
    private readonly origin: number,
    private readonly stats = fstatSync(fd),
  ) {
    super(true, fd);
    this.reach = stats.isFile() ? Math.max(0, stats.size - origin) : Infinity;
    this.holdsData = this.reach > 0 && !stats.isCharacterDevice();
  }

  /** Writes bytes at an offset. What is passed over stays as it is, or becomes a hole. */
  writeAt(offset: number, bytes: Uint8Array): void {
    const gap = offset - this.offset;
    if (gap > 0 && gap < SMALLEST_HOLE && this.offset >= this.reach) this.add(new Uint8Array(gap));
    else if (gap !== 0) {
      this.flush();
      this.sentOffset = offset;
    }
    this.add(bytes);
    this.offset = offset + bytes.length;
    this.reach = Math.max(this.reach, this.offset);
  }

  override end(): void {
    super.end();
    const { fd, stats } = this;
    // As xxd does, leave the descriptor at the end of a file, where later output can overwrite nothing.
    const end = stats.isFile() ? this.reach : this.offset;
    if (end <= this.descriptorOffset || stats.isCharacterDevice()) return;
    withContext('cannot write the output', () => {
      if (stats.isFile() && fstatSync(fd).size < this.origin + end) ftruncateSync(fd, this.origin + end);
    });
    if (!advancePosition(fd, end - this.descriptorOffset))
      warn('dd did not run, so anything more that is written to this output will land before its end');
  }

  protected override send(bytes: Uint8Array): void {
    const isInOrder = this.sentOffset === this.descriptorOffset;
    writeAll(this.fd, bytes, isInOrder ? undefined : this.origin + this.sentOffset);
    this.sentOffset += bytes.length;
    if (isInOrder) this.descriptorOffset = this.sentOffset;
  }
}
