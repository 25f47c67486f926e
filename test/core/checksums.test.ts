import { expect, it } from 'vitest';
import { deflateSync } from 'node:zlib';
import { allAlgorithms, findAlgorithm } from '../../src/analysis/checksums/index.js';
import { run } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, randomBytes, seeded } from '../support/sandbox.js';

function sum(name: string, ...blocks: Uint8Array[]) {
  const checksum = findAlgorithm(name).create();
  for (const block of blocks) checksum.update(block);
  return checksum.digest().toString('hex');
}

it.each([
  ['CRC-32', 'cbf43926'],
  ['crc32c', 'e3069283'],
  ['crc32-ogg', '89a1897f'],
  ['CRC-64/XZ', '995dc9bbdf1939fa'],
  ['crc-8/smbus', 'f4'],
  ['crc-12/umts', '0daf'],
  ['internet', 'f62a'],
  ['sum', '00000000000001dd'],
  ['sum16le', '000000000000d509'],
  ['sum32be', '000000009f686a6c'],
  ['xor8', '31'],
  ['xxh32', '937bad67'],
  ['xxh64', '8cb841db40e6ae83'],
])('%s gives its check value', (name, value) => {
  expect(sum(name, Buffer.from('123456789'))).toBe(value);
});

it('gives one result however the input is cut', () => {
  const random = seeded(1);
  const bytes = randomBytes(300);
  for (const { name } of allAlgorithms()) {
    const [a, b] = [random(100), 100 + random(200)];
    const blocks = [bytes.subarray(0, a), new Uint8Array(0), bytes.subarray(a, b), bytes.subarray(b)];
    expect(sum(name, ...blocks), name).toBe(sum(name, bytes));
  }
});

it('agrees with zlib on Adler-32', () => {
  for (const bytes of [randomBytes(70_000), Buffer.alloc(70_000, 0xff)])
    expect(sum('adler32', bytes)).toBe(deflateSync(bytes).subarray(-4).toString('hex'));
});

itWith('xxhsum')('agrees with xxhsum', () => {
  for (const size of [0, 3, 15, 16, 31, 32, 45, 100_003]) {
    const bytes = randomBytes(size);
    file('in', bytes);
    expect(`${sum('xxh32', bytes)}  in\n`).toBe(run('xxhsum', ['-H0', 'in']).out);
    expect(`${sum('xxh64', bytes)}  in\n`).toBe(run('xxhsum', ['-H1', 'in']).out);
  }
});

it('suggests a name', () => {
  expect(() => findAlgorithm('adler23')).toThrow('did you mean "adler32"?');
});
