import type { Range } from '../../bytes/source.js';
import type { Value } from '../language/values.js';
import type { Field } from '../template/model.js';
import type { Summing } from '../tree/summing.js';
import type { Fault } from './fault.js';
import type { List } from './list.js';
import type { Stream } from './stream.js';
import type { Struct } from './struct.js';

/** The end of a type or an array that has not been read that far. */
export const OPEN = -1;
/** Names that mean something else at the start of an expression. */
const KEYWORDS = new Set(['true', 'false', 'not']);

/** A field that has been read, or an item of one that repeats. It may be dropped and read again: compare paths. */
export class Node {
  value: Value = null;
  /** The type or array that was read here, as against one that a `value` refers to. */
  container: Struct | List | undefined;
  end = OPEN;
  /** Why it could not be read, or not all of it. */
  fault: Fault | undefined;
  /** Its checksum, while that is being worked out. */
  summing: Summing | undefined;
  /** The fault within it that left its end unknown. */
  private innerStop: Fault | undefined;
  private knownPath: string | undefined;
  readonly depth: number;

  constructor(
    /** Undefined for the root. */
    readonly parent: Node | undefined,
    readonly field: Field,
    /** Its place in an array, or -1. */
    readonly index: number,
    /** The stream that it lies in; none if it is worked out. */
    public io: Stream | undefined,
    public start: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The type that it is a field of; for the root, itself. */
  get owner(): Struct {
    return (this.index < 0 ? (this.parent ?? this) : this.parent!.parent!).value as Struct;
  }

  get name(): string {
    return this.index < 0 ? this.field.name : `[${this.index}]`;
  }

  /** An expression that leads to it from the root. */
  get path(): string {
    const { parent } = this;
    if (!parent) return '_root';
    if (this.index >= 0) return (this.knownPath ??= parent.path + this.name);
    const isBare = !parent.parent && !KEYWORDS.has(this.name);
    return (this.knownPath ??= isBare ? this.name : `${parent.path}.${this.name}`);
  }

  get isAbsent(): boolean {
    return this.value === null && !this.fault && this.index < 0;
  }

  /** Where it starts in the file. Undefined if it is worked out, or lies in inflated bytes. */
  get offset(): number | undefined {
    return this.io?.pages.isFile ? this.io.base + Math.floor(this.start) : undefined;
  }

  /** Its bytes in the file. Undefined too while its end is not known. */
  get range(): Range | undefined {
    const from = this.offset;
    if (from === undefined || this.end === OPEN) return undefined;
    return { from, to: this.end === this.start ? from : this.io!.base + Math.ceil(this.end) };
  }

  /** Where its first bytes lie in the file, if it is read from a join. */
  joinedRanges(count: number): Range[] {
    const from = (this.io?.base ?? 0) + Math.floor(this.start);
    return this.io?.pages.content.rangesInFile?.(from, from + count) ?? [];
  }

  /** Where to look for it in the file, even if it has no `offset`. */
  get nearestOffset(): number {
    return this.offset ?? this.joinedRanges(1)[0]?.from ?? this.parent!.nearestOffset;
  }

  private get isInTree(): boolean {
    const { parent } = this;
    const isFolded = parent?.field.isInline && this.index < 0;
    return !this.field.isHidden && !isFolded && (!parent || parent.isInTree);
  }

  fail(fault: Fault): this {
    this.fault = fault;
    if (this.end === OPEN) this.end = this.start;
    if (this.isInTree) fault.shownAt ??= this.path;
    return this;
  }

  /** Reads to its end. Returns the fault, if any, that keeps what follows from being read. */
  finish(): Fault | undefined {
    if (this.end === OPEN) {
      const container = this.container!;
      this.end = container.finish();
      this.innerStop = container.stop;
    }
    return this.fault ?? this.innerStop;
  }
}
