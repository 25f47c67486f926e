import { CODE_POINT_MASK, INVALID, lengthOf, type Encoding } from './encoding.js';
import { glyphOf, INVALID_GLYPH, type Glyph } from './glyph.js';
import { continues, joiningOf, mayContinue, mayJoin, type Joining } from './joining.js';

/** A longer cluster is cut here, so that a megabyte of combining marks cannot stall a frame. */
export const MAX_CLUSTER_CODE_POINTS = 64;
export const MAX_CLUSTER_BYTES = MAX_CLUSTER_CODE_POINTS * 4;

const MAX_REMEMBERED = 20_000;

/** One entry a byte: the glyph at a cluster's first byte, null at its others. */
export type Cells = (Glyph | null)[];

/** A cluster so far. Whether a code point continues it depends on nothing else, so answers are kept. */
interface Prefix {
  readonly text: string;
  readonly codePoints: number;
  readonly joining: Joining;
  longer: Map<number, Prefix | null> | undefined;
  glyph: Glyph | undefined;
}

const INVALID_PREFIX: Prefix = {
  text: '',
  codePoints: 1,
  joining: 0,
  longer: undefined,
  glyph: INVALID_GLYPH,
};

/** Splits bytes into grapheme clusters, for one encoding and one view of ambiguous widths. */
export class Segmenter {
  private readonly asciiPrefixes: Prefix[] = [];
  private readonly prefixes = new Map<number, Prefix>();
  private remembered = 0;

  constructor(
    readonly encoding: Encoding,
    readonly ambiguousWide = false,
    /** For a first frame that cannot wait for string-width or for names. */
    readonly guessesWidths = false,
  ) {
    for (let code = 0; code < 0x80; code++) this.asciiPrefixes.push(this.newPrefix('', 0, code));
  }

  /** Fills `cells` for the bytes from `from` to `to`, both taken to be cluster boundaries. */
  segment(bytes: Uint8Array, from: number, to: number, cells: Cells): void {
    const { encoding, asciiPrefixes } = this;
    if (encoding.table) return encoding.table.segment(bytes, from, to, cells, this.ambiguousWide);
    const asciiLimit = encoding.keepsAscii ? 0x80 : 0;
    let cluster = INVALID_PREFIX;
    let start = from;
    for (let index = from; index < to;) {
      let codePoint = bytes[index];
      let length = 1;
      let next: Prefix;
      if (codePoint < asciiLimit) {
        next = asciiPrefixes[codePoint];
      } else {
        const character = encoding.decode(bytes, index, to);
        codePoint = character & CODE_POINT_MASK;
        length = lengthOf(character);
        next = this.prefixOf(codePoint);
        for (let rest = 1; rest < length; rest++) cells[index + rest] = null;
      }
      const longer = mayJoin(cluster.joining, next.joining) ? this.extend(cluster, codePoint) : null;
      if (longer) {
        cells[index] = null;
        cluster = longer;
      } else {
        cells[start] = cluster.glyph ?? this.measure(cluster);
        start = index;
        cluster = next;
      }
      index += length;
    }
    if (from < to) cells[start] = cluster.glyph ?? this.measure(cluster);
  }

  /**
   * The first index, up to `limit`, at which a cluster starts whatever came before `bytes`.
   * `offset` is the position of `bytes` in the file.
   */
  firstSureBoundary(bytes: Uint8Array, limit: number, offset: number): number | undefined {
    if (this.encoding.table) return this.firstSureCharacter(bytes, limit, offset);
    let index = this.firstSureCharacter(bytes, limit, offset) ?? Infinity;
    let previous: Joining | undefined;
    while (index <= limit) {
      const character = this.encoding.decode(bytes, index, bytes.length);
      const { joining } = this.prefixOf(character & CODE_POINT_MASK);
      if (previous !== undefined && !mayJoin(previous, joining)) return index;
      previous = joining;
      index += lengthOf(character);
    }
    return undefined;
  }

  /** As `firstSureBoundary`, for characters rather than clusters. */
  firstSureCharacter(bytes: Uint8Array, limit: number, offset: number): number | undefined {
    for (let index = 3; index <= limit; index++) {
      if (this.encoding.startsCharacter(bytes, index, offset + index)) return index;
    }
    return undefined;
  }

  /** Whether more input could still become part of this cluster. */
  isOpenEnded(glyph: Glyph): boolean {
    const last = [...glyph.text].at(-1)?.codePointAt(0);
    return last === undefined || mayContinue(this.prefixOf(last).joining);
  }

  private prefixOf(codePoint: number): Prefix {
    if (codePoint === INVALID) return INVALID_PREFIX;
    if (codePoint < 0x80) return this.asciiPrefixes[codePoint];
    let prefix = this.prefixes.get(codePoint);
    if (!prefix) {
      this.makeRoom();
      this.prefixes.set(codePoint, (prefix = this.newPrefix('', 0, codePoint)));
    }
    return prefix;
  }

  private extend(cluster: Prefix, codePoint: number): Prefix | null {
    let longer = cluster.longer?.get(codePoint);
    if (longer === undefined) {
      this.makeRoom();
      const fits = cluster.codePoints < MAX_CLUSTER_CODE_POINTS;
      const joins = fits && continues(cluster.text, cluster.joining, codePoint);
      longer = joins ? this.newPrefix(cluster.text, cluster.codePoints, codePoint) : null;
      (cluster.longer ??= new Map()).set(codePoint, longer);
    }
    return longer;
  }

  private newPrefix(text: string, codePoints: number, codePoint: number): Prefix {
    return {
      text: text + String.fromCodePoint(codePoint),
      codePoints: codePoints + 1,
      joining: joiningOf(codePoint),
      longer: undefined,
      glyph: undefined,
    };
  }

  private measure(cluster: Prefix): Glyph {
    return (cluster.glyph = glyphOf(cluster.text, this.ambiguousWide, this.guessesWidths));
  }

  private makeRoom(): void {
    if (++this.remembered < MAX_REMEMBERED) return;
    this.remembered = 0;
    this.prefixes.clear();
    for (const prefix of this.asciiPrefixes) prefix.longer = undefined;
  }
}
