import type { Matcher as EngineMatcher } from 're2js';
import type { Range } from '../../bytes/source.js';
import type { RegexPattern } from '../../notation/pattern.js';
import { KiB } from '../../support/units.js';
import { compileRegex, engineText, type ByteRegex } from './byte-regex.js';
import { FixedMatcher } from './fixed-matcher.js';
import type { Matcher, Step } from './matcher.js';

const LONGEST_REGEX_MATCH = 4 * KiB;
/** With no literal to go by, a step tries this many starting places. */
const STRIDE = 4 * KiB;

/** Starting places that the engine is trying, and the text that decides them, which begins at `origin`. */
interface Stretch extends Range {
  readonly origin: number;
  readonly text: string;
  readonly finder: EngineMatcher;
}

const nothingBefore = (index: number): Range => ({ from: index, to: index });

/** Runs a linear-time engine, and only near bytes that a match must hold. */
export class RegexMatcher implements Matcher {
  readonly reach = LONGEST_REGEX_MATCH + 1;
  private readonly regex: ByteRegex;
  private readonly literal: FixedMatcher | undefined;

  constructor(pattern: RegexPattern) {
    this.regex = compileRegex(pattern);
    this.literal = this.regex.literal && new FixedMatcher(this.regex.literal);
  }

  over(bytes: Buffer, to: number): Step {
    const nextLiteral = this.literal?.over(bytes, bytes.length);
    let stretch: Stretch | undefined;
    return (from) => {
      if (!stretch || from >= stretch.to) {
        const starts = this.startsFrom(bytes, from, nextLiteral);
        if (starts.from >= to) return nothingBefore(to);
        stretch = this.stretchOver(bytes, starts.from, Math.min(to, starts.to));
        // Asking only whether there is a match is several times faster than asking where.
        if (!this.regex.engine.test(stretch.text)) return nothingBefore(stretch.to);
      }
      return this.firstIn(stretch, Math.max(from, stretch.from));
    };
  }

  unsettledFrom(bytes: Buffer): number {
    return this.runStart(bytes, bytes.length, 0);
  }

  /** The earliest place at which a match that reaches `index` could start. */
  private runStart(bytes: Buffer, index: number, lowest: number): number {
    const limit = Math.max(lowest, index - LONGEST_REGEX_MATCH);
    while (index > limit && this.regex.alphabet[bytes[index - 1]]) index--;
    return index;
  }

  private startsFrom(bytes: Buffer, from: number, nextLiteral: Step | undefined): Range {
    if (!nextLiteral) {
      while (from < bytes.length && !this.regex.alphabet[bytes[from]]) from++;
      return { from, to: from + STRIDE };
    }
    const hit = nextLiteral(from);
    if (hit.from === hit.to) return hit;
    // Where hits are dense, one stretch serves many.
    return {
      from: this.runStart(bytes, hit.from, from),
      to: hit.from + (hit.from - from < 256 ? STRIDE : 1),
    };
  }

  private stretchOver(bytes: Buffer, from: number, to: number): Stretch {
    const limit = Math.min(bytes.length, to + LONGEST_REGEX_MATCH - 1);
    let end = to;
    while (end < limit && this.regex.alphabet[bytes[end]]) end++;
    const origin = Math.max(0, from - 1);
    const text = engineText(bytes.subarray(origin, end + 1));
    return { from, to, origin, text, finder: this.regex.engine.matcher(text) };
  }

  private firstIn({ to, origin, text, finder }: Stretch, from: number): Range {
    if (!finder.find(from - origin) || origin + finder.start() >= to) return nothingBefore(to);
    const start = finder.start();
    let end = finder.end();
    if (end - start > LONGEST_REGEX_MATCH) {
      const shorter = this.regex.followed.matcher(text.slice(0, start + this.reach));
      end = shorter.find(start) && shorter.start() === start ? shorter.end() - 1 : start;
    }
    return end > start ? { from: origin + start, to: origin + end } : nothingBefore(origin + start + 1);
  }
}
