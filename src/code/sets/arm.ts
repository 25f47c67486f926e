import { Engine, FAMILY, MODE, type InstructionText } from '../capstone.js';
import { bitsOf, signed, withTarget, Words, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';

/** The condition that always holds. Those below it come in opposite pairs. */
export const ALWAYS = 14;
const NOP = 0xe320f000;

const BRANCH =
  /^(?:b|bl|bx|blx|bxj|bxns|blxns|tbb|tbh)(?:eq|ne|hs|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)?(?:\.w)?$/;

/** Whether an instruction of ARM or Thumb is a branch, as a load or a sum is too if it writes to pc. */
export function writesPc({ mnemonic, operands }: InstructionText): boolean {
  if (/^(?:pop|ldm)/.test(mnemonic)) return operands.includes('pc}');
  return BRANCH.test(mnemonic) || (operands.startsWith('pc,') && !/^(?:st|cmp|cmn|tst|teq)/.test(mnemonic));
}

/** Adds the address of a constant that is loaded from near the code. `pc` is the value that the register has. */
export function withLiteral(text: InstructionText, pc: number): Decoded {
  const [isLiteral, minus, distance] = /\[pc(?:, #(-?)(\w+))?\]$/.exec(text.operands) ?? [];
  if (!isLiteral) return text;
  return { ...text, reference: wrapped(pc + (minus ? -1 : 1) * Number(distance ?? 0), 32) };
}

export class Arm implements InstructionSet {
  readonly unit = 4;
  readonly longest = 4;
  readonly lookBehind = 0;
  private readonly words: Words;
  /** ARMv8 both added instructions and dropped some. */
  private readonly engines: Engine[];

  constructor(isBigEndian: boolean) {
    this.words = new Words(4, isBigEndian);
    this.engines = [0, MODE.armV8].map(
      (mode) => new Engine(FAMILY.arm, mode | (isBigEndian ? MODE.bigEndian : 0)),
    );
  }

  sizeOf(): number {
    return 4;
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    const text = this.engines[1].decode(bytes, address) ?? this.engines[0].decode(bytes, address);
    if (!text) return undefined;
    const word = this.words.read(bytes);
    if (bitsOf(word, 25, 3) !== 0b101) return withLiteral(text, address + 8);
    const thumbHalfword = word >>> 28 === 15 ? 2 * bitsOf(word, 24, 1) : 0;
    return withTarget(text, wrapped(address + 8 + 4 * signed(word, 24) + thumbHalfword, 32));
  }

  nop(): Rewrite {
    return { bytes: this.words.write(NOP) };
  }

  invert(site: PatchSite): Rewrite | undefined {
    return this.withCondition(site, (condition) => condition ^ 1);
  }

  always(site: PatchSite): Rewrite | undefined {
    return this.withCondition(site, () => ALWAYS);
  }

  private withCondition(site: PatchSite, change: (condition: number) => number): Rewrite | undefined {
    const word = this.words.read(site.bytes);
    if (word >>> 28 >= ALWAYS || !writesPc(site)) return undefined;
    return { bytes: this.words.write((change(word >>> 28) << 28) | bitsOf(word, 0, 28)) };
  }
}
