import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

// The graphemes add-on misreads its own tables from a pooled Buffer.
const { poolSize } = Buffer;
Buffer.poolSize = 0;
const { UnicodeGraphemesAddon } = require('@xterm/addon-unicode-graphemes');
Buffer.poolSize = poolSize;
const { Unicode11Addon } = require('@xterm/addon-unicode11');
const { Terminal } = require('@xterm/headless') as typeof import('@xterm/headless');

/** Three terminals that disagree about widths. */
export const FLAVOURS = ['bare', 'unicode11', 'graphemes'] as const;
export type Flavour = (typeof FLAVOURS)[number];

export class Emulator {
  readonly terminal;

  constructor(columns: number, rows: number, flavour: Flavour = 'graphemes') {
    this.terminal = new Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
    if (flavour === 'graphemes') this.terminal.loadAddon(new UnicodeGraphemesAddon());
    if (flavour === 'unicode11') {
      this.terminal.loadAddon(new Unicode11Addon());
      this.terminal.unicode.activeVersion = '11';
    }
  }

  feed(data: string | Uint8Array) {
    return new Promise<void>((resolve) => this.terminal.write(data, resolve));
  }

  private row(y: number) {
    const { active } = this.terminal.buffer;
    return active.getLine(active.baseY + y)!;
  }

  line(y: number) {
    return this.row(y < 0 ? this.terminal.rows + y : y)
      .translateToString(true, 0, this.terminal.cols)
      .trimEnd();
  }

  get lines() {
    return Array.from({ length: this.terminal.rows }, (_, y) => this.line(y));
  }

  get text() {
    return this.lines.join('\n');
  }

  cell(x: number, y: number) {
    return this.row(y).getCell(x)!;
  }

  cells(y: number) {
    return Array.from({ length: this.terminal.cols }, (_, x) => this.cell(x, y));
  }

  /** The columns of a row that hold a character. */
  columnsOf(character: string, y: number) {
    return this.cells(y).flatMap((cell, x) => (cell.getChars() === character ? [x] : []));
  }

  /** The characters of a row that have a background from the palette. */
  textOn(colour: number, y: number) {
    return this.textWhere(y, (cell) => cell.isBgPalette() && cell.getBgColor() === colour);
  }

  /** The characters of a row whose cells pass a test. */
  textWhere(y: number, test: (cell: ReturnType<Emulator['cell']>) => unknown) {
    return this.cells(y)
      .filter(test)
      .map((cell) => cell.getChars())
      .join('');
  }
}
