// Characters that cannot be seen. Each is judged twice: is it ordinary here, and does it surely mean nothing?
import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import { meantByControl } from './code-pages.js';
import { characterAt, characterBefore, isCode, Place, type Passage, type Suspect } from './finding.js';
import { straySelectors, strayTags } from './hidden-text.js';
import { eastAsian, letterBeyondAscii, rightToLeft, unspaced, usesJoiners } from './scripts.js';

type Verdict = Omit<Suspect, 'from' | 'to'> | undefined;

/** A character with its neighbours. */
interface Spot {
  readonly passage: Passage;
  readonly index: number;
  readonly character: string;
  readonly before: string;
  readonly after: string;
  readonly place: Place;
}

const candidates = lazyPattern(
  String.raw`([\u{e0000}-\u{e007f}]+)|(\p{Variation_Selector}+)|[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\p{DI}\ufff9-\ufffb\ufffd\u2800\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]`,
  'gu',
);
const bidi = lazyPattern(String.raw`\p{Bidi_Control}`);
const oddSpace = lazyPattern(String.raw`[\p{Z}\u2800]`);
const pictograph = lazyPattern(String.raw`\p{Extended_Pictographic}`);
const extender = lazyPattern(String.raw`[\p{M}\p{Emoji_Modifier}\u200c\u200d\u{e0020}-\u{e007f}]`);
const BRAILLE = /[\u2801-\u28ff]/;
const JAMO = /[\u1100-\u115e\u1161-\u11ff]/;
/** A sequence that only sets a colour or a weight. Number 8 conceals, and is left out. */
const STYLE_SEQUENCE = /^\x1b\[(?:(?:[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|(?!0*8[;m])\d*)(?:;|(?=m)))+m|^\x1b\[K/;
const BALANCED_BIDI =
  /[\u202a\u202b][^"'`*\u202a-\u202e]{0,200}\u202c|[\u2066-\u2068][^"'`*\u2066-\u2069]{0,200}\u2069/g;

const textBefore = ({ passage, index }: Spot, length: number): string =>
  passage.text.slice(Math.max(0, index - length), index);
const textFrom = ({ passage, index }: Spot, length: number): string =>
  passage.text.slice(index, index + length);

function judgeControl(spot: Spot): Verdict {
  const { passage, character, after, place } = spot;
  const isPageBreak = character === '\f' && spot.index === 0;
  const isStyle = character === '\x1b' && !isCode(place) && STYLE_SEQUENCE.test(textFrom(spot, 48));
  // U+0085 is also a line end, in text from a mainframe.
  const mayEndLine =
    character === '\x85' && (!/^[ \x91-\x94]?$/.test(after) || passage.has(/\x85[^ \x91-\x94]/));
  // After an accented capital it may be the second byte of a character.
  const mayBeGarbled = spot.before > '\x7f' && spot.before !== spot.before.toLowerCase();
  const fix = isCode(place) || mayEndLine || mayBeGarbled ? undefined : meantByControl(character);
  return { kind: 'control', fix, isOrdinary: isPageBreak || isStyle };
}

function isBalanced(spot: Spot): boolean {
  const before = textBefore(spot, 202);
  return [...(before + textFrom(spot, 202)).matchAll(BALANCED_BIDI)].some(
    ({ index, 0: { length } }) => index === before.length || index + length - 1 === before.length,
  );
}

function judgeBidi(spot: Spot): Verdict {
  const { passage, character, place } = spot;
  const isMark = /[\u200e\u200f\u061c]/.test(character);
  const isOverride = /[\u202d\u202e]/.test(character);
  // In a program, an embedding that runs past its string or comment reorders the code after it.
  const isContained = (): boolean => isMark || place === Place.Prose || isBalanced(spot);
  return {
    kind: 'bidi',
    isOrdinary: !isCode(place) && !isOverride && passage.has(rightToLeft()) && isContained(),
    fix: passage.fileHas(rightToLeft()) ? undefined : '',
  };
}

/** Typographers bind punctuation, numbers and short words to their neighbours. */
function isTypography(spot: Spot): boolean {
  const { passage, before, after } = spot;
  if (/[:;!?»›%€°–—]/.test(after) || /[«‹§№–—]/.test(before)) return true;
  if (/\d/.test(before) || (/\d/.test(after) && /[\w.]/.test(before))) return true;
  return passage.fileHas(letterBeyondAscii()) && (/\S/.test(before) || /\S/.test(after));
}

function judgeSpace(spot: Spot): Verdict {
  const { passage, character, before, after, place } = spot;
  if (character === '\u2800') return passage.has(BRAILLE) ? undefined : { kind: 'space' };
  if (/[\u2028\u2029\u1680]/.test(character)) return { kind: 'space' };
  if (isCode(place)) {
    // In a shell, a space would split what may be one word on purpose, such as the name of a file.
    const mayBeInWord = passage.isShell() && /[/=]\S*$/.test(textBefore(spot, 80)) && /\w/.test(after);
    return { kind: 'space', fix: mayBeInWord ? undefined : ' ' };
  }
  if (character !== '\u3000') return { kind: 'space', isOrdinary: isTypography(spot) };
  const [nextWord] = textFrom(spot, 40).split(' ');
  if (eastAsian().test(textBefore(spot, 80) + nextWord) || /[\uff01-\uff60]/.test(before + after))
    return undefined;
  return { kind: 'space', isOrdinary: passage.fileHas(eastAsian()) };
}

function baseOf(spot: Spot): string {
  return [...textBefore(spot, 32)].reverse().find((character) => !extender().test(character)) ?? '';
}

function judgeJoiner(spot: Spot): Verdict {
  const { passage, character, before, after } = spot;
  const base = baseOf(spot);
  if (character === '\u200d' && pictograph().test(base) && pictograph().test(after)) return undefined;
  if (usesJoiners().test(base) && before !== character) return undefined;
  // Other scripts have rarer uses for a joiner, so it is removed only among Latin letters and punctuation.
  const isIdle = base < '\u0250' && (after < '\u0250' || /[\u200b-\u200d]/.test(after));
  return {
    kind: 'zero-width',
    isOrdinary: before !== character && usesJoiners().test(after),
    fix: isIdle && !passage.has(usesJoiners()) ? '' : undefined,
  };
}

function judgeZeroWidth(spot: Spot): Verdict {
  const { passage, character, before, after, place } = spot;
  const kind = 'zero-width';
  if (isCode(place) && /[\u200b\u2060\xad]/.test(character)) return { kind, fix: '' };
  if (character === '\u200b' || character === '\u2060') {
    if (passage.has(unspaced())) return { kind, isOrdinary: true };
    // Chinese, Japanese and Korean use them to steer line breaks too, though seldom.
    return { kind, fix: passage.fileHas(unspaced()) || eastAsian().test(before + after) ? undefined : '' };
  }
  const isSpelling =
    (/[\u115f\u1160]/.test(character) && JAMO.test(before + after)) ||
    (character === '\u180e' && usesJoiners().test(before)) ||
    (character === '\u034f' && after > '\u02ff' && extender().test(after));
  return { kind, isOrdinary: isSpelling };
}

function judge(spot: Spot): Verdict {
  const { passage, index, character } = spot;
  if (character < '\xa0') return judgeControl(spot);
  if (character === '\ufffd') return { kind: 'replacement' };
  if (character === '\ufeff') {
    if (index > 0 || !passage.startsFile) return { kind: 'bom', fix: '' };
    const name = (): string => `${labelledName(character)} keeps "#!" from working`;
    return passage.text.startsWith('#!', 1) ? { kind: 'bom', name: name(), fix: '' } : undefined;
  }
  if (bidi().test(character)) return judgeBidi(spot);
  if (oddSpace().test(character)) return judgeSpace(spot);
  return character === '\u200c' || character === '\u200d' ? judgeJoiner(spot) : judgeZeroWidth(spot);
}

/** A string of a program may hold any character on purpose, and so may quotes with nothing else in them. */
function mayBeMeant({ text }: Passage, place: Place, from: number, to: number): boolean {
  if (place === Place.String || place === Place.LikelyCode) return true;
  return place !== Place.Code && /^(?:""|''|``|\[\])$/.test(text.charAt(from - 1) + text.charAt(to));
}

/** The characters of a passage that cannot be seen, or that stand for one that was lost. */
export function invisiblesIn(passage: Passage): Suspect[] {
  const { text } = passage;
  const found: Suspect[] = [];
  const pattern = candidates();
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    const { 0: character, 1: tags, 2: selectors, index } = match;
    const to = index + character.length;
    let suspects = tags
      ? strayTags(text, index, to)
      : selectors
        ? straySelectors(text, index, to)
        : undefined;
    if (suspects?.length === 0) continue;
    const place = passage.placeAt(index);
    if (!suspects) {
      const [before, after] = [characterBefore(text, index), characterAt(text, to)];
      const verdict = judge({ passage, index, character, before, after, place });
      suspects = verdict ? [{ from: index, to, ...verdict }] : [];
    }
    const isKept = mayBeMeant(passage, place, index, to);
    for (const suspect of suspects) found.push(isKept ? { ...suspect, fix: undefined } : suspect);
  }
  return found;
}
