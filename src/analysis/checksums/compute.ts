import { blocksOf, type ByteSource } from '../../bytes/source.js';
import type { Job } from '../../support/job.js';
import { KiB } from '../../support/units.js';
import { finish, type Algorithm } from './algorithm.js';

/** The checksum of all of a source, most significant byte first. */
export function* checksumOf(algorithm: Algorithm, source: ByteSource): Job<Buffer> {
  const checksum = algorithm.create();
  for (const { bytes, offset } of blocksOf(source, undefined, 256 * KiB)) {
    checksum.update(bytes);
    yield { done: offset, total: source.size };
  }
  return finish(algorithm, checksum);
}
