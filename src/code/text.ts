import { hexOffset } from '../support/units.js';
import type { Instruction } from './instruction-set.js';
import type { Program } from './program.js';

/** `je 0x1160`. */
function instructionText({ mnemonic, operands }: Instruction): string {
  return operands ? `${mnemonic} ${operands}` : mnemonic;
}

/** What goes after the operands: `<main+0x17>`, or with an address that they do not show, `; 0x4010 <count>`. */
export function annotationOf(program: Program, { operands, target, reference }: Instruction): string {
  const address = target ?? reference;
  if (address === undefined) return '';
  const name = program.nameOf(address);
  const isShown = target !== undefined && operands.endsWith(hexOffset(target));
  return [isShown ? '' : `; ${hexOffset(address)}`, name === undefined ? '' : `<${name}>`]
    .filter(Boolean)
    .join(' ');
}

/** Several instructions on a line, with their symbols: `jmp 0x1160 <main+0x17>; nop`, or `nop (5 times)`. */
export function summaryOf(program: Program, instructions: readonly Instruction[]): string {
  const texts = instructions.map((instruction) =>
    `${instructionText(instruction)} ${annotationOf(program, instruction).replace(/^; \S+ ?/, '')}`.trimEnd(),
  );
  return texts.length > 2 && new Set(texts).size === 1
    ? `${texts[0]} (${texts.length} times)`
    : texts.join('; ');
}
