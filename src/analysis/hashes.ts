import { blocksOf, type ByteSource } from '../bytes/source.js';
import type { Job } from '../support/job.js';
import { loadBuiltin } from '../support/packages.js';
import { KiB } from '../support/units.js';

const DIGESTS = { MD5: 'md5', 'SHA-1': 'sha1', 'SHA-256': 'sha256' };

/** For Node before 20.15, whose zlib does not offer it. */
export function plainCrc32(bytes: Uint8Array, previous: number): number {
  let crc = ~previous;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return ~crc >>> 0;
}

/** The name and hex value of each checksum. */
export function* hashesOf(source: ByteSource): Job<[name: string, value: string][]> {
  const { crc32 = plainCrc32 } = loadBuiltin('node:zlib');
  const hashes = Object.entries(DIGESTS).map(([name, id]) => ({
    name,
    hash: loadBuiltin('node:crypto').createHash(id),
  }));
  let crc = 0;
  for (const { bytes, offset } of blocksOf(source, undefined, 256 * KiB)) {
    crc = crc32(bytes, crc);
    for (const { hash } of hashes) hash.update(bytes);
    yield { done: offset, total: source.size };
  }
  return [
    ['CRC-32', crc.toString(16).padStart(8, '0')],
    ...hashes.map(({ name, hash }): [string, string] => [name, hash.digest('hex')]),
  ];
}
