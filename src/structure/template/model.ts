// A template, once it has been read and checked.
import type { Algorithm } from '../../analysis/checksums/algorithm.js';
import type { Expression } from '../language/compile.js';
import type { Enum } from '../language/values.js';
import type { Needle } from '../reader/stream.js';
import type { Codec } from '../reader/text.js';
import type { Entry } from './entry.js';

export interface Switch<Result> {
  readonly on: Expression;
  readonly cases: readonly { readonly key: Expression; readonly result: Result }[];
  readonly otherwise: Result | undefined;
}

export interface IntegerType {
  readonly kind: 'integer' | 'float';
  readonly size: number;
  readonly isSigned: boolean;
  /** Undefined where the file decides. */
  readonly isLittle: boolean | undefined;
}

export type DataType =
  | IntegerType
  | { readonly kind: 'bits'; readonly count: number; readonly isLittle: boolean }
  | { readonly kind: 'bytes' }
  | { readonly kind: 'text'; readonly codec: Codec; readonly isTerminated: boolean }
  | { readonly kind: 'text-number' | 'varying'; readonly form: string }
  | { readonly kind: 'struct'; readonly type: Type; readonly args: readonly Expression[] };

/** A rule of `valid` or `-hexv-assert`. */
export interface Rule {
  readonly that: Expression;
  readonly otherwise: string;
  /** Whether `otherwise` follows "the value is not allowed". */
  readonly isOfValue: boolean;
  /** Each comparison of an `any-of`, so that a mistake in one gets its own line. */
  readonly parts?: readonly Expression[];
}

/** Some bytes that a checksum or a length covers. */
export type Piece = { readonly condition?: Expression } & (
  | { readonly kind: 'field' | 'content'; readonly path: Expression }
  | {
      readonly kind: 'range';
      readonly from: Expression;
      readonly to?: Expression;
      readonly size?: Expression;
      readonly io?: Expression;
    }
  | { readonly kind: 'number'; readonly type: IntegerType; readonly value: Expression }
  | {
      readonly kind: 'each';
      readonly path: Expression;
      readonly over: readonly Piece[];
      /** The item after which to begin. */
      readonly after?: Expression;
      /** Holds in the first item that is left out. */
      readonly until?: Expression;
    }
);

/** What a field must hold: a checksum or, with no `over`, just a value. */
export interface Check {
  readonly condition?: Expression;
  readonly algorithm?: Algorithm | 'length';
  readonly over: readonly Piece[];
  /** What the field's own bytes count as. */
  readonly own: number;
  readonly zero: readonly Expression[];
  /** An edit carries the value over, but a file in which it differs is sound. */
  readonly isLoose?: boolean;
  readonly value?: Expression;
}

export class Field {
  role: 'param' | 'seq' | 'instance' = 'seq';
  /** Its place among all the fields of its type: parameters, then `seq`, then instances. */
  slot = 0;
  doc: string | undefined;
  condition: Expression | undefined;
  value: Expression | undefined;
  pos: Expression | undefined;
  io: Expression | undefined;
  /** The pieces that make up its bytes, in place of a position and a size. */
  join: readonly Piece[] | undefined;
  /** Undefined for a switch. */
  type: DataType | undefined;
  choice: Switch<DataType> | undefined;
  enum: Enum | undefined;
  parent: Expression | false | undefined;

  size: Expression | undefined;
  isToEnd = false;
  until: Needle | 'end-of-deflate' | undefined;
  terminator: Buffer | undefined;
  includes = false;
  consumes = true;
  mustTerminate = true;
  padRight: number | undefined;
  process: { readonly name: string; readonly argument?: Expression } | undefined;
  contents: Buffer | undefined;
  /** Bits that follow bits of the other order start on a new byte. */
  isAligned = false;

  repeat: 'eos' | 'expr' | 'until' | undefined;
  /** The count, or the condition that ends the array. */
  repeatBy: Expression | undefined;
  /** Run in an item, it gives the position of the one after it, which may be anywhere in the stream. */
  next: Expression | undefined;

  rules: Rule[] = [];
  mustBeInEnum = false;
  checks: Check[] = [];
  /** What a check says of it, and when, without counting that as a problem. */
  warnings: readonly { readonly condition: Expression; readonly text: string }[] = [];
  format: string | undefined;
  flags: Enum | undefined;
  summary: Expression | undefined;
  isHidden = false;
  isInline = false;
  pointer: Expression | undefined;
  length: Piece | undefined;
  padding: number | undefined;
  fixed: string | undefined;
  /** It may be moved to the end of its stream, to a multiple of this. */
  movable: number | undefined;

  constructor(
    readonly name: string,
    readonly owner: Type,
    readonly entry: Entry,
  ) {}

  /** Every type that it may have. */
  get types(): DataType[] {
    if (!this.choice) return this.type ? [this.type] : [];
    const { cases, otherwise } = this.choice;
    return [...cases.map(({ result }) => result), ...(otherwise ? [otherwise] : [])];
  }

  /** Whether its end is known without reading what is in it. */
  get isBounded(): boolean {
    return (
      this.size !== undefined || this.isToEnd || this.until !== undefined || this.terminator !== undefined
    );
  }
}

export class Type {
  /** The outermost type of its file. */
  readonly top: Type;
  readonly types = new Map<string, Type>();
  readonly enums = new Map<string, Enum>();
  readonly imports: Type[] = [];
  readonly fields = new Map<string, Field>();
  readonly params: Field[] = [];
  readonly seq: Field[] = [];
  readonly instances: Field[] = [];
  /** The fields that the tree may show. */
  shown: Field[] = [];
  /** Whether it is little-endian. With `inherited`, the type that holds it says. */
  endian: boolean | Switch<boolean> | 'inherited' | undefined;
  /** Whether an instance asks for the position, and so must wait for `seq`. */
  usesPosition = false;
  rules: Rule[] = [];
  summary: Expression | undefined;
  fixed: string | undefined;

  constructor(
    readonly name: string,
    readonly outer: Type | undefined,
    readonly entry: Entry,
  ) {
    this.top = outer?.top ?? this;
  }
}
