// Capstone turns one instruction into text. Its own JavaScript wrapper is slow and throws strings, so this calls its C.
import { loadPackage } from '../support/packages.js';

interface CapstoneModule {
  _malloc(size: number): number;
  _cs_open(family: number, mode: number, handle: number): number;
  _cs_malloc(handle: number): number;
  _cs_disasm_iter(handle: number, code: number, size: number, address: number, result: number): number;
  getValue(pointer: number, type: 'i16' | 'i32'): number;
  setValue(pointer: number, value: number, type: 'i32' | 'i64'): void;
  writeArrayToMemory(bytes: Uint8Array, pointer: number): void;
  UTF8ToString(pointer: number): string;
}

/** The values of `cs_arch` and `cs_mode` in capstone.h. */
export const FAMILY = { arm: 0, aarch64: 1, mips: 2, x86: 3, powerpc: 4, mos6502: 12, riscv: 15 } as const;
export const MODE = {
  bits16: 1 << 1,
  bits32: 1 << 2,
  bits64: 1 << 3,
  bigEndian: 1 << 31,
  thumb: 1 << 4,
  cortexM: 1 << 5,
  armV8: 1 << 6,
  riscv32: 1 << 0,
  riscv64: 1 << 1,
  riscvCompressed: 1 << 2,
  mos6502: 1 << 1,
  wdc65c02: 1 << 3,
} as const;

/** Where the fields of a `cs_insn` lie. */
const RESULT = { size: 16, mnemonic: 42, operands: 74 };
const LONGEST_INSTRUCTION = 16;

export interface InstructionText {
  readonly size: number;
  readonly mnemonic: string;
  readonly operands: string;
}

let loading: Promise<void> | undefined;
let capstone: CapstoneModule;

/** Must have finished before anything is decoded. */
export function loadCapstone(): Promise<void> {
  return (loading ??= loadPackage('@alexaltea/capstone-js')().then((module) => {
    capstone = module as CapstoneModule;
  }));
}

/** Capstone, set up for one processor in one mode. */
export class Engine {
  private readonly handle: number;
  private readonly result: number;
  /** Holds the address, the pointer to the bytes, their count, and then the bytes. */
  private readonly input = capstone._malloc(16 + LONGEST_INSTRUCTION);

  constructor(family: number, mode: number) {
    const status = capstone._cs_open(family, mode, this.input);
    if (status !== 0) throw new Error(`Capstone refused family ${family} in mode ${mode}: error ${status}`);
    this.handle = capstone.getValue(this.input, 'i32');
    this.result = capstone._cs_malloc(this.handle);
  }

  /** The size of the instruction that the bytes start with, or 0 if they start with none. */
  sizeOf(bytes: Uint8Array, address = 0): number {
    const { input, result } = this;
    const code = bytes.length > LONGEST_INSTRUCTION ? bytes.subarray(0, LONGEST_INSTRUCTION) : bytes;
    capstone.setValue(input, address, 'i64');
    capstone.setValue(input + 8, input + 16, 'i32');
    capstone.setValue(input + 12, code.length, 'i32');
    capstone.writeArrayToMemory(code, input + 16);
    const isValid = capstone._cs_disasm_iter(this.handle, input + 8, input + 12, input, result);
    return isValid ? capstone.getValue(result + RESULT.size, 'i16') : 0;
  }

  decode(bytes: Uint8Array, address: number): InstructionText | undefined {
    const size = this.sizeOf(bytes, address);
    if (size === 0) return undefined;
    const mnemonic = capstone.UTF8ToString(this.result + RESULT.mnemonic);
    return { size, mnemonic, operands: capstone.UTF8ToString(this.result + RESULT.operands) };
  }
}
