import { blocksOf, type ByteSource } from '../bytes/source.js';
import type { Job } from '../support/job.js';
import { KiB } from '../support/units.js';
import { findAlgorithm } from './checksums/index.js';

const NAMES = ['CRC-32', 'MD5', 'SHA-1', 'SHA-256'];

/** The name and hex value of each of the usual checksums, from one reading of the bytes. */
export function* hashesOf(source: ByteSource): Job<[name: string, value: string][]> {
  const sums = NAMES.map((name) => findAlgorithm(name).create());
  for (const { bytes, offset } of blocksOf(source, undefined, 256 * KiB)) {
    for (const sum of sums) sum.update(bytes);
    yield { done: offset, total: source.size };
  }
  return NAMES.map((name, index) => [name, sums[index].digest().toString('hex')]);
}
