import { ARCHITECTURES } from '../../code/architectures.js';

export const ARCH = {
  flags: '--arch NAME',
  help: 'the processor, if no header names it: x86-64, aarch64, thumb, riscv32, 6502, ...',
  suggestions: ARCHITECTURES,
} as const;
