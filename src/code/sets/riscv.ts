import { Engine, FAMILY, MODE } from '../capstone.js';
import { bitsOf, signed, withTarget, Words, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Preceding, Rewrite } from '../instruction-set.js';

const [BRANCH, JAL, JALR, AUIPC, NOP] = [0x63, 0x6f, 0x67, 0x17, 0x13];
const [C_NOP, C_JAL, C_J, C_BEQZ, C_BNEZ] = [0x0001, 0x2001, 0xa001, 0xc001, 0xe001];
const COMPRESSED_OPCODE = 0xe003;

/** How a distance is scattered over an instruction: for each of its bits from bit 1 up, the bit that holds it. */
type Scatter = readonly number[];
const IN_BRANCH: Scatter = [8, 9, 10, 11, 25, 26, 27, 28, 29, 30, 7, 31];
const IN_JAL: Scatter = [21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 20, 12, 13, 14, 15, 16, 17, 18, 19, 31];
const IN_C_BRANCH: Scatter = [3, 4, 10, 11, 2, 5, 6, 12];
const IN_C_J: Scatter = [3, 4, 5, 11, 2, 7, 6, 9, 10, 8, 12];

function gather(word: number, scatter: Scatter): number {
  return (
    2 *
    signed(
      scatter.reduce((sum, bit, i) => sum | (bitsOf(word, bit, 1) << i), 0),
      scatter.length,
    )
  );
}

function spread(distance: number, scatter: Scatter): number {
  return scatter.reduce((sum, bit, i) => sum | (bitsOf(distance, i + 1, 1) << bit), 0);
}

const [HALFWORDS, WORDS] = [new Words(2), new Words(4)];
const isCompressed = (bytes: Buffer): boolean => (bytes[0] & 3) !== 3;
const wordsFor = (bytes: Buffer): Words => (isCompressed(bytes) ? HALFWORDS : WORDS);

export class RiscV implements InstructionSet {
  readonly unit = 2;
  readonly longest = 4;
  readonly lookBehind = 1;
  private readonly engine: Engine;

  constructor(private readonly bits: 32 | 64) {
    this.engine = new Engine(FAMILY.riscv, MODE[`riscv${bits}`] | MODE.riscvCompressed);
  }

  sizeOf(bytes: Buffer): number {
    return isCompressed(bytes) ? 2 : 4;
  }

  decode(bytes: Buffer, address: number, preceding: Preceding): Decoded | undefined {
    const text = this.engine.decode(bytes, address);
    if (!text) return undefined;
    const scatter = this.scatterOf(bytes);
    const word = wordsFor(bytes).read(bytes);
    if (scatter) return withTarget(text, wrapped(address + gather(word, scatter), this.bits));

    // A far call is a pair: `auipc` has the upper part of the distance, and `jalr` the rest.
    const previous = preceding.at(-1);
    if ((word & 0x7f) !== JALR || previous?.length !== 4) return text;
    const upper = WORDS.read(previous);
    const register = bitsOf(upper, 7, 5);
    if ((upper & 0x7f) !== AUIPC || register === 0 || register !== bitsOf(word, 15, 5)) return text;
    const target = wrapped(address - 4 + (upper & ~0xfff) + ((word >> 20) & ~1), this.bits);
    return target < 0 ? text : { ...text, target };
  }

  nop({ bytes }: PatchSite): Rewrite {
    return { bytes: isCompressed(bytes) ? HALFWORDS.write(C_NOP) : WORDS.write(NOP) };
  }

  invert({ bytes }: PatchSite): Rewrite | undefined {
    const scatter = this.scatterOf(bytes);
    if (scatter === IN_BRANCH) return { bytes: WORDS.write(WORDS.read(bytes) ^ 0x1000) };
    return scatter === IN_C_BRANCH ? { bytes: HALFWORDS.write(HALFWORDS.read(bytes) ^ 0x2000) } : undefined;
  }

  always({ bytes }: PatchSite): Rewrite | undefined {
    const scatter = this.scatterOf(bytes);
    if (scatter !== IN_BRANCH && scatter !== IN_C_BRANCH) return undefined;
    const words = wordsFor(bytes);
    const distance = gather(words.read(bytes), scatter);
    return {
      bytes: words.write(
        isCompressed(bytes) ? C_J | spread(distance, IN_C_J) : JAL | spread(distance, IN_JAL),
      ),
    };
  }

  private scatterOf(bytes: Buffer): Scatter | undefined {
    if (!isCompressed(bytes))
      return (bytes[0] & 0x7f) === BRANCH ? IN_BRANCH : (bytes[0] & 0x7f) === JAL ? IN_JAL : undefined;
    const opcode = HALFWORDS.read(bytes) & COMPRESSED_OPCODE;
    if (opcode === C_BEQZ || opcode === C_BNEZ) return IN_C_BRANCH;
    return opcode === C_J || (opcode === C_JAL && this.bits === 32) ? IN_C_J : undefined;
  }
}
