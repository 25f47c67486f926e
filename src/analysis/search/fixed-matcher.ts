import { FAR_PROBE, NEAR_PROBE } from '../../kernels/constants.js';
import type { FixedPattern } from '../../notation/pattern.js';
import { searchSpace, type Matcher, type Step } from './matcher.js';

/** Finds hex, text and numbers, with wildcards or without, through the SIMD filter. */
export class FixedMatcher implements Matcher {
  readonly reach: number;

  constructor(private readonly pattern: FixedPattern) {
    this.reach = pattern.bytes.length;
  }

  over(bytes: Buffer, to: number): Step {
    const { kernels, pattern, mask, probes } = searchSpace();
    const { reach: length } = this;
    pattern.set(this.pattern.bytes);
    mask.set(this.pattern.mask);
    probes.writeUInt32LE(Math.max(0, this.pattern.mask.indexOf(0xff)), NEAR_PROBE);
    probes.writeUInt32LE(Math.max(0, this.pattern.mask.lastIndexOf(0xff)), FAR_PROBE);
    const [base, patternAt, maskAt, probesAt] = [bytes, pattern, mask, probes].map((part) => part.byteOffset);
    const end = base + Math.min(to, bytes.length - length + 1);
    return (from) => {
      if (base + from >= end) return { from: to, to };
      const hit = kernels.findMasked(base + from, end, patternAt, maskAt, length, probesAt) - base;
      if (base + hit === end) return { from: to, to };
      return this.isSpelledAt(bytes, hit) ? { from: hit, to: hit + length } : { from: hit + 1, to: hit + 1 };
    };
  }

  unsettledFrom(bytes: Buffer): number {
    const { bytes: wanted, mask } = this.pattern;
    let start = Math.max(0, bytes.length - this.reach + 1);
    // Checking a few bytes of each is enough to let most go; the rest only wait a little longer.
    const mayStart = (): boolean =>
      bytes.subarray(start, start + 16).every((byte, i) => (byte & mask[i]) === wanted[i]);
    while (start < bytes.length && !mayStart()) start++;
    return start;
  }

  private isSpelledAt(bytes: Buffer, start: number): boolean {
    for (const { index, spellings } of this.pattern.choices) {
      if (!spellings.some((spelling) => spelling.every((byte, i) => bytes[start + index + i] === byte)))
        return false;
    }
    return true;
  }
}
