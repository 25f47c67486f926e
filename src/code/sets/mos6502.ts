import { Engine, FAMILY, MODE } from '../capstone.js';
import { Unpatchable, withTarget, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';

const [JSR, JMP, BRA, NOP] = [0x20, 0x4c, 0x80, 0xea];

const testsFlag = (opcode: number): boolean => (opcode & 0x1f) === 0x10;
/** The 65C02's `bbr` and `bbs`. */
const testsBit = (opcode: number): boolean => (opcode & 0x0f) === 0x0f;

export class Mos6502 implements InstructionSet {
  readonly unit = 1;
  readonly longest = 3;
  readonly lookBehind = 0;
  private readonly engine: Engine;
  /** By opcode. */
  private readonly sizes: number[] = [];

  constructor(private readonly is65c02: boolean) {
    this.engine = new Engine(FAMILY.mos6502, is65c02 ? MODE.wdc65c02 : MODE.mos6502);
  }

  sizeOf(bytes: Buffer): number {
    const size = (this.sizes[bytes[0]] ??= this.engine.sizeOf(Uint8Array.of(bytes[0], 0, 0)) || 1);
    return size <= bytes.length ? size : 1;
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    let text = this.engine.decode(bytes, address);
    if (!text) return undefined;
    const [opcode] = bytes;
    if (opcode === JSR || opcode === JMP) return withTarget(text, bytes.readUInt16LE(1));
    if (!testsFlag(opcode) && !testsBit(opcode) && opcode !== BRA) return text;
    // Capstone gets the zero-page address of these wrong, as it does every target.
    if (testsBit(opcode)) text = { ...text, operands: `0x${bytes.toString('hex', 1, 2)}, ` };
    const target = address + text.size + bytes.readInt8(text.size - 1);
    // A file of several banks has offsets beyond the processor's 64 KiB.
    return withTarget(text, address > 0xffff ? target : wrapped(target, 16));
  }

  nop({ size }: PatchSite): Rewrite {
    return { bytes: Buffer.alloc(size, NOP) };
  }

  invert({ bytes: [opcode, ...rest] }: PatchSite): Rewrite | undefined {
    if (!testsFlag(opcode) && !testsBit(opcode)) return undefined;
    return { bytes: Buffer.of(opcode ^ (testsFlag(opcode) ? 0x20 : 0x80), ...rest) };
  }

  always({ bytes }: PatchSite): Rewrite | undefined {
    if (testsBit(bytes[0])) return { bytes: Buffer.of(NOP, BRA, bytes[2]) };
    if (!testsFlag(bytes[0])) return undefined;
    if (!this.is65c02)
      throw new Unpatchable('the 6502 has no unconditional branch, and a jmp is a byte longer');
    return { bytes: Buffer.of(BRA, bytes[1]) };
  }
}
