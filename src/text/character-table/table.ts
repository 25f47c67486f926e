import { basename } from 'node:path';
import { HexvError } from '../../support/errors.js';
import { spacedHex } from '../../support/units.js';
import { decoded, INVALID, type Encoding } from '../encoding.js';
import { glyphOf, INVALID_GLYPH, Kind, type Glyph } from '../glyph.js';
import { labelledName } from '../names.js';
import { glyphsOf, printable, textWidth } from '../printable.js';
import { parseEntries, type Entry } from './entries.js';

/** What `decode` gives for an entry of several characters. `entryAt` has the whole of it. */
const STAND_IN = 0x3f;

/** The entries that begin with some bytes, by their next byte. */
interface Branch {
  entry?: Entry;
  next?: Branch[];
}

/** Whether an entry names a control code, as `<end>` and `[wait]` do, rather than being text. */
export const isControlCode = ({ text }: Entry): boolean => /^(?:<.+>|\[.+\]|\{.+\})$/s.test(text);

const lengthOf = ({ bytes, argumentCount }: Entry): number => bytes.length + argumentCount;

/** A ROM's own encoding. An entry is one or more bytes for one or more characters, and the longest that fits is taken. */
export class CharacterTable implements Encoding {
  readonly name: string;
  readonly keepsAscii = false;
  readonly table = this;
  readonly entries: readonly Entry[];
  /** The most bytes that an entry takes. */
  readonly longest: number;
  /** Two if some text is wider than its bytes, as kana or a pair of letters in one byte is. */
  readonly cellsPerByte: 1 | 2;
  private readonly root: Branch = {};
  /** The first of the shortest entries for each text. */
  private readonly byText = new Map<string, Entry>();
  /** With ambiguous characters narrow, and wide. */
  private readonly glyphs = [new Map<Entry, Glyph>(), new Map<Entry, Glyph>()];
  private readonly longestText: number;
  private readonly emptyEntry: Entry | undefined;

  constructor(
    readonly path: string,
    content: string,
  ) {
    this.name = printable(basename(path));
    const all = parseEntries(this.name, content);
    const entries = (this.entries = all.filter(({ text }) => text !== ''));
    this.emptyEntry = all.find(({ text }) => text === '');
    for (const entry of entries) {
      entry.bytes.reduce((branch: Branch, byte) => ((branch.next ??= [])[byte] ??= {}), this.root).entry =
        entry;
      if (entry.bytes.length < (this.byText.get(entry.text)?.bytes.length ?? Infinity))
        this.byText.set(entry.text, entry);
    }
    this.longest = entries.reduce((most, entry) => Math.max(most, lengthOf(entry)), 1);
    this.longestText = entries.reduce((most, { text }) => Math.max(most, text.length), 1);
    const isCramped = (entry: Entry): boolean =>
      2 * entry.text.length > lengthOf(entry) &&
      !isControlCode(entry) &&
      textWidth(entry.text) > lengthOf(entry);
    this.cellsPerByte = entries.some(isCramped) ? 2 : 1;
  }

  entryAt(bytes: Uint8Array, index: number, end: number): Entry | undefined {
    let found: Entry | undefined;
    for (let at = index, branch: Branch | undefined = this.root; branch && at < end; at++) {
      branch = branch.next?.[bytes[at]];
      if (branch?.entry && index + lengthOf(branch.entry) <= end) found = branch.entry;
    }
    return found;
  }

  /** The text of the entry at `index`, with its arguments as `<$05>`. */
  textAt(bytes: Uint8Array, index: number): string | undefined {
    const entry = this.entryAt(bytes, index, bytes.length);
    if (!entry?.argumentCount) return entry?.text;
    const rest = bytes.subarray(index + entry.bytes.length, index + lengthOf(entry));
    return entry.text + spacedHex(rest).replace(/ ?(\w\w)/g, '<$$$1>');
  }

  decode(bytes: Uint8Array, index: number, end: number): number {
    const entry = this.entryAt(bytes, index, end);
    if (!entry) return decoded(INVALID, 1);
    const first = entry.text.codePointAt(0) as number;
    return decoded(entry.text.length > (first > 0xffff ? 2 : 1) ? STAND_IN : first, lengthOf(entry));
  }

  startsCharacter(bytes: Uint8Array, index: number): boolean {
    for (let back = 1; back < this.longest; back++) {
      const entry = back <= index ? this.entryAt(bytes, index - back, bytes.length) : undefined;
      if (back > index || (entry && lengthOf(entry) > back)) return false;
    }
    return true;
  }

  encode(codePoint: number): Uint8Array | undefined {
    return this.byText.get(String.fromCodePoint(codePoint))?.bytes;
  }

  /** The fewest bytes that spell a text. */
  encodeText(text: string): Buffer {
    // For each length of the text, the cheapest spelling so far: its size and its last entry.
    const best: { size: number; last?: Entry }[] = [{ size: 0 }];
    for (let from = 0; from < text.length; from++) {
      for (let to = from + 1; best[from] && to <= Math.min(text.length, from + this.longestText); to++) {
        const last = this.byText.get(text.slice(from, to));
        const size = best[from].size + (last?.bytes.length ?? Infinity);
        if (size < (best[to]?.size ?? Infinity)) best[to] = { size, last };
      }
    }
    if (!best[text.length])
      throw this.missing(String.fromCodePoint(text.codePointAt(best.length - 1) as number));
    const spelling: Entry[] = [];
    for (
      let { last } = best[text.length], end = text.length;
      last;
      last = best[(end -= last.text.length)].last
    )
      spelling.push(last);
    return this.joined(spelling.reverse());
  }

  /** The error for a character that no entry gives. */
  missing(character: string): HexvError {
    const { emptyEntry } = this;
    const hint =
      character === ' ' && emptyEntry ? `; line ${emptyEntry.line} may have lost the space after its =` : '';
    return new HexvError(`${this.name} cannot hold ${labelledName(character)}${hint}`);
  }

  /** Refuses bytes that would be read back as other text. */
  private joined(spelling: readonly Entry[]): Buffer {
    const bytes = Buffer.concat(spelling.map((entry) => entry.bytes));
    let index = 0;
    for (const entry of spelling) {
      if (entry.argumentCount > 0 && index + entry.bytes.length < bytes.length)
        throw new HexvError(`${entry.text} takes arguments; end the text after it, and give them in hex`);
      const read = this.entryAt(bytes, index, bytes.length) ?? entry;
      if (read.bytes.length > entry.bytes.length)
        throw new HexvError(
          `that text needs ${spacedHex(read.bytes)}, which ${this.name} reads as "${read.text}"`,
        );
      index += entry.bytes.length;
    }
    return bytes;
  }

  /** As `Segmenter.segment`. Each entry is a cluster, and none joins another. */
  segment(
    bytes: Uint8Array,
    from: number,
    to: number,
    cells: (Glyph | null)[],
    ambiguousWide: boolean,
  ): void {
    const glyphs = this.glyphs[Number(ambiguousWide)];
    for (let index = from; index < to;) {
      const entry = this.entryAt(bytes, index, to);
      let glyph = entry ? glyphs.get(entry) : INVALID_GLYPH;
      if (!glyph) glyphs.set(entry as Entry, (glyph = this.glyphOf(entry as Entry, ambiguousWide)));
      const end = index + (entry ? lengthOf(entry) : 1);
      for (cells[index++] = glyph; index < end; index++) cells[index] = null;
    }
  }

  /** How an entry is drawn. Each has a glyph of its own, since two may have the same text. */
  private glyphOf({ text, argumentCount }: Entry, ambiguousWide: boolean): Glyph {
    const parts = glyphsOf(text, ambiguousWide);
    const shown = parts.filter(({ drawn }) => drawn !== '');
    if (parts.length === 1 && argumentCount === 0) return { ...parts[0] };
    if (shown.length === 0) return { ...glyphOf('\x01', ambiguousWide), text };
    const total = (key: 'width' | 'reach'): number => shown.reduce((sum, glyph) => sum + glyph[key], 0);
    const drawn = shown.map((glyph) => glyph.drawn).join('');
    return { text, kind: Kind.Text, width: total('width'), drawn, ascii: 0, reach: total('reach') };
  }
}
