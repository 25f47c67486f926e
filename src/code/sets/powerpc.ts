import { Engine, FAMILY, MODE } from '../capstone.js';
import { bitsOf, signed, Unpatchable, withTarget, Words, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';

const [PREFIX, BC, B, TO_REGISTER] = [1, 16, 18, 19];
/** The extended opcodes of the branches to the link, count and target registers. */
const REGISTER_BRANCHES = [16, 528, 560];
const [NOP, SCV_0] = [0x60000000, 0x44000001];
const [ABSOLUTE, LINK] = [2, 1];

/** The bits of a branch's BO field, where they lie in the word. */
const [IGNORES_CONDITION, IF_TRUE, IGNORES_COUNTER, IF_ZERO] = [1 << 25, 1 << 24, 1 << 23, 1 << 22];
const BO_AND_BI = 0x03ff0000;

/** What a branch tests. One that tests the counter also counts it down. */
function testsOf(word: number): { condition: boolean; counter: boolean } | undefined {
  const opcode = word >>> 26;
  if (opcode !== BC && !(opcode === TO_REGISTER && REGISTER_BRANCHES.includes(bitsOf(word, 1, 10))))
    return undefined;
  const tests = { condition: !(word & IGNORES_CONDITION), counter: !(word & IGNORES_COUNTER) };
  return tests.condition || tests.counter ? tests : undefined;
}

export class PowerPc implements InstructionSet {
  readonly unit = 4;
  readonly longest: number;
  readonly lookBehind = 0;
  private readonly words: Words;
  private readonly engine: Engine;

  constructor(
    private readonly bits: 32 | 64,
    isBigEndian: boolean,
  ) {
    this.longest = bits === 64 ? 8 : 4;
    this.words = new Words(4, isBigEndian);
    this.engine = new Engine(FAMILY.powerpc, MODE[`bits${bits}`] | (isBigEndian ? MODE.bigEndian : 0));
  }

  /** Capstone does not know Power10's prefixed instructions, and their second words must not pass for others. */
  sizeOf(bytes: Buffer): number {
    return this.bits === 64 && bytes.length >= 4 && this.words.read(bytes) >>> 26 === PREFIX ? 8 : 4;
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    // Capstone lacks the system call that Linux uses from Power9 on.
    if (bytes.length >= 4 && this.words.read(bytes) === SCV_0)
      return { size: 4, mnemonic: 'scv', operands: '0' };
    let text = this.sizeOf(bytes) === 4 ? this.engine.decode(bytes, address) : undefined;
    if (!text) return undefined;
    const word = this.words.read(bytes);
    const opcode = word >>> 26;
    if (opcode !== B && opcode !== BC) return text;
    // Capstone calls a `bc` that tests nothing `bdnz`. Position-independent code uses one to learn its address.
    if (opcode === BC && !testsOf(word)) {
      const mnemonic = `bc${word & LINK ? 'l' : ''}${word & ABSOLUTE ? 'a' : ''}`;
      text = { size: 4, mnemonic, operands: `${bitsOf(word, 21, 5)}, ${bitsOf(word, 16, 5)}, ` };
    }
    const distance = signed(word & ~3, opcode === B ? 26 : 16);
    return withTarget(text, wrapped((word & ABSOLUTE ? 0 : address) + distance, this.bits));
  }

  nop(): Rewrite {
    return { bytes: this.words.write(NOP) };
  }

  invert({ bytes }: PatchSite): Rewrite | undefined {
    const word = this.words.read(bytes);
    const tests = testsOf(word);
    if (tests?.condition && tests.counter)
      throw new Unpatchable('it tests both the counter and a condition, and no branch does the opposite');
    return tests && { bytes: this.words.write(word ^ (tests.condition ? IF_TRUE : IF_ZERO)) };
  }

  always({ bytes }: PatchSite): Rewrite | undefined {
    const word = this.words.read(bytes);
    const tests = testsOf(word);
    if (!tests) return undefined;
    if (tests.counter) throw new Unpatchable('it also counts down, which a plain branch would not');
    if (word >>> 26 === BC) return { bytes: this.words.write((B << 26) | bitsOf(signed(word, 16), 0, 26)) };
    return { bytes: this.words.write((word & ~BO_AND_BI) | IGNORES_CONDITION | IGNORES_COUNTER) };
  }
}
