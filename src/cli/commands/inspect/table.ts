import { styled, type Style } from '../../../grid/style.js';
import { standInFor, type Symbols } from '../../../grid/symbols.js';
import { outputTheme } from '../../io/theme.js';
import { wrapWords } from '../../../support/wrap.js';
import { lengths, normalForms, type ClusterFacts } from '../../../text/facts.js';
import { Kind, type Glyph } from '../../../text/glyph.js';
import { TERMINALS } from '../../../text/terminals/terminals.js';

export interface TableOptions {
  readonly offsetDigits: number;
  readonly symbols: Symbols;
  readonly isColoured: boolean;
  readonly isProbed: boolean;
  readonly terminalWidth: number | undefined;
}

const TEXT_CELLS = 4;
const NARROWEST_NAME = 16;
const theme = outputTheme();

/** `hexv inspect` for people: a row for each cluster, continued for each further code point, then totals. */
export class InspectTable {
  private readonly widthsHeading: string;

  constructor(private readonly options: TableOptions) {
    this.widthsHeading = options.isProbed ? 'cells sum term' : 'cells sum';
  }

  heading(): string {
    const { offsetDigits } = this.options;
    return this.styled(
      `${'offset'.padEnd(offsetDigits)} text ${this.widthsHeading}  bytes    code    gc ea script    name`,
      theme.muted,
    );
  }

  offset(offset: number): string {
    return this.styled(offset.toString(16).padStart(this.options.offsetDigits, '0'), theme.muted);
  }

  /** The lines for a cluster, less the offset that the first begins with. */
  rows(glyph: Glyph, facts: ClusterFacts, measured: number | undefined, verdict: string): string {
    const { offsetDigits, isProbed } = this.options;
    const compared = (width: number | undefined, cells: number): string =>
      width === undefined || width === facts.width
        ? `${width ?? '-'} `.padStart(cells + 1)
        : this.styled(`${width}!`.padStart(cells + 1), theme.warning);
    const widths = `${String(facts.width).padStart(5)} ${compared(facts.summedWidth, 3)}${isProbed ? compared(measured, 4) : ''} `;
    const indent = offsetDigits + TEXT_CELLS + this.widthsHeading.length + 4;

    const lines = facts.codePoints.map(({ hex, codePoint, category, eastAsianWidth, script, name }) => {
      const columns = `${hex.padEnd(8)} ${codePoint.padEnd(7)} ${category} ${eastAsianWidth.padEnd(2)} ${script.padEnd(9)} `;
      return columns + this.wrapped(name, indent + columns.length);
    });
    if (facts.text === null) lines.push(`${facts.hex.padEnd(8)} invalid`);
    const noteIndent = offsetDigits + TEXT_CELLS + 2;
    const noteLine = [this.noteOn(glyph, facts), verdict]
      .filter(Boolean)
      .map((note) => `\n${' '.repeat(noteIndent)}${this.styled(this.wrapped(note, noteIndent), theme.muted)}`)
      .join('');
    return ` ${this.textCell(glyph)} ${widths}${lines.join(`\n${' '.repeat(indent)}`)}${noteLine}`;
  }

  footing(totals: string): string {
    return this.wrapped(totals, 0);
  }

  /** A line for each terminal, with the cells that it gives the whole text. */
  terminalTotals(cells: readonly number[], standard: number): string {
    const row = (name: string, version: string, date: string, width: string): string =>
      `${name.padEnd(17)}${version.padEnd(9)}${date.padEnd(9)}${width}`;
    const rows = TERMINALS.map(({ name, version, date }, index) => {
      const width = String(cells[index]).padStart(5);
      return row(
        name,
        version,
        date,
        cells[index] === standard ? width : this.styled(`${width}!`, theme.warning),
      );
    });
    return [this.styled(row('terminal', 'version', 'measured', 'cells'), theme.muted), ...rows].join('\n');
  }

  /** Ordinary letters need no sentence. */
  private noteOn({ kind, width }: Glyph, facts: ClusterFacts): string {
    const { codePoints, length, utf16Units, reason, name } = facts;
    if (kind === Kind.Invalid) return reason;
    if (kind === Kind.Ascii || kind === Kind.Space) return '';
    const form = facts.nfc && facts.nfd ? '' : ` ${normalForms(facts)}.`;
    if (codePoints.length === 1) return reason + form;
    const library =
      facts.stringWidth === width || facts.width === 0 ? '' : ` string-width gives ${facts.stringWidth}.`;
    return `${name ? `${name}: ` : ''}${reason}${library} ${lengths(length, utf16Units, codePoints.length, facts.width)}.${form}`;
  }

  private textCell({ drawn, ascii, kind, width }: Glyph): string {
    const { symbols, terminalWidth, offsetDigits } = this.options;
    const style = theme.bytes[kind];
    if (ascii !== 0 || drawn === '' || width > TEXT_CELLS || !symbols.unicode) {
      const standIn = symbols[standInFor(kind)];
      return (
        this.styled(ascii === 0 ? standIn : String.fromCharCode(ascii), style) + ' '.repeat(TEXT_CELLS - 1)
      );
    }
    // On a terminal, go to the next column whatever width the cluster was given.
    const padding = terminalWidth ? `\x1b[${offsetDigits + TEXT_CELLS + 2}G` : ' '.repeat(TEXT_CELLS - width);
    return this.styled(drawn, style) + padding;
  }

  private wrapped(text: string, indent: number): string {
    const room = (this.options.terminalWidth ?? 0) - indent;
    return room < NARROWEST_NAME ? text : wrapWords(text, room).join(`\n${' '.repeat(indent)}`);
  }

  private styled(text: string, style: Style): string {
    return this.options.isColoured ? styled(text, style) : text;
  }
}
