import { HexvError } from '../support/errors.js';
import { hexOffset } from '../support/units.js';
import type { InstructionText } from './capstone.js';

export interface Decoded extends InstructionText {
  /** Where a branch or a call goes, if the instruction itself says. */
  readonly target?: number;
  /** The address of the data that it names relative to itself. */
  readonly reference?: number;
}

/** One row of a listing. */
export interface Instruction extends Decoded {
  readonly address: number;
  readonly bytes: Buffer;
  /** `data` is what the file's symbols mark as such; `invalid` is what the processor's decoder does not take. */
  readonly kind: 'code' | 'data' | 'invalid';
}

/** The bytes of the instructions that come just before one, the nearest last. */
export type Preceding = readonly Buffer[];

/** An instruction with its neighbours, as a patch needs it. */
export interface PatchSite extends Instruction {
  readonly preceding: Preceding;
  readonly following: Buffer | undefined;
}

/** New bytes for an instruction. */
export interface Rewrite {
  readonly bytes: Buffer;
  /** Where they go, if not at the instruction itself. */
  readonly address?: number;
  /** What the user may not expect of the result. */
  readonly note?: string;
}

/** What hexv knows of one processor in one mode. Capstone gives the text; sizes, targets and patches are worked out here. */
export interface InstructionSet {
  /** Every instruction's size is a multiple of `unit`, and at most `longest`. */
  readonly unit: number;
  readonly longest: number;
  /** How many of the instructions before one can change what it means. */
  readonly lookBehind: number;
  /** The size of the row that the bytes start with, valid or not. It may be more than there are. */
  sizeOf(bytes: Buffer): number;
  decode(bytes: Buffer, address: number, preceding: Preceding): Decoded | undefined;

  nop(site: PatchSite): Rewrite;
  /** These two give undefined for what is no conditional branch, and throw if the encoding cannot hold the change. */
  invert(site: PatchSite): Rewrite | undefined;
  always(site: PatchSite): Rewrite | undefined;
}

/** Why a patch cannot be made, worded to follow "cannot invert this instruction:". */
export class Unpatchable extends HexvError {}

/** `width` bits of a word, from bit `lowest` up. */
export function bitsOf(word: number, lowest: number, width: number): number {
  return (word >>> lowest) & ((1 << width) - 1);
}

/** The value of the low `width` bits in two's complement. */
export function signed(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

/** An address as a processor with so many bits would reach it. One of 64 bits may be left negative. */
export function wrapped(address: number, bits: number): number {
  return bits === 64 ? address : ((address % 2 ** bits) + 2 ** bits) % 2 ** bits;
}

/** Gives a branch its target, which also replaces its last operand. */
export function withTarget({ size, mnemonic, operands }: InstructionText, target: number): Decoded {
  const others = operands.slice(0, operands.lastIndexOf(' ') + 1);
  // The top of a 64-bit address space is beyond what a number holds exactly.
  if (target < 0)
    return { size, mnemonic, operands: `${others}0x${BigInt.asUintN(64, BigInt(target)).toString(16)}` };
  return { size, mnemonic, operands: others + hexOffset(target), target };
}

/** Reads and writes the words of instructions in one byte order. */
export class Words {
  constructor(
    private readonly size: 2 | 4,
    private readonly isBigEndian = false,
  ) {}

  read(bytes: Buffer, index = 0): number {
    const { size } = this;
    return this.isBigEndian ? bytes.readUIntBE(index * size, size) : bytes.readUIntLE(index * size, size);
  }

  write(...words: number[]): Buffer {
    const { size } = this;
    const bytes = Buffer.alloc(words.length * size);
    words.forEach((word, i) =>
      bytes[this.isBigEndian ? 'writeUIntBE' : 'writeUIntLE'](word >>> 0, i * size, size),
    );
    return bytes;
  }
}
