import type { Range } from '../../bytes/source.js';
import type { RegexPattern } from '../../notation/pattern.js';
import { KiB } from '../../support/units.js';
import { Automaton } from './automaton.js';
import { compileRegex } from './byte-regex.js';
import { FixedMatcher } from './fixed-matcher.js';
import type { Matcher, Step } from './matcher.js';

const LONGEST_REGEX_MATCH = 4 * KiB;
/** With no literal to go by, a step tries this many starting places. */
const STRIDE = 32 * KiB;
/** Hits of the literal that are closer than this are not worth stopping at one by one. */
const DENSE = 256;

const nothingBefore = (index: number): Range => ({ from: index, to: index });

/**
 * One automaton finds where the first match ends, and only near bytes that a match must hold. A second then tries
 * the places where that match can start. No byte is read more than about 4,096 times, whatever the expression.
 */
export class RegexMatcher implements Matcher {
  readonly reach = LONGEST_REGEX_MATCH + 1;
  private readonly alphabet: Uint8Array;
  private readonly literal: FixedMatcher | undefined;
  private readonly anywhere: Automaton;
  private readonly anchored: Automaton;

  constructor(pattern: RegexPattern) {
    const { program, alphabet, literal } = compileRegex(pattern);
    this.alphabet = alphabet;
    this.literal = literal && new FixedMatcher(literal);
    this.anywhere = new Automaton(program, false);
    this.anchored = new Automaton(program, true);
  }

  over(bytes: Buffer, to: number): Step {
    const nextLiteral = this.literal?.over(bytes, bytes.length);
    return (from) => {
      const starts = this.startsFrom(bytes, from, nextLiteral);
      if (starts.from >= to) return nothingBefore(to);
      const limit = Math.min(to, starts.to);
      const last = starts.to - starts.from < STRIDE ? this.runEnd(bytes, limit) : limit + LONGEST_REGEX_MATCH;
      const firstEnd = this.anywhere.firstEnd(bytes, starts.from, Math.min(last, bytes.length));
      if (firstEnd === -1) return nothingBefore(limit);
      const lastStart = Math.min(firstEnd, to - 1);
      for (let start = this.runStart(bytes, firstEnd, starts.from); start <= lastStart; start++) {
        const end = this.anchored.preferredEnd(
          bytes,
          start,
          Math.min(bytes.length, start + LONGEST_REGEX_MATCH),
        );
        if (end > start) return { from: start, to: end };
      }
      return nothingBefore(lastStart + 1);
    };
  }

  unsettledFrom(bytes: Buffer): number {
    return this.runStart(bytes, bytes.length, 0);
  }

  /** The earliest place at which a match that reaches `index` could start. */
  private runStart(bytes: Buffer, index: number, lowest: number): number {
    const limit = Math.max(lowest, index - LONGEST_REGEX_MATCH);
    while (index > limit && this.alphabet[bytes[index - 1]]) index--;
    return index;
  }

  /** The latest place at which a match that starts before `index` could end. */
  private runEnd(bytes: Buffer, index: number): number {
    const limit = Math.min(bytes.length, index + LONGEST_REGEX_MATCH);
    while (index < limit && this.alphabet[bytes[index]]) index++;
    return index;
  }

  /** The places to try next. No match starts between `from` and the first of them. */
  private startsFrom(bytes: Buffer, from: number, nextLiteral: Step | undefined): Range {
    if (!nextLiteral) return { from, to: from + STRIDE };
    const hit = nextLiteral(from);
    if (hit.from === hit.to) return hit;
    return {
      from: this.runStart(bytes, hit.from, from),
      to: hit.from + (hit.from - from < DENSE ? STRIDE : 1),
    };
  }
}
