import { isUtf8 } from 'node:buffer';
import type { InputEvent } from '../editor/input.js';
import { utf8Length } from '../text/encoding.js';

/** What a terminal sends: input, or its answer to a request for the cursor's position. */
export type TerminalEvent =
  InputEvent | { readonly type: 'cursor-report'; readonly row: number; readonly column: number };

const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

const CONTROL_KEYS: Record<string, string> = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\t': 'Tab',
  '\x1b': 'Esc',
  '\x7f': 'Backspace',
  '\b': 'Backspace',
};
const LETTER_KEYS: Record<string, string> = {
  A: 'Up',
  B: 'Down',
  C: 'Right',
  D: 'Left',
  H: 'Home',
  F: 'End',
  P: 'F1',
  Q: 'F2',
  R: 'F3',
  S: 'F4',
  Z: 'Shift-Tab',
};
const NUMBERED_KEYS: Record<number, string> = {
  1: 'Home',
  2: 'Insert',
  3: 'Delete',
  4: 'End',
  5: 'PageUp',
  6: 'PageDown',
  7: 'Home',
  8: 'End',
  11: 'F1',
  12: 'F2',
  13: 'F3',
  14: 'F4',
  15: 'F5',
  17: 'F6',
  18: 'F7',
  19: 'F8',
  20: 'F9',
  21: 'F10',
  23: 'F11',
  24: 'F12',
};

/** The Linux console's function keys, any CSI sequence, and the keys that come as SS3. */
const SEQUENCE = /\x1b(?:\[\[([A-E])|\[(?!\[)([0-?]*)[ -/]*([@-~])|O([A-DFHMP-S]))/y;
const UNFINISHED_SEQUENCE = /\x1b(?:\[\[|\[[0-?]{0,40}[ -/]{0,4}|O)?$/y;

function key(name: string): InputEvent {
  return { type: 'key', name };
}

function decodeMouse(parameters: string, final: string): InputEvent | undefined {
  const [code, column, row] = parameters.slice(1).split(';').map(Number);
  // The bits of Shift, Alt and Ctrl are of no account.
  const button = code & ~28;
  const action = (
    { 0: final === 'M' ? 'press' : undefined, 32: 'drag', 64: 'wheel-up', 65: 'wheel-down' } as const
  )[button];
  return action && column > 0 && row > 0 ? { type: 'mouse', action, x: column - 1, y: row - 1 } : undefined;
}

function decodeSequence([, consoleKey, parameters, final, ss3]: RegExpExecArray): TerminalEvent | undefined {
  if (consoleKey) return key(`F${consoleKey.charCodeAt(0) - 64}`);
  if (ss3) return key(ss3 === 'M' ? 'Enter' : LETTER_KEYS[ss3]);
  if (parameters.startsWith('<')) return decodeMouse(parameters, final);
  const [first, second = 1] = parameters.split(';').map(Number);
  // F3 with a modifier has the same form, and gives way.
  if (final === 'R' && parameters.includes(';')) return { type: 'cursor-report', row: first, column: second };
  const name = final === '~' ? NUMBERED_KEYS[first] : LETTER_KEYS[final];
  const held = second - 1;
  return name
    ? key(`${held & 4 ? 'Ctrl-' : ''}${held & 2 ? 'Alt-' : ''}${held & 1 ? 'Shift-' : ''}${name}`)
    : undefined;
}

/** Splits what a terminal sends into events, however it is cut into reads. */
export class KeyDecoder {
  /** Bytes not yet decoded, one character each. */
  private pending = '';
  private pasted: string[] | undefined;

  /** Whether the input so far stops short, as a lone Esc does. `flush` settles it if no more comes. */
  get isWaiting(): boolean {
    return this.pending !== '' && !this.pasted;
  }

  push(bytes: Buffer): TerminalEvent[] {
    this.pending += bytes.toString('latin1');
    return this.decode(false);
  }

  flush(): TerminalEvent[] {
    return this.decode(true);
  }

  private decode(isFinal: boolean): TerminalEvent[] {
    const events: TerminalEvent[] = [];
    let index = 0;
    while (index < this.pending.length) {
      const next = this.pasted
        ? this.takePaste(this.pasted, index, events)
        : this.takeKey(index, isFinal, events);
      if (next === index) break;
      index = next;
    }
    this.pending = this.pending.slice(index);
    return events;
  }

  private takePaste(parts: string[], index: number, events: TerminalEvent[]): number {
    const end = this.pending.indexOf(PASTE_END, index);
    // The last few bytes may be the first part of the end marker.
    const to = end === -1 ? Math.max(index, this.pending.length - PASTE_END.length) : end;
    parts.push(this.pending.slice(index, to));
    if (end === -1) return to;
    events.push({ type: 'paste', bytes: Buffer.from(parts.join(''), 'latin1') });
    this.pasted = undefined;
    return end + PASTE_END.length;
  }

  private takeKey(index: number, isFinal: boolean, events: TerminalEvent[]): number {
    const { pending } = this;
    const code = pending.charCodeAt(index);
    if (code === 0x1b) {
      SEQUENCE.lastIndex = UNFINISHED_SEQUENCE.lastIndex = index;
      const match = SEQUENCE.exec(pending);
      if (match?.[0] === PASTE_START) this.pasted = [];
      const event = match && decodeSequence(match);
      if (event) events.push(event);
      if (match) return index + match[0].length;
      if (!isFinal && UNFINISHED_SEQUENCE.test(pending)) return index;
    }
    if (code < 0x20 || code === 0x7f) {
      events.push(key(CONTROL_KEYS[pending[index]] ?? `Ctrl-${String.fromCharCode(code + 64)}`));
      return index + 1;
    }

    const bytes = Buffer.from(pending.slice(index, index + utf8Length(code)), 'latin1');
    if (bytes.length < utf8Length(code) && !isFinal) return index;
    const isText = isUtf8(bytes);
    events.push(key(isText ? bytes.toString() : 'Unknown'));
    return index + (isText ? bytes.length : 1);
  }
}
