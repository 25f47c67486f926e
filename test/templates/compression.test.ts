import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { run } from '../support/command.js';
import { file, randomBytes, ROUNDS, seeded } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  itUsing,
  rowsOf,
  sh,
  sound,
  type Parsed,
} from '../support/templates.js';

/** Text, code, noise and runs, which between them call for every kind of block. It is larger than small windows. */
function makeFiles() {
  const text = sh('seq 40000');
  const random = seeded(1);
  const skewed = Buffer.from(Array.from({ length: 150_000 }, () => random(1 + random(12))));
  const code = readFileSync(process.execPath).subarray(20e6, 20.3e6);
  file(
    'mixed',
    Buffer.concat([Buffer.from(text), code, randomBytes(140_000), Buffer.alloc(2_500_000), skewed, code]),
  );
  file('small', text.slice(0, 3000));
  file('empty', '');
}

/** With any one bit changed, there is a problem if the format's own program finds one. */
function expectSameVerdicts(parsed: Parsed, program: string) {
  const random = seeded(2);
  for (let round = 0; round < 60 * ROUNDS; round++) {
    const at = random(parsed.bytes.length);
    const damaged = parsed.flippedAt(at, 1 << random(8));
    const isRefused = run(program, ['-t'], { input: damaged.bytes }).status !== 0;
    expect(damaged.problems().length > 0, `${program} at ${at}`).toBe(isRefused);
  }
}

itUsing('gzip')('reads gzip as gzip does, and checks its sums', () => {
  makeFiles();
  sh('gzip -k small; gzip -c small mixed empty > three.gz');
  const gzip = sound('gzip', 'small.gz');
  const [[crc, size]] = rowsOf(sh('gzip -lv small.gz').replace('defla ', '0x'), /^(0x\w+) .* (\d+) +\S+% /);
  expect(gzip.fields('members[0]', 'crc size name')).toEqual([crc, size, 'small']);
  expect(sound('gzip', 'three.gz').labels('members')).toEqual([
    'small, 3000 bytes',
    `mixed, ${readFileSync('mixed').length} bytes`,
    'empty, 0 bytes',
  ]);

  // gzip checks a header's sum, but does not write one.
  const plain = gzipSync('text').fill(2, 3, 4);
  const sum = gzipSync(plain.subarray(0, 10)).subarray(-8, -6);
  file('summed.gz', Buffer.concat([plain.subarray(0, 10), sum, plain.subarray(10)]));
  sh('gzip -t summed.gz');
  expectEveryCheck([gzip, sound('gzip', 'summed.gz')]);
  expectSameVerdicts(gzip, 'gzip');
  expectToSurvive(gzip, 'members[0].name');
});

itUsing('xz')('reads xz as xz does, and checks the expanded data', () => {
  makeFiles();
  const forms = [
    '-0',
    '-C sha256 -T2 -1 --block-size=900000',
    '-C crc32 --lzma2=lc=0,lp=2,pb=0,dict=4096',
    '-C none -1',
    '-6',
  ];
  const files = forms.map((options) => {
    sh(`xz ${options} -c mixed empty small > a.xz`);
    const xz = sound('xz', 'a.xz');
    const blocks = [0, 2].flatMap((i) => xz.rows(`streams[${i}].blocks`, '_offset _sizeof data.size'));
    expect(blocks, options).toEqual(
      rowsOf(sh('xz -lv --robot a.xz'), /^block\t\d+\t\d+\t\d+\t(\d+)\t\d+\t(\d+)\t(\d+)/),
    );
    sh(`xz ${options} -c small > a.xz`);
    return sound('xz', 'a.xz');
  });
  expectEveryCheck(files);
  expectSameVerdicts(files[0], 'xz');
  expectSameVerdicts(files[3], 'xz');
  expectToSurvive(files[0], 'streams[0].header.check');
  sh('xz --x86 --lzma2 -c small > a.xz');
  expect(sound('xz', 'a.xz').label('streams[0].blocks[0]')).toBe(
    'x86, not checked, as hexv does not undo this filter',
  );
  expectProblem(sound('xz', 'a.xz').flipped('streams[0].blocks[0].chunks[0].data'), 'streams[0].');
});

itUsing('zstd')('reads Zstandard as zstd does, and checks the expanded data', () => {
  makeFiles();
  for (const options of ['-1', '-7', '-17', '--fast=5', '--long=27', '--zstd=wlog=10', '--no-content-size']) {
    sh(`zstd ${options} -c mixed empty small > a.zst`);
    const zstd = sound('zstd', 'a.zst');
    expect(zstd.rows('frames', 'data.size').flat(), options).toEqual([readFileSync('mixed').length, 0, 3000]);
  }
  sh('zstd -q -19 small');
  const zstd = sound('zstd', 'small.zst');
  const listing = sh('zstd -lv small.zst').replace('XXH64 ', '0x');
  expect([zstd.fields('frames[0]', 'size checksum')]).toEqual(
    rowsOf(listing, /^Decompressed Size: .*\((\d+) B\)[^]*Check: (\w+)/),
  );
  expectEveryCheck([zstd]);
  expectSameVerdicts(zstd, 'zstd');
  expectToSurvive(zstd, 'frames[0].stored_size');
  expectProblem(zstd.flipped('frames[0].blocks[0].data'), 'frames[0].');
  sh('zstd --no-check < small > bare.zst');
  const bare = sound('zstd', 'bare.zst');
  expectProblem(bare.flippedAt(bare.bytes.length - 1, bare.bytes.at(-1)), 'frames[0]: ');
  file('skips.zst', Buffer.concat([Buffer.from('502a4d1801000000ff', 'hex'), zstd.bytes]));
  expect(sound('zstd', 'skips.zst').labels('frames')).toEqual(['skippable, 1 byte', '3000 bytes']);
});
