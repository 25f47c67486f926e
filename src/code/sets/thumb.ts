import { Engine, FAMILY, MODE, type InstructionText } from '../capstone.js';
import { bitsOf, signed, Unpatchable, withTarget, Words, wrapped } from '../instruction-set.js';
import type { Decoded, InstructionSet, PatchSite, Preceding, Rewrite } from '../instruction-set.js';
import { ALWAYS, withLiteral, writesPc } from './arm.js';

const NOP = 0xbf00;
const WIDE_NOP = [0xf3af, 0x8000];
/** `mov r8, r8`, for processors from before there was a nop. */
const OLD_NOP = 0x46c0;
const IT = 0xbf00;
const LONGEST_BLOCK = 4;

/** A branch that has its distance in it. */
interface Branch {
  readonly form: 'narrow-conditional' | 'wide-conditional' | 'cbz' | 'unconditional' | 'to-arm';
  readonly distance: number;
}

/** Where an instruction stands in the block of up to four that an `it` makes conditional. */
interface BlockPlace {
  /** The `it` instruction, and how many bytes back it starts. */
  readonly it: number;
  readonly distance: number;
  readonly index: number;
  readonly isLast: boolean;
  readonly condition: number;
}

const isIt = (halfword: number): boolean => halfword >> 8 === IT >> 8 && (halfword & 15) !== 0;

function branchOf(first: number, second: number): Branch | undefined {
  if (first >> 12 === 0xd && bitsOf(first, 8, 4) < ALWAYS)
    return { form: 'narrow-conditional', distance: 2 * signed(first, 8) };
  if (first >> 11 === 0b11100) return { form: 'unconditional', distance: 2 * signed(first, 11) };
  if ((first & 0xf500) === 0xb100)
    return { form: 'cbz', distance: 64 * bitsOf(first, 9, 1) + 2 * bitsOf(first, 3, 5) };
  if (first >> 11 !== 0b11110 || second >> 15 === 0) return undefined;
  const [sign, j1, j2, low] = [
    bitsOf(first, 10, 1),
    bitsOf(second, 13, 1),
    bitsOf(second, 11, 1),
    second & 0x7ff,
  ];
  if ((second & 0x5000) === 0) {
    const halfwords = (sign << 19) | (j2 << 18) | (j1 << 17) | (bitsOf(first, 0, 6) << 11) | low;
    return bitsOf(first, 6, 4) < ALWAYS
      ? { form: 'wide-conditional', distance: 2 * signed(halfwords, 20) }
      : undefined;
  }
  const halfwords =
    (sign << 23) | ((j1 ^ sign ^ 1) << 22) | ((j2 ^ sign ^ 1) << 21) | (bitsOf(first, 0, 10) << 11) | low;
  return { form: second & 0x1000 ? 'unconditional' : 'to-arm', distance: 2 * signed(halfwords, 24) };
}

export class Thumb implements InstructionSet {
  readonly unit = 2;
  readonly longest = 4;
  readonly lookBehind = LONGEST_BLOCK;
  private readonly halfwords: Words;
  /** The first that takes an instruction has its way. */
  private readonly engines: Engine[];

  constructor(
    private readonly profile: 'any' | 'cortex-m' | 'thumb1',
    isBigEndian = false,
  ) {
    this.halfwords = new Words(2, isBigEndian);
    const modes = [
      MODE.cortexM,
      MODE.cortexM | MODE.armV8,
      ...(profile === 'cortex-m' ? [] : [MODE.armV8, 0]),
    ];
    const common = MODE.thumb | (isBigEndian ? MODE.bigEndian : 0);
    this.engines = modes.map((mode) => new Engine(FAMILY.arm, common | mode));
  }

  sizeOf(bytes: Buffer): number {
    return bytes.length >= 2 && this.halfwords.read(bytes) >= 0xe800 ? 4 : 2;
  }

  decode(bytes: Buffer, address: number, preceding: Preceding): Decoded | undefined {
    const size = this.sizeOf(bytes);
    if (bytes.length < size) return undefined;
    const text = this.textOf(bytes.subarray(0, size), address, this.placeAfter(preceding)?.condition);
    if (!text) return undefined;
    const branch = this.branchOf(bytes);
    const alignedPc = address + 4 - (address % 4);
    if (!branch) return withLiteral(text, alignedPc);
    return withTarget(
      text,
      wrapped((branch.form === 'to-arm' ? alignedPc : address + 4) + branch.distance, 32),
    );
  }

  nop({ bytes, size, preceding }: PatchSite): Rewrite {
    if (isIt(this.halfwords.read(bytes)))
      throw new Unpatchable(
        'the instructions that it governs would then all run, and some would set the flags',
      );
    // An `it` counts instructions, so one must stay one. Elsewhere narrow ones are used, as a Cortex-M0 has no other.
    if (size === 4 && this.placeAfter(preceding)) return { bytes: this.halfwords.write(...WIDE_NOP) };
    const nops = Array<number>(size / 2).fill(this.profile === 'thumb1' ? OLD_NOP : NOP);
    return { bytes: this.halfwords.write(...nops) };
  }

  invert(site: PatchSite): Rewrite | undefined {
    if (this.placeAfter(site.preceding))
      return this.withBlockChanged(site, ({ it, index }) => it ^ (0x10 >> index));
    const first = this.halfwords.read(site.bytes);
    switch (this.branchOf(site.bytes)?.form) {
      case 'narrow-conditional':
        return { bytes: this.halfwords.write(first ^ 0x100) };
      case 'cbz':
        return { bytes: this.halfwords.write(first ^ 0x800) };
      case 'wide-conditional':
        return { bytes: this.halfwords.write(first ^ 0x40, this.halfwords.read(site.bytes, 1)) };
      default:
        return undefined;
    }
  }

  always(site: PatchSite): Rewrite | undefined {
    // The branch is the last of its block, so a block that is one shorter leaves it out.
    if (this.placeAfter(site.preceding))
      return this.withBlockChanged(site, ({ it, index }) =>
        index === 0 ? NOP : (it & ~(8 >> index)) | (0x10 >> index),
      );
    const branch = this.branchOf(site.bytes);
    if (!branch || branch.form === 'unconditional' || branch.form === 'to-arm') return undefined;
    const halfwords = branch.distance / 2;
    if (site.size === 2) return { bytes: this.halfwords.write(0xe000 | bitsOf(halfwords, 0, 11)) };
    // Within the reach of a conditional branch, J1 and J2 are both set.
    return {
      bytes: this.halfwords.write(0xf000 | bitsOf(halfwords, 11, 11), 0xb800 | bitsOf(halfwords, 0, 11)),
    };
  }

  /** A branch in a block has its condition in the `it`, so that is what changes. */
  private withBlockChanged(site: PatchSite, change: (place: BlockPlace) => number): Rewrite | undefined {
    const place = this.placeAfter(site.preceding) as BlockPlace;
    const form = this.branchOf(site.bytes)?.form;
    if (place.condition >= ALWAYS || !(form || writesPc(site))) return undefined;
    if (!place.isLast || (form && form !== 'unconditional' && form !== 'to-arm'))
      throw new Unpatchable('the processor does not allow it at this place in an it block');
    return { address: site.address - place.distance, bytes: this.halfwords.write(change(place)) };
  }

  private branchOf(bytes: Buffer): Branch | undefined {
    return branchOf(this.halfwords.read(bytes), bytes.length >= 4 ? this.halfwords.read(bytes, 1) : 0);
  }

  private placeAfter(preceding: Preceding): BlockPlace | undefined {
    for (let index = 0, distance = 0; index < Math.min(LONGEST_BLOCK, preceding.length); index++) {
      const bytes = preceding[preceding.length - 1 - index];
      distance += bytes.length;
      const it = bytes.length === 2 ? this.halfwords.read(bytes) : 0;
      if (!isIt(it)) continue;
      // The mask has the low bit of each later condition, and then a 1 to end it.
      const rest = (it << index) & 15;
      const condition = (bitsOf(it, 5, 3) << 1) | bitsOf(it, 4 - index, 1);
      return rest === 0 ? undefined : { it, distance, index, isLast: rest === 8, condition };
    }
    return undefined;
  }

  /** Capstone remembers an `it` from call to call. So it is shown one when that is wanted, and then led out of it. */
  private textOf(bytes: Buffer, address: number, condition = ALWAYS): InstructionText | undefined {
    const opensBlock = isIt(this.halfwords.read(bytes));
    const isConditional = condition < ALWAYS && !opensBlock;
    for (const engine of this.engines) {
      if (isConditional) engine.sizeOf(this.halfwords.write(IT | (condition << 4) | 8));
      const text = engine.decode(bytes, address);
      if (opensBlock || isConditional)
        for (let i = 0; i < LONGEST_BLOCK; i++) engine.sizeOf(this.halfwords.write(OLD_NOP));
      if (text?.size === bytes.length) return text;
    }
    return undefined;
  }
}
