import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, run } from '../support/command.js';
import { itNeeds, itWith } from '../support/needs.js';
import { editedPair, upsPatch } from '../support/patches.js';
import { file, hex, randomBytes, ROOT } from '../support/sandbox.js';

const shared = (name: string) => join(ROOT, '../shared/patches', name);
const read = (name: string) => readFileSync(shared(name));
const itWithPatches = itNeeds('../shared/patches', existsSync(shared('')));

describe('patch --script with the patches of other programs', () => {
  itWithPatches('applies each in place', () => {
    const xdeltas = ['default', 'default-4-windows', 'none', 'plain-rfc3284'].map((name) => `${name}.xdelta`);
    for (const name of ['change.ips', 'change.bps', 'change.ups', ...xdeltas]) {
      const { status, err } = hexv(['patch', file('rom', read('old.bin')), '--script', shared(name)]);
      expect([name, status, err, readFileSync('rom').equals(read('new.bin'))]).toEqual([name, 0, '', true]);
    }
    for (const args of [[shared('shrink.ips')], [shared('change.ups'), '--reverse']]) {
      hexv(['patch', file('rom', read('new.bin')), '--script', ...args]);
      expect(readFileSync('rom').equals(read('old.bin'))).toBe(true);
    }
  });

  itWithPatches('passes the VCDIFF vectors', () => {
    const names = readdirSync(shared('vcdiff-tests')).filter((name) => name !== 'LICENSE');
    expect(names).toHaveLength(20);
    for (const name of names) {
      const [source, delta, target] = ['source', 'delta.vcdiff', 'target'].map((part) =>
        shared(`vcdiff-tests/${name}/${part}`),
      );
      const { status, bytes } = hexv(['patch', source, '--script', delta, '-o', '-']);
      expect([name, status, bytes.equals(readFileSync(target))]).toEqual([name, 0, true]);
    }
  });

  itWithPatches('reads the awkward IPS files', () => {
    const apply = (name: string) =>
      hexv(['patch', shared('ips-traps/four.bin'), '--script', shared(`ips-traps/${name}.ips`), '-o', '-']);
    const results = {
      extend: '001122330000aa',
      overlap: 'aacc2233',
      rle: '00ffff33',
      truncate: '0011',
      'truncate-larger': 'aa112233',
    };
    for (const [name, result] of Object.entries(results)) expect(apply(name).bytes).toEqual(hex(result));
    expect(apply('truncate-larger').err).toContain('may be for another file');
    expect(apply('eof-offset').bytes.subarray(0x454f44)).toEqual(hex('0000dead'));
    expect(apply('no-eof')).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringContaining('no EOF mark'),
    });
    expect(apply('rle-zero')).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringContaining('length of 0'),
    });
  });

  itWithPatches('refuses the wrong file, and says what would fit', () => {
    const refusal = (content: Buffer, name: string) => {
      const { status, err } = hexv(['patch', file('rom', content), '--script', shared(name)]);
      expect([status, readFileSync('rom').equals(content)]).toEqual([1, true]);
      return err;
    };
    for (const name of ['change.bps', 'change.ups']) {
      expect(refusal(hex('00'), name)).toMatch(/40,000 bytes with CRC-32 [\da-f]{8}, but .* CRC-32 d202ef8d/);
      expect(refusal(Buffer.concat([Buffer.alloc(512), read('old.bin')]), name)).toContain(
        'after a 512-byte header',
      );
      expect(refusal(read('new.bin'), name)).toContain('already patched');
    }
    expect(refusal(randomBytes(40_000), 'default.xdelta')).toContain('Adler-32');
    expect(refusal(hex('00'), 'default.xdelta')).toContain('at least 40,000 bytes');
  });

  itWithPatches('names what it cannot do', () => {
    const error = (...args: string[]) => hexv(['patch', shared('old.bin'), '-n', '--script', ...args]);
    expect(error(shared('djw.xdelta'))).toMatchObject({ status: 2, err: expect.stringContaining('DJW') });
    expect(error(shared('change.bps'), '--reverse').err).toContain('BPS does not keep the old bytes');
    expect(error(file('p.ips', gzipSync(read('change.ips')))).err).toContain('packed with gzip');
    expect(error(file('p.ppf', 'PPF30')).err).toContain('its format is PPF');
    expect(error(shared('change.bps'), '--max-growth', '1KiB').err).toContain('--max-growth');
  });

  itWith('xdelta3', 'gzip')('refuses a patch for which xdelta3 unpacked the files', () => {
    file('new.gz', gzipSync('new text'));
    run('xdelta3', ['-e', '-s', file('old', 'old text'), 'new.gz', 'p']);
    expect(hexv(['patch', 'old', '--script', 'p'])).toMatchObject({
      status: 2,
      err: expect.stringContaining('gzip'),
    });
  });

  it('takes a patch on standard input, and reports without writing under -n', () => {
    const input = upsPatch(hex('0102'), hex('010304'));
    const report = hexvJson(['patch', file('rom', hex('0102')), '--script', '-', '-n'], { input });
    expect(report).toEqual([{ format: 'ups', oldLength: 2, newLength: 3, verified: true }]);
    expect(readFileSync('rom')).toEqual(hex('0102'));
  });

  it('moves long stretches of a file in place', () => {
    const first = randomBytes(300_000);
    const second = Buffer.concat([first.subarray(100_000), first.subarray(0, 100_000)]);
    hexv(['diff', '--format', 'bps', file('a', first), file('b', second), '-o', 'p']);
    expect(hexv(['patch', 'a', '--script', 'p']).status).toBe(0);
    expect(readFileSync('a').equals(second)).toBe(true);
  });
});

describe('diff --format', () => {
  it.each(['ips', 'bps'])('writes %s, and exits as diff does', (format) => {
    const [first, second] = editedPair(3, 5000);
    const { status, bytes } = hexv(['diff', '--format', format, file('a', first), file('b', second)]);
    expect(status).toBe(1);
    expect(hexv(['patch', 'a', '--script', file('p', bytes), '-o', '-']).bytes.equals(second)).toBe(true);
    expect([hexv(['diff', '--format', format, 'a', 'a', '-o', 'same']).status, existsSync('same')]).toEqual([
      0,
      true,
    ]);
    expect(hexv(['diff', '--format', format, 'a', 'b', '-o', 'b']).err).toContain(
      'one of the files being compared',
    );
  });
});
