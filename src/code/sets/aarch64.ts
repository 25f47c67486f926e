import { Engine, FAMILY } from '../capstone.js';
import { bitsOf, signed, withTarget, Words } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Rewrite } from '../instruction-set.js';
import { ALWAYS } from './arm.js';

const NOP = 0xd503201f;
const B = 0x14000000;
/** Instructions are little-endian even where data is not. */
const WORDS = new Words(4);

/** How many words away a branch goes, and if it is conditional, the bit that reverses it. */
function branchOf(word: number): { words: number; oppositeBit?: number } | undefined {
  if (bitsOf(word, 26, 5) === 0b00101) return { words: signed(word, 26) };
  if (word >>> 24 === 0x54)
    return { words: signed(word >>> 5, 19), oppositeBit: bitsOf(word, 0, 4) < ALWAYS ? 1 : undefined };
  const isCbz = bitsOf(word, 25, 6) === 0b011010;
  const isTbz = bitsOf(word, 25, 6) === 0b011011;
  return isCbz || isTbz ? { words: signed(word >>> 5, isCbz ? 19 : 14), oppositeBit: 1 << 24 } : undefined;
}

export class Aarch64 implements InstructionSet {
  readonly unit = 4;
  readonly longest = 4;
  readonly lookBehind = 0;
  private readonly engine = new Engine(FAMILY.aarch64, 0);

  sizeOf(): number {
    return 4;
  }

  decode(bytes: Buffer, address: number): Decoded | undefined {
    const text = this.engine.decode(bytes, address);
    const branch = text && branchOf(WORDS.read(bytes));
    return branch ? withTarget(text, address + 4 * branch.words) : text;
  }

  nop(): Rewrite {
    return { bytes: WORDS.write(NOP) };
  }

  invert({ bytes }: PatchSite): Rewrite | undefined {
    const word = WORDS.read(bytes);
    const oppositeBit = branchOf(word)?.oppositeBit;
    return oppositeBit ? { bytes: WORDS.write(word ^ oppositeBit) } : undefined;
  }

  always({ bytes }: PatchSite): Rewrite | undefined {
    const branch = branchOf(WORDS.read(bytes));
    return branch?.oppositeBit ? { bytes: WORDS.write(B | bitsOf(branch.words, 0, 26)) } : undefined;
  }
}
