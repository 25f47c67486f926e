import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { deflateSync } from 'node:zlib';
import { formatValue } from '../../src/analysis/checksums/algorithm.js';
import { checksumOf } from '../../src/analysis/checksums/compute.js';
import { allAlgorithms, findAlgorithm } from '../../src/analysis/checksums/index.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { runToEnd } from '../../src/support/job.js';
import { run } from '../support/command.js';
import { itNeeds, itWith } from '../support/needs.js';
import { file, hex, randomBytes, ROOT, seeded } from '../support/sandbox.js';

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
  const bytes = randomBytes(304);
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

function value(name: string, bytes: Uint8Array) {
  const algorithm = findAlgorithm(name);
  return formatValue(algorithm, runToEnd(checksumOf(algorithm, PieceTree.from(bytes))));
}

const CHECK_VALUES = join(ROOT, '../shared/firmware/crc-check-values.tsv');

itNeeds('../shared/firmware', existsSync(CHECK_VALUES))('gives every check value of the catalogue', () => {
  const rows = readFileSync(CHECK_VALUES, 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(113);
  for (const [name, check] of rows.map((row) => row.split('\t'))) {
    expect(value(name, Buffer.from('123456789')), name).toBe(check);
    expect(value(findAlgorithm(name).description, Buffer.from('123456789')), name).toBe(check);
  }
});

it('gives each name to one algorithm', () => {
  for (const algorithm of allAlgorithms())
    for (const name of [algorithm.name, ...(algorithm.aliases ?? [])])
      expect(findAlgorithm(name)).toBe(algorithm);
});

it("gives STM32's CRC of whole words only", () => {
  expect(value('stm32', hex('78563412'))).toBe('df8a8a2b');
  expect(() => value('stm32', hex('7856341200'))).toThrow('has 1 over');
});

it('says what is wrong with the parameters of a CRC', () => {
  const rest = 'init=0 refin=false refout=false xorout=0';
  expect(() => findAlgorithm('width=16 poly=0x1021')).toThrow('needs init=');
  expect(() => findAlgorithm(`width=16 poly=1021 ${rest}`)).toThrow('0x and hex digits');
  expect(() => findAlgorithm(`width=16 poly=0x11021 ${rest}`)).toThrow('more than 16 bits');
  expect(findAlgorithm(`width=16 poly=0x1021 ${rest} check=0x31c3 name="CRC-16/XMODEM"`).bits).toBe(16);
});

const PYTHON_SUMS = `
import binascii, hashlib, json, sys, zlib
data = open('in', 'rb').read()
def words(size, order):
    return [int.from_bytes(data[i:i + size].ljust(size, b'\\0'), order) for i in range(0, len(data), size)]
def fletcher(items, modulus):
    a = b = 0
    for item in items:
        a = (a + item) % modulus
        b = (b + a) % modulus
    return b * (modulus + 1) + a
def crc(width, poly, init, refin, refout, xorout):
    flip = lambda value, bits: int(format(value, '0%db' % bits)[::-1], 2)
    for byte in data[:300]:
        for bit in format(flip(byte, 8) if refin else byte, '08b'):
            init = (init << 1) % 2 ** width ^ (poly if init >> (width - 1) != int(bit) else 0)
    return (flip(init, width) if refout else init) ^ xorout
sums = {'crc32': zlib.crc32(data), 'xmodem': binascii.crc_hqx(data, 0), 'adler32': zlib.adler32(data),
    'fletcher16': fletcher(data, 255), 'fletcher32': fletcher(words(2, 'little'), 65535),
    'fletcher32be': fletcher(words(2, 'big'), 65535)}
for name in ['md5', 'sha1', 'sha224', 'sha384', 'sha512', 'sha3_256', 'blake2b', 'blake2s']:
    sums[name] = int(hashlib.new(name, data).hexdigest(), 16)
for bits in [8, 16, 32]:
    for suffix, items in [('', data)] + [(o[0] + 'e', words(bits // 8, o)) for o in ['little', 'big'] if bits > 8]:
        for form, total in [('', sum(items)), ('-neg', -sum(items)), ('-not', ~sum(items))]:
            sums['sum%d%s%s' % (bits, suffix, form)] = total % 2 ** bits
        if suffix or bits == 8:
            sums['xor%d%s' % (bits, suffix)] = __import__('functools').reduce(int.__xor__, items, 0)
for name in sys.argv[1:]:
    sums[name] = crc(*[json.loads(v) if v[0] in 'tf' else int(v, 0) for v in (w.split('=')[1] for w in name.split())])
print(json.dumps({name: str(total) for name, total in sums.items()}))
`;

itWith('python3')('agrees with Python, also on CRCs of any parameters', () => {
  const random = seeded(3);
  for (const bytes of [Buffer.alloc(0), randomBytes(7), randomBytes(30_001), Buffer.alloc(30_002, 0xff)]) {
    const models = Array.from({ length: 40 }, (_, round) => {
      const width = 1 + random(round % 2 ? 32 : 128);
      const number = () =>
        `0x${BigInt.asUintN(width, BigInt(`0x${randomBytes(16, random(1e6)).toString('hex')}`)).toString(16)}`;
      return `width=${width} poly=${number()} init=${number()} refin=${!random(2)} refout=${!random(2)} xorout=${number()}`;
    });
    file('in', bytes);
    for (const [name, total] of Object.entries(
      JSON.parse(run('python3', ['-c', PYTHON_SUMS, ...models]).out),
    ))
      expect(
        String(BigInt(`0x${value(name, name.includes('=') ? bytes.subarray(0, 300) : bytes)}`)),
        name,
      ).toBe(total);
  }
});
