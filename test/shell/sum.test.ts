import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, run } from '../support/command.js';
import { itWith } from '../support/needs.js';
import { file, hex, randomBytes, textOf } from '../support/sandbox.js';

const sum = (line: string) => hexv(['sum', ...line.split(' ')]);

describe('hexv sum', () => {
  itWith('sha256sum', 'cksum')('prints what sha256sum does, and the value of cksum', () => {
    const names = [
      file('empty', ''),
      file('a b\\c\nd', 'x'),
      file('large', Buffer.alloc(17_000_001, randomBytes(999))),
      '-',
    ];
    expect(hexv(['sum', '-a', 'SHA-256', ...names], { input: 'in' }).out).toBe(
      run('sha256sum', names, { input: 'in' }).out,
    );
    for (const name of ['empty', 'large'])
      expect(parseInt(sum(`-a cksum ${name}`).out, 16)).toBe(parseInt(run('cksum', [name]).out));
  });

  it('takes text and a range, and goes on past a missing file', () => {
    expect(sum('-a crc-16/ccitt-false -t 123456789').out).toBe('29b1  -\n');
    expect(hexvJson(['sum', '-a', 'crc32', '-s', '1', '-l', '9', file('f', '0123456789x')])).toEqual([
      { file: 'f', algorithm: 'crc32', value: 'cbf43926', offset: 1, length: 9 },
    ]);
    expect(sum('-a sum8 gone f')).toMatchObject({ status: 2, out: '85  f\n' });
    for (const range of ['-l 12', '-s 99']) expect(sum(`${range} f`)).toMatchObject({ status: 2, out: '' });
  });

  it('lists names with their aliases', () => {
    expect(sum('--list').out).toMatch(/^CRC-16\/MODBUS +16 {2}width=16 poly=0x8005 .*; also MODBUS$/m);
  });

  it('appends, verifies and mends a value', () => {
    file('f', '123456789');
    expect(sum('-a crc32 --put end --endian le f').out).toBe('0x00000009: crc32 le of 0x0..0x9: cbf43926\n');
    expect(readFileSync('f').subarray(9)).toEqual(hex('2639f4cb'));
    expect(sum('-a crc32 --verify -4 --endian le f').status).toBe(0);
    expect(sum('-a crc32 --verify -4 --endian be f')).toMatchObject({
      status: 1,
      out: expect.stringContaining('2639f4cb, but should be cbf43926'),
    });
    expect(sum('-a crc32 --put -4 --endian be f -n').out).toContain('2639f4cb -> cbf43926');
    expect(sum('-a crc32 --put -4 --endian be f -o -').bytes.subarray(9)).toEqual(hex('cbf43926'));
    expect(readFileSync('f').subarray(9)).toEqual(hex('2639f4cb'));
  });

  it('does not guess the byte order, or how a value counts within its range', () => {
    file('f', hex('01 02 04 08'));
    expect(sum('-a sum16 --put 0 f').err).toContain('--endian le or --endian be');
    for (const flags of ['--put 1', '--put 3 -l 4', '--put 0 -s 0'])
      expect(sum(`-a sum8 ${flags} f`).err).toContain('--own');
    expect(sum('-a sum16 --endian le --put 3 -l 2 f').err).toContain('past the end');
    expect(sum('-a sum8 --put 0 f -o -').bytes).toEqual(hex('0e 02 04 08'));
    expect(sum('-a sum8 --put 1 --own ff f -o -').bytes).toEqual(hex('01 0c 04 08'));
    expect(readFileSync('f')).toEqual(hex('01 02 04 08'));
  });

  it('identifies a value, by address too', () => {
    file('f', randomBytes(5000));
    expect(sum('--identify 4996:4 f')).toMatchObject({ status: 1, out: '' });
    sum('-a crc32c --put -4 -s 0x100 --endian be f');
    expect(sum('--identify -4.. f').out).toMatch(
      /^CRC-32\/ISCSI be of 0x100\.\.0x1384 {2}\(1 in [\d,]+ by chance\)\n$/,
    );
    expect(hexvJson(['sum', '--identify', '0x9384:4', '--base', '0x8000', 'f'])).toMatchObject([
      { at: 0x9384, endian: 'be', offset: 0x8100, length: 0x1284 },
    ]);
  });
});

describe('hexv sum on firmware', () => {
  const srec = (line: string) => run('srec_cat', line.split(' ')).bytes;
  function sparseImage() {
    file('a', randomBytes(100));
    file('b', randomBytes(256, 2));
    return file('f.hex', srec('a -binary -offset 0x8000 b -binary -offset 0x8100 -o - -intel'));
  }

  itWith('srec_cat')('agrees with srec_cat on an image with its gap filled', () => {
    sparseImage();
    const filters = {
      '-crc32-b-e 0x8200': 'crc32',
      '-stm32-b-e 0x8200': 'stm32',
      '-adler32-b-e 0x8200': 'adler32',
      '-crc16-b-e 0x8200 -xmodem': 'xmodem',
      '-crc16-b-e 0x8200': 'crc-16/aug-ccitt',
      '-fletcher32-b-e 0x8200': 'fletcher32-bytes',
      '-checksum-neg-b-e 0x8200 2 1': 'sum16-neg',
      '-checksum-bitnot-b-e 0x8200 4 4': 'sum32be-not',
    };
    for (const [filter, name] of Object.entries(filters)) {
      const value = srec(
        `f.hex -intel -fill 0xff 0x8000 0x8200 ${filter} -crop 0x8200 0x8210 -offset -0x8200 -o - -binary`,
      );
      expect(sum(`-a ${name} --image --fill ff f.hex`).out, name).toBe(`${value.toString('hex')}  f.hex\n`);
    }
  });

  itWith('srec_cat')('never reads a gap as zeros, and rewrites one record', () => {
    const before = textOf(sparseImage()).split('\n');
    const put = '-a crc32 --image --endian le --put';
    for (const flags of ['--image', '--image -s 0x8100 -l 0x200', `${put} -4`, `${put} 0x8080 -s 0x8100`])
      expect(sum(`${flags} f.hex`)).toMatchObject({
        status: 2,
        err: expect.stringMatching(/--fill|--extend/),
      });
    expect(sum(`${put} 0x81fc --fill ff f.hex`).status).toBe(0);
    expect(
      textOf('f.hex')
        .split('\n')
        .filter((line, index) => line !== before[index]),
    ).toHaveLength(1);
    const filled = 'f.hex -intel -fill 0xff 0x8000 0x8200';
    expect(srec(`${filled} -crop 0x8000 0x81fc -crc32-l-e 0x81fc -o - -intel`)).toEqual(
      srec(`${filled} -o - -intel`),
    );
    expect(sum('--identify 0x81fc:4 --image --fill ff f.hex').out).toContain('crc32 le of 0x8000..0x81fc');
    expect(sum(`${put} 0x8080 -s 0x8100 --extend f.hex`).status).toBe(0);
    expect(sum('--identify 0x8080:4 --image f.hex').out).toContain('crc32 le of 0x8100..0x8200');
  });
});
