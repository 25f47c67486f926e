import { Keyboard } from './keyboard.js';

// Alternate screen, no cursor, no autowrap, no bidi reordering, bracketed paste; and the reverse.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[8l\x1b[?2004h';
const LEAVE = '\x1b[?2026l\x1b[m\x1b[?2004l\x1b[8h\x1b[?7h\x1b[?25h\x1b[?1049l';
// Another program may have left the UTF-8 form of mouse reports on, which cannot be told from the old form.
const MOUSE_ON = '\x1b[?1005l\x1b[?1002h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1002l';

/** Takes over the whole terminal, and gives it back as it was. */
export class FullScreen {
  readonly keyboard = new Keyboard();
  private isEntered = false;
  private hasMouse = false;

  get size(): { columns: number; rows: number } {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  write(output: Uint8Array | string): void {
    // A copy, because the write may finish after the caller has reused its buffer.
    if (output.length > 0) process.stdout.write(Buffer.from(output));
  }

  enter(): void {
    // While hexv was stopped, the shell may have changed the mode without Node knowing.
    this.keyboard.setRaw(false);
    this.keyboard.setRaw(true);
    // Entering twice would save the alternate screen's cursor over the shell's.
    if (!this.isEntered) this.write(ENTER);
    this.isEntered = true;
  }

  leave(): void {
    if (!this.isEntered) return;
    this.setMouse(false);
    this.isEntered = false;
    this.write(LEAVE);
    this.keyboard.setRaw(false);
  }

  setMouse(isOn: boolean): void {
    if (isOn !== this.hasMouse) this.write(isOn ? MOUSE_ON : MOUSE_OFF);
    this.hasMouse = isOn;
  }
}
