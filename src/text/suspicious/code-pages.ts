// The code pages that UTF-8 is commonly mistaken for, and the UTF-8 sequences that show through them.
import { CODE_POINT_MASK, INVALID, utf8, utf8Length } from '../encoding.js';
import { chooseEncoding } from '../encodings.js';
import { lazyPattern } from '../width.js';

export interface CodePage {
  readonly name: string;
  /** For each UTF-16 unit, the byte of 80 or above that the page shows so, or 0. */
  readonly bytes: Uint8Array;
}

/** Characters that spell the UTF-8 of one character. */
export interface Sequence {
  readonly length: number;
  readonly meant: string;
  /** One of its bytes was a no-break space, and has since become a plain one. */
  readonly hasSpace: boolean;
}

const NAMES = ['Windows-1252', 'Windows-1251', 'Windows-1250', 'MacRoman', 'CP437'];
const LOST = '\ufffd';
/** MacRoman shows the first byte of every emoji as U+F8FF, which is private. */
const assigned = lazyPattern(String.raw`[^\p{Cn}\p{Co}]|\uf8ff`);

function codePage(name: string): CodePage {
  const encoding = chooseEncoding(name);
  const bytes = new Uint8Array(0x10000);
  for (let byte = 0x80; byte <= 0xff; byte++) {
    const shown = encoding.decode(Uint8Array.of(byte), 0, 1) & CODE_POINT_MASK;
    if (shown !== INVALID) bytes[shown] = byte;
    // Windows shows an unused byte as the control of that number. Latin-1, which counts as 1252, shows all 32 so.
    if (shown === INVALID || (byte < 0xa0 && name === NAMES[0])) bytes[byte] = byte;
  }
  // Tables of MacRoman differ on four bytes, and both readings are in use.
  if (name === 'MacRoman')
    Object.assign(bytes, { 0x20ac: 0xdb, 0xa4: 0xdb, 0x3a9: 0xbd, 0x2126: 0xbd, 0xf8ff: 0xf0, 0x2206: 0xc6 });
  return { name, bytes };
}

let pages: CodePage[] | undefined;

/** The likeliest comes first. */
export function codePages(): readonly CodePage[] {
  return (pages ??= NAMES.map(codePage));
}

/** The dash, quote or ellipsis of Windows-1252 that becomes this control when it is read as Latin-1. */
export function meantByControl(control: string): string | undefined {
  if (!/[\x80\x84\x85\x91-\x97\x99]/.test(control)) return undefined;
  const shown = chooseEncoding(NAMES[0]).decode(Uint8Array.of(control.charCodeAt(0)), 0, 1);
  return String.fromCodePoint(shown & CODE_POINT_MASK);
}

/** Some programs encode each half of a surrogate pair by itself. */
function surrogatePairAt(text: string, index: number, { bytes }: CodePage): Sequence | undefined {
  const half = (at: number): number => {
    const [lead, second, third] = [0, 1, 2].map((step) => bytes[text.charCodeAt(at + step)]);
    return lead === 0xed && second >> 6 === 2 && third >> 6 === 2
      ? 0xd000 | ((second & 63) << 6) | (third & 63)
      : 0;
  };
  const meant = String.fromCharCode(half(index), half(index + 3));
  const isPair = (meant.codePointAt(0) ?? 0) > 0xffff;
  return isPair && assigned().test(meant) ? { length: 6, meant, hasSpace: false } : undefined;
}

const scratch = new Uint8Array(4);

/** The sequence that starts at `index`, if one does. One with a lost byte means U+FFFD. */
export function sequenceAt(text: string, index: number, page: CodePage): Sequence | undefined {
  const lead = (scratch[0] = page.bytes[text.charCodeAt(index)]);
  const length = utf8Length(lead);
  if (lead < 0xc2 || lead > 0xf4 || index + length > text.length) return undefined;
  let [hasSpace, isLost] = [false, false];
  for (let step = 1; step < length; step++) {
    const character = text[index + step];
    scratch[step] = page.bytes[character.charCodeAt(0)];
    if (scratch[step] >> 6 === 2) continue;
    if (page.bytes[0xa0] !== 0xa0) return undefined;
    if (character === ' ' && !hasSpace) [scratch[step], hasSpace] = [0xa0, true];
    // The last byte of a closing quote is one that Windows-1252 lacks, and is often stored as a question mark.
    else if (character === LOST || (character === '?' && step === 2 && lead === 0xe2 && scratch[1] === 0x80))
      isLost = true;
    else return undefined;
  }
  if (isLost) return { length, meant: LOST, hasSpace };
  const codePoint = utf8.decode(scratch, 0, length) & CODE_POINT_MASK;
  if (codePoint === INVALID) return lead === 0xed ? surrogatePairAt(text, index, page) : undefined;
  const meant = String.fromCodePoint(codePoint);
  return assigned().test(meant) ? { length, meant, hasSpace } : undefined;
}
