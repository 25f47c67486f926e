import { ScanError } from './scan.js';

/** How a group of digits begins. Only `0x` makes it a number of a programming language. */
export type Prefix = 'none' | '0x' | 'other';

/**
 * Follows the marks between groups of hex digits, and refuses those that mean more than a gap: arithmetic,
 * bytes left out, and numbers that may be decimal. Each `index` is only for errors.
 */
export class HexPunctuation {
  /** The prefix of the last group, if there has been one in this statement. */
  private prefix: Prefix | undefined;
  /** The marks since that group, with a space for any white space. Only the last few are kept. */
  private marks = '';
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

  mark(character: string, index: number): void {
    const last = this.marks.at(-1);
    if (character === last && '.:'.includes(character))
      throw new ScanError(`"${last}${last}" stands for bytes that are left out`, index - 1);
    if (character !== ' ' || last !== ' ') this.marks = (this.marks + character).slice(-8);
    if ('[{('.includes(character)) this.depth++;
    else if (']})'.includes(character)) this.depth = Math.max(0, this.depth - 1);
    else if (character === ',') this.isInList = true;
  }

  /** A group starts. Returns whether it has a minus sign. */
  startGroup(prefix: Prefix, isSingleDigit: boolean, index: number, isInArray = false): boolean {
    const { marks, prefix: before } = this;
    if (marks !== ':') this.endChain(index);
    this.chain.groups++;
    [this.prefix, this.marks] = [isSingleDigit && isInArray ? '0x' : prefix, ''];
    if (marks === '') return false;

    const isMixed = (before === '0x' && prefix === 'none') || (before === 'none' && prefix === '0x');
    if (isMixed && marks.includes(';') && prefix === 'none')
      throw new ScanError('after a semicolon, this is a repeat count or a comment, and not hex', index);
    if (isMixed && marks.includes(',') && !isSingleDigit)
      throw new ScanError(
        'some of these numbers have 0x and some do not; decode them as c, python, js or rust',
        index,
      );
    if (isMixed && marks.includes(',')) this.prefix = '0x';
    if (!marks.includes('-')) return false;

    const startsItem = before === undefined || /[,[{(][ (]*- ?$/.test(marks);
    const isAttached = marks.endsWith('-');
    if (prefix === '0x' && startsItem && (isAttached || this.depth > 0 || this.isInList)) return true;
    const isSign = isAttached && (startsItem || marks.endsWith(' -'));
    const isArithmetic = prefix === '0x' && (this.depth > 0 || this.isInList);
    if (isSign || isArithmetic)
      throw new ScanError(
        'the minus before this may be a sign; write a negative byte as in {-0x28, 0x05}',
        index,
      );
    return false;
  }

  /** The present group has a single digit, or more than two. */
  noteLength(length: 'short' | 'long'): void {
    this.chain[length === 'short' ? 'hasShort' : 'hasLong'] = true;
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
    [this.prefix, this.marks] = [undefined, ''];
  }
}
