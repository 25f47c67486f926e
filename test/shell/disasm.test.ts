import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildGate, hasMultiarchObjdump, itWithGcc } from '../support/code.js';
import { hexv, hexvJson, run } from '../support/command.js';
import { compareWithObjdump } from '../support/disassembly-peer.js';
import { build, imageOfFile, itWithLlvm, tool } from '../support/executables.js';
import { itNeeds, itWith } from '../support/needs.js';
import { file, hex } from '../support/sandbox.js';

/** Loops, a table of jumps, calls, large constants and conditional returns, with nothing from a library. */
const SAMPLE = `
volatile int port;
#define KEPT __attribute__((noinline))
KEPT static int steps(unsigned n) { int count = 0; for (; n > 1; count++) n = n & 1 ? n + n + n + 1 : n >> 1; return count; }
KEPT int find(const char *text, char wanted) { for (int i = 0; text[i]; i++) if (text[i] == wanted) return i; return -1; }
KEPT void sort(int *a, int n) {
  for (int i = 1; i < n; i++) for (int j = i; j > 0 && a[j - 1] > a[j]; j--) { int t = a[j]; a[j] = a[j - 1]; a[j - 1] = t; }
}
KEPT int choose(int n) {
  switch (n) { case 0: return steps(port); case 1: port = 0x12345678; break; case 2: return find("abc", port);
    case 3: port ^= 0x7eadbeef; case 4: port += 9; break; case 5: while (port & 4) port--; break; case 6: return steps(n + port); }
  return port < 0 ? steps(-port) : n;
}
int start(int n) { int a[3]; a[0] = port; a[1] = n; a[2] = port; sort(a, n); return a[1] == 7 ? choose(a[0]) + 1 : 0; }
`;

const AGREED = { boundaries: [], targets: [], undecoded: [] };
const itWithObjdump = (what: string, isPresent: boolean) =>
  itNeeds(`binutils-multiarch and ${what}`, isPresent && hasMultiarchObjdump());
const itWithCompilers = itWithObjdump(
  'clang and lld',
  run('sh', ['-c', 'command -v clang && command -v lld']).status === 0,
);

describe('boundaries and targets agree with objdump', () => {
  for (const path of ['/lib/x86_64-linux-gnu/libm.so.6', '/usr/aarch64-linux-gnu/lib/libm.so.6'])
    itWithObjdump(path, existsSync(path))(`on ${path}`, () => {
      const result = compareWithObjdump(path);
      expect(result).toMatchObject(AGREED);
      expect(result.branches).toBeGreaterThan(5000);
    });

  const ELF = `i386 armv7a armebv7a armv7a+-mthumb armebv7a+-mthumb thumbv7m thumbv6m riscv32 riscv64
    mips mipsel mips64 mips64el powerpc powerpcle powerpc64 powerpc64le aarch64_be`;
  for (const [cpu, flag = ''] of ELF.split(/\s+/).map((word) => word.split('+')))
    itWithCompilers(`on a sample for ${cpu} ${flag}`, () => {
      const system = cpu.includes('v') && !cpu.startsWith('riscv') ? 'none-eabi' : 'linux-gnu';
      const extra = cpu.startsWith('riscv') ? '-mno-relax' : cpu === 'powerpc64' ? '-mabi=elfv2' : '';
      const result = compareWithObjdump(build(`${cpu}-${system} -fno-pic ${flag} ${extra}`, '', SAMPLE));
      expect(result).toMatchObject(AGREED);
      expect(result.branches).toBeGreaterThan(10);
    });

  itWithCompilers('on a sample for x86 in 16 bits', () => {
    const path = build('i386-linux-gnu -m16 -fno-pic', '-Ttext 0x1000', SAMPLE);
    const result = compareWithObjdump(path, { peerFlags: ['-m', 'i8086'], flags: ['--arch', 'x86-16'] });
    expect(result).toMatchObject(AGREED);
    expect(result.branches).toBeGreaterThan(10);
  });

  const OTHERS =
    'x86_64-windows i386-windows aarch64-windows thumbv7-windows x86_64-apple-macos11 arm64-apple-macos11';
  for (const target of OTHERS.split(' '))
    itWithLlvm(`on a sample for ${target}`, () => {
      const path = build(`${target} -fno-jump-tables`, '', SAMPLE);
      const result = compareWithObjdump(path, { program: 'llvm-objdump' });
      expect(result).toMatchObject(AGREED);
      expect(result.branches).toBeGreaterThan(10);
    });

  for (const cpu of ['6502', '65c02'])
    itWith('cl65', 'da65')(`on a sample for the ${cpu}, where the judge is da65`, () => {
      const source = `unsigned char a[40]; void start(unsigned char n) { unsigned char i, j, t;
        for (i = 1; i < n; i++) for (j = i; j > 0 && a[j - 1] > a[j]; j--) { t = a[j]; a[j] = a[j - 1]; a[j - 1] = t; } }`;
      const layout = `MEMORY { ZP: start = 0, size = 256, file = ""; RAM: start = $200, size = $400, file = ""; ROM: start = $1000, size = $4000; }
        SEGMENTS { ZEROPAGE: load = ZP, type = zp; BSS: load = RAM, type = bss; CODE: load = ROM; }`;
      tool(
        `cc65 -t none -O --cpu ${cpu} ${file('a.c', source)} && ca65 a.s && ld65 -C ${file('a.cfg', layout)} -o a.bin a.o none.lib`,
      );
      const theirs = Array.from(
        tool(`da65 --cpu ${cpu} --start-addr 0x1000 --comments 2 a.bin`).matchAll(
          /^.{7} ([a-z]{3}) +(\S*) *; ([\dA-F]{4})/gm,
        ),
        ([, mnemonic, operand, address]) => ({
          address: parseInt(address, 16),
          mnemonic,
          target: /^(?:b(?!it|rk)|j)/.test(mnemonic) ? parseInt(operand.slice(1), 16) : undefined,
        }),
      );
      const ours = hexvJson(['disasm', 'a.bin', '--arch', cpu, '--base', '0x1000']);
      expect(ours.map(({ address, mnemonic, target }) => ({ address, mnemonic, target }))).toEqual(theirs);
      expect(ours.filter(({ target }) => target).length).toBeGreaterThan(10);
    });

  const importing = 'void puts(const char *), exit(int); int start(void) { puts("a"); exit(1); return 1; }';
  for (const target of [
    'x86_64-linux-gnu',
    'i386-linux-gnu',
    'aarch64-linux-gnu',
    'armv7a-linux-gnueabi',
    'riscv64-linux-gnu -mno-relax',
  ])
    itWithLlvm(`and a call into a library has its name, for ${target}`, () => {
      const rows = hexvJson([
        'disasm',
        build(`${target} -fPIC -w`, '-shared', importing),
        '--function',
        'start',
      ]);
      expect(rows.map((row) => row.targetSymbol).filter((name) => name?.includes('@'))).toEqual([
        'puts@plt',
        'exit@plt',
      ]);
    });

  for (const path of ['/bin/ls', '/usr/aarch64-linux-gnu/lib/libm.so.6'])
    itWithObjdump(path, existsSync(path))(`and so do the names of the stubs of ${path}`, () => {
      const theirs = Array.from(tool(`objdump -d ${path} | grep '@plt>:'`).matchAll(/^(\w+) <(\w+@plt)>:/gm));
      const ours = imageOfFile(path).symbols!().all.filter(({ name }) => name.endsWith('@plt'));
      expect(ours.map(({ address, name }) => [address, name])).toEqual(
        theirs.map(([, address, name]) => [parseInt(address, 16), name]),
      );
      expect(ours.length).toBeGreaterThan(5);
    });
});

describe('hexv disasm', () => {
  it('gives a row to an invalid byte, and a target to a branch', () => {
    expect(hexvJson(['disasm', '--arch', 'x86-64'], { input: hex('90 06 90') })).toEqual([
      { address: 0, offset: 0, hex: '90', mnemonic: 'nop', operands: '' },
      { address: 1, offset: 1, hex: '06', mnemonic: '(invalid)', operands: '', invalid: true },
      { address: 2, offset: 2, hex: '90', mnemonic: 'nop', operands: '' },
    ]);
    expect(hexvJson(['disasm', '--arch', '6502', '--base', '0x1000', file('f', hex('f0 05'))])).toEqual([
      { address: 0x1000, offset: 0, hex: 'f005', mnemonic: 'beq', operands: '0x1007', target: 0x1007 },
    ]);
  });

  it('lists the processors when it has none, or an unknown one', () => {
    for (const flags of [[], ['--arch', 'z80']])
      expect(hexv(['disasm', '-t', 'a', ...flags])).toMatchObject({
        status: 2,
        out: '',
        err: expect.stringMatching(/Known: x86-16[^]*6502/),
      });
  });

  itWithLlvm('starts at the entry point, and takes Thumb from the symbols', () => {
    const source = `__attribute__((target("thumb"), noinline)) int narrow(int n) { return n + 1; }
      int start(int n) { return narrow(n) + 2; }`;
    const path = build('armv7a-none-eabi', '', source);
    expect(hexvJson(['disasm', path, '-m', '1'])).toMatchObject([
      { symbol: 'start', address: imageOfFile(path).entry },
    ]);
    for (const strip of ['true', `llvm-objcopy --wildcard -N '$*' ${path}`]) {
      tool(strip);
      expect(hexvJson(['disasm', path, '--function', 'narrow'])).toMatchObject([
        { hex: '0130' },
        { mnemonic: 'bx' },
      ]);
      expect(hexvJson(['disasm', path, '--function', 'start'])).toContainEqual(
        expect.objectContaining({ mnemonic: 'blx', targetSymbol: 'narrow' }),
      );
    }
  });

  itWithLlvm('chooses the part of a universal file by --arch', () => {
    const parts = ['x86_64', 'arm64'].map((cpu) => readFileSync(build(`${cpu}-apple-macos11`)));
    const header = hex(
      'cafebabe 00000002 01000007 00000003 00004000 00000000 0000000e 0100000c 00000000 00000000 00000000 0000000e',
    );
    const first = Buffer.concat([parts[0]], Math.ceil(parts[0].length / 0x4000) * 0x4000);
    [
      [20, parts[0].length],
      [36, 0x4000 + first.length],
      [40, parts[1].length],
    ].forEach(([at, value]) => header.writeUInt32BE(value, at));
    file('both', Buffer.concat([Buffer.concat([header], 0x4000), first, parts[1]]));
    expect(hexv(['disasm', 'both']).err).toContain('x86_64, arm64');
    expect(hexv(['disasm', 'both', '--arch', 'arm64']).out).toBe(hexv(['disasm', 'arm64.out']).out);
    expect(hexv(['patch', 'both', '--arch', 'arm64', '--nop', '@start']).err).toContain(
      'code signature stale',
    );
  });
});

describe('hexv patch on an instruction', () => {
  it.each([
    ['x86', '74 05', '75 05'],
    ['thumb', '02 d0', '02 d1'],
    ['aarch64', '40 00 00 54', '41 00 00 54'],
  ])('--invert on %s %s gives %s', (arch, before, after) => {
    expect(hexv(['patch', file('f', hex(before)), '--arch', arch, '--invert', '0'])).toMatchObject({
      status: 0,
      err: '',
    });
    expect(readFileSync('f')).toEqual(hex(after));
  });

  it('writes nothing if one of several is refused, or with -n', () => {
    const code = hex('74 05 b8 74 05 00 00');
    for (const flags of [
      ['--invert', '3'],
      ['--always', '2'],
      ['--nop', '7'],
      ['--nop', '0'],
    ])
      expect(hexv(['patch', file('f', code), '--arch', 'x86', '--invert', '0', ...flags]).status).toBe(2);
    expect(hexv(['patch', 'f', '--arch', 'x86', '--invert', '0', '-n']).out).toMatch(
      /before: je 0x7\n +after: +jne 0x7/,
    );
    expect(readFileSync('f')).toEqual(code);
  });

  itWithGcc('changes what a program does, by an offset, an address or a symbol', () => {
    const rows = hexvJson(['disasm', buildGate('-no-pie'), '--function', 'main']);
    const { address, offset } = rows.find(({ mnemonic }) => mnemonic === 'jne');
    const ways = [
      ['--nop', `${offset}`],
      ['--image', '--invert', `${address}`],
      ['--invert', `@main+${address - rows[0].address}`],
    ];
    expect(run('./gate', ['wrong']).out).toBe('shut\n');
    for (const way of ways) {
      expect(hexv(['patch', 'gate', ...way, '-o', 'patched'])).toMatchObject({ status: 0, err: '' });
      expect(run('./patched', ['wrong']).out).toBe('open\n');
      tool('rm patched');
    }
    hexv(['patch', 'gate', '--always', `${offset}`]);
    expect(run('./gate', ['sesame']).out).toBe('shut\n');
    expect(hexv(['patch', 'gate', '--nop', `${address}`]).err).toContain('add --image');
    expect(hexv(['patch', 'gate', '--nop', '@.rodata']).err).toContain('which is not code');
  });

  itWith(
    'clang',
    'lld',
    'openssl',
    'osslsigncode',
  )('mentions the checksum and the signature of a PE file that has them', () => {
    const path = build('x86_64-windows');
    expect(hexv(['patch', path, '--nop', '@start', '-n']).err).toBe('');
    tool('openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out cert.pem');
    tool(`osslsigncode sign -certs cert.pem -key key.pem -in ${path} -out signed.exe`);
    expect(hexv(['struct', 'signed.exe', '--check']).status).toBe(0);
    expect(hexv(['patch', 'signed.exe', '--nop', '@start']).err).toMatch(
      /PE checksum stale[^]*Authenticode signature stale/,
    );
    expect(hexv(['struct', 'signed.exe', '--check']).status).toBe(1);
    hexv(['struct', 'signed.exe', '--repair']);
    expect(hexv(['struct', 'signed.exe', '--check']).status).toBe(0);
  });

  itWithLlvm('mentions the signature of a Mach-O file that has one', () => {
    expect(hexv(['patch', build('x86_64-apple-macos11'), '--nop', '@start'])).toMatchObject({
      status: 0,
      err: '',
    });
    expect(hexv(['patch', build('arm64-apple-macos11'), '--nop', '@start']).err).toContain(
      'code signature stale',
    );
    expect(hexv(['struct', 'arm64.out', '--check']).status).toBe(1);
    hexv(['struct', 'arm64.out', '--repair']);
    expect(hexv(['struct', 'arm64.out', '--check']).status).toBe(0);
  });
});
