import { HexvError } from '../../support/errors.js';
import { loadBuiltin, loadPackage } from '../../support/packages.js';
import { didYouMean } from '../../support/suggest.js';
import { plainCrc32 } from '../hashes.js';
import { digestOf, type Algorithm, type Checksum } from './algorithm.js';
import { adler32, InternetChecksum, WordSum, xor8 } from './sums.js';
import { XxHash32, XxHash64 } from './xxhash.js';

type CrcModel = ReturnType<(typeof import('js-crc'))['createModel']>;

let updateCrc32: ((bytes: Uint8Array, previous: number) => number) | undefined;

function crc32(): Checksum {
  const update = (updateCrc32 ??= loadBuiltin('node:zlib').crc32 ?? plainCrc32);
  let crc = 0;
  return {
    // zlib starts afresh when it is given no memory, as an empty block may have.
    update: (bytes) => void (crc = bytes.length > 0 ? update(bytes, crc) : crc),
    digest: () => digestOf(crc, 4),
  };
}

function crcOf(model: CrcModel): Checksum {
  const crc = model.create();
  return {
    update: (bytes) => void crc.update(bytes),
    digest() {
      const digits = crc.hex();
      return Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex');
    },
  };
}

let oggModel: CrcModel | undefined;

/** Ogg's CRC is not in the catalogue. */
function oggCrc(): Checksum {
  const parameters = { width: 32, poly: 0x04c11db7, init: 0, refin: false, refout: false, xorout: 0 };
  return crcOf((oggModel ??= loadPackage('js-crc').createModel(parameters)));
}

function hash(name: string, bits: number): Algorithm {
  return { name, bits, create: () => loadBuiltin('node:crypto').createHash(name) };
}

const BUILT_IN: readonly Algorithm[] = [
  { name: 'crc32', bits: 32, create: crc32 },
  { name: 'crc32-ogg', bits: 32, create: oggCrc },
  { name: 'adler32', bits: 32, create: adler32 },
  { name: 'internet', bits: 16, create: () => new InternetChecksum() },
  { name: 'sum', bits: 64, create: () => new WordSum(1) },
  { name: 'sum16le', bits: 64, create: () => new WordSum(2, true) },
  { name: 'sum16be', bits: 64, create: () => new WordSum(2) },
  { name: 'sum32le', bits: 64, create: () => new WordSum(4, true) },
  { name: 'sum32be', bits: 64, create: () => new WordSum(4) },
  { name: 'xor8', bits: 8, create: xor8 },
  { name: 'xxh32', bits: 32, create: () => new XxHash32() },
  { name: 'xxh64', bits: 64, create: () => new XxHash64() },
  hash('md5', 128),
  hash('sha1', 160),
  hash('sha256', 256),
  hash('sha384', 384),
  hash('sha512', 512),
];

let catalogue: Algorithm[] | undefined;

/** The CRCs of the RevEng catalogue, under each of their names. */
function crcCatalogue(): Algorithm[] {
  return (catalogue ??= Object.entries(loadPackage('js-crc/models') as Record<string, CrcModel>).map(
    ([key, model]) => ({
      name: key.replace(/^crc_(\d+)_/, 'crc-$1/').replaceAll('_', '-'),
      bits: Number(/^crc_(\d+)/.exec(key)?.[1] ?? model.hex('').length * 4),
      create: () => crcOf(model),
    }),
  ));
}

const simplified = (name: string): string => name.toLowerCase().replace(/[-_/ ]/g, '');

export function allAlgorithms(): Algorithm[] {
  return [...BUILT_IN, ...crcCatalogue()];
}

/** The algorithm of a name, whatever its case and punctuation. */
export function findAlgorithm(name: string): Algorithm {
  const matches = (algorithm: Algorithm): boolean => simplified(algorithm.name) === simplified(name);
  const found = BUILT_IN.find(matches) ?? crcCatalogue().find(matches);
  if (found) return found;
  const names = allAlgorithms().map((algorithm) => algorithm.name);
  throw new HexvError(`unknown checksum "${name}"${didYouMean(name, names)}`);
}
