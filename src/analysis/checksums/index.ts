import { HexvError } from '../../support/errors.js';
import { loadBuiltin } from '../../support/packages.js';
import { didYouMean } from '../../support/suggest.js';
import type { Algorithm } from './algorithm.js';
import { COMMON_CRCS, crcCatalogue, customCrc } from './crc-catalogue.js';
import { SUMS } from './sums.js';
import { XxHash32, XxHash64 } from './xxhash.js';

function hash(name: string, bits: number, aliases?: string[]): Algorithm {
  const description = 'a cryptographic hash';
  return { name, aliases, description, bits, create: () => loadBuiltin('node:crypto').createHash(name) };
}

const BUILT_IN: readonly Algorithm[] = [
  ...COMMON_CRCS,
  ...SUMS,
  { name: 'xxh32', description: 'xxHash, with a seed of 0', bits: 32, create: () => new XxHash32() },
  { name: 'xxh64', description: 'xxHash, with a seed of 0', bits: 64, create: () => new XxHash64() },
  hash('md5', 128),
  hash('sha1', 160),
  ...[224, 256, 384, 512].map((bits) => hash(`sha${bits}`, bits)),
  ...[224, 256, 384, 512].map((bits) => hash(`sha3-${bits}`, bits)),
  hash('blake2b512', 512, ['blake2b']),
  hash('blake2s256', 256, ['blake2s']),
];

const simplified = (name: string): string => name.toLowerCase().replace(/[-_/ ]/g, '');
const namesOf = ({ name, aliases = [] }: Algorithm): string[] => [name, ...aliases];

export function allAlgorithms(): Algorithm[] {
  return [...BUILT_IN, ...crcCatalogue()];
}

function algorithmNames(): string[] {
  return allAlgorithms().flatMap(namesOf);
}

/** The algorithm of a name, whatever its case and punctuation, or the CRC that a list of parameters describes. */
export function findAlgorithm(name: string): Algorithm {
  if (name.includes('=')) return customCrc(name);
  const matches = (algorithm: Algorithm): boolean =>
    namesOf(algorithm).map(simplified).includes(simplified(name));
  const found = BUILT_IN.find(matches) ?? crcCatalogue().find(matches);
  if (found) return found;
  const hint = didYouMean(name, algorithmNames()) || '; hexv sum --list has the names';
  throw new HexvError(`unknown checksum "${name}"${hint}`);
}
