import { hexOffset } from '../support/units.js';
import { NotationError } from './notation-error.js';

/** What the words of an expression stand for. Each is asked for only if the expression needs it. */
export interface NumberContext {
  /** For `end`, `50%` and, without a cursor, a leading `-`. */
  readonly size?: () => number;
  /** For `.` and a leading sign. */
  readonly cursor?: number;
  /** Set where offsets are addresses. `size` is then the address after the last byte. */
  readonly addresses?: {
    /** Where a range with no start begins. */
    readonly start: number;
    /** For `50%`, which is a share of the bytes and leaves out the gaps. */
    readonly byteCount: number;
    addressOf(offset: number): number;
    /** For `@name`. */
    symbol(name: string): number;
  };
}

/** `@main`, or `@"name"` for a name with other characters. */
export const SYMBOL = /@(?:"([^"]+)"|((?:[\w$]|\.(?!\.))+))/;

const UNITS = new Map<string, bigint>();
[...'kMGT'].forEach((letter, index) => {
  const [binary, decimal] = [1024n ** BigInt(index + 1), 1000n ** BigInt(index + 1)];
  const upper = letter.toUpperCase();
  UNITS.set(letter, binary).set(upper, binary).set(`${upper}iB`, binary);
  UNITS.set(`${letter}B`, decimal);
});

/** From loosest to tightest, as in C. */
const OPERATORS = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/']];
const MAX_DEPTH = 200;
const MAX_BITS = 1 << 20;
const LITERAL =
  /^(0x[\da-f]+(?:_[\da-f]+)*|0o[0-7]+(?:_[0-7]+)*|0b[01]+(?:_[01]+)*|\d+(?:_\d+)*)(?:\.(\d+))?(.*)$/i;

class Parser {
  private index = 0;
  private depth = 0;

  constructor(
    private readonly input: string,
    private readonly context: NumberContext,
  ) {}

  parse(): bigint {
    const value = this.binary(0);
    if (this.peek() !== '') this.fail('expected an operator (+ - * / << >> & | ^) or the end of the number');
    return value;
  }

  private fail(problem: string, index = this.index): never {
    throw new NotationError(problem, this.input, index);
  }

  private peek(): string {
    while (/\s/.test(this.input.charAt(this.index))) this.index++;
    return this.input.charAt(this.index);
  }

  private take(token: string): boolean {
    this.peek();
    if (!this.input.startsWith(token, this.index)) return false;
    this.index += token.length;
    return true;
  }

  private binary(level: number): bigint {
    if (level === OPERATORS.length) return this.operand();
    let value = this.binary(level + 1);
    for (;;) {
      const operator = OPERATORS[level].find((candidate) => this.take(candidate));
      if (!operator) return value;
      const index = this.index - operator.length;
      value = this.apply(operator, value, this.binary(level + 1), index);
    }
  }

  private apply(operator: string, left: bigint, right: bigint, index: number): bigint {
    const bits = (value: bigint): number => value.toString(16).length * 4;
    if (operator === '/' && right === 0n) this.fail('division by zero', index);
    if (operator.length === 2 && right < 0n) this.fail('cannot shift by a negative count', index);
    const growth = operator === '<<' ? Number(right) : operator === '*' ? bits(right) : 0;
    if (growth > 0 && bits(left) + growth > MAX_BITS)
      this.fail(`the result would pass ${MAX_BITS} bits`, index);
    switch (operator) {
      case '|':
        return left | right;
      case '^':
        return left ^ right;
      case '&':
        return left & right;
      case '<<':
        return left << right;
      case '>>':
        return left >> right;
      case '+':
        return left + right;
      case '-':
        return left - right;
      case '*':
        return left * right;
      default:
        return left / right;
    }
  }

  private operand(): bigint {
    if (++this.depth > MAX_DEPTH) this.fail(`nested more than ${MAX_DEPTH} deep`);
    const value = this.take('-') ? -this.operand() : this.take('+') ? this.operand() : this.primary();
    this.depth--;
    return value;
  }

  private primary(): bigint {
    if (this.take('(')) {
      const value = this.binary(0);
      if (!this.take(')')) this.fail('expected ")"');
      return value;
    }
    const start = this.index;
    if (this.take('.')) {
      return BigInt(this.context.cursor ?? this.fail('"." is the cursor, which only the editor has', start));
    }
    if (this.peek() === '@') return this.symbol();
    const word = /^\w+(\.\d\w*)?%?/.exec(this.input.slice(start))?.[0];
    if (!word) this.fail('expected a number, such as 4096, 0x1000 or 4k');
    this.index += word.length;
    return word === 'end' ? this.size(start) : this.literal(word, start);
  }

  private symbol(): bigint {
    const { addresses } = this.context;
    const match = SYMBOL.exec(this.input.slice(this.index));
    if (match?.index !== 0) this.fail('expected the name of a symbol after the @');
    if (!addresses)
      this.fail('a symbol has an address only in an executable that is shown as an image (--image)');
    this.index += match[0].length;
    return BigInt(addresses.symbol(match[1] ?? match[2]));
  }

  private size(index: number): bigint {
    return BigInt(this.context.size?.() ?? this.fail('there is no file here to take a size from', index));
  }

  private literal(word: string, start: number): bigint {
    const [, whole = '', fraction = '', unit = ''] = LITERAL.exec(word) ?? [];
    const digits = whole.replaceAll('_', '');
    if (!whole || (unit !== '' && unit !== '%' && !UNITS.has(unit))) {
      const hex = /^([\da-f]+)h?$/i.exec(word)?.[1];
      if (hex) this.fail(`"${word}" is not a decimal number; for hex write 0x${hex}`, start);
      if (!whole || /^0[xob]/i.test(word))
        this.fail(`"${word}" is not a number; write it like 4096, 0x1000 or 4k`, start);
      this.fail(
        `unknown unit "${unit}"; use k M G T or KiB MiB GiB TiB (1024), or kB MB GB TB (1000)`,
        start + word.length - unit.length,
      );
    }
    // All zeros is zero in every base.
    if (/^0\d*[1-9]/.test(digits)) {
      const bare = digits.replace(/^0+/, '');
      const octal = /[89]/.test(bare) ? '' : `, 0o${bare} for octal`;
      this.fail(`"${whole}" is ambiguous; write ${bare} for decimal${octal} or 0x${bare} for hex`, start);
    }
    if (fraction && !/^\d+$/.test(digits)) this.fail('only a decimal number can have a fraction', start);

    const scaled = BigInt(digits + fraction);
    const scale = 10n ** BigInt(fraction.length);
    const { addresses } = this.context;
    if (unit === '%' && addresses)
      return BigInt(addresses.addressOf(Number((scaled * BigInt(addresses.byteCount)) / (scale * 100n))));
    if (unit === '%') return (scaled * this.size(start)) / (scale * 100n);
    const value = scaled * (UNITS.get(unit) ?? 1n);
    if (value % scale !== 0n) this.fail(`"${word}" is not a whole number`, start);
    return value / scale;
  }
}

/** The exact value of an expression. */
export function evaluate(input: string, context: NumberContext = {}): bigint {
  return new Parser(input, context).parse();
}

function toPosition(value: bigint, input: string, belowZero: string): number {
  if (value < 0n) throw new NotationError(belowZero, input, 0);
  if (value > Number.MAX_SAFE_INTEGER) {
    throw new NotationError(`too large; the limit is ${hexOffset(Number.MAX_SAFE_INTEGER)}`, input, 0);
  }
  return Number(value);
}

/** A length or a count: zero or more. */
export function parseCount(input: string, context: NumberContext = {}): number {
  const { addresses } = context;
  // A share of an image is an address in an offset, but a number of bytes in a length.
  const counting = addresses
    ? { ...context, addresses: { ...addresses, addressOf: (count: number) => count } }
    : context;
  return toPosition(evaluate(input, counting), input, 'expected zero or more');
}

/** A position. A leading sign counts from the cursor; without a cursor, `-` counts from the end. */
export function parseOffset(input: string, context: NumberContext = {}): number {
  const sign = input.trimStart().charAt(0);
  const value = evaluate(input, context);
  const origin = sign === '-' ? (context.cursor ?? context.size?.()) : sign === '+' ? context.cursor : 0;
  return toPosition(BigInt(origin ?? 0) + value, input, 'that is before the start of the file');
}
