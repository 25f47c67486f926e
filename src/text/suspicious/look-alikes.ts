// Letters that pass for others: a few within a word of another script, or a whole word.
import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import { characterAt, isCode, quoted, type Passage, type Suspect } from './finding.js';
import { eastAsianLetter } from './scripts.js';
import { asciiTwinOf, closeTwinOf, europeanScriptOf, perCharacter } from './twins.js';

/** What a character can be in a word. A word has the union of those of its characters. */
enum Trait {
  Ascii = 1,
  /** It passes for an ASCII letter or digit. */
  Twin = 2,
  /** A letter beyond ASCII that passes for nothing. */
  Distinct = 4,
  Mark = 8,
  Latin = 16,
  Cyrillic = 32,
  Greek = 64,
  Armenian = 128,
}
const EUROPEAN = Trait.Latin | Trait.Cyrillic | Trait.Greek | Trait.Armenian;

/** Science puts these beside Latin letters on purpose, as in TNFα and hν. */
const SYMBOLS = /[αινρυγσϱℓℎ×⨯∞∨∪⊤\u{1d400}-\u{1d7ff}]/u;
/** Latin letters of living alphabets: Turkish, Icelandic and many of Africa. */
const SPELLING = /[ıþƿɑɣɩƖʋƒǀƷƽƼƄȜɪʏɯ]/;
const HOST_NAME_END = /^[\w.-]{0,60}?\.(?:com|org|net|edu|gov|io|dev|app|co|info|ai|me|uk|de|ru)(?![a-z\d])/i;
/** The letters of `%s`, `%lu` or `\n` are no part of the word that follows. */
const PLACEHOLDER =
  /(?:%(?:\d+\$)?[-+#0']?[\d*]*(?:\.[\d*]+)?(?:hh?|ll?|[zjtL])?[A-Za-z]|\\f[BIRP]|\\[A-Za-z])/y;

/** More would tell nothing new, so only the exhaustive view lists them. */
const MOST_IN_A_WORD = 16;

const letter = lazyPattern(String.raw`\p{L}`);
const mark = lazyPattern(String.raw`[\p{M}\p{Grapheme_Extend}\u200d]`);
const letterOrDigit = lazyPattern(String.raw`[\p{L}\p{N}\p{M}]`);

const traitsOf = perCharacter((character): number => {
  const script = europeanScriptOf(character);
  const scriptTrait = script ? Trait[script as keyof typeof Trait] : 0;
  if (/[A-Za-z\d]/.test(asciiTwinOf(character))) return Trait.Twin | scriptTrait;
  return letter().test(character) ? Trait.Distinct | scriptTrait : mark().test(character) ? Trait.Mark : 0;
});

const distinctPatterns = new Map<number, RegExp>();

/** Matches the letters of the same block of 256 that pass for no ASCII, and so show that a script is in real use. */
function distinctNeighbours(character: string): RegExp {
  const first = (character.codePointAt(0) ?? 0) & ~0xff;
  if (first === 0xff00 || first === 0x3000) return eastAsianLetter();
  let pattern = distinctPatterns.get(first);
  if (!pattern) {
    const block = Array.from({ length: 256 }, (_, index) => String.fromCodePoint(first + index));
    const distinct = block.filter((other) => other > '\x7f' && traitsOf(other) & Trait.Distinct);
    distinctPatterns.set(first, (pattern = new RegExp(`[${distinct.join('')}]`, 'u')));
  }
  return pattern;
}

/** The script that a word of mixed scripts is meant to be in. */
function hostOf(letters: readonly string[]): string {
  const counts = new Map(['Latin', 'Cyrillic', 'Greek', 'Armenian'].map((script) => [script, 0]));
  for (const script of letters.map(europeanScriptOf)) counts.set(script, (counts.get(script) ?? 0) + 1);
  const present = [...counts].filter(([, count]) => count > 0).sort((a, b) => b[1] - a[1]);
  // A word that could be written wholly in one of them is in that one, even if its letters are the fewer.
  const canHold = ([script]: [string, number], rank: number): boolean =>
    (rank === 0 || script !== 'Greek') &&
    letters.every((letter) => europeanScriptOf(letter) === script || closeTwinOf(letter, script));
  return (present.find(canHold) ?? present[0])[0];
}

/** Visits each longest run of letters that pass a test. */
function forEachRun(
  letters: readonly string[],
  test: (letter: string) => unknown,
  visit: (start: number, end: number) => void,
): void {
  for (let start = 0, end = 0; start < letters.length; start = ++end) {
    while (end < letters.length && test(letters[end])) end++;
    if (end > start) visit(start, end);
  }
}

/** A word that may mix scripts, and what has been found in it, by the index of the letter. */
class Word {
  /** Without their accents. */
  private readonly letters: string[] = [];
  private readonly text: string;
  private readonly starts: number[] = [];
  private readonly found = new Map<number, Suspect>();

  constructor(
    private readonly passage: Passage,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.text = passage.text.slice(from, to);
    for (const character of this.text) {
      if (character < '\u0300' || traitsOf(character) !== Trait.Mark) {
        this.letters.push(character);
        this.starts.push(from);
      }
      from += character.length;
    }
  }

  mixedLetters(): Iterable<Suspect> {
    forEachRun(this.letters, europeanScriptOf, (start, end) => this.findEuropeanTwins(start, end));
    forEachRun(
      this.letters,
      (letter) => letter > '\x7f' && traitsOf(letter) & Trait.Twin,
      (start, end) => this.findAsciiTwins(start, end),
    );
    return this.found.values();
  }

  /** A word with no ASCII in it, all of whose letters pass for ASCII. */
  wholeSpoof(): Suspect[] {
    const { passage, letters, from, to } = this;
    const script = europeanScriptOf(letters[0]);
    if (letters.length < 3 || script === 'Latin' || !letters.every((one) => letter().test(one))) return [];
    if (!this.isHostName()) {
      if (script && !letters.every((one) => closeTwinOf(one, 'Latin'))) return [];
      const distinct = distinctNeighbours(letters[0]);
      if (passage.has(distinct) || (!isCode(passage.placeAt(from)) && passage.fileHas(distinct))) return [];
      if (!passage.has(/[A-Za-z]{2}/) && /[\u0370-\uffff]/.test(letters[0]) && letters.length < 5) return [];
    }
    const name = `${quoted(this.text)} passes for Latin ${quoted(letters.map(asciiTwinOf).join(''))}, and starts with ${labelledName(letters[0])}`;
    return [{ from, to, kind: 'look-alike', name }];
  }

  private isHostName(): boolean {
    return HOST_NAME_END.test(this.passage.text.slice(this.to, this.to + 70));
  }

  private add(index: number, twin: string, script: string, word: string, isCompound: boolean): void {
    const [from, letter] = [this.starts[index], this.letters[index]];
    const name = `${labelledName(letter)} passes for ${script} "${twin}" in ${quoted(word)}`;
    const isOrdinary = isCompound || this.found.size >= MOST_IN_A_WORD;
    this.found.set(index, { from, to: from + letter.length, kind: 'look-alike', name, isOrdinary });
  }

  /** Whether a symbol stands where a letter of an ordinary word would. */
  private isSymbolInWord(index: number, start: number, end: number): boolean {
    const before = this.letters.slice(Math.max(start, index - 4), index).join('');
    const after = this.letters.slice(index + 1, Math.min(end, index + 5)).join('');
    return (before !== '' && after !== '') || /^[a-z]{4}$/.test(before + after) || this.isHostName();
  }

  private findEuropeanTwins(start: number, end: number): void {
    const letters = this.letters.slice(start, end);
    if (new Set(letters.map(europeanScriptOf)).size < 2) return;
    const [host, word] = [hostOf(letters), letters.join('')];
    forEachRun(
      letters,
      (letter) => europeanScriptOf(letter) !== host,
      (first, last) => {
        const twins = letters.slice(first, last).map((letter) => closeTwinOf(letter, host));
        // Two words run together, such as a Latin name with a Cyrillic ending, deceive nobody.
        const isCompound = twins.includes(undefined) && last - first > 1;
        twins.forEach((twin, offset) => {
          const index = start + first + offset;
          if (twin && (!SYMBOLS.test(this.letters[index]) || this.isSymbolInWord(index, start, end)))
            this.add(index, twin, host, word, isCompound);
        });
      },
    );
  }

  private findAsciiTwins(start: number, end: number): void {
    const { letters, passage } = this;
    const sides = [letters[start - 1], letters[end]].filter((side) => side !== undefined);
    if (sides.length === 0 || sides.some((side) => side > '\x7f')) return;
    for (let index = start; index < end; index++) {
      const letter = letters[index];
      if (this.found.has(index)) continue;
      if (SPELLING.test(letter) && !this.isForeignToAlphabet(index)) continue;
      if (SYMBOLS.test(letter) && !this.isSymbolInWord(index, 0, letters.length)) continue;
      if (/[×⨯∞∨∪⊤]/.test(letter) && !this.isHostName() && !/^[a-z]+.[a-z]{2,}$/.test(this.text)) continue;
      // Many scripts put a particle or a digit of their own right against a Latin word.
      const isOfScript = !europeanScriptOf(letter) && letterOrDigit().test(letter);
      if (isOfScript && sides.length < 2 && (letters.length < 4 || passage.has(distinctNeighbours(letter))))
        continue;
      this.add(index, asciiTwinOf(letter), 'Latin', this.text, false);
    }
  }

  /** Whether a letter that some language spells with stands where only ASCII is expected. */
  private isForeignToAlphabet(index: number): boolean {
    const { passage } = this;
    if (this.letters.some((letter) => letter > '\x7f' && traitsOf(letter) & Trait.Distinct)) return false;
    if (this.isHostName()) return true;
    // Turkish and Icelandic have words with no other sign of their language.
    const isWithinWord = index > 0 && index < this.letters.length - 1 && !/[ıþ]/.test(this.letters[index]);
    return (
      (isWithinWord || isCode(passage.placeAt(this.starts[index]))) &&
      !passage.fileHas(/[\xc0-\xd6\xd8-\xf6\xf8-\u0130\u0132-\u017e]/)
    );
  }
}

function suspectsInWord(passage: Passage, from: number, to: number, traits: number): Iterable<Suspect> {
  const scripts = traits & EUROPEAN;
  if (scripts & (scripts - 1) || (traits & Trait.Ascii && traits & Trait.Twin))
    return new Word(passage, from, to).mixedLetters();
  return (traits & ~EUROPEAN) === Trait.Twin && to - from > 2 ? new Word(passage, from, to).wholeSpoof() : [];
}

/** The letters and words of a passage that pass for others. */
export function lookAlikesIn(passage: Passage): Suspect[] {
  const { text } = passage;
  const found: Suspect[] = [];
  let [start, traits] = [0, 0];
  for (let index = 0; index <= text.length;) {
    const unit = index < text.length ? text.charCodeAt(index) : 0;
    const character = unit < 0x80 ? '' : characterAt(text, index);
    const isAsciiLetter = (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a;
    const own = isAsciiLetter ? Trait.Ascii | Trait.Latin : character ? traitsOf(character) : 0;
    let next = index + (character.length || 1);
    traits |= own;
    if (own === 0) {
      if (traits & (Trait.Twin | Trait.Distinct))
        for (const suspect of suspectsInWord(passage, start, index, traits)) found.push(suspect);
      PLACEHOLDER.lastIndex = index;
      if ((unit === 0x25 || unit === 0x5c) && PLACEHOLDER.test(text)) next = PLACEHOLDER.lastIndex;
      start = next;
      traits = 0;
    }
    index = next;
  }
  return found;
}
