import { asBuffer } from '../../bytes/source.js';
import { utf8, type Encoding } from '../encoding.js';
import { explainInvalid } from '../explain.js';
import { labelledName } from '../names.js';
import { TextContext, type TextOrigin } from './context.js';
import { characterAt, type Finding, type FindingKind, type Suspect } from './finding.js';
import { readPassage, suspectsIn, type DecodedPassage } from './passage.js';
import { skipCrLfLines, skipLfLines } from './plain-lines.js';
import { perCharacter } from './twins.js';

export interface ScanOptions extends TextOrigin {
  readonly encoding: Encoding;
  /** Lists each character by itself, and those too that are ordinary where they stand. */
  readonly isExhaustive?: boolean;
  /** Kinds of finding, and characters, that are not to be reported or repaired. */
  readonly ignored?: ReadonlySet<string>;
  /** The offset of the first byte. */
  readonly start?: number;
  /** The line end of the file's first line, if the scan starts after it. */
  readonly usualLineEnd?: string;
  /** Turns the fast path off, for the tests to compare the two. */
  readonly readsEveryLine?: boolean;
}

const LINE_ENDS: Record<string, string> = { '\n': 'LF', '\r\n': 'CR LF', '\r': 'CR' };
const NOT_PLAIN = /[^\t -~]/;
/** Kinds whose neighbours of the same kind are reported apart. */
const SINGLE_KINDS: readonly FindingKind[] = ['mojibake', 'punctuation', 'look-alike'];

const nameOf = perCharacter(labelledName);

/** A suspect that stands for `count` in a row. */
type Group = Suspect & { readonly count?: number };

function grouped(suspects: readonly Suspect[]): Group[] {
  const groups: Group[] = [];
  for (const suspect of suspects) {
    const last = groups.at(-1);
    const continues =
      last?.to === suspect.from && last.kind === suspect.kind && !SINGLE_KINDS.includes(last.kind);
    if (!continues || (last.fix === undefined) !== (suspect.fix === undefined)) groups.push(suspect);
    else {
      const fix = last.fix === undefined ? undefined : last.fix + suspect.fix;
      groups[groups.length - 1] = { ...last, to: suspect.to, fix, count: (last.count ?? 1) + 1 };
    }
  }
  return groups;
}

function codePointsIn(text: string, from: number, to: number): number {
  let count = 0;
  for (let index = from; index < to; index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1) count++;
  return count;
}

/** Finds what hides or misleads in bytes that are fed to it in order, in constant memory. */
export class SuspicionScanner {
  private line = 1;
  private column = 1;
  private usualLineEnd: string | undefined;
  private lastLineEnd: string | undefined;
  private followsCut = false;
  private hasBegun = false;
  /** The start of a passage whose end has not arrived, and its offset. */
  private pending: Buffer = Buffer.alloc(0);
  private offset: number;
  private readonly context: TextContext;

  constructor(
    private readonly options: ScanOptions,
    private readonly report: (finding: Finding) => void,
  ) {
    this.offset = options.start ?? 0;
    this.usualLineEnd = options.usualLineEnd;
    this.context = new TextContext(options);
  }

  /** Takes the next bytes. `isLast` says that no more will come. */
  add(block: Uint8Array, isLast = false): void {
    const bytes = this.pending.length > 0 ? Buffer.concat([this.pending, block]) : asBuffer(block);
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let index = 0;
    while ((index = this.skipPlainLines(bytes, words, index)) < bytes.length) {
      const passage = readPassage(bytes, index, this.options.encoding, isLast);
      if (!passage) break;
      this.check(bytes, passage);
      index = passage.next;
    }
    if (isLast) return;
    this.context.catchUp();
    this.pending = Buffer.from(bytes.subarray(index));
    this.offset += index;
  }

  /** Reports what was waiting on more text. */
  finish(): void {
    this.add(new Uint8Array(0), true);
  }

  private skipPlainLines(bytes: Buffer, words: DataView, from: number): number {
    const { encoding, readsEveryLine } = this.options;
    const { lastLineEnd } = this;
    if (readsEveryLine || !encoding.keepsAscii || this.column > 1) return from;
    if (lastLineEnd !== '\n' && lastLineEnd !== '\r\n') return from;
    const { to, count } = lastLineEnd === '\n' ? skipLfLines(bytes, words, from) : skipCrLfLines(bytes, from);
    if (count > 0) this.context.skip(bytes.subarray(from, to));
    this.line += count;
    return to;
  }

  private check(bytes: Buffer, passage: DecodedPassage): void {
    const { text, starts, lineEnd } = passage;
    if (!this.hasBegun) this.context.begin(text);
    this.hasBegun = true;
    let counted = 0;
    if (NOT_PLAIN.test(text)) {
      const suspects = this.context.visit(text, lineEnd, this.offset + starts[0] === 0, suspectsIn);
      for (const group of this.wanted(suspects, passage)) {
        this.column += codePointsIn(text, counted, group.from);
        counted = group.from;
        this.report(this.findingOf(group, bytes, passage));
      }
    } else this.context.skip(text + lineEnd);
    this.column += codePointsIn(text, counted, text.length);
    this.followsCut = passage.isCut === true;
    if (lineEnd) this.endLine(lineEnd, this.offset + starts[text.length], passage.next - starts[text.length]);
  }

  /** Drops the suspects that are not to be reported, and the repairs that cannot safely be made. */
  private wanted(suspects: Suspect[], { text, isCut }: DecodedPassage): Group[] {
    if (suspects.length === 0) return suspects;
    const { ignored, isExhaustive, encoding } = this.options;
    const isIgnored = ({ kind, from, to }: Suspect): boolean =>
      ignored !== undefined &&
      (ignored.has(kind) || [...text.slice(from, to)].every((character) => ignored.has(character)));
    const isSafe = ({ fix = '', kind, partner, isOrdinary }: Suspect): boolean =>
      !isOrdinary &&
      !(partner !== undefined && ignored?.has(text[partner])) &&
      // A cut may fall within a token, which would mislead the lexer.
      !(kind === 'punctuation' && (isCut || this.followsCut)) &&
      (encoding === utf8 || [...fix].every((character) => encoding.encode(character.codePointAt(0) ?? 0)));
    const kept = suspects
      .filter((suspect) => (isExhaustive || !suspect.isOrdinary) && !isIgnored(suspect))
      .map((suspect) =>
        suspect.fix === undefined || isSafe(suspect) ? suspect : { ...suspect, fix: undefined },
      );
    return isExhaustive ? kept : grouped(kept);
  }

  private findingOf(group: Group, bytes: Buffer, { text, starts }: DecodedPassage): Finding {
    const { from, to, kind, fix, partner, count = 1 } = group;
    const first =
      kind === 'invalid'
        ? explainInvalid(bytes.subarray(starts[from], starts[from + 1]), this.options.encoding)
        : nameOf(characterAt(text, from));
    return {
      offset: this.offset + starts[from],
      length: starts[to] - starts[from],
      line: this.line,
      column: this.column,
      kind,
      name: group.name ?? (count > 1 ? `${first} (and ${count - 1} more)` : first),
      fix,
      partner: partner === undefined ? undefined : this.offset + starts[partner],
    };
  }

  private endLine(lineEnd: string, offset: number, length: number): void {
    const usual = (this.usualLineEnd ??= lineEnd);
    // A run of lines in the other style is one finding.
    if (lineEnd !== usual && lineEnd !== this.lastLineEnd && !this.options.ignored?.has('line-end')) {
      const name = `${LINE_ENDS[lineEnd]}, where the first line has ${LINE_ENDS[usual]}`;
      this.report({ offset, length, line: this.line, column: this.column, kind: 'line-end', name });
    }
    this.lastLineEnd = lineEnd;
    // As in grep and most editors, a lone CR starts a new line only where all lines end so.
    if (lineEnd === '\r' && usual !== '\r') this.column++;
    else [this.line, this.column] = [this.line + 1, 1];
  }
}
