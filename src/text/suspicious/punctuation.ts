// Typographic and full-width punctuation where ASCII is meant.
import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import { characterAt, characterBefore, isCode, Place, type Passage, type Suspect } from './finding.js';
import { eastAsianLetter } from './scripts.js';
import { asciiTwinOf, perCharacter } from './twins.js';

const DASH = /[\u2010-\u2015\u2212]/;
const GREEK_QUESTION_MARK = '\u037e';
/** Marks that UTS #39 does not pair with ASCII, but that keyboards and word processors put in its place. */
const STAND_INS: Record<string, string> = { '—': '-', '―': '-', '„': '"', '‚': "'", '。': '.', '、': ',' };
/** What well-set text has between Latin letters. */
const TYPOGRAPHY = /[\u2010-\u2015\u2212‘’“”„‹›′″´ʹʺʻʼʽʾˈːˮꞌ]/;
/** These are at home between numbers and variables, but not between words. */
const MATHEMATICS = /[⁄∕∗∣∶∼∖˜ˆ٫]/;
const GREEK = /[\u0386-\u03ce\u1f00-\u1fff]/;
const WIDE = /[\u2e80-\u9fff\ufe30-\ufe6f\uff00-\uffef]/;

const sentence = lazyPattern(String.raw`(?: \p{L}{1,30}){6}`);
const letter = lazyPattern(String.raw`[\p{L}\p{M}]`);

const punctuationTwinOf = perCharacter((character) => {
  const twin = STAND_INS[character] ?? asciiTwinOf(character);
  return /[A-Za-z\d]/.test(twin) ? '' : twin;
});

/** A word processor makes a dash of one hyphen or of two, and only the option's name can tell which. */
function hyphensFor(dash: string, before: string, after: string): string | undefined {
  if (DASH.test(before + after.charAt(0)) || before === '-' || after.startsWith('-')) return '-';
  if (/\S/.test(before)) return undefined;
  const [option] = /^[A-Za-z\d]*(?:-[a-z])?/.exec(after) ?? [''];
  if (option === '') return undefined;
  if (option.length === 1 || /[\u2010\u2011\u2212]/.test(dash)) return '-';
  const isWord =
    /^(?:all|yes|dev|raw|rm|env|tag|url)$/.test(option) || (option.length > 3 && /[aeiou]/.test(option));
  if (/[—―]/.test(dash)) return isWord ? '--' : undefined;
  return isWord ? undefined : '-';
}

/** The ASCII for a mark in code, if putting it there cannot change what the author meant. */
function repairOf(passage: Passage, index: number, character: string, twin: string): string | undefined {
  // A lone quote would open a string that never ends, and a letter may be part of a name.
  if (/['"`]/.test(twin) || letter().test(character)) return undefined;
  if (!passage.isShell()) return /[#\\]/.test(twin) ? undefined : twin;
  const { text } = passage;
  if (DASH.test(character))
    return hyphensFor(character, text.charAt(index - 1), text.slice(index + 1, index + 30));
  // A shell takes any other mark as part of a word, and its twin might be an operator.
  return character === GREEK_QUESTION_MARK && !passage.has(GREEK) ? twin : undefined;
}

/** Whether a mark outside quotes is only text that a command is given, as in `echo don’t`. */
function isShellText(passage: Passage, index: number, character: string): boolean {
  const { text } = passage;
  const [before, after] = [characterBefore(text, index), characterAt(text, index + character.length)];
  if (character === '’') return letter().test(before) && letter().test(after);
  if (DASH.test(character)) return passage.has(/\becho\b/) && !(before === ' ' && /[a-z]/.test(after));
  return WIDE.test(character) && passage.has(eastAsianLetter());
}

function isAmidAscii(text: string, index: number, character: string): boolean {
  return /^[A-Za-z\d]{2}$/.test(text.charAt(index - 1) + text.charAt(index + character.length));
}

function misleadsInText(passage: Passage, index: number, character: string): boolean {
  if (character === GREEK_QUESTION_MARK) return !passage.has(GREEK);
  const { text } = passage;
  if (!isAmidAscii(text, index, character) || TYPOGRAPHY.test(character)) return false;
  if (MATHEMATICS.test(character))
    return /^[A-Za-z]{2}.[A-Za-z]{2}$/.test(text.slice(Math.max(0, index - 2), index + 3));
  if (WIDE.test(character)) return !passage.fileHas(eastAsianLetter());
  return !passage.has(/[\u0590-\u1fff]{2}/);
}

/** Whether what was taken for code has a long run of plain words, so that the file's name may have misled. */
function readsAsProse(passage: Passage): boolean {
  if (passage.isShell()) return false;
  const code = passage.text.replace(/[^]/g, (unit, index: number) =>
    isCode(passage.placeAt(index)) ? unit : '#',
  );
  return sentence().test(code);
}

/** The marks of a passage that pass for ASCII punctuation, where that matters. */
export function punctuationIn(passage: Passage): Suspect[] {
  const { text } = passage;
  const found: Suspect[] = [];
  let opening: Suspect | undefined;
  for (let from = 0; from < text.length; from++) {
    if (text.charCodeAt(from) < 0xa1) continue;
    const character = characterAt(text, from);
    const twin = punctuationTwinOf(character);
    if (!twin) continue;
    const place = passage.placeAt(from);
    let fix: string | undefined;
    if (place === Place.PairedQuote) fix = twin;
    else if (!isCode(place)) {
      if (!misleadsInText(passage, from, character)) continue;
      // Unicode holds these two to be the same character.
      if (character === GREEK_QUESTION_MARK && place !== Place.String && !passage.fileHas(GREEK)) fix = twin;
    } else if (passage.isShell() && isShellText(passage, from, character)) continue;
    // Names in Japanese and other scripts have letters and marks that pass for punctuation.
    else if (character > '\u058f' && letter().test(character) && !isAmidAscii(text, from, character))
      continue;
    else if (place === Place.Code) fix = repairOf(passage, from, character, twin);
    const name = `${labelledName(character)} passes for ${twin === '"' ? `'"'` : `"${twin}"`}`;
    const suspect: Suspect = { from, to: from + character.length, kind: 'punctuation', name, fix };
    if (place !== Place.PairedQuote) found.push(suspect);
    else if (!opening) opening = suspect;
    else {
      found.push({ ...opening, partner: from }, { ...suspect, partner: opening.from });
      opening = undefined;
    }
  }
  const isMistaken = found.some(({ fix }) => fix !== undefined) && readsAsProse(passage);
  return isMistaken ? found.map((suspect) => ({ ...suspect, fix: undefined })) : found;
}
