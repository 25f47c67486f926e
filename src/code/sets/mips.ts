import { Engine, FAMILY, MODE, type InstructionText } from '../capstone.js';
import { bitsOf, signed, Unpatchable, withTarget, Words, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';

const [SPECIAL, REGIMM, J, JAL, BEQ, BNE, BLEZ, BGTZ, JALX] = [0, 1, 2, 3, 4, 5, 6, 7, 29];
const [FIRST_COPROCESSOR, FLOAT_COPROCESSOR, LAST_COPROCESSOR, COPROCESSOR_BRANCH] = [16, 17, 18, 8];
/** Added to an opcode, this makes its "likely" form. */
const LIKELY = 16;
const [B, BAL] = [0x10000000, 0x04110000];

/** A branch relative to itself. Every branch and jump runs the next instruction, its delay slot, before it goes. */
interface Branch {
  readonly oppositeBit: number;
  /** Set if its registers make it go whatever they hold, as in `b`, which is `beq $zero, $zero`. */
  readonly isAlwaysTaken: boolean;
  /** A likely branch runs its delay slot only when it is taken. */
  readonly isLikely: boolean;
  readonly isCall?: boolean;
}

function branchOf(word: number): Branch | undefined {
  const [opcode, rs, rt] = [word >>> 26, bitsOf(word, 21, 5), bitsOf(word, 16, 5)];
  const isLikely = (rt & 2) !== 0;
  if (opcode === REGIMM && (rt & 0b01100) === 0)
    return { oppositeBit: 1 << 16, isAlwaysTaken: rs === 0 && (rt & 1) === 1, isLikely, isCall: rt >= 16 };
  if (opcode >= FIRST_COPROCESSOR && opcode <= LAST_COPROCESSOR && rs === COPROCESSOR_BRANCH)
    return { oppositeBit: 1 << 16, isAlwaysTaken: false, isLikely };
  const plain = opcode & ~LIKELY;
  if (![BEQ, BNE, BLEZ, BGTZ].includes(plain)) return undefined;
  const isAlwaysTaken = (plain === BEQ && rs === rt) || (plain === BLEZ && rs === 0);
  return { oppositeBit: 1 << 26, isAlwaysTaken, isLikely: opcode !== plain };
}

const isJump = (word: number): boolean => [J, JAL, JALX].includes(word >>> 26);
const isRegisterJump = (word: number): boolean => word >>> 26 === SPECIAL && (word & 0x3e) === 8;

export class Mips implements InstructionSet {
  readonly unit = 4;
  readonly longest = 4;
  readonly lookBehind = 0;
  private readonly words: Words;
  private readonly engine: Engine;

  constructor(
    private readonly bits: 32 | 64,
    isBigEndian: boolean,
  ) {
    this.words = new Words(4, isBigEndian);
    this.engine = new Engine(FAMILY.mips, MODE[`bits${bits}`] | (isBigEndian ? MODE.bigEndian : 0));
  }

  sizeOf(): number {
    return 4;
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    const text = this.engine.decode(bytes, address) ?? this.comparison(bytes);
    if (!text) return undefined;
    const word = this.words.read(bytes);
    const slot = address + 4;
    if (isJump(word)) return withTarget(text, slot - (slot % 2 ** 28) + 4 * bitsOf(word, 0, 26));
    return branchOf(word) ? withTarget(text, wrapped(slot + 4 * signed(word, 16), this.bits)) : text;
  }

  nop({ bytes, following }: PatchSite): Rewrite {
    const word = this.words.read(bytes);
    const branch = branchOf(word);
    const hasBusySlot =
      (branch || isJump(word) || isRegisterJump(word)) && following?.some((byte) => byte !== 0);
    if (hasBusySlot && branch?.isLikely)
      throw new Unpatchable(
        'its delay slot, which runs only if it is taken, would then always run; blank that first',
      );
    const note = hasBusySlot ? 'the next instruction, which was its delay slot, still runs' : undefined;
    return { bytes: this.words.write(0), note };
  }

  invert({ bytes }: PatchSite): Rewrite | undefined {
    const word = this.words.read(bytes);
    const branch = branchOf(word);
    return branch && !branch.isAlwaysTaken
      ? { bytes: this.words.write(word ^ branch.oppositeBit) }
      : undefined;
  }

  always({ bytes }: PatchSite): Rewrite | undefined {
    const word = this.words.read(bytes);
    const branch = branchOf(word);
    if (!branch || branch.isAlwaysTaken) return undefined;
    return { bytes: this.words.write((branch.isCall ? BAL : B) | bitsOf(word, 0, 16)) };
  }

  /** Capstone takes a comparison of floats only if it sets the first of the eight condition flags. */
  private comparison(bytes: Buffer): InstructionText | undefined {
    const word = bytes.length < 4 ? 0 : this.words.read(bytes);
    if (word >>> 26 !== FLOAT_COPROCESSOR || bitsOf(word, 4, 4) !== 3) return undefined;
    const text = this.engine.decode(this.words.write(word & ~0x700), 0);
    return text?.mnemonic.startsWith('c.')
      ? { ...text, operands: `$fcc${bitsOf(word, 8, 3)}, ${text.operands}` }
      : undefined;
  }
}
