import { plural } from '../support/units.js';
import { ageOf } from './age.js';
import { lengthOf } from './encoding.js';
import { explainInvalid, explainWidth } from './explain.js';
import { Kind, type Glyph } from './glyph.js';
import { categoryOf, eastAsianWidthOf, labelOf, nameOf, scriptOf, sequenceNameOf } from './names.js';
import type { Segmenter } from './segmenter.js';
import { explainAge } from './terminals/verdict.js';
import { summedWidth } from './wcwidth.js';
import { libraryWidth } from './width.js';

export interface CodePointFacts {
  readonly codePoint: string;
  readonly hex: string;
  readonly name: string;
  readonly category: string;
  readonly script: string;
  readonly eastAsianWidth: string;
  /** The version of Unicode that added it; null if it is unassigned. */
  readonly age: number | null;
}

/** All that the inspector and `hexv inspect` say of a cluster. Its fields are those of `--json`. */
export interface ClusterFacts {
  readonly length: number;
  readonly hex: string;
  /** Null for invalid bytes. */
  readonly text: string | null;
  /** Its sequence name, or the name of its only code point. */
  readonly name: string | null;
  readonly width: number;
  readonly stringWidth: number;
  readonly summedWidth: number;
  readonly reason: string;
  readonly utf16Units: number;
  readonly nfc: boolean;
  readonly nfd: boolean;
  readonly codePoints: readonly CodePointFacts[];
}

export function factsOf(
  { text, kind, width }: Glyph,
  bytes: Uint8Array,
  { encoding, ambiguousWide }: Segmenter,
): ClusterFacts {
  const hex = Buffer.from(bytes).toString('hex');
  const { length } = bytes;
  if (kind === Kind.Invalid) {
    const widths = { width, stringWidth: width, summedWidth: width };
    return {
      length,
      hex,
      text: null,
      name: null,
      ...widths,
      reason: explainInvalid(bytes, encoding),
      utf16Units: 0,
      nfc: false,
      nfd: false,
      codePoints: [],
    };
  }

  let end = 0;
  const codePoints = Array.from(text, (character): CodePointFacts => {
    const start = end;
    end += lengthOf(encoding.decode(bytes, start, length));
    return {
      codePoint: labelOf(character),
      hex: hex.slice(2 * start, 2 * end),
      name: nameOf(character),
      category: categoryOf(character),
      script: scriptOf(character),
      eastAsianWidth: eastAsianWidthOf(character),
      age: ageOf(character) ?? null,
    };
  });
  return {
    length,
    hex,
    text,
    name: sequenceNameOf(text) ?? (codePoints.length === 1 ? codePoints[0].name : null),
    width,
    stringWidth: codePoints.length === 1 ? width : libraryWidth(text, ambiguousWide),
    summedWidth: summedWidth(text, ambiguousWide),
    reason: `${explainWidth(text, width, ambiguousWide)} ${explainAge(text)}`.trimEnd(),
    utf16Units: text.length,
    nfc: text.normalize('NFC') === text,
    nfd: text.normalize('NFD') === text,
    codePoints,
  };
}

/** `NFC, not NFD`. */
export function normalForms({ nfc, nfd }: Pick<ClusterFacts, 'nfc' | 'nfd'>): string {
  return nfc && nfd ? 'NFC and NFD' : nfc ? 'NFC, not NFD' : nfd ? 'NFD, not NFC' : 'neither NFC nor NFD';
}

/** `6 bytes, 2 UTF-16 units, 2 code points, 2 cells`. */
export function lengths(bytes: number, units: number, codePoints: number, cells: number): string {
  return [
    plural(bytes, 'byte'),
    plural(units, 'UTF-16 unit'),
    plural(codePoints, 'code point'),
    plural(cells, 'cell'),
  ].join(', ');
}

const MAX_REMEMBERED = 5000;

/** Remembers something made from a cluster, within a bound, since text repeats itself. */
export class ClusterMemo<Value> {
  private readonly values = new Map<Glyph | string, Value>();

  get(glyph: Glyph, bytes: Uint8Array, from: number, to: number, make: (bytes: Uint8Array) => Value): Value {
    // Other glyphs do not settle their bytes: invalid ones share a glyph, and old encodings have duplicates.
    const key = glyph.kind === Kind.Ascii ? glyph : String.fromCharCode(...bytes.subarray(from, to));
    let value = this.values.get(key);
    if (value === undefined) {
      if (this.values.size >= MAX_REMEMBERED) this.values.clear();
      this.values.set(key, (value = make(bytes.subarray(from, to))));
    }
    return value;
  }
}
