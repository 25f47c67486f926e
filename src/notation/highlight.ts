import { REGEX_FORM } from './pattern.js';
import { isMarkedLiteral, splitWord } from './words.js';

export const COLOURS = ['yellow', 'green', 'cyan', 'blue', 'magenta', 'red'] as const;
export type Colour = (typeof COLOURS)[number];

export function colourNamed(word: string): Colour | undefined {
  return COLOURS.find((colour) => colour === word.toLowerCase().replace(/^purple$/, 'magenta'));
}

/** Reads `[COLOUR] [LABEL]`. */
export function parseHighlightStyle(text: string): { colour: Colour | undefined; label: string } {
  const [word, rest] = splitWord(text);
  const colour = colourNamed(word);
  return { colour, label: (colour ? rest : text.trim()).replace(/^"(.*)"$/s, '$1') };
}

/** Whether what is to be highlighted is a range. If not, it is a pattern. */
export function isRange(target: string): boolean {
  return /\.\.|:/.test(target) && !isMarkedLiteral(target) && !REGEX_FORM.test(target);
}
