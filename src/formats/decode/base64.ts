import { oddSpaceAt, quotedAt, ScanError, type ByteSink, type Scanner } from '../../notation/scan.js';

const VALUES = new Int8Array(256).fill(-1);
for (const last of ['+/', '-_']) {
  const alphabet = Buffer.from(`ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${last}`);
  alphabet.forEach((byte, value) => (VALUES[byte] = value));
}

const [LINE_FEED, RETURN, DASH, EQUALS] = Buffer.from('\n\r-=');
const LONGEST_PEM_LINE = 100;

/** Standard or URL-safe, padded or not, wrapped or not, and between PEM's marker lines or not. */
export class Base64Scanner implements Scanner {
  private bits = 0;
  /** Characters of the group of four so far. */
  private count = 0;
  private padding = 0;
  private startsLine = true;
  /** The label of the PEM block being read. */
  private label: string | undefined;

  scan(text: Buffer, from: number, isLast: boolean, sink: ByteSink): number {
    let index = from;
    while (index < text.length) {
      const next = this.step(text, index, isLast, sink);
      if (next === undefined) return index;
      const last = text[next - 1];
      this.startsLine = last === LINE_FEED || last === RETURN || (this.startsLine && last <= 0x20);
      index = next;
    }
    if (isLast) this.checkClosed(index);
    if (isLast) this.endGroup(index);
    return index;
  }

  private checkClosed(index: number): void {
    if (this.label !== undefined)
      throw new ScanError(
        `there is no -----END ${this.label}----- line, so the block may be cut short`,
        index,
      );
  }

  private passMarker(isBeginning: boolean, label: string, index: number): void {
    if (isBeginning || label !== this.label) this.checkClosed(index);
    if (!isBeginning && this.label === undefined)
      throw new ScanError(`there is no -----BEGIN ${label}----- line, so the block may be cut short`, index);
    this.label = isBeginning ? label : undefined;
    this.endGroup(index);
  }

  private endGroup(index: number): void {
    if (this.count === 1)
      throw new ScanError('one character is left over, so the base64 is cut short', index);
    this.count = 0;
  }

  private step(text: Buffer, index: number, isLast: boolean, sink: ByteSink): number | undefined {
    const byte = text[index];
    if (byte === DASH && this.startsLine) {
      const ahead = text.toString('latin1', index, index + LONGEST_PEM_LINE);
      const [marker, word, label] = /^-----(BEGIN|END) ([^\n]*?)-----/.exec(ahead) ?? [];
      if (marker) this.passMarker(word === 'BEGIN', label, index);
      if (marker) return index + marker.length;
      if (!isLast && ahead.length < LONGEST_PEM_LINE && /^(?:-{1,4}|-----[^\n]*)$/.test(ahead))
        return undefined;
    }
    if (VALUES[byte] >= 0) return this.takeRun(text, index, sink);
    if (byte === EQUALS && (this.count > 0 || this.padding > 0)) {
      this.padding = this.count > 0 ? 3 - this.count : this.padding - 1;
      this.endGroup(index);
      return index + 1;
    }
    if (byte === 0x20 || (byte >= 9 && byte <= 13)) return index + 1;
    const space = oddSpaceAt(text, index);
    if (space > 0) return index + space;
    if (byte >= 0x80 && index + 4 > text.length && !isLast) return undefined;
    throw new ScanError(
      byte === EQUALS ? 'this = pads nothing' : `${quotedAt(text, index)} is not base64`,
      index,
    );
  }

  private takeRun(text: Buffer, index: number, sink: ByteSink): number {
    const { bytes } = sink;
    let { bits, count } = this;
    let { length } = sink;
    for (; index < text.length && VALUES[text[index]] >= 0; index++) {
      bits = (bits << 6) | VALUES[text[index]];
      if (count > 0) bytes[length++] = bits >> (6 - 2 * count);
      count = (count + 1) & 3;
    }
    [this.bits, this.count, this.padding, sink.length] = [bits, count, 0, length];
    return index;
  }
}
