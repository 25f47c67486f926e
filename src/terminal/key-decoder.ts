import { isUtf8 } from 'node:buffer';
import { utf8Length } from '../text/encoding.js';
import {
  consoleEvent,
  csiEvent,
  key,
  mouseEvent,
  ss3Event,
  UNKNOWN_KEY,
  type TerminalEvent,
} from './sequences.js';

const ESC = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** How long a lone Esc waits to see whether it begins a sequence. */
const ESCAPE_TIMEOUT_MS = 40;
/** How long anything else that could be either a key or the start of a sequence waits. */
const DOUBT_TIMEOUT_MS = 400;
/** A paste or a string that is silent for this long has lost its end. */
const SILENCE_MS = 1000;
/** No burst of keys is this long, so after a broken-off paste it is more of the paste. */
const LONGEST_BURST = 64;

const CONTROL_KEYS: Record<string, string> = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\t': 'Tab',
  '\x1b': 'Esc',
  '\x7f': 'Backspace',
  '\b': 'Backspace',
};

// What follows ESC in each kind of sequence. The last group is missing if the sequence stops short.
const OLD_MOUSE = /\[M(?:([^\x1b]{3})|[^\x1b]*)/y;
const CONSOLE_KEY = /\[\[([ -~])?/y;
/** rxvt ends a key with `$`, which anywhere else is an intermediate byte. */
const CSI = /\[(\d+(?=\$)|[ -?]*)([@-~$])?/y;
const SS3 = /O([\d;]*)([ -~])?/y;
/** OSC, DCS, APC, PM and SOS. Ctrl-C, CAN and SUB break one off, and so does a new sequence. */
const STRING = /[\]P_^X][^\x1b\x07\x03\x18\x1a]*(?:(\x1b\\|[\x07\x03\x18\x1a]|(?=\x1b[^]))|\x1b|)/y;

/** How a sequence goes on after its ESC. People do not type these within one read. */
const SEQUENCE_START =
  /^(?:\[[\d;-Z^-~]|\[\[[A-E]|O[\dA-Za-z]|\]\d|P[\d>!+$=|]|[_^X][^]|[\]P][^]*(?:\x07|\x1b\\))/;
const INTRODUCER = /^(?:\[\[?|[O\]P_^X])$/;
const OPEN_STRING = /^[\]P][^\x1b]*\x1b?$/;

/**
 * Splits what a terminal sends into events, however it is cut into reads. No part of a sequence ever
 * becomes a key. The one exception cannot be told apart: Alt and a key, with a pause between the two bytes.
 */
export class KeyDecoder {
  /** Bytes not yet decoded, one character each. */
  private pending = '';
  private pasted: string[] | undefined;
  /** The start of a sequence that a silence broke off. Its rest is still recognised if that comes next. */
  private brokenOff = '';
  private brokenOffAt = 0;
  /** Whether the byte before the next one was a plain key or a paste, in the same read. */
  private followsKey = false;
  private events: TerminalEvent[] = [];

  /** After how many milliseconds of silence `expire` is due; undefined if nothing waits for that. */
  get timeout(): number | undefined {
    if (this.pasted) return SILENCE_MS;
    if (this.pending === '') return undefined;
    if (this.pending === ESC) return ESCAPE_TIMEOUT_MS;
    if (this.brokenOff || this.pending.length <= 2) return DOUBT_TIMEOUT_MS;
    // Only a terminal sends this much of a CSI or SS3 sequence, so its rest is awaited for ever.
    return /^\x1b[[O]/.test(this.pending) ? undefined : SILENCE_MS;
  }

  push(bytes: Buffer): TerminalEvent[] {
    this.pending += bytes.toString('latin1');
    this.followsKey = false;
    if (this.brokenOff && this.awaitsRest()) return [];
    return this.decode(false);
  }

  /** Settles what was waiting for more. */
  expire(): TerminalEvent[] {
    this.brokenOff = '';
    this.brokenOffAt = performance.now();
    return this.decode(true);
  }

  /** Joins a broken-off sequence to its rest, or forgets it. Returns true while it is too early to say. */
  private awaitsRest(): boolean {
    const { brokenOff, pending } = this;
    let continues: boolean;
    if (brokenOff.startsWith(PASTE_START)) {
      const text = brokenOff.slice(PASTE_START.length) + pending;
      const [end, start] = [text.indexOf(PASTE_END), pending.indexOf(PASTE_START)];
      continues = start === -1 ? end !== -1 || pending.length > LONGEST_BURST : end !== -1 && end < start;
      if (!continues && start === -1 && (pending.length > 1 || PASTE_END.startsWith(text))) return true;
    } else if (brokenOff.length > 2) {
      continues = /^[^\x1b]*(\x07|\x1b\\)/.test(brokenOff.slice(1) + pending);
      if (!continues && pending.length > 1 && /^[^\x1b]*\x1b?$/.test(pending)) return true;
    } else {
      const rest = brokenOff.slice(1) + pending;
      continues = SEQUENCE_START.test(rest);
      // Long after an Esc, a lone bracket or letter is a key, and should not be kept waiting.
      const isRecent = performance.now() - this.brokenOffAt < SILENCE_MS;
      if (!continues && isRecent && (INTRODUCER.test(rest) || OPEN_STRING.test(rest))) return true;
    }
    if (continues) this.pending = brokenOff + pending;
    this.brokenOff = '';
    return false;
  }

  private decode(isFinal: boolean): TerminalEvent[] {
    let index = 0;
    while (index < this.pending.length || (this.pasted && isFinal)) {
      const wasPasting = this.pasted !== undefined;
      const next = this.pasted ? this.takePaste(this.pasted, index, isFinal) : this.takeEvent(index, isFinal);
      if (next === index && wasPasting === (this.pasted !== undefined)) break;
      index = next;
    }
    this.pending = this.pending.slice(index);
    const { events } = this;
    this.events = [];
    return events;
  }

  private takePaste(parts: string[], index: number, isFinal: boolean): number {
    const { pending } = this;
    const end = pending.indexOf(PASTE_END, index);
    const lastEscape = pending.lastIndexOf(ESC);
    const mayEnd = lastEscape >= index && PASTE_END.startsWith(pending.slice(lastEscape));
    const to = end !== -1 ? end : mayEnd ? lastEscape : pending.length;
    parts.push(pending.slice(index, to));
    if (end === -1 && !isFinal) return to;
    const bytes = Buffer.from(parts.join(''), 'latin1');
    if (bytes.length > 0) this.events.push({ type: 'paste', bytes, isCutShort: end === -1 });
    this.pasted = undefined;
    this.followsKey = true;
    if (end !== -1) return end + PASTE_END.length;
    this.brokenOff = PASTE_START + pending.slice(to);
    return pending.length;
  }

  /** Returns the index after the event, or `index` itself if more bytes are needed. */
  private takeEvent(index: number, isFinal: boolean): number {
    const code = this.pending.charCodeAt(index);
    if (code >= 0x80 && code < 0xa0) this.widenControl(index);
    if (this.pending[index] === ESC) return this.takeEscape(index, isFinal);
    const found = this.keyAt(index, isFinal);
    if (!found) return index;
    this.events.push(key(found.name));
    this.followsKey = true;
    return found.end;
  }

  /** An eight-bit CSI, SS3 or start of a string is read as its usual form of two bytes. */
  private widenControl(index: number): void {
    const { pending } = this;
    const introducer = String.fromCharCode(pending.charCodeAt(index) - 0x40);
    if (!INTRODUCER.test(introducer)) return;
    this.pending =
      pending.slice(0, index) + ESC + introducer + pending.slice(index + 1).replace('\x9c', '\x07');
  }

  private keyAt(index: number, isFinal: boolean): { name: string; end: number } | undefined {
    const { pending } = this;
    const code = pending.charCodeAt(index);
    if (code < 0x20 || code === 0x7f)
      return {
        name: CONTROL_KEYS[pending[index]] ?? `Ctrl-${String.fromCharCode(code + 64)}`,
        end: index + 1,
      };
    const bytes = Buffer.from(pending.slice(index, index + utf8Length(code)), 'latin1');
    if (isUtf8(bytes)) return { name: bytes.toString(), end: index + bytes.length };
    // The bytes that belong to a broken character go with it, or one could pass for an eight-bit control.
    const length = bytes.findIndex((byte, i) => i > 0 && (byte & 0xc0) !== 0x80);
    if (length === -1 && bytes.length < utf8Length(code) && !isFinal) return undefined;
    return { name: 'Unknown', end: index + (length === -1 ? bytes.length : length) };
  }

  private takeEscape(index: number, isFinal: boolean): number {
    const { pending } = this;
    const next = pending[index + 1];
    if (next === undefined && !isFinal) return index;
    if (next === undefined || next === ESC) {
      if (next === undefined) this.brokenOff = ESC;
      this.events.push(key('Esc'));
      return index + 1;
    }
    const end = INTRODUCER.test(next) ? this.takeSequence(index, isFinal) : this.takeAltKey(index, isFinal);
    if (end !== index) this.followsKey = false;
    return end;
  }

  private takeAltKey(index: number, isFinal: boolean): number {
    const found = this.keyAt(index + 1, isFinal);
    if (!found) return index;
    const isInBurst = this.followsKey || (this.pending[found.end] ?? ESC) !== ESC;
    this.events.push({ type: 'alt-key', name: found.name, isInBurst });
    return found.end;
  }

  private takeSequence(index: number, isFinal: boolean): number {
    const { pending } = this;
    for (const pattern of [OLD_MOUSE, CONSOLE_KEY, CSI, SS3, STRING]) {
      pattern.lastIndex = index + 1;
      const match = pattern.exec(pending);
      if (!match) continue;
      const end = pattern.lastIndex;
      if (match.at(-1) !== undefined) this.complete(pattern, match);
      else if (end === pending.length && !isFinal) return index;
      else {
        if (end === pending.length) this.brokenOff = pending.slice(index);
        const name = pending[index + 1];
        this.events.push(end === index + 2 ? { type: 'alt-key', name, isInBurst: false } : UNKNOWN_KEY);
      }
      return end;
    }
    return index;
  }

  private complete(pattern: RegExp, [text, first, second]: RegExpExecArray): void {
    let event: TerminalEvent | undefined;
    if (ESC + text === PASTE_START) this.pasted = [];
    else if (pattern === CSI) event = csiEvent(first, second);
    else if (pattern === SS3) event = ss3Event(first, second);
    else if (pattern === CONSOLE_KEY) event = consoleEvent(first);
    else if (pattern === OLD_MOUSE)
      event = mouseEvent(first.charCodeAt(0) - 32, first.charCodeAt(1) - 32, first.charCodeAt(2) - 32);
    if (event) this.events.push(event);
  }
}
