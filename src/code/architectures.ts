// The names of the processors. This file is read at start-up, so it imports none of their code.
import { HexvError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';

// prettier-ignore
export const ARCHITECTURES = [
  'x86-16', 'x86', 'x86-64',
  'arm', 'armeb', 'thumb', 'thumbeb', 'thumb1', 'cortex-m', 'aarch64',
  'riscv32', 'riscv64',
  'mips', 'mipsel', 'mips64', 'mips64el',
  'ppc', 'ppcle', 'ppc64', 'ppc64le',
  '6502', '65c02',
] as const;

export type Architecture = (typeof ARCHITECTURES)[number];

/** What other tools call them. */
const OTHER_NAMES: Partial<Record<Architecture, string>> = {
  'x86-16': '8086 i8086 x16',
  x86: 'x86-32 i386 i486 i586 i686 ia32',
  'x86-64': 'amd64 x64',
  arm: 'arm32 armv7 a32',
  armeb: 'armbe',
  thumb: 'thumb2 t32',
  thumbeb: 'thumbbe',
  aarch64: 'arm64 a64',
  riscv32: 'rv32',
  riscv64: 'rv64 riscv',
  mips: 'mips32 mipsbe mipseb',
  mipsel: 'mipsle mips32el mips32le',
  mips64el: 'mips64le',
  ppc: 'ppc32',
  ppc64le: 'ppc64el',
  '6502': 'mos6502',
};

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '').replace('powerpc', 'ppc');

export function parseArchitecture(typed: string): Architecture {
  const found = ARCHITECTURES.find((name) =>
    [name, ...(OTHER_NAMES[name]?.split(' ') ?? [])].some((other) => plain(other) === plain(typed)),
  );
  if (found) return found;
  throw new HexvError(`unknown processor "${typed}"${didYouMean(typed, ARCHITECTURES)}`, {
    details: knownArchitectures(),
  });
}

/** Lines for an error that asks for a processor. */
export function knownArchitectures(): string[] {
  return `Known: ${ARCHITECTURES.join(', ')}`.match(/\S.{0,74}(?:,|$)/g) ?? [];
}
