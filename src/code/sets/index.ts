import type { Architecture } from '../architectures.js';
import type { InstructionSet } from '../instruction-set.js';
import { Aarch64 } from './aarch64.js';
import { Arm } from './arm.js';
import { Mips } from './mips.js';
import { Mos6502 } from './mos6502.js';
import { PowerPc } from './powerpc.js';
import { RiscV } from './riscv.js';
import { Thumb } from './thumb.js';
import { X86 } from './x86.js';

const [LITTLE_ENDIAN, BIG_ENDIAN] = [false, true];

const MAKERS: Record<Architecture, () => InstructionSet> = {
  'x86-16': () => new X86(16),
  x86: () => new X86(32),
  'x86-64': () => new X86(64),
  arm: () => new Arm(LITTLE_ENDIAN),
  armeb: () => new Arm(BIG_ENDIAN),
  thumb: () => new Thumb('any'),
  thumbeb: () => new Thumb('any', BIG_ENDIAN),
  thumb1: () => new Thumb('thumb1'),
  'cortex-m': () => new Thumb('cortex-m'),
  aarch64: () => new Aarch64(),
  riscv32: () => new RiscV(32),
  riscv64: () => new RiscV(64),
  mips: () => new Mips(32, BIG_ENDIAN),
  mipsel: () => new Mips(32, LITTLE_ENDIAN),
  mips64: () => new Mips(64, BIG_ENDIAN),
  mips64el: () => new Mips(64, LITTLE_ENDIAN),
  ppc: () => new PowerPc(32, BIG_ENDIAN),
  ppcle: () => new PowerPc(32, LITTLE_ENDIAN),
  ppc64: () => new PowerPc(64, BIG_ENDIAN),
  ppc64le: () => new PowerPc(64, LITTLE_ENDIAN),
  '6502': () => new Mos6502(false),
  '65c02': () => new Mos6502(true),
};

const made: Partial<Record<Architecture, InstructionSet>> = {};

/** `loadCapstone` must have finished. */
export function instructionSet(architecture: Architecture): InstructionSet {
  return (made[architecture] ??= MAKERS[architecture]());
}
