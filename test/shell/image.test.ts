import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson, shell } from '../support/command.js';
import { build, buildFirmware, itWithLlvm, tool } from '../support/executables.js';
import { ihex } from '../support/firmware.js';
import { itWith } from '../support/needs.js';
import { file, textOf } from '../support/sandbox.js';

const firmware = (first = 'Hello, wor', ...added: string[]) =>
  [
    '; built today',
    ihex(4, 0, [8, 0]),
    ihex(0, 0x100, first),
    ...added,
    ihex(4, 0, [0xf0, 0]),
    ihex(0, 0, 'ld! world'),
    ihex(1, 0),
    '',
  ].join('\r\n');

function withFiles(line: string) {
  file('f.hex', firmware());
  file('raw', 'Hello, wor');
  file('pair.ksy', 'meta: {id: pair}\nseq: [{id: first, type: u1}, {id: second, type: u2be}]');
  return shell(line);
}

describe('with --image or --base', () => {
  it.each([
    [
      'hexv dump --image f.hex | cut -c1-33',
      '08000100  48 65 6c 6c 6f 2c 20 77\n0800010a  -- gap of 3.6 GiB --\nf0000000  6c 64 21 20 77 6f 72 6c\n',
    ],
    [
      'hexv dump --image -l 11 f.hex | cut -c1-29',
      '08000100  48 65 6c 6c 6f 2c 2\n0800010a  -- gap of 3.6 GiB -\n',
    ],
    ['hexv dump --image -l 10 f.hex | cut -c1-8', '08000100\n'],
    ['hexv decode base64 --image -s 0x8000100 -l 4 f.hex --to hex', '1de965\n'],
    [`hexv lint --base 0x100 -s 0x102 --json -t 'é aoÃ»t' | cut -d, -f2`, '"offset":261\n'],
    [
      `printf '\\377| ab | c |\\n| 日本 | d |\\n| ef | g |' | hexv table --base 0x100 -s 0x101 --json | cut -d, -f3`,
      '"offset":270\n',
    ],
    ['hexv convert --image -o g.s37 < f.hex; hexv diff --image f.hex g.s37; echo $?', '0\n'],
    ['hexv --image f.hex | cut -c1-8', '08000100\n0800010a\nf0000000\n'],
    ['hexv dump --style xxd --image -s -2 < f.hex | cut -c1-14', 'f0000007: 6c64\n'],
    [`hexv find --image '"world"' f.hex | cut -c1-10`, '0xf0000004\n'],
    [`hexv find --image '/wor.*/' f.hex | sed 's/ .* |/ |/'`, '0x08000107 |wor|\n0xf0000004 |world|\n'],
    [`hexv find --base 0x8000 '"wor"' raw | cut -c1-10`, '0x00008007\n'],
    ['hexv encode c --image -s 0x8000100 -l 5 f.hex', '"Hello"\n'],
    ['hexv inspect --image f.hex | grep -c "^f000000"', '9\n'],
    ['hexv width --image -s 0xf0000000 f.hex', '9\n'],
    ['hexv sum -a sum8 --image -s 0x8000109 -l 3 --fill 01 f.hex', '74  f.hex\n'],
    [
      'hexv struct --image -s 0x8000101 --template pair.ksy f.hex --at 0x8000103',
      '08000102     2  second = 27756\n',
    ],
    [
      'hexv struct -s 1 --template pair.ksy raw --json first',
      '{"path":"first","offset":1,"length":1,"value":101}\n',
    ],
    [
      'hexv struct --base 64 --template pair.ksy raw --set first=0x4a; cat raw',
      '0x00000040  first: 72 -> 74\nJello, wor',
    ],
    ['hexv struct -s 7 --template pair.ksy raw --set first=0x66 >/dev/null; cat raw', 'Hello, for'],
    [`hexv patch --base 0x8000 raw 0x8001 '"a"'; cat raw`, '0x00008001: 65 -> 61\nHallo, wor'],
    ['hexv convert f.hex f.s37 --record-size 3; hexv diff --image f.hex f.s37; echo $?', '0\n'],
    ['hexv convert f.hex - --to bin -s 0x8000107 -l 5 --fill 2e', 'wor..'],
    ['hexv convert --base 0x100 raw - --to ihex', `${ihex(0, 0x100, 'Hello, wor')}\n${ihex(1, 0)}\n`],
    [
      'for to in s19 txt hex; do hexv convert f.hex g.$to; hexv diff --image g.$to f.hex; echo $?; done',
      '0\n0\n0\n',
    ],
  ])('%s', (line, out) => expect(withFiles(line)).toMatchObject({ out, err: '', status: 0 }));

  it.each([
    `patch --image f.hex 0x8000100 '"J"'`,
    `replace --image -i '"H"' '"J"' f.hex`,
    'struct --image -s 0x8000100 --template pair.ksy f.hex --set first=0x4a',
    'dump --image f.hex | sed s/48/4a/ | hexv dump -r --image - f.hex',
    'diff --image --patch f.hex new.s37 | hexv patch --image f.hex --script -',
  ])('%s changes one line', (line) => {
    hexv(['convert', file('new.hex', firmware('Jello, wor')), 'new.s37']);
    expect(withFiles(`hexv ${line}`).status).toBe(0);
    expect(textOf('f.hex')).toBe(firmware('Jello, wor'));
  });

  it.each(['', '-e', '-d', '-b', '--color always', '--style xxd', '--style hexdump', '--style od'])(
    'dump %s is read back across gaps',
    (flags) => {
      const text = 'the quick brown fox jumps over it';
      file('g.hex', [ihex(0, 0, 'a'), ihex(0, 3, text), ihex(0, 0x100, 'xyz'), ihex(1, 0)].join('\n'));
      expect(shell(`hexv dump --image ${flags} g.hex | hexv dump -r`)).toMatchObject({
        out: `${`a\0\0${text}`.padEnd(0x100, '\0')}xyz`,
        err: '',
      });
    },
  );

  it('patch --extend adds a record', () => {
    expect(withFiles('hexv patch --image --extend f.hex 0x8000200 0102').status).toBe(0);
    expect(textOf('f.hex')).toBe(firmware(undefined, ihex(0, 0x200, [1, 2])));
  });

  it.each([
    ['dump --image -s 0x8000200 f.hex', '0x8000200 is in a gap, 0x800010a..0xf0000000'],
    ['dump --base 0x100 -s 4 raw', 'starts at 0x100'],
    ['encode hex --image f.hex', '0x800010a is in a gap'],
    ['sum -a crc32 --image f.hex', 'say what it counts as with --fill'],
    ['struct --image --template pair.ksy f.hex', 'say with -s where the structure starts'],
    ['patch --image f.hex 0x8000109 0000', '--extend adds a record'],
    ['patch --image --insert f.hex 0x8000100 00', 'would shift addresses'],
    [`replace --image -i '"Hello"' '"Hi"' f.hex`, 'would shift addresses'],
    ["dump -r --image - f.hex <<< '8000109: 0000'", '0x800010a is in a gap'],
    ["dump -r --image -t '8000109: 00'", 'needs the file to change'],
    ['patch f.hex 0x8000100 00', 'If 0x8000100 is an address, add --image'],
    ['lint --image f.hex', '0x800010a is in a gap'],
    ['lint --image --fix -l 4 f.hex', 'would shift addresses'],
    ['table --image --fix -i -l 4 f.hex', 'would shift addresses'],
    ['convert --image raw g.hex', 'no addresses of its own'],
    ['convert f.hex g.hex -o h.hex', 'not both'],
    ['convert <(gzip < f.hex) f.bin', 'would only be copied'],
    ['convert f.hex f.bin', 'would take 3.6 GiB to fill'],
    ['convert --base 0xffffffff raw g.hex', 'has 32-bit addresses'],
    ['dump --image raw', 'give the address of its first byte with --base'],
    ['dump --image --base 4 f.hex', 'has addresses of its own'],
    ['dump --image -s @main f.hex', 'Intel HEX has no symbols'],
  ])('%s is refused', (line, message) => {
    expect(withFiles(`hexv ${line}`)).toMatchObject({
      out: '',
      err: expect.stringContaining(message),
      status: 2,
    });
    expect(textOf('f.hex')).toBe(firmware());
  });

  it('is the only way in which a firmware file is more than its own bytes', () =>
    expect(withFiles('hexv encode c -l 7 f.hex').out).toBe('"; built"\n'));
});

describe('executables', () => {
  itWithLlvm('are patched at a symbol, in each format, but not in .bss', () => {
    for (const target of ['x86_64-linux', 'i386-windows', 'arm64-apple-macos11']) {
      const path = build(target);
      const before = readFileSync(path, 'latin1');
      expect(hexv(['patch', '--image', path, '@greeting+7', '"IMAGE"']).status).toBe(0);
      expect(readFileSync(path, 'latin1') === before.replace('Hello, image', 'Hello, IMAGE')).toBe(true);
      expect(hexvJson(['disasm', path, '-l', '4'])[0].address).toBe(
        hexvJson(['disasm', path, '-s', '@start', '-l', '4'])[0].address,
      );
      expect(hexv(['patch', '--image', '--extend', path, '@zeroed+9000', '00'])).toMatchObject({
        status: 2,
        err: expect.stringContaining('which has no bytes in the file'),
      });
    }
  });

  itWith(
    'clang',
    'lld',
    'llvm-objcopy',
  )('are converted as objcopy does, with data where it is stored', () => {
    const path = buildFirmware();
    tool(`llvm-objcopy -O ihex ${path} theirs.hex`);
    expect(
      shell(
        `hexv convert ${path} ours.hex && hexv diff --image ours.hex theirs.hex && hexv diff --image ${path} theirs.hex`,
      ),
    ).toMatchObject({ out: '', err: '', status: 0 });
    expect(hexv(['encode', 'hex', '--image', '-s', '0x8000110', '-l', '4', 'ours.hex']).out).toBe(
      '44332211\n',
    );
  });

  itWith('gcc', 'objcopy')("of the system's own compiler are converted as objcopy does", () => {
    tool(
      `gcc ${file('a.c', 'int n = 3, zero[999]; __thread int t = 1, u; int main(void) { return n + t + u; }')}`,
    );
    tool('objcopy -O binary --gap-fill 0xff a.out theirs.bin; objcopy -O srec a.out theirs.srec');
    expect(
      shell('hexv convert a.out ours.bin && cmp ours.bin theirs.bin && hexv diff --image a.out theirs.srec'),
    ).toMatchObject({ out: '', err: '', status: 0 });
  });
});
