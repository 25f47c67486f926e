import { checksumOf } from '../analysis/checksums/compute.js';
import { findAlgorithm } from '../analysis/checksums/index.js';
import type { ByteSource } from '../bytes/source.js';
import type { Job } from '../support/job.js';

export function* crc32Of(source: ByteSource): Job<number> {
  return (yield* checksumOf(findAlgorithm('crc32'), source)).readUInt32BE();
}

export function* adler32Of(source: ByteSource): Job<number> {
  return (yield* checksumOf(findAlgorithm('adler32'), source)).readUInt32BE();
}

export const hex32 = (value: number): string => value.toString(16).padStart(8, '0');
