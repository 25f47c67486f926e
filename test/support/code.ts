import type { Architecture } from '../../src/code/architectures.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { Listing } from '../../src/code/listing.js';
import { Program } from '../../src/code/program.js';
import { rawImage } from '../../src/images/segments.js';
import { run } from './command.js';
import { tool } from './executables.js';
import { itNeeds } from './needs.js';
import { file } from './sandbox.js';

export function listingOf(bytes: Uint8Array, architecture: Architecture, base = 0) {
  return new Listing(new Program(rawImage(PieceTree.from(bytes), base), { architecture }));
}

export const allOf = (listing: Listing) => [...listing.within({ from: 0, to: Infinity })];

/** What objdump prints for each address, without comments and with single spaces. */
function objdumpRows(args: string[], program = 'objdump') {
  const { out, err, status } = run(program, ['-z', '--no-show-raw-insn', ...args]);
  if (status !== 0) throw new Error(err);
  const rows = new Map<number, string>();
  for (const [, address, text] of out.matchAll(/^ *([\da-f]+):\s+(.*)/gm))
    rows.set(
      parseInt(address, 16),
      text
        .replace(/\s+(?:@|;|\/\/|#) .*/, '')
        .replace(/\s+/g, ' ')
        .trim(),
    );
  return rows;
}

const RAW_FLAGS: Partial<Record<Architecture, string>> = {
  'x86-16': '-m i8086 -M intel',
  x86: '-m i386 -M intel',
  'x86-64': '-m i386:x86-64 -M intel,intel64',
  arm: '-m armv7 -EL',
  armeb: '-m armv7 -EB',
  thumb: '-m armv7 -M force-thumb -EL',
  thumbeb: '-m armv7 -M force-thumb -EB',
  'cortex-m': '-m armv7 -M force-thumb -EL',
  aarch64: '-m aarch64',
  riscv32: '-m riscv:rv32 -M no-aliases',
  riscv64: '-m riscv:rv64 -M no-aliases',
  mips: '-m mips:isa32r2 -EB -M no-aliases',
  mipsel: '-m mips:isa32r2 -EL -M no-aliases',
  mips64: '-m mips:isa64r2 -EB -M no-aliases',
  mips64el: '-m mips:isa64r2 -EL -M no-aliases',
  ppc: '-m powerpc:common -EB -M power9,raw',
  ppcle: '-m powerpc:common -EL -M power9,raw',
  ppc64: '-m powerpc:common64 -EB -M power9,raw',
  ppc64le: '-m powerpc:common64 -EL -M power9,raw',
};

export function objdumpRaw(bytes: Uint8Array, architecture: Architecture, base: number) {
  const flags = RAW_FLAGS[architecture]!.split(' ');
  return objdumpRows(['-D', '-b', 'binary', ...flags, `--adjust-vma=${base}`, file('raw.bin', bytes)]);
}

/** Whether objdump is the one of binutils-multiarch. */
export const hasMultiarchObjdump = () =>
  run('sh', ['-c', 'objdump --help']).out.includes('riscv') &&
  run('sh', ['-c', 'objdump --help']).out.includes('i386');

/** The program of docs/disassembly.md. */
const GATE = `#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "sesame") == 0) puts("open");
  else puts("shut");
}
`;

export function buildGate(flags = '') {
  tool(`gcc ${flags} -o gate ${file('gate.c', GATE)}`);
  return 'gate';
}

export const itWithGcc = itNeeds(
  'gcc for x86-64 Linux',
  run('sh', ['-c', 'gcc -dumpmachine']).out.startsWith('x86_64-linux'),
);
