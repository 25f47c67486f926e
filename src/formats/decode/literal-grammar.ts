import { sizeOf, type Declaration } from '../../notation/declaration.js';
import { positionOf, ScanError, type ByteSink } from '../../notation/scan.js';
import { MiB, plural } from '../../support/units.js';
import { DIALECTS, type Constructor, type Language, type ValueKind } from './dialects.js';

const MOST_NESTED = 32;
/** The most zeros that a declared size may add. */
const MOST_PADDING = 64 * MiB;

/** An open bracket. Parentheses that only group have no `call`. */
interface Bracket {
  readonly closing: string;
  readonly call?: Constructor;
  /** The number of bytes before it. */
  readonly start: number;
  /** The kind of an array's items. */
  holds?: ValueKind;
}

const isArray = (bracket: Bracket | undefined): boolean => bracket !== undefined && bracket.closing !== ')';
const isString = (kind: ValueKind | undefined): boolean => kind === 'text' || kind === 'bytes';

/**
 * Is told of each token of a literal in turn, and refuses any that would make the value something other
 * than the bytes of its parts, end to end. Each `index` is only for errors.
 */
export class LiteralGrammar {
  /** Whether a line has ended since the last value. */
  isOnNewLine = false;
  private readonly brackets: Bracket[] = [];
  /** The innermost array or call. */
  private container: Bracket | undefined;
  /** The last value, and what has come since. */
  private value: ValueKind | undefined;
  private pending: ',' | '+' | '=' | 'prefix' | undefined;
  private isAfterBracket = false;
  private declaration: Declaration | undefined;
  private dimensions: Declaration['dimensions'] = [];
  private statementStart = 0;

  constructor(private readonly language: Language) {}

  get mayStartStatement(): boolean {
    return this.brackets.length === 0 && !this.pending && (!this.value || this.isOnNewLine);
  }

  /** Whether a plus or a minus here could only be a sign. */
  get mayHaveSign(): boolean {
    return (
      !this.value ||
      this.pending === ',' ||
      (this.brackets.length === 0 && !this.declaration && this.isOnNewLine)
    );
  }

  get isInCall(): boolean {
    return this.container?.call !== undefined;
  }

  declare(declaration: Declaration, index: number, sink: ByteSink): void {
    const { name, appends, isLength, dimensions } = declaration;
    const isAssignedAgain = name === this.declaration?.name && !appends && !isLength;
    if (isAssignedAgain) throw new ScanError(`${name} is given a second value`, index);
    if (appends && this.declaration && name !== this.declaration.name)
      throw new ScanError(`this adds to ${name}, but the value before it is ${this.declaration.name}`, index);
    this.endStatement(index, sink);
    if (!isLength) [this.declaration, this.dimensions, this.pending] = [declaration, dimensions, '='];
  }

  /** Something such as a cast, which a value must follow. An array's type may give its size. */
  prefix(index: number, size?: number): void {
    if (this.value && this.pending !== ',')
      throw new ScanError('only a comma can come between two values; expressions are not worked out', index);
    if (size !== undefined && !this.container) this.dimensions = [size];
    this.pending ??= 'prefix';
  }

  /** A value starts. */
  begin(kind: ValueKind, index: number): void {
    const problem = this.problemWithPlace(kind) ?? this.problemWithNeighbour(kind);
    if (problem) throw new ScanError(problem, index);
    if (this.container) this.container.holds = kind;
    this.value = kind;
    this.pending = undefined;
    this.isOnNewLine = this.isAfterBracket = false;
  }

  open(opening: string, index: number, sink: ByteSink, call?: Constructor): void {
    if (opening === '{' && this.language !== 'c' && (this.container || this.language === 'python'))
      throw new ScanError('an array goes in [ ]', index);
    if (this.brackets.length === MOST_NESTED)
      throw new ScanError('the brackets are nested too deeply', index);
    if (call && isArray(this.container)) throw new ScanError('an item of an array must be a number', index);
    if (call || opening !== '(') this.begin(call?.gives ?? 'array', index);
    else if (this.value && !this.pending) throw new ScanError('a value cannot be called', index);
    this.brackets.push({ closing: ')]}'['([{'.indexOf(opening)], call, start: positionOf(sink) });
    if (!call && opening === '(') return void (this.pending ??= 'prefix');
    [this.container, this.value] = [this.brackets.at(-1), undefined];
  }

  close(closing: string, index: number, sink: ByteSink): void {
    const bracket = this.brackets.pop();
    if (bracket?.closing !== closing)
      throw new ScanError(
        bracket ? `expected "${bracket.closing}"` : `this "${closing}" closes nothing`,
        index,
      );
    const isGroup = bracket !== this.container;
    if (this.pending && (isGroup || this.pending !== ',')) throw new ScanError('expected a value', index);
    const depth = this.brackets.filter(isArray).length;
    if (isArray(bracket) && depth > 0) this.fill(this.dimensions.slice(depth), bracket.start, index, sink);
    this.container = this.brackets.findLast((outer) => outer.call || isArray(outer));
    if (!isGroup) this.value = bracket.call?.gives ?? 'array';
    [this.pending, this.isOnNewLine, this.isAfterBracket] = [undefined, false, true];
  }

  comma(index: number): void {
    if (!this.value || this.pending) throw new ScanError('an item is missing before this comma', index);
    if (this.brackets.at(-1) !== this.container)
      throw new ScanError('a comma cannot be within ( ); an array goes in [ ] or { }', index);
    this.pending = ',';
  }

  plus(index: number): void {
    const joins = this.value && DIALECTS[this.language].joins.includes(this.value);
    if (!joins || this.pending || isArray(this.container))
      throw new ScanError('expressions are not worked out; write the value, or use hexv calc', index);
    this.pending = '+';
  }

  endStatement(index: number, sink: ByteSink): void {
    const bracket = this.brackets.at(-1);
    if (bracket)
      throw new ScanError(
        `the ${isArray(bracket) ? 'array' : '"("'} is not closed, so it may be cut short`,
        index,
      );
    if (this.pending && this.pending !== ',') throw new ScanError('expected a value', index);
    this.fill(this.dimensions, this.statementStart, index, sink);
    [this.value, this.pending, this.dimensions] = [undefined, undefined, []];
    this.statementStart = positionOf(sink);
  }

  semicolon(index: number, sink: ByteSink): void {
    if (isArray(this.container)) throw new ScanError('a repeat count is not supported', index);
    this.endStatement(index, sink);
  }

  /** Holds an array to its declared size. C fills the rest with zeros. */
  private fill(dimensions: Declaration['dimensions'], start: number, index: number, sink: ByteSink): void {
    const count = positionOf(sink) - start;
    const row = sizeOf(dimensions.slice(1)) || 1;
    const size = sizeOf(dimensions) ?? Math.ceil(count / row) * row;
    if (size === count) return;
    if (size < count || this.language !== 'c' || size - count > MOST_PADDING || !sink.addZeros)
      throw new ScanError(`the array is declared with ${plural(size, 'byte')}, but has ${count}`, index);
    sink.addZeros(size - count);
  }

  private problemWithPlace(kind: ValueKind): string | undefined {
    const { container, brackets, dimensions } = this;
    if (!container || container.call) {
      if (kind === 'number' && brackets.length > 0) return 'a number is a byte only within [ ] or { }';
      if (this.pending === ',' && (container || isString(kind))) return 'a second argument is not supported';
      if (container?.call?.takes.includes(kind) === false)
        return `this takes an array of numbers, not ${kind === 'text' ? 'text' : 'that'}`;
      if (kind === 'array' && this.declaration?.isPointer && dimensions.length > 0)
        return 'each pointer is more than one byte';
      return isString(kind) && dimensions.length > 1 ? 'an array of strings is not supported' : undefined;
    }
    if (container.holds && container.holds !== kind) return 'the items of an array must all be of one kind';
    if (kind === 'number') return undefined;
    if (kind === 'array') {
      const isTooDeep = dimensions.length > 0 && brackets.filter(isArray).length >= dimensions.length;
      return isTooDeep || brackets.some(({ call }) => call)
        ? 'an item of this array must be a number'
        : undefined;
    }
    // C lets the one string that fills an array stand in braces.
    const isWhole =
      this.language === 'c' && brackets.length === 1 && dimensions.length < 2 && this.pending !== ',';
    return isWhole ? undefined : 'an item of an array must be a number, not a string';
  }

  private problemWithNeighbour(kind: ValueKind): string | undefined {
    const { value, pending } = this;
    if (pending === '=' && this.declaration?.appends && !DIALECTS[this.language].joins.includes(kind))
      return 'expressions are not worked out, and += makes one';
    if (!value || pending === ',') return undefined;
    if (pending === '+') return value === kind ? undefined : `+ cannot join ${value} and ${kind}`;
    if (this.language === 'shell' || (this.brackets.length === 0 && this.isOnNewLine && !this.declaration))
      return undefined;
    // After a value, a bracket would be an index.
    if (value === kind && kind !== 'array' && !this.isAfterBracket) return undefined;
    return isString(value) && isString(kind) && value !== kind
      ? 'bytes and text cannot be joined'
      : 'expected a comma or the end of the value';
  }
}
