import { isUtf8Locale } from '../../grid/symbols.js';
import { HexvError } from '../../support/errors.js';
import { dieOf } from '../../support/platform/process.js';
import { openTerminal } from '../../support/platform/terminal.js';
import { Keyboard } from '../../terminal/keyboard.js';
import { probeWidths } from '../../terminal/probe.js';
import { writeAll } from './output.js';
import { warn } from './report.js';

const MAX_REMEMBERED = 50_000;

/** Measures clusters on the controlling terminal, wherever the command's input and output go. */
export class ShellProbe {
  readonly widths = new Map<string, number>();
  private readonly fd: number;
  private isMute = false;
  private typed = '';

  constructor() {
    const fd = openTerminal('screen');
    if (fd === undefined) throw new HexvError('--probe needs a terminal to measure');
    if (!isUtf8Locale()) throw new HexvError('--probe needs a UTF-8 locale');
    this.fd = fd;
  }

  async measure(clusters: Iterable<string>): Promise<void> {
    if (this.widths.size > MAX_REMEMBERED) this.widths.clear();
    const unknown = [...clusters].filter((cluster) => !this.widths.has(cluster));
    if (this.isMute || unknown.length === 0) return;

    let isInterrupted = false;
    const keyboard = new Keyboard(true);
    keyboard.setRaw(true);
    keyboard.listen((inputs) => {
      for (const input of inputs) {
        if (input.type !== 'key') continue;
        isInterrupted ||= input.name === 'Ctrl-C';
        this.typed += [...input.name].length === 1 ? input.name : `<${input.name}>`;
      }
    });
    const measured = await probeWidths(keyboard, (text) => writeAll(this.fd, text), unknown).finally(() =>
      keyboard.close(),
    );
    if (isInterrupted) dieOf('SIGINT');
    for (const [cluster, width] of measured ?? []) this.widths.set(cluster, width);
    this.isMute = !measured;
    if (this.isMute) warn('the terminal did not answer, so its widths are not known');
  }

  /** A program cannot put keys back for the shell, so those that came among the answers are shown. */
  finish(): void {
    if (this.typed !== '') warn(`typed while the terminal was being measured: ${this.typed}`);
  }
}
