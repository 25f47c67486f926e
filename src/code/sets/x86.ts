import { Engine, FAMILY, MODE } from '../capstone.js';
import { Unpatchable, withTarget, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';

const NOP = 0x90;
const WAIT = 0x9b;
const OPERAND_SIZE = 0x66;
const [LOOPNE, LOOP, JCXZ, CALL, JMP_NEAR, JMP_SHORT] = [0xe0, 0xe2, 0xe3, 0xe8, 0xe9, 0xeb];
const PREFIXES = new Set([0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65, 0x66, 0x67, 0xf0, 0xf2, 0xf3]);

/** A branch with a displacement, which takes up the rest of the instruction. */
interface Branch {
  readonly kind: 'conditional' | 'jcxz' | 'loop' | 'unconditional';
  readonly prefixSize: number;
  readonly opcodeSize: 1 | 2;
}

export class X86 implements InstructionSet {
  readonly unit = 1;
  readonly longest = 15;
  readonly lookBehind = 0;
  private readonly engine: Engine;

  constructor(private readonly bits: 16 | 32 | 64) {
    this.engine = new Engine(FAMILY.x86, MODE[`bits${bits}`]);
  }

  sizeOf(bytes: Buffer): number {
    // Long runs of zeros are common, and finding a boundary in one means crossing it.
    if (bytes[0] === 0 && bytes[1] === 0) return 2;
    return this.waitingForm(bytes)?.size ?? (this.engine.sizeOf(bytes) || 1);
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    const text = this.waitingForm(bytes) ?? this.engine.decode(bytes, address);
    if (!text) return undefined;
    const end = address + text.size;
    const branch = this.branchOf(bytes);
    if (branch) {
      const start = branch.prefixSize + branch.opcodeSize;
      const width = text.size - start;
      const target = end + bytes.readIntLE(start, width);
      // A 16-bit jump stays within its segment, which is taken to start at a multiple of 64 KiB.
      const segment = this.bits === 16 ? end - (end % 0x10000) : 0;
      const wraps = width === 2 || (this.bits === 16 && target < 0);
      return withTarget(
        text,
        wraps ? segment + wrapped(target, 16) : wrapped(target, Math.max(32, this.bits)),
      );
    }
    const relative = this.bits === 64 && /\[rip(?: ([+-]) (\w+))?\]/.exec(text.operands);
    if (!relative) return text;
    const reference = end + (relative[1] === '-' ? -1 : 1) * Number(relative[2] ?? 0);
    return reference < 0 ? text : { ...text, reference };
  }

  nop({ size }: PatchSite): Rewrite {
    return { bytes: Buffer.alloc(size, NOP) };
  }

  invert(site: PatchSite): Rewrite | undefined {
    const branch = this.branchOf(site.bytes);
    if (!branch || branch.kind === 'unconditional') return undefined;
    if (branch.kind !== 'conditional') throw new Unpatchable('x86 has no branch with the opposite condition');
    const bytes = Buffer.from(site.bytes);
    bytes[branch.prefixSize + branch.opcodeSize - 1] ^= 1;
    return { bytes };
  }

  always({ bytes: old, size }: PatchSite): Rewrite | undefined {
    const branch = this.branchOf(old);
    if (!branch || branch.kind === 'unconditional') return undefined;
    if (branch.kind === 'loop') throw new Unpatchable('it also counts down, which a jmp would not');
    const start = branch.prefixSize + branch.opcodeSize;
    const width = size - start;
    const opcode = width === 1 ? JMP_SHORT : JMP_NEAR;
    const head = old.subarray(0, branch.prefixSize).includes(OPERAND_SIZE)
      ? [OPERAND_SIZE, opcode]
      : [opcode];
    const spare = start - head.length;
    const displacement = old.readIntLE(start, width);
    // The jump comes first, unless that puts its target out of reach.
    const skip = displacement + spare < 2 ** (8 * width - 1) ? 0 : spare;
    const bytes = Buffer.alloc(size, NOP);
    bytes.set(head, skip);
    bytes.writeIntLE(displacement + spare - skip, skip + head.length, width);
    return { bytes };
  }

  /** Assemblers and objdump take `wait` and `fnstcw` together as `fstcw`, and so for its kin. Capstone does not. */
  private waitingForm(bytes: Buffer): Decoded | undefined {
    const next = bytes[0] === WAIT ? this.engine.decode(bytes.subarray(1, this.longest), 0) : undefined;
    if (!next || !/^fn(?!op)/.test(next.mnemonic)) return undefined;
    return { size: next.size + 1, mnemonic: `f${next.mnemonic.slice(2)}`, operands: next.operands };
  }

  private branchOf(bytes: Buffer): Branch | undefined {
    let prefixSize = 0;
    while (PREFIXES.has(bytes[prefixSize]) || (this.bits === 64 && bytes[prefixSize] >> 4 === 4))
      prefixSize++;
    const [first, second] = [bytes[prefixSize], bytes[prefixSize + 1]];
    if (first >> 4 === 7) return { kind: 'conditional', prefixSize, opcodeSize: 1 };
    if (first === 0x0f && second >> 4 === 8) return { kind: 'conditional', prefixSize, opcodeSize: 2 };
    if (first === JCXZ) return { kind: 'jcxz', prefixSize, opcodeSize: 1 };
    if (first >= LOOPNE && first <= LOOP) return { kind: 'loop', prefixSize, opcodeSize: 1 };
    if (first === CALL || first === JMP_NEAR || first === JMP_SHORT)
      return { kind: 'unconditional', prefixSize, opcodeSize: 1 };
    const isXbegin = first === 0xc7 && second === 0xf8;
    return isXbegin ? { kind: 'unconditional', prefixSize, opcodeSize: 2 } : undefined;
  }
}
