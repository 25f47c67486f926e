import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import type { Letter, WordFinding } from './finding.js';

const SCRIPTS = ['Latin', 'Cyrillic', 'Greek', 'Armenian'].map((name) => ({
  name,
  pattern: lazyPattern(`^(?=\\p{L})\\p{sc=${name}}`),
}));

/** Letters that pass for one another, each set led by the Latin one. */
const TWINS = [
  'a\u0430\u03b1',
  'c\u0441\u03f2',
  'd\u0501',
  'e\u0435',
  'h\u04bb\u0570',
  'i\u0456\u03b9',
  'j\u0458\u03f3',
  'l\u04cf',
  'n\u0578',
  'o\u043e\u03bf\u0585',
  'p\u0440\u03c1',
  'q\u051b',
  's\u0455',
  'u\u03c5\u057d',
  'v\u0475\u03bd',
  'w\u051d',
  'x\u0445',
  'y\u0443',
  'A\u0410\u0391',
  'B\u0412\u0392',
  'C\u0421\u03f9',
  'E\u0415\u0395',
  'H\u041d\u0397',
  'I\u0406\u0399',
  'J\u0408',
  'K\u041a\u039a',
  'M\u041c\u039c',
  'N\u039d',
  'O\u041e\u039f\u0555',
  'P\u0420\u03a1',
  'S\u0405\u054f',
  'T\u0422\u03a4',
  'X\u0425\u03a7',
  'Y\u04ae\u03a5',
  'Z\u0396',
  '\u00eb\u0451',
  '\u00ef\u0457',
];

/** Science puts these at either end of Latin letters on purpose, as in TNFα and hν. */
const SYMBOLS = '\u03b1\u03b9\u03bd\u03c1\u03c5';

const known = new Map<string, string | undefined>();

function scriptOf(text: string): string | undefined {
  // Beyond this there are hardly any letters of these scripts, and the map stays small.
  if (text >= '\u2000') return undefined;
  const first = text.charAt(0);
  if (!known.has(first)) known.set(first, SCRIPTS.find(({ pattern }) => pattern().test(first))?.name);
  return known.get(first);
}

function twinOf(letter: string, script: string): string | undefined {
  return [...(TWINS.find((set) => letter.length === 1 && set.includes(letter)) ?? '')].find(
    (twin) => scriptOf(twin) === script,
  );
}

/** The script that a word of mixed scripts is meant to be in. */
function hostOf(letters: readonly string[]): string {
  const count = (script: string): number => letters.filter((letter) => scriptOf(letter) === script).length;
  const present = SCRIPTS.map(({ name }) => name)
    .filter(count)
    .sort((a, b) => count(b) - count(a));
  // A word that could be written wholly in one of them is in that one, even if its letters are the fewer.
  const canHold = (script: string): boolean =>
    letters.every((letter) => scriptOf(letter) === script || twinOf(letter, script));
  return (
    present.find((script) => canHold(script) && (script === present[0] || script !== 'Greek')) ?? present[0]
  );
}

/** Letters that pass for those of the script that the rest of their word is in. */
export function lookAlikesIn(word: readonly Letter[]): WordFinding[] {
  const found: WordFinding[] = [];
  for (let start = 0, end = 0; start < word.length; start = ++end) {
    const first = scriptOf(word[start].glyph.text);
    let isMixed = false;
    for (let script; end < word.length && (script = scriptOf(word[end].glyph.text)); end++)
      isMixed ||= script !== first;
    if (!isMixed) continue;
    const letters = word.slice(start, end).map(({ glyph }) => glyph.text);
    const host = hostOf(letters);
    letters.forEach((letter, index) => {
      const twin = scriptOf(letter) === host ? undefined : twinOf(letter, host);
      if (!twin || (SYMBOLS.includes(letter) && (index === 0 || index === letters.length - 1))) return;
      const name = `${labelledName(letter)} passes for ${host} "${twin}" in "${letters.join('')}"`;
      found.push({ index: start + index, count: 1, kind: 'look-alike', name });
    });
  }
  return found;
}
