import { loadBuiltin } from '../support/packages.js';
import { KiB } from '../support/units.js';
import type { Journal } from './journal.js';
import { paddedRead } from './replay.js';

const WINDOWS = 16;
const WINDOW_SIZE = 4 * KiB;

/** Puts a journal's old bytes back into a copy of the file's bytes at `start`. */
function undoWithin(bytes: Buffer, start: number, journal: Journal): void {
  for (const { offset, old } of journal.extents) {
    const [from, to] = [Math.max(start, offset), Math.min(start + bytes.length, offset + old.length)];
    if (from < to) journal.file.read(bytes.subarray(from - start, to - start), old.at + from - offset);
  }
}

/**
 * A digest by which a file is known again after a move: of all its `size` bytes if they are few, and
 * otherwise of windows spread from its start to its end. With `journal`, of the file as it was before that save.
 */
export function sampleOf(fd: number, size: number, journal?: Journal): string {
  const [count, length] = size <= WINDOWS * WINDOW_SIZE ? [1, size] : [WINDOWS, WINDOW_SIZE];
  const digest = loadBuiltin('node:crypto').createHash('sha256');
  for (let index = 0; index < count; index++) {
    const start = Math.floor((size - length) * (index / (WINDOWS - 1)));
    const bytes = paddedRead(fd, start, length);
    if (journal) undoWithin(bytes, start, journal);
    digest.update(bytes);
  }
  return digest.digest('hex');
}
