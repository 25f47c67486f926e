/** One step of a regular expression's program. `next` and `other` index the program. */
export type Instruction =
  | { readonly kind: 'byte'; readonly accepts: Uint8Array; readonly next: number }
  /** `next` is preferred to `other`. */
  | { readonly kind: 'split'; readonly next: number; readonly other: number }
  /** It takes no byte, and goes on only where all these conditions hold. */
  | { readonly kind: 'assert'; readonly conditions: number; readonly next: number }
  | { readonly kind: 'match' | 'fail' };

export interface Program {
  readonly instructions: readonly Instruction[];
  readonly start: number;
}

// The conditions, with the values that RE2 gives them.
const [LINE_START, LINE_END, TEXT_START, TEXT_END, WORD_EDGE, NO_WORD_EDGE] = [1, 2, 4, 8, 16, 32];

/** What stands for the byte before the text, and the one after it. */
const NO_BYTE = 256;
const ROW_SIZE = 257;
/** Past this many states the table starts again, so memory stays within 4 MB for any expression. */
const MOST_STATES = 4000;
/** The row of the state with no threads left. */
const DEAD = 0;
const UNKNOWN = -1;
/** A transition out of a place where a match ends is stored as this less its row. */
const AFTER_MATCH = -2;

const isWord = (byte: number): boolean => byte < 0x80 && /\w/.test(String.fromCharCode(byte));

/** A byte that the conditions cannot tell from this one. */
function kindOf(byte: number): number {
  return byte === NO_BYTE || byte === 0x0a ? byte : isWord(byte) ? 0x61 : 0x20;
}

function conditionsBetween(before: number, after: number): number {
  const starts = before === NO_BYTE ? TEXT_START | LINE_START : before === 0x0a ? LINE_START : 0;
  const ends = after === NO_BYTE ? TEXT_END | LINE_END : after === 0x0a ? LINE_END : 0;
  return starts | ends | (isWord(before) === isWord(after) ? NO_WORD_EDGE : WORD_EDGE);
}

interface State {
  /** Where the threads of the program are, the preferred one first. */
  readonly threads: readonly number[];
  readonly before: number;
}

/** Runs a program as a deterministic automaton, at one look-up for each byte. Its table is filled as it is needed. */
export class Automaton {
  private table = new Int32Array(16 * ROW_SIZE);
  private states: State[] = [];
  private readonly rows = new Map<string, number>();
  private readonly startRows = new Int32Array(ROW_SIZE);
  private readonly hasConditions: boolean;
  private readonly visited: Uint8Array;

  /** Unless `isAnchored`, a match may start at any byte, and not only at the first. */
  constructor(
    private readonly program: Program,
    private readonly isAnchored: boolean,
  ) {
    this.hasConditions = program.instructions.some(({ kind }) => kind === 'assert');
    this.visited = new Uint8Array(program.instructions.length);
    this.clear();
  }

  /** The first index, from `from` up to and including `to`, at which a match ends; or -1. */
  firstEnd(bytes: Uint8Array, from: number, to: number): number {
    let row = this.startRow(bytes, from);
    for (let index = from; ; index++) {
      const { table } = this;
      for (let next; index < to && (next = table[row + bytes[index]]) >= 0; index++) row = next;
      row = this.follow(row, index < bytes.length ? bytes[index] : NO_BYTE);
      if (row <= AFTER_MATCH) return index;
      if (index >= to) return -1;
    }
  }

  /** Where the preferred one ends of the matches that start at `from` and end by `to`; or -1. */
  preferredEnd(bytes: Uint8Array, from: number, to: number): number {
    let row = this.startRow(bytes, from);
    let end = -1;
    for (let index = from; index <= to && row !== DEAD; index++) {
      const { table } = this;
      for (let next; index < to && (next = table[row + bytes[index]]) > DEAD; index++) row = next;
      row = this.follow(row, index < bytes.length ? bytes[index] : NO_BYTE);
      if (row > AFTER_MATCH) continue;
      end = index;
      row = AFTER_MATCH - row;
    }
    return end;
  }

  private startRow(bytes: Uint8Array, from: number): number {
    const before = from > 0 ? bytes[from - 1] : NO_BYTE;
    if (this.startRows[before] === UNKNOWN)
      this.startRows[before] = this.rowFor([this.program.start], before);
    return this.startRows[before];
  }

  private follow(row: number, byte: number): number {
    const known = this.table[row + byte];
    if (known !== UNKNOWN) return known;
    const state = this.states[row / ROW_SIZE];
    if (this.states.length >= MOST_STATES) {
      this.clear();
      row = this.rowFor(state.threads, state.before);
    }
    const { threads, matches } = this.advance(state, byte);
    if (!this.isAnchored) threads.push(this.program.start);
    const next = this.rowFor(threads, byte);
    return (this.table[row + byte] = matches ? AFTER_MATCH - next : next);
  }

  /** Runs every thread up to and over a byte. A match ends the threads that are less preferred. */
  private advance({ threads, before }: State, byte: number): { threads: number[]; matches: boolean } {
    const holding = conditionsBetween(before, byte);
    const pending = threads.toReversed();
    const survivors: number[] = [];
    this.visited.fill(0);
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (this.visited[at]) continue;
      this.visited[at] = 1;
      const step = this.program.instructions[at];
      if (step.kind === 'match') return { threads: survivors, matches: true };
      if (step.kind === 'split') pending.push(step.other, step.next);
      else if (step.kind === 'assert' && (step.conditions & ~holding) === 0) pending.push(step.next);
      else if (step.kind === 'byte' && byte !== NO_BYTE && step.accepts[byte]) survivors.push(step.next);
    }
    return { threads: survivors, matches: false };
  }

  private rowFor(threads: readonly number[], lastByte: number): number {
    const before = this.hasConditions && threads.length > 0 ? kindOf(lastByte) : 0;
    const key = String.fromCharCode(before, ...threads);
    let row = this.rows.get(key);
    if (row !== undefined) return row;
    row = (this.states.push({ threads, before }) - 1) * ROW_SIZE;
    this.rows.set(key, row);
    if (row + ROW_SIZE > this.table.length) {
      const larger = new Int32Array(2 * this.table.length);
      larger.set(this.table);
      this.table = larger;
    }
    this.table.fill(UNKNOWN, row, row + ROW_SIZE);
    return row;
  }

  private clear(): void {
    this.states = [];
    this.rows.clear();
    this.startRows.fill(UNKNOWN);
    this.rowFor([], 0);
  }
}
