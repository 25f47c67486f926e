import { roughSize } from '../../support/units.js';
import { isTerminal, writeAll } from './output.js';

const QUIET_START_MS = 1000;
const INTERVAL_MS = 200;

/** A line of progress on standard error, shown only on a terminal and only for a long job. */
export class ProgressLine {
  private due = Date.now() + QUIET_START_MS;
  private isShown = false;

  /** With `sharesScreen`, the job prints as it goes, so progress shows only if that output goes elsewhere. */
  constructor(private readonly sharesScreen: boolean) {}

  update(done: number, total: number | undefined): void {
    if (Date.now() < this.due) return;
    const isWanted = isTerminal(2) && !(this.sharesScreen && isTerminal(1));
    this.due = isWanted ? Date.now() + INTERVAL_MS : Infinity;
    if (!isWanted) return;
    if (!this.isShown) process.once('exit', this.clear);
    this.isShown = true;
    writeAll(2, `\rhexv: ${total ? `${Math.floor((100 * done) / total)}%` : roughSize(done)}\x1b[K`);
  }

  readonly clear = (): void => {
    if (this.isShown) writeAll(2, '\r\x1b[K');
    this.isShown = false;
    process.off('exit', this.clear);
  };
}
