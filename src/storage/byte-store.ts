import type { PagedFile } from '../bytes/paged-file.js';
import { PieceTree } from '../bytes/piece-tree.js';
import type { ByteSource } from '../bytes/source.js';
import { withContext } from '../support/errors.js';
import { MiB } from '../support/units.js';
import { append, scratchFile } from './files.js';

/** Collects any number of bytes in constant memory: the newest in a buffer, the rest in a temporary file. */
export class ByteStore implements ByteSource {
  size = 0;
  private readonly recent = Buffer.allocUnsafe(MiB);
  private file: PagedFile | undefined;

  add(bytes: Uint8Array): void {
    while (bytes.length > 0) {
      const used = this.size - (this.file?.size ?? 0);
      const part = bytes.subarray(0, this.recent.length - used);
      this.recent.set(part, used);
      this.size += part.length;
      bytes = bytes.subarray(part.length);
      if (used + part.length < this.recent.length) continue;
      const file = (this.file ??= scratchFile('a temporary file'));
      withContext('cannot write a temporary file', () => append(file, this.recent));
    }
  }

  /** All that was added since the size was `start`. */
  since(start: number): PieceTree {
    return PieceTree.of(this, start);
  }

  read(target: Uint8Array, position: number): void {
    const stored = this.file?.size ?? 0;
    const fromFile = Math.max(0, Math.min(target.length, stored - position));
    if (fromFile > 0) this.file?.read(target.subarray(0, fromFile), position);
    const start = position + fromFile - stored;
    if (fromFile < target.length)
      target.set(this.recent.subarray(start, start + target.length - fromFile), fromFile);
  }
}
