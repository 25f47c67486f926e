import { spellRawBytes } from '../support/raw-names.js';
import { codePointLabel } from '../support/units.js';
import { glyphOf, type Glyph } from './glyph.js';
import { clustersOf } from './joining.js';
import { MAX_CLUSTER_CODE_POINTS } from './segmenter.js';

export const PLAIN_ASCII = /^[ -~]*$/;

/** The glyphs of a string that hexv itself shows, such as a message or a file's name. */
export function glyphsOf(text: string, ambiguousWide = false): Glyph[] {
  return clustersOf(text).map((cluster) =>
    glyphOf([...cluster].slice(0, MAX_CLUSTER_CODE_POINTS).join(''), ambiguousWide),
  );
}

function spelledOut(character: string): string {
  const codePoint = character.codePointAt(0) ?? 0;
  if (codePoint >= 0x20 && codePoint < 0x7f) return character;
  return codePoint < 0x80
    ? `\\x${codePoint.toString(16).padStart(2, '0')}`
    : `<${codePointLabel(codePoint)}>`;
}

/** Makes any string safe to show: controls, invisible characters and a name's raw bytes are spelled out. */
export function printable(text: string, asciiOnly = false): string {
  if (PLAIN_ASCII.test(text)) return text;
  const shown = glyphsOf(spellRawBytes(text)).map((glyph) =>
    glyph.drawn === glyph.text && !asciiOnly ? glyph.text : Array.from(glyph.text, spelledOut).join(''),
  );
  return shown.join('');
}

/** The cells that a printable string takes. */
export function textWidth(text: string, ambiguousWide = false): number {
  if (PLAIN_ASCII.test(text)) return text.length;
  return glyphsOf(text, ambiguousWide).reduce((sum, glyph) => sum + glyph.width, 0);
}
