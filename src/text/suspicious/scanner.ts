import { eastAsianWidthOf } from '../names.js';
import type { Encoding } from '../encoding.js';
import { encodeText } from '../encodings.js';
import { explainInvalid } from '../explain.js';
import { Kind, type Glyph } from '../glyph.js';
import { forEachCluster, type TextWindow } from '../text-window.js';
import type { Finding, Letter } from './finding.js';
import { invisiblesIn, type Invisible } from './invisible.js';
import { lookAlikesIn } from './look-alikes.js';
import { mojibakeIn } from './mojibake.js';

const LINE_ENDS = new Map([
  ['\n', 'LF'],
  ['\r\n', 'CR LF'],
  ['\r', 'CR'],
]);
const LONGEST_WORD = 256;
const IDEOGRAPHIC_SPACE = '\u3000';

/** The first line end in a window, which sets the style that the others should have. */
export function firstLineEnd({ cells, bytes }: TextWindow): string | undefined {
  return cells.slice(0, bytes.length).find((glyph) => glyph && LINE_ENDS.has(glyph.text))?.text;
}

/** Finds what hides or misleads in text that is fed to it in order, in constant memory. */
export class SuspicionScanner {
  private line = 1;
  private column = 1;
  private lastLineEnd: string | undefined;
  /** The clusters since the last ASCII space or line end. Some findings need their neighbours. */
  private word: Letter[] = [];
  private isWordPlain = true;
  /** Whether the line so far has East Asian text, or the line before it had. */
  private wideLine = -1;
  private readonly invisibles = new WeakMap<Glyph, Invisible[]>();

  constructor(
    private readonly encoding: Encoding,
    private readonly report: (finding: Finding) => void,
    private usualLineEnd?: string,
  ) {}

  add(window: TextWindow): void {
    forEachCluster(window, (glyph, from, to) => {
      const offset = window.start + from;
      const length = to - from;
      const { line, column } = this;
      this.column += glyph.kind === Kind.Ascii || glyph.kind === Kind.Invalid ? 1 : [...glyph.text].length;
      if (glyph.kind === Kind.Invalid) {
        this.endWord();
        this.report({
          offset,
          length,
          line,
          column,
          kind: 'invalid',
          name: explainInvalid(window.bytes.subarray(from, to), this.encoding),
        });
      } else if (
        glyph.kind === Kind.Space &&
        (glyph.text === ' ' || glyph.text === '\t' || LINE_ENDS.has(glyph.text))
      ) {
        this.endWord();
        if (LINE_ENDS.has(glyph.text)) this.endLine({ glyph, offset, length, column });
      } else if (glyph.kind !== Kind.Missing) {
        if (
          this.word.length >= LONGEST_WORD &&
          (glyph.kind === Kind.Ascii || this.word.length >= 2 * LONGEST_WORD)
        )
          this.endWord();
        this.word.push({ glyph, offset, length, column });
        this.isWordPlain &&= glyph.kind === Kind.Ascii;
      }
    });
  }

  /** Reports what was waiting on more text. */
  finish(): void {
    this.endWord();
  }

  private endLine({ glyph: { text }, offset, length, column }: Letter): void {
    this.usualLineEnd ??= text;
    // A run of lines in the other style is one finding.
    if (text !== this.usualLineEnd && text !== this.lastLineEnd) {
      const name = `${LINE_ENDS.get(text)}, where the first line has ${LINE_ENDS.get(this.usualLineEnd)}`;
      this.report({ offset, length, line: this.line, column, kind: 'line-end', name });
    }
    this.lastLineEnd = text;
    // As in grep and most editors, a lone CR starts a new line only where all lines end so.
    if (text === '\r' && this.usualLineEnd !== '\r') return;
    this.line++;
    this.column = 1;
  }

  private endWord(): void {
    if (!this.isWordPlain)
      for (const finding of this.findingsIn(this.word).sort((a, b) => a.offset - b.offset))
        this.report(finding);
    this.word.length = 0;
    this.isWordPlain = true;
  }

  private findingsIn(word: readonly Letter[]): Finding[] {
    const { line } = this;
    const findings = [...mojibakeIn(word), ...lookAlikesIn(word)].map(
      ({ index, count, kind, name }): Finding => {
        const [{ offset, column }, last] = [word[index], word[index + count - 1]];
        return { offset, length: last.offset + last.length - offset, line, column, kind, name };
      },
    );
    const mojibake = findings.filter(({ kind }) => kind === 'mojibake');
    if (word.some(({ glyph }) => isEastAsian(glyph))) this.wideLine = line;

    for (const { glyph, offset, column } of word) {
      if (
        glyph.kind === Kind.Ascii ||
        mojibake.some((run) => run.offset <= offset && offset < run.offset + run.length)
      )
        continue;
      if (
        glyph.text === IDEOGRAPHIC_SPACE &&
        (this.wideLine === line || (this.wideLine === line - 1 && column === 1))
      )
        continue;
      let found = this.invisibles.get(glyph);
      if (!found) this.invisibles.set(glyph, (found = invisiblesIn(glyph.text)));
      for (const { index, count, kind, name } of found) {
        if (kind === 'bom' && offset === 0) continue;
        const bytesOf = (from: number, to: number): number =>
          encodeText([...glyph.text].slice(from, to).join(''), this.encoding).length;
        findings.push({
          offset: offset + bytesOf(0, index),
          length: bytesOf(index, index + count),
          line,
          column: column + index,
          kind,
          name,
        });
      }
    }
    return findings;
  }
}

/** Among such text the ideographic space is the ordinary one. */
function isEastAsian({ text, width }: Glyph): boolean {
  return (
    width === 2 && text > IDEOGRAPHIC_SPACE && text.length === 1 && 'WF'.includes(eastAsianWidthOf(text))
  );
}
