import { ScanError } from './scan.js';

/** How a group of digits begins. Only `0x` makes it a number of a programming language. */
export type Prefix = 'none' | '0x' | 'other';

const [SPACE, DOT, COLON, DASH] = Buffer.from(' .:-');

/** Kinds of mark, as bits. */
const Mark = { Other: 1, Colon: 2, Comma: 4, Semicolon: 8, Dash: 16, Opening: 32, Closing: 64 } as const;

const KINDS = new Uint8Array(128).fill(Mark.Other);
for (const [marks, kind] of Object.entries({
  ':': Mark.Colon,
  ',': Mark.Comma,
  ';': Mark.Semicolon,
  '-': Mark.Dash,
  '[{(': Mark.Opening,
  ']})': Mark.Closing,
}))
  for (const byte of Buffer.from(marks)) KINDS[byte] = kind;

/**
 * Follows the marks between groups of hex digits, and refuses those that mean more than a gap: arithmetic,
 * bytes left out, and numbers that may be decimal. Each `index` is only for errors.
 */
export class HexPunctuation {
  /** The prefix of the last group, if there has been one in this statement. */
  private prefix: Prefix | undefined;
  /** The kinds of mark since that group, and the last of those marks. */
  private marks = 0;
  private last = 0;
  private dashStartsItem = false;
  private dashFollowsSpace = false;
  private depth = 0;
  private isInList = false;
  /** Groups joined by colons, such as a MAC address. */
  private chain = { groups: 0, hasShort: false, hasLong: false };

  /** Whether pairs of digits and white space can be read with no more checks. */
  get isPlain(): boolean {
    return this.prefix === 'none' && !this.chain.hasShort && this.chain.groups < 2;
  }

  /** Whether the present group is a number in a program's list, which needs no leading zero. */
  get isNumber(): boolean {
    return this.prefix === '0x';
  }

  /** Whether the present group follows another with only a colon between them. */
  get isInChain(): boolean {
    return this.chain.groups > 1;
  }

  /** Takes one mark, with a space for any white space. */
  mark(byte: number, index: number): void {
    const { last } = this;
    if (byte === last && (byte === DOT || byte === COLON))
      throw new ScanError(
        `"${String.fromCharCode(byte, byte)}" stands for bytes that are left out`,
        index - 1,
      );
    const kind = KINDS[byte];
    if (kind === Mark.Dash) {
      this.dashStartsItem = (this.marks & (Mark.Comma | Mark.Opening)) !== 0;
      this.dashFollowsSpace = last === SPACE;
    } else if (kind === Mark.Opening) this.depth++;
    else if (kind === Mark.Closing) this.depth = Math.max(0, this.depth - 1);
    else if (kind === Mark.Comma) this.isInList = true;
    this.marks |= kind;
    this.last = byte;
  }

  /** A group starts. A bare digit is one from 0 to 9, alone. Returns whether the group has a minus sign. */
  startGroup(prefix: Prefix, isBareDigit: boolean, isInArray: boolean, index: number): boolean {
    const { marks, last, prefix: before } = this;
    if (marks !== Mark.Colon) this.endChain(index);
    this.chain.groups++;
    this.marks = this.last = 0;

    const isMixed = (before === '0x' && prefix === 'none') || (before === 'none' && prefix === '0x');
    if (isMixed && marks & Mark.Semicolon && prefix === 'none')
      throw new ScanError('after a semicolon, this is a repeat count or a comment, and not hex', index);
    const isAmongNumbers = isMixed && (marks & Mark.Comma) !== 0;
    if (isAmongNumbers && !isBareDigit)
      throw new ScanError(
        'some of these numbers have 0x and some do not; decode them as c, python, js or rust',
        index,
      );
    this.prefix = isBareDigit && (isInArray || isAmongNumbers) ? '0x' : prefix;
    if (!(marks & Mark.Dash)) return false;

    const startsItem = before === undefined || this.dashStartsItem;
    const isInCode = this.isNumber && (this.depth > 0 || this.isInList);
    if (this.isNumber && startsItem && (last === DASH || isInCode)) return true;
    if (isInCode || (last === DASH && (startsItem || this.dashFollowsSpace)))
      throw new ScanError(
        'the minus before this may be a sign; write a negative byte as in {-0x28, 0x05}',
        index,
      );
    return false;
  }

  /** The present group has a single digit, or more than two. */
  noteLength(length: 'short' | 'long'): void {
    if (length === 'short') this.chain.hasShort = true;
    else this.chain.hasLong = true;
  }

  /** Only three or more bytes joined by colons may drop their leading zeros; anything else is an address. */
  endChain(index: number): void {
    const { chain } = this;
    if (chain.hasShort && (chain.hasLong || chain.groups < 3))
      throw new ScanError('odd hex digit before this: each byte takes two, as in 0f', index);
    chain.groups = 0;
    chain.hasShort = chain.hasLong = false;
  }

  /** What follows is unrelated to the groups so far. */
  restart(index: number): void {
    this.endChain(index);
    this.prefix = undefined;
    this.marks = this.last = 0;
  }
}
